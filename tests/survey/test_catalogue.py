import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from astropy import units as u
from astropy.utils.exceptions import AstropyUserWarning

from sbls.survey import catalogue, run

from .inputs import FIRST_ID, NARROW, long_form, save

RELEASED = Path(__file__).parents[1] / "data"


@pytest.mark.parametrize("join", [False, True])
@pytest.mark.parametrize("form", ["files", "long", "lists"])
def test_a_result_is_the_surveys_own_until_its_input_changes(
    tmp_path, threads, form, join
):
    source = save(frame := long_form(3), tmp_path / "in", form)
    run(source, tmp_path / "out", client=threads, join=join, **NARROW)
    listed = catalogue(tmp_path / "out")
    (row,) = listed.signals[listed.signals["id"] == str(FIRST_ID + 1)]
    assert np.isnan([row["reliability"], row["q_value"]]).all()
    assert listed.result(FIRST_ID + 1).signals[0].period == row["period"]
    with pytest.raises(ValueError, match="no star with the id 'x'"):
        listed.result("x")
    shutil.rmtree(source)
    with pytest.raises(ValueError, match="has moved or changed"):
        listed.result(FIRST_ID + 1)
    frame.loc[100, "flux"] += 1e-4
    save(frame, source, form)
    with pytest.raises(ValueError, match="its samples have changed"):
        listed.result(FIRST_ID + 1)
    assert listed.result(FIRST_ID).kind == "transit"


def test_namesakes_are_told_apart_by_their_source(tmp_path, threads):
    for k, (_, star) in enumerate(long_form(2).groupby("id")):
        star.assign(id="a").to_csv(tmp_path / f"{k}.csv", index=False)
    run(list(tmp_path.glob("*.csv")), tmp_path / "out", client=threads, **NARROW)
    listed = catalogue(tmp_path / "out")
    with pytest.raises(ValueError, match="source="):
        listed.result("a")
    for row in listed.signals:
        assert (
            listed.result("a", source=row["source"]).signals[0].log_odds
            == row["log_odds"]
        )


def test_few_controls_are_cautious_and_say_so(tmp_path, threads):
    source = save(long_form(4), tmp_path / "in", "long")
    run(source, tmp_path / "out", client=threads, **NARROW)
    with pytest.raises(ValueError, match="with controls="):
        catalogue(tmp_path / "out").completeness()
    run(source, tmp_path / "out", client=threads, controls=1, **NARROW)
    listed = catalogue(tmp_path / "out")
    with pytest.warns(AstropyUserWarning, match="too few controls"):
        assert listed.signals["q_value"].min() >= 0.25
    with pytest.warns(AstropyUserWarning, match="Only 4 planets"):
        table = listed.completeness([2.7, 5] * u.day, [1e-5, 5] * u.percent)
    assert table["fraction"][[0, 2, 3]].max() < 0.01 < table["fraction"][1]
    assert table["fraction_err"][1] > 0.05


@pytest.mark.compiled
def test_a_signal_that_many_stars_share_comes_last(tmp_path, threads):
    rng, t = np.random.default_rng(0), np.arange(0, 27, 1 / 48)
    pd.concat(
        pd.DataFrame({"id": k, "time": t, "flux": rng.normal(1 - dimming, 5e-4)})
        for k, (period, depth) in enumerate([(3.3, 1e-3), *[(1.692, 3e-3)] * 7])
        for dimming in [depth * ((t - 0.4) % period < 0.1)]
    ).to_parquet(tmp_path / "in.parquet")
    run(tmp_path / "in.parquet", tmp_path / "out", client=threads)
    assert (
        catalogue(tmp_path / "out").signals["shared"].tolist() == [False] + [True] * 7
    )


@pytest.mark.filterwarnings("ignore:Only . of the survey")
@pytest.mark.parametrize("release", ["released_2", "released_3"])
def test_earlier_formats_open(release):
    listed = catalogue(RELEASED / release / "survey")
    table = pd.read_parquet(RELEASED / release / "survey")
    expected = table.query(
        "rank == signal and kind in ['transit', 'binary', 'single event']"
    )
    assert len(expected)
    assert sorted(listed.signals["period"].to_value("d")) == sorted(expected["period"])
    with pytest.raises(ValueError, match="column 'source'"):
        listed.result(listed.signals["id"][0])


def test_other_folders_are_refused(tmp_path):
    with pytest.raises(ValueError, match="is not a survey"):
        catalogue(tmp_path)
    with pytest.raises(ValueError, match="has no verdicts"):
        catalogue(RELEASED / "released" / "survey")


def test_a_damaged_part_is_named(tmp_path):
    folder = shutil.copytree(RELEASED / "released_3" / "survey", tmp_path / "found")
    (folder / "part-00000001.parquet").write_bytes(b"")
    with pytest.raises(ValueError, match=r"part-00000001\.parquet is damaged"):
        len(catalogue(folder).signals)
