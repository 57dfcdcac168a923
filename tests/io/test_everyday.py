"""Ordinary files that invite a misreading."""

import numpy as np
import pytest
from astropy.io import fits
from astropy.table import Table

import sbls
from sbls.io import read

from .clean import BODY, CLEAN, assert_is_clean


@pytest.mark.parametrize(
    "header",
    [
        "# # mjd,mag,mag_err,band",
        "MJDs,mags,mag_errs,band",
        "obsmjd,vmag,vmag_err,band",
        "mjd,magnitudes,uncertainties,band",
    ],
)
def test_plural_and_prefixed_names(saved, header):
    assert_is_clean(saved(f"{header}\n{BODY}"))


def test_a_prefixed_time_is_not_the_exposure(saved):
    (curve,) = read(saved("exptime,obstime,relfluxes\n30,1.5,0.9\n30,2.5,1.1\n"))
    assert (list(curve.t.value), list(curve.y)) == ([1.5, 2.5], [0.9, 1.1])


@pytest.mark.parametrize("name", ["flux_corr", "detrended_flux", "TAMFLUX", "fluxcor"])
def test_a_corrected_flux_is_preferred(saved, name):
    (curve,) = read(saved(f"time,flux,flux_err,{name}\n1,5.0,0.1,7.0\n2,6.0,0.1,8.0\n"))
    assert (list(curve.y), list(curve.dy)) == ([7, 8], [0.1, 0.1])


@pytest.mark.parametrize(
    "cell", ["#DIV/0!", "#N/A", "#VALUE!", "#NAME?", "#NV", "Err:502"]
)
@pytest.mark.parametrize("row", ["{},13,0.1,g", "59005.5,{},0.1,g", "59005.5,13,{},g"])
def test_a_failed_formula_is_one_missing_value(saved, cell, row):
    curve = assert_is_clean(saved(f"{CLEAN}{row.format(cell)}\n"))
    assert sum(curve.dropped.values()) == 1


def test_an_id_may_begin_like_a_comment_or_hold_a_line_break(saved):
    rows = (
        "#1,1.5,9.1",
        "#1,2.5,9.2",
        '"a\nb",1.5,9.3',
        "c,1.5,9.4",
        "#c,2.5,9.5",
        "# end",
    )
    curves = read(saved("\n".join(["id,time,mag", *rows])))
    assert {one.id: len(one) for one in curves} == {"#1": 2, "a\nb": 1, "c": 1}
    assert read(saved("id,time,mag\n#1,1.5,9.1\n#1,2.5,9.2\n"))[0].id == "#1"


@pytest.mark.parametrize("times", [np.arange(0, 2.3e6, 1800), np.arange(0, 2e4, 61.5)])
def test_seconds_are_not_taken_for_days(times):
    flux = np.ones(len(times))
    with pytest.raises(ValueError, match="time_s"):
        sbls.search({"time": times, "flux": flux})
    with pytest.raises(ValueError, match="as if they were seconds"):
        sbls.search(200 * times, flux)


def test_julian_dates_in_float32_get_a_warning(tmp_path):
    days = np.float32(2459000 + np.arange(40) * 1.3)
    Table({"hjd": days, "mag": np.cos(np.arange(40))}).write(tmp_path / "a.fits")
    with pytest.warns(Warning, match="float32, which rounds them to 360 minutes"):
        read(tmp_path / "a.fits")
    with pytest.warns(Warning, match="float32"):
        sbls.search(days, np.ones(40), minimum_period=20)


def test_the_frame_of_an_ipac_table_is_read(saved):
    lines = '\\TIME_REFERENCE_FRAME = "Heliocentric JD"', "|  JD       | mag  |"
    lines += "|  double   |double|", " 2455000.5   12.1  ", " 2455001.5   12.2  "
    assert read(saved("\n".join(lines)))[0].time_system == "HJD_UTC"


def test_rubins_coordinates_move_its_times_to_the_barycentre(saved):
    header = "midpointMjdTai,psfFlux,psfFluxErr,{},{}\n60000.1,5.0,1.0,10.5,-30.5\n"
    one, other = (
        read(saved(header.format(*names)))[0]
        for names in (("ra", "dec"), ("coord_ra", "coord_dec"))
    )
    assert (other.time_system, other.t) == ("BJD_TDB", one.t)


def test_corot_is_read_from_its_corrected_table(tmp_path):
    def table(name, flux, status, values):
        columns = {
            "DATEBARTT": [54200.5, 54200.6, 54200.7],
            flux: values,
            status: [0, 1, 0],
        }
        return fits.BinTableHDU(Table(columns), name=name)

    raw = table("BAR", "WHITEFLUX", "STATUS", [1.0, 2, 3])
    corrected = table("SYSTEMATIC", "WHITEFLUXSYS", "STATUSSYS", [4.0, 5, 6])
    for tables, values in ([raw], [1, 3]), ([raw, corrected], [4, 6]):
        fits.HDUList([fits.PrimaryHDU(), *tables]).writeto(
            tmp_path / "a", overwrite=True
        )
        (curve,) = read(tmp_path / "a")
        assert (curve.survey, list(curve.y), curve.t.jd[0]) == (
            "CoRoT",
            values,
            2454200.5,
        )


@pytest.mark.parametrize(
    ("file", "words"),
    [
        (
            "superwasp_J213207.tbl",
            "TAMFLUX2; errors from TAMFLUX2_ERR; HJD_UTC from HJD",
        ),
        ("astroimagej_Measurements.xls", "from rel_flux_err_T1; BJD_TDB from BJD_TDB"),
        ("ztf_J1637.dat", "flux from flux; errors from error; HJD_UTC from HJD"),
    ],
)
def test_real_downloads(real_data, file, words):
    assert words in read(real_data / "downloads" / file)[0].report


def test_k2sc_loses_the_roll(real_data):
    path = real_data / "downloads/k2sc_211099743.fits"
    (curve,), table = read(path), Table.read(path, 1)
    rows = np.searchsorted(table["time"], curve.t.jd - 2454833 - 1e-6)
    expected = table["flux"] - table["trposi"] + np.median(table["trposi"])
    assert np.asarray(curve.y) == pytest.approx(np.asarray(expected[rows]))


@pytest.mark.compiled
def test_ztf_j1637_eclipses_every_61_minutes(real_data):
    signal = sbls.search(real_data / "downloads/ztf_J1637.dat").signals[0]
    assert (signal.kind, signal.period.value) == (
        "binary",
        pytest.approx(0.04271, abs=1e-5),
    )
