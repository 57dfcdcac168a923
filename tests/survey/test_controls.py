import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

from sbls._noise.sampling import sampling_of
from sbls._search import job_as_read
from sbls._star.inputs import star_of_arrays
from sbls._star.options import split_options
from sbls.survey import run
from sbls.survey._controls import controls_of, is_control
from sbls.survey._scrambling import scrambled_times

from .inputs import NARROW, long_form, result, save

NIGHTS = np.add.outer(np.arange(60), np.arange(0, 0.25, 0.01)).ravel()
SECTOR = np.arange(0, 27, 1 / 48)


def controls_in(folder):
    parts = sorted((folder / "_controls").glob("part-*"))
    return pd.concat(map(pd.read_parquet, parts), ignore_index=True)


def test_controls_added_later_are_those_of_one_run_and_leave_the_stars_alone(
    tmp_path, threads
):
    source, options = (
        save(long_form(8), tmp_path / "in", "long"),
        NARROW | {"client": threads},
    )
    run(source, tmp_path / "once", controls=0.8, **options)
    run(source, later := tmp_path / "later", **options)
    stamps = {path: path.stat().st_mtime_ns for path in later.glob("part-*")}
    run(source, later, controls=0.3, **options)
    n_first = len(controls_in(later))
    run(source, later, controls=0.8, **options)
    next((later / "_controls").glob("part-*")).unlink()
    run(source, later, **options)
    assert n_first < len(controls_in(later))
    assert_frame_equal(controls_in(later), controls_in(tmp_path / "once"))
    assert_frame_equal(result(later), result(tmp_path / "once"))
    assert len(pd.read_parquet(later).query("rank == 1")) == 8
    assert stamps == {path: path.stat().st_mtime_ns for path in stamps}


@pytest.mark.parametrize("share", [-0.1, 20, "a", np.nan])
def test_a_share_must_be_one(tmp_path, share):
    with pytest.raises(ValueError, match="from 0 to 1"):
        run(tmp_path, tmp_path / "out", controls=share)


def test_the_share_is_as_asked_even_of_serial_numbers():
    share = np.mean([is_control(str(k), 0.2) for k in range(10_000)])
    assert share == pytest.approx(0.2, abs=0.015)


@pytest.mark.parametrize("t", [NIGHTS, SECTOR], ids=["nights", "sector"])
def test_scrambling_keeps_each_dip_and_no_period(t):
    sampling = sampling_of(star_of_arrays(t, np.sin(t), None, False, None, True).curve)
    moved = scrambled_times(sampling, np.random.default_rng(0))
    is_within = np.diff(t) < 0.1
    assert np.diff(moved)[is_within] == pytest.approx(np.diff(t)[is_within], rel=0.31)
    dips = moved[t % 1.37 < 0.1]
    for period in np.linspace(1.1, 1.7, 600):
        is_in_one_box = (dips[:, None] - dips) % period < 0.1
        assert is_in_one_box.mean(axis=0).max() < 0.6


@pytest.mark.compiled
@pytest.mark.parametrize("t", [NIGHTS, SECTOR], ids=["nights", "sector"])
def test_a_planet_is_not_in_its_stars_control_and_strong_injections_are_found(t):
    flux = np.random.default_rng(0).normal(1 - 0.01 * (t % 1.37 < 0.1), 0.002)
    job = job_as_read(pd.DataFrame({"time": t, "flux": flux}), *split_options({}))
    findings = job.findings()
    assert findings.kind == "transit"
    rows = pd.DataFrame(controls_of(str(k), job, findings) for k in range(16))
    assert rows["log_odds"].map(max).max() < 0
    snr = rows["depth"] / rows["noise"] * np.sqrt(0.075 * rows["period"] ** (-2 / 3))
    assert rows["is_right"][(snr > 15) & (rows["period"] < 4)].mean() == 1
    assert rows["is_detected"][snr < 6].mean() < 0.5
