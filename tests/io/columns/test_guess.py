import pytest

import sbls.io
from sbls.io import read


def test_errors_go_with_the_chosen_values(saved):
    path = saved("t,mag,mag_err,flux,flux_err\n1,2,3,4,5\n")
    assert [
        (c.y[0], c.dy[0]) for m in (None, True) for c in read(path, magnitudes=m)
    ] == [(4, 5), (2, 3)]


@pytest.mark.parametrize(
    ("text", "read"),
    [
        (
            "hjd,jd,mag\n,1.5,9\n,2.5,9\n7.5,3.5,9",
            "magnitudes from mag; no errors; days from jd",
        ),
        ("mjd,flux,mag\n1,,9\n2,nan,9", "magnitudes from mag;"),
        ("time_processed,obs_mjd,mag\n1,2,9\n2,3,9", "days from obs_mjd"),
        ("exposure_time,t_start_jd,t_mid_jd,mag\n1,2,3,9", "days from t_mid_jd"),
        ("date,obs_mjd,mag\n2020-01-01,2,9", "days from obs_mjd"),
        ("t,flux_raw,corrected_flux,flux_bkg\n1,2,3,4", "flux from corrected_flux;"),
        ("t,flux,flux_err\n1,2,\n2,2,\n3,2,1", "no errors"),
        ("t,flux,quality\n1,2,0\n2,2,8\n3,2,0", "dropped 1 (1 flagged in quality)"),
        ("t,flux,quality\n1,2,5\n2,2,4\n3,2,0", "; 3 samples"),
    ],
)
def test_a_guess_can_lose(tmp_path, text, read):
    (tmp_path / "a").write_text(text)
    assert read in sbls.io.read(tmp_path / "a")[0].report
