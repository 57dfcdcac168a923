"""Archives whose columns invite a wrong guess."""

import numpy as np
import pytest

from sbls.io import read


def test_lasairs_limits_are_no_samples_and_its_differences_have_signs(saved):
    header = (
        "MJD,filter,unforced_mag,unforced_mag_error,unforced_mag_status,forced_ujy\n"
    )
    rows = "59000.5,g,18.9,0.1,positive,\n59001.5,g,18.9,0.1,negative,\n"
    (curve,) = read(saved(f"{header}{rows}59002.5,g,20.5,,limit,\n"))
    assert curve.y.value == pytest.approx([100, -100])
    assert curve.dropped == {"non-detections": 1}


def test_pan_starrs_counts_in_tai(saved):
    (curve,) = read(
        saved("objID,obsTime,psfFlux,psfFluxErr,filterID\n7,56000.5,2.5,0.1,1\n")
    )
    assert (curve.id, curve.time_system, curve.t.mjd[0]) == ("7", "JD_TAI", 56000.5)


@pytest.mark.parametrize(
    "header",
    [
        "TIME,APTFLUX,APTFLUX_ERR,DETFLUX,DETFLUX_ERR",
        "time,aperture_flux,aperture_flux_err,detrended_flux,detrended_flux_err",
        "time,apflux,apflux_err,detflux,detflux_err",
    ],
)
def test_a_detrended_flux_wins_over_an_apertures(saved, header):
    (curve,) = read(saved(f"{header}\n2000.5,900.0,3.0,1.0,0.5\n"))
    assert (curve.y[0], curve.dy[0]) == (1, 0.5)


def test_the_accuracy_of_a_time_is_no_time(saved):
    with pytest.raises(ValueError, match="no time column"):
        read(saved("timeAccuracy,when,mag\n0.5,2.5,12.1\n"))


def test_a_blank_column_is_no_id(saved):
    with pytest.raises(ValueError, match="'star' is blank"):
        read(saved("t,flux,star\n1,5,\n2,6,\n"), id="star")


@pytest.mark.filterwarnings("ignore:.*samples can be used")
@pytest.mark.parametrize(
    ("file", "count", "words"),
    [
        ("fink_ztf_alerts.parquet", 57, "repeats"),
        ("fink_rubin_two_alerts.parquet", 1056, "repeats"),
        ("made_rubin_withdrawn.parquet", 1050, "5 flagged in timeWithdrawnMjdTai"),
        ("dasch.xml.gz", 183, "magcal_magdep; errors from magcal_local_rms; HJD_UTC"),
        ("made_lasair_export.csv", 135, "270 non-detections"),
        ("made_corot_AN2_v3.fits", 50, "FLUXHEL; no errors; HJD_UTC"),
        ("ztf_forced_status_56.txt", 342, "dropped 1 "),
    ],
)
def test_real_downloads(real_data, file, count, words):
    if file.endswith(".parquet"):
        pytest.importorskip("pyarrow")
    curve = read(real_data / "downloads" / file)[0]
    assert (len(curve), len(np.unique(curve.t.jd))) == (count, count)
    assert words in curve.report
