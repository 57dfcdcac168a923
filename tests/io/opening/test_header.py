import numpy as np
import pytest
from astropy.io import fits
from astropy.table import Table

import sbls.io

ROWS = "1325.5 1.0 0.1\n1326.5 0.9 0.1\n"


@pytest.mark.parametrize(
    ("header", "system", "date"),
    [
        (
            {"BJDREFI": 2457000, "BJDREFF": 0.25, "TIMESYS": "TDB"},
            "BJD_TDB",
            2458325.75,
        ),
        ({"JDREF": 2450000.0, "TIMEREF": "HELIOCENTRIC"}, "HJD_UTC", 2451325.5),
        (
            {"MJDREF": 50000.0, "TIMESYS": "TT", "TIMEUNIT": "h"},
            "JD_TT",
            2450000.5 + 1325.5 / 24,
        ),
    ],
)
def test_keywords_give_the_time_system(tmp_path, header, system, date):
    table = fits.table_to_hdu(
        Table({"TIME": [1325.5], "FLUX": [1.0], "IMAGE": np.ones((1, 2, 2))})
    )
    fits.HDUList([fits.PrimaryHDU(header=fits.Header(header)), table]).writeto(
        tmp_path / "a"
    )
    comments = "".join(f"# {key} = {value}\n" for key, value in header.items())
    (tmp_path / "b").write_text(f"{comments}time flux err\n{ROWS}")
    for name in "ab":
        (curve,) = sbls.io.read(tmp_path / name)
        assert (curve.time_system, curve.t[0].jd) == (
            system,
            pytest.approx(date, abs=1e-6, rel=0),
        )


@pytest.mark.parametrize(
    "header",
    [
        "#TBJD flux flux_err",
        "# Columns: BTJD, flux, flux_err",
        " tbjd, flux, flux_err",
        "# Column 1: Time (BJD - 2457000)\n# Column 2: Flux\n# Column 3: Flux error",
        "#  1 BTJD   the time\n#  2 FLUX   the flux\n#  3 FLUX_ERR   its error",
    ],
)
def test_columns_are_named_in_many_ways(tmp_path, header):
    (tmp_path / "a").write_text(f"{header}\n{ROWS}")
    (curve,) = sbls.io.read(tmp_path / "a")
    assert (curve.t[0].jd, curve.y[1], curve.dy[1]) == (2458325.5, 0.9, 0.1)
