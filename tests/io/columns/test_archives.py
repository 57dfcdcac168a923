"""Each archive's layout, on made-up rows and on real files."""

import numpy as np
import pytest
from astropy.table import Table

from sbls.io import read

# File name, content, time system, first Julian date, and the values that are kept.
LAYOUTS = {
    "Gaia DR3": [
        (
            "a.csv",
            "source_id,g_transit_time,g_transit_flux,bp_obs_time,bp_flux,variability_flag_g_reject\n"
            "5,1700,9,1700.0003,4,true\n5,1701,8,,,false\n",
            "BJD_TCB",
            2456897.5,
            [9, 4, 8],
        ),
        (
            "b.csv",
            "source_id,transit_id,band,time,mag,flux,flux_error,rejected_by_photometry\n"
            "5,1,G,1700,12,9,1,true\n",
            "BJD_TCB",
            2456897.5,
            [9],
        ),
        (
            "c.csv",
            'source_id,g_transit_time,g_transit_flux\n5,"[1700,1701,NaN]","[9,8,null]"\n',
            "BJD_TCB",
            2456897.5,
            [9, 8],
        ),
    ],
    "Gaia Alerts": [
        (
            "a.csv",
            "Gaia16abc\n#Date,JD(TCB),averagemag\n2014-07-26 15:28:53,2456865.5,untrusted\n"
            "2014-07-27 15:28:53,2456866.5,16.2\n",
            "BJD_TCB",
            2456866.5,
            [16.2],
        ),
    ],
    "ZTF": [
        (
            "a.csv",
            "oid,hjd,mjd,mag,magerr,catflags\n1,2458204.5,58204,13,0.1,0\n1,2458205,58205,14,0.1,32768\n",
            "HJD_UTC",
            2458204.5,
            [13],
        ),
    ],
    "ASAS-SN": [
        (
            "a.csv",
            "HJD,Camera,mag,mag_err,flux(mJy),Filter\n2458000,ba,>13.9,99.990,7,V\n2458001,ba,13,0.1,23,V\n",
            "HJD_UTC",
            2458001,
            [13],
        ),
        (
            "b.csv",
            "# Sky Patrol\n\nJD,Flux,Flux Error,Mag,Mag Error,Limit,FWHM,Filter,Quality\n"
            "2458001,2,1,13,0.1,16,2,g,G\n"
            "2458002,2,1,14,0.1,16,2,g,B\n2458003,2,1,16,99.999,16,2,g,G\n",
            "HJD_UTC",
            2458001,
            [13],
        ),
    ],
    "ATLAS": [
        (
            "a.txt",
            "###MJD m dm uJy duJy F err\n58000 -19 0.1 -90 5 o 0\n58001 19 0.1 80 5 o 2\n",
            "JD_UTC",
            2458000.5 + 15 / 86400,
            [-90],
        )
    ],
    "OGLE": [
        ("OGLE-BLG-ECL-1.dat", "2127.5 13 0.004\n", "HJD_UTC", 2452127.5, [13]),
        ("OGLE-LMC-ECL-1.dat", "2452127.5 13 0.004\n", "HJD_UTC", 2452127.5, [13]),
    ],
    "Hipparcos": [
        (
            "a.csv",
            "BJD,Magnitude,Data_Quality_Flag\n2448000,7,2\n2448001,9,16\n",
            "BJD_TT",
            2448000,
            [7],
        )
    ],
    "Kepler": [
        (
            "a.csv",
            "TIME,SAP_FLUX,PDCSAP_FLUX,SAP_QUALITY\n100,1,2,2048\n101,1,3,32\n",
            "BJD_TDB",
            2454933,
            [2],
        )
    ],
    "TESS": [
        (
            "a.csv",
            "TIME,SAP_FLUX,PDCSAP_FLUX,QUALITY\n100,1,2,512\n101,1,3,128\n",
            "BJD_TDB",
            2457100,
            [2],
        )
    ],
}


@pytest.mark.parametrize(
    ("survey", "layout"),
    [(survey, one) for survey, some in LAYOUTS.items() for one in some],
)
@pytest.mark.filterwarnings("ignore:.*samples can be used")
def test_layouts(tmp_path, survey, layout):
    name, content, system, first, kept = layout
    (tmp_path / name).write_text(content)
    (curve,) = read(tmp_path / name)
    assert (curve.survey, curve.time_system, list(curve.y)) == (survey, system, kept)
    assert curve.t[0].jd == pytest.approx(first, abs=1e-8)
    assert curve.t.scale == system.split("_")[1].lower()
    assert curve.magnitudes == (survey not in ("Gaia DR3", "ATLAS", "Kepler", "TESS"))


@pytest.mark.parametrize(
    ("file", "survey", "samples"),
    [
        (
            "formats/EPOCH_PHOTOMETRY-Gaia DR3 6237015550067390592.csv",
            "Gaia DR3",
            {"6237015550067390592": 117},
        ),
        (
            "formats/gaia_bulk.ecsv",
            "Gaia DR3",
            {"10655814178816": 42, "10892037246720": 67, "14263587225600": 67},
        ),
        ("formats/gaia_row_per_band.xml", "Gaia DR3", {"5813181197970338560": 251}),
        ("formats/gaia_alerts.csv", "Gaia Alerts", {"Gaia16ams": 139}),
        (
            "formats/ztf_two_objects.xml",
            "ZTF",
            {"686103400034440": 140, "686103400106565": 140},
        ),
        ("formats/OGLE-BLG-LPV-232406.I.dat", "OGLE", {"OGLE-BLG-LPV-232406.I": 100}),
        ("planets/hd189733_hipparcos.tbl", "Hipparcos", {"HIP 98505": 176}),
        ("planets/hat-p-7_kepler.fits", "Kepler", {"KIC 10666592": 14234}),
        ("planets/tic25155310_tess.fits", "TESS", {"TIC 25155310": 18104}),
        ("planets/wasp-18_asas3.csv", "", {"wasp-18_asas3": 592}),
    ],
)
def test_real_files(real_data, file, survey, samples):
    curves = read(real_data / file)
    assert {curve.id: len(curve) for curve in curves} == samples
    assert {curve.survey for curve in curves} == {survey}
    assert all(
        np.isfinite(curve.model().power(1.23).power)
        for curve in curves
        if len(curve) < 150
    )


def test_real_binaries_have_their_known_counts(real_data):
    for row in Table.read(real_data / "binaries/periods.csv"):
        if row["survey"] != "ATLAS":  # Counted there by magnitude, and here by flux.
            (curve,) = read(real_data / "binaries" / row["file"], magnitudes=True)
            assert len(curve) == row["n_good"], row["file"]
