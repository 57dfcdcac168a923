"""Brokers, community products and the like, each in a small table of its own layout."""

import numpy as np
import pytest
from astropy.table import Table

import sbls.io

N = 12
DAYS, DIP = 1325 + np.arange(N) / 10, np.arange(N) == 3
FLUX, WRONG, ERROR = 1 - 0.1 * DIP, np.full(N, 7.0), np.full(N, 0.01)
MAG, MJD = 15 + 0.1 * DIP, DAYS + 57000


def last(bad, good=0):
    """Flags for which the last row is dropped."""
    return np.array([good] * (N - 1) + [bad])


# The columns, the column read, and the Julian date of the first row.
PRODUCTS = {
    "QLP": (
        {
            "TIME": DAYS,
            "SAP_FLUX": WRONG,
            "DET_FLUX": FLUX,
            "DET_FLUX_ERR": ERROR,
            "QUALITY": last(1 << 30),
        },
        2458325,
    ),
    "QLP, early": (
        {"TIME": DAYS, "SAP_FLUX": WRONG, "KSPSAP_FLUX": FLUX, "QUALITY": last(4096)},
        2458325,
    ),
    "TGLC": (
        {
            "time": DAYS,
            "psf_flux": WRONG,
            "cal_psf_flux": WRONG * np.nan,
            "cal_aper_flux": FLUX,
            "TESS_flags": last(0),
            "TGLC_flags": last(1),
        },
        2458325,
    ),
    "eleanor": (
        {
            "TIME": DAYS,
            "TPF": np.ones((N, 3, 3)),
            "RAW_FLUX": WRONG,
            "CORR_FLUX": FLUX,
            "PSF_FLUX": WRONG,
            "FLUX_ERR": ERROR,
            "QUALITY": last(128),
            "FFIINDEX": last(0),
        },
        2458325,
    ),
    "TASOC": (
        {
            "TIME": DAYS,
            "FLUX_RAW": WRONG,
            "FLUX_CORR": 1e6 * (FLUX - 1) + 1e-3,
            "FLUX_CORR_ERR": 1e6 * ERROR,
            "QUALITY": 4 * DIP,
            "PIXEL_QUALITY": last(32),
        },
        2458325,
    ),
    "CDIPS": (
        {
            "TMID_BJD": DAYS + 2457000,
            "IRM2": WRONG,
            "PCA2": MAG,
            "IRE2": ERROR,
            "IRQ2": last("X", "G"),
        },
        2458325,
    ),
    "EVEREST": (
        {
            "CADN": last(0),
            "FLUX": FLUX,
            "FRAW": WRONG,
            "FRAW_ERR": ERROR,
            "QUALITY": last(1 << 20),
            "TIME": DAYS,
        },
        2456158,
    ),
    "K2SFF": ({"T": DAYS, "FRAW": WRONG, "FCOR": FLUX, "MOVING": last(1)}, 2456158),
    "K2SFF, text": (
        {
            "BJD - 2454833": DAYS,
            "Raw Flux": WRONG,
            "Corrected Flux": FLUX,
            "Thrusters On": last(1.0),
        },
        2456158,
    ),
    "Rubin": (
        {
            "timeProcessedMjdTai": MJD + 1,
            "midpointMjdTai": MJD,
            "psfFlux": WRONG,
            "scienceFlux": FLUX,
            "scienceFluxErr": ERROR,
            "timeWithdrawnMjdTai": last(6e4, np.nan),
        },
        2458325.5,
    ),
    "Rubin, forced": (
        {
            "midpointMjdTai": MJD,
            "psfDiffFlux": WRONG,
            "psfFlux": FLUX,
            "psfFlux_flag": last(True, False),
        },
        2458325.5,
    ),
    "ZTF alerts": (
        {
            "mjd": MJD,
            "magpsf": WRONG,
            "isdiffpos": last(1, -1),
            "magpsf_corr": MAG + last(85),
            "sigmapsf_corr": ERROR,
        },
        2458325.5 + 15 / 86400,
    ),
    "ZTF forced photometry": (
        {
            "jd": DAYS + 2457000,
            "forcediffimflux": FLUX * 10.0 ** (DAYS % 1),
            "forcediffimfluxunc": ERROR,
            "zpdiff": 23.9 + 2.5 * (DAYS % 1),
            "procstatus": last("57,58", "56"),
        },
        2458325 + 15 / 86400,
    ),
    "ZTF, by mjd": (
        {
            "mjd": MJD,
            "mag": MAG,
            "magerr": ERROR,
            "catflags": last(1),
            "exptime": 0 * MJD + 60,
        },
        2458325.5 + 30 / 86400,
    ),
    "ASAS-SN": (
        {
            "jd": DAYS + 2457000,
            "mag": MAG,
            "mag_err": ERROR,
            "camera": last("a", "a"),
            "quality": last("U", "G"),
        },
        2458325,
    ),
    "NEOWISE": (
        {
            "mjd": MJD,
            "w1mpro": MAG,
            "w1sigmpro": ERROR,
            "cc_flags": last("D000", "0H00"),
        },
        2458325.5,
    ),
    "AAVSO": (
        {
            "JD": DAYS + 2457000,
            "Magnitude": MAG,
            "Uncertainty": last(0.1, np.nan),
            "HJD": last(2458326.0, np.nan),
            "Observer Code": last("A", "B"),
            "Validation Flag": last("T", "Z"),
        },
        2458325,
    ),
    "Gaia DR4": (
        {"g_obs_time": DAYS, "g_flux": FLUX + last(np.nan), "g_flux_error": ERROR},
        2456522.5,
    ),
}


@pytest.mark.parametrize("name", PRODUCTS)
def test_a_product_is_read_as_served(tmp_path, name):
    columns, first_date = PRODUCTS[name]
    Table(columns).write(tmp_path / "star.fits")
    (curve,) = sbls.io.read(tmp_path / "star.fits")
    assert curve.survey == name.split(",")[0]
    assert np.asarray(curve.y) == pytest.approx(
        (MAG if curve.magnitudes else FLUX)[:-1]
    )
    assert curve.t[0].jd == pytest.approx(first_date, abs=1e-6, rel=0)


@pytest.mark.parametrize(
    ("prefix", "reference"), [("", {}), ("i:", {"i:magnr": 0 * MAG + 15})]
)
def test_a_deeper_negative_difference_is_a_dip(tmp_path, prefix, reference):
    columns = {
        "jd": DAYS + 2457000,
        "magpsf": 19 - DIP,
        "sigmapsf": ERROR,
        "isdiffpos": last("t", "f"),
    }
    Table({prefix + key: columns[key] for key in columns} | reference).write(
        tmp_path / "a.csv"
    )
    (curve,) = sbls.io.read(tmp_path / "a.csv")
    assert (curve.magnitudes, curve.y.argmin(), curve.y.argmax()) == (False, 3, N - 1)
    assert (curve.y.min() > 0) == bool(reference)


def test_a_difference_with_no_sign_is_refused(tmp_path):
    Table({"mjd": MJD, "magpsf": MAG}).write(tmp_path / "a.csv")
    with pytest.raises(ValueError, match="has no sign"):
        sbls.io.read(tmp_path / "a.csv")


def test_hat_names_its_columns_and_best_aperture_in_comments(tmp_path):
    names = "bjd", "atf_001", "aie_001", "aep_002", "atf_002", "aie_002", "aiq_002"
    lines = [
        '# objectid = HAT-1; lcbestaperture = {"ap": ["002"]}',
        "# 000 - 2.05 px",
        "# COLUMNS",
    ]
    lines += [f"# {k:03d} - {name} - a column" for k, name in enumerate(names)]
    lines += [
        f"245510{k}.5,9.1,0.1,9.2,14.{k},0.02,{flag}" for k, flag in enumerate("GGX")
    ]
    (tmp_path / "a.csv").write_text("\n".join(lines))
    (curve,) = sbls.io.read(tmp_path / "a.csv")
    assert (curve.id, curve.survey, list(curve.y)) == ("HAT-1", "HAT", [14.0, 14.1])


def test_of_two_nested_curves_the_forced_or_the_named_is_read(tmp_path):
    pa = pytest.importorskip("pyarrow")
    pq = pytest.importorskip("pyarrow.parquet")
    nests = {"diaSource": WRONG[:5], "diaForcedSource": FLUX}
    columns = {
        key: [{"midpointMjdTai": MJD[: len(y)], "psfFlux": y}]
        for key, y in nests.items()
    }
    pq.write_table(
        pa.table({"diaObjectId": [7], **columns}), path := tmp_path / "a.parquet"
    )
    assert len(sbls.io.read(path)[0]) == N
    assert len(sbls.io.read(path, value="diaSource.psfFlux")[0]) == 5


@pytest.mark.parametrize(
    ("file", "read"),
    [
        ("alerce_ZTF18aayusna_detections.csv", "from magpsf_corr;"),
        ("rubin_DiaForcedSource.parquet", "from midpointMjdTai;"),
        ("eleanor_full_pimen.fits", "BJD_TDB from TIME; 86 samples"),
        ("aavso_SN2011FE_quotes.csv", "from JD; 98 samples"),
        ("ztf_forcedphotometry_req00100242_lc.txt", "BJD_TDB from jd; 341 samples"),
        ("neowise_ASASSN-21qj.tbl", "from w1mpro, w2mpro;"),
        ("k2sff_ep60021426.csv", "32 flagged in Thrusters On"),
        ("hatsouth_HAT-579-0051858.csv.gz", "from atf_002;"),
    ],
)
def test_real_downloads(real_data, file, read):
    if file.endswith("parquet"):
        pytest.importorskip("pyarrow")
    assert read in sbls.io.read(real_data / "downloads" / file)[0].report
