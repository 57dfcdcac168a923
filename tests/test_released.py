"""What each release stored, in ``data/released*``, opens whole."""

import pickle
import shutil
from pathlib import Path

import numpy as np
import pytest
from astropy.table import Table

import sbls
from sbls._cli import main

RELEASED = Path(__file__).parent / "data" / "released"
SECOND = RELEASED.with_name("released_2")
pytestmark = pytest.mark.filterwarnings("ignore:numpy.core:DeprecationWarning")


@pytest.fixture
def objects():
    pytest.importorskip("distributed")  # One of the objects is a survey's summary.
    return pickle.loads((RELEASED / "objects.pickle").read_bytes())


@pytest.mark.parametrize("name", ["plain", "banded"])
def test_a_pickled_model_repeats_its_pickled_search(objects, name):
    model, results = objects[name]
    duration = [0.1, 0.4] if name == "plain" else objects["duration"]
    again = model.power(results.period, duration, results.objective)
    assert np.asarray(again.power) == pytest.approx(np.asarray(results.power), 1e-4)
    best = model.candidates(results)[0]
    assert np.asarray(best["period"]) == pytest.approx(2.7, abs=0.03)
    assert len(model.without(best).t) == 60


def test_a_pickled_light_curve_can_be_searched(objects):
    curve = objects["curve"]
    assert (curve.id, len(curve), curve.time_system) == ("c", 60, "JD_UTC")
    found = sbls.search(curve, minimum_period=2.6, maximum_period=2.8)
    assert found.candidates["period"][0].value == pytest.approx(2.7, abs=0.03)
    assert objects["summary"].n_curves == 3


KINDS = {
    **{
        kind: kind for kind in ("transit", "binary", "single event", "variable", "none")
    },
    **dict.fromkeys(("trend", "wave", "joined"), "transit"),
}


@pytest.fixture(params=KINDS)
def result(request):
    """A pickled result, its kind, and what it printed and listed when it was made."""
    stored = pickle.loads((SECOND / "results.pickle").read_bytes())
    return KINDS[request.param], *stored[request.param]


def test_a_pickled_result_says_what_it_said_even_if_pickled_again(result):
    kind, found, text, table = result
    for one in found, pickle.loads(pickle.dumps(found)):
        assert (one.kind, str(one)) == (kind, text)
        assert one.candidates.pformat() == table.pformat()


def test_a_pickled_result_is_drawn(result):
    pyplot = pytest.importorskip("matplotlib.pyplot")
    _, found, text, _ = result
    figure = found.plot()
    figure.canvas.draw()
    assert figure.axes[0].get_title("left").startswith(text[:40])
    pyplot.close(figure)


@pytest.mark.compiled
@pytest.mark.parametrize("folder", [RELEASED, SECOND], ids=["format 1", "format 2"])
@pytest.mark.parametrize("suffix", ["csv", "ecsv", "fits", "parquet"])
def test_saved_candidates_keep_their_columns(tmp_path, folder, suffix):
    if suffix == "parquet":
        pytest.importorskip("pandas")
        pytest.importorskip("pyarrow")
    path = tmp_path / f"found.{suffix}"
    assert main(["search", str(RELEASED / "curves/a.csv"), f"--output={path}"]) == 0
    old, new = Table.read(folder / path.name), Table.read(path)
    assert len(old) == 2
    for name in old.colnames:
        assert new[name].unit == old[name].unit
    assert new["period"][0] == pytest.approx(old["period"][0], rel=0.01)
    assert new["transit_time"][0] == pytest.approx(old["transit_time"][0], abs=0.1)


@pytest.mark.compiled
@pytest.mark.parametrize("folder", [RELEASED, SECOND], ids=["format 1", "format 2"])
def test_a_half_finished_survey_resumes(tmp_path, monkeypatch, folder):
    pytest.importorskip("distributed")
    import pandas as pd
    from distributed import Client

    from sbls.survey import _run
    from sbls.survey._store import Entry

    for one in RELEASED, SECOND:
        shutil.copytree(one, tmp_path / one.name)
    monkeypatch.chdir(tmp_path / folder.name)
    # It was written with relative paths, so that it belongs to no one folder.
    files = [Entry(f"../released/curves/{name}.csv", 1, "") for name in "abc"]
    if folder == RELEASED:
        files = [_run.Store().entry(f"curves/{name}.csv") for name in "abc"]
    monkeypatch.setattr(_run, "list_files", lambda *_: files)
    before = pd.read_parquet("survey")
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with Client(processes=False, protocol="tcp", **loopback) as client:
        assert _run.run("curves", "survey", client=client, n_candidates=2) == (3, 0)
    after = pd.read_parquet("survey")
    pd.testing.assert_frame_equal(after[:2], before)
    assert after["id"].tolist() == list("aabbcc")
    assert list(after) == list(before)
    assert after["period"].between(0.5, 30).all()


def test_a_pickled_result_has_signals_and_samples_and_says_what_it_lacks(result):
    kind, found, _, table = result
    assert len(found.samples) > 30
    assert bool(found.signals) == (kind not in ("none", "variable"))
    for signal in found.signals[:1]:
        assert signal.period == table["period"][0]
        with pytest.raises(ValueError, match="search again"):
            _ = signal.checks
