"""What each release stored, in ``data/released*``, opens whole."""

import gzip
import pickle
import re
import shutil
from pathlib import Path

import numpy as np
import pytest
from astropy import units as u
from astropy.table import Table

import sbls
from sbls._cli import main

RELEASED = Path(__file__).parent / "data" / "released"
SECOND, THIRD = (RELEASED.with_name(f"released_{k}") for k in (2, 3))
FORMATS = pytest.mark.parametrize("folder", [RELEASED, SECOND, THIRD], ids="123")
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


def verdict_and_table(text):
    first, *others = text.splitlines()
    return [first, *(x for x in others if re.match(r"Also found|rank |[- ]{3}", x))]


def test_a_pickled_result_says_what_it_said_even_if_pickled_again(result):
    kind, found, text, table = result
    for one in found, pickle.loads(pickle.dumps(found)):
        assert (one.kind, verdict_and_table(str(one))) == (
            kind,
            verdict_and_table(text),
        )
        assert one.candidates.pformat() == table.pformat()


def test_a_pickled_result_is_drawn(result):
    pyplot = pytest.importorskip("matplotlib.pyplot")
    _, found, text, _ = result
    figure = found.plot()
    figure.canvas.draw()
    assert figure.axes[0].get_title("left").startswith(text[:40])
    pyplot.close(figure)


@pytest.mark.compiled
@FORMATS
@pytest.mark.parametrize("suffix", ["csv", "ecsv", "fits", "parquet"])
def test_saved_candidates_keep_their_columns(tmp_path, folder, suffix):
    if suffix == "parquet":
        pytest.importorskip("pandas")
        pytest.importorskip("pyarrow")
    path = Path(
        shutil.copy(folder / f"found.{suffix}", tmp_path)
    )  # It may be replaced.
    assert main(["search", str(RELEASED / "curves/a.csv"), f"--output={path}"]) == 0
    old, new = Table.read(folder / path.name), Table.read(path)
    assert len(old) == 2
    for name in old.colnames:
        assert new[name].unit == old[name].unit
    assert new["period"][0] == pytest.approx(old["period"][0], rel=0.01)
    assert new["transit_time"][0] == pytest.approx(old["transit_time"][0], abs=0.1)


@FORMATS
def test_a_half_finished_survey_opens_and_is_not_resumed(tmp_path, folder):
    pytest.importorskip("distributed")
    import pandas as pd

    from sbls.survey import mark_shared, run

    output = Path(shutil.copytree(folder / "survey", tmp_path / "survey"))
    before = {path: path.read_bytes() for path in output.iterdir()}
    with pytest.raises(ValueError, match=r"finish it with sbls 0\.\d\.0, or choose"):
        run(RELEASED / "curves", output, n_candidates=2)
    assert before == {path: path.read_bytes() for path in output.iterdir()}
    table = pd.read_parquet(output)
    assert table["id"].tolist() == list("aabb" if folder == THIRD else "aa")
    assert table["period"][0] == pytest.approx(2.7, rel=0.01)
    assert not mark_shared(output)["shared"].any()


def test_a_pickled_result_has_signals_and_samples_and_says_what_it_lacks(result):
    kind, found, _, table = result
    assert len(found.samples) > 30
    assert bool(found.signals) == (kind not in ("none", "variable"))
    for signal in found.signals[:1]:
        assert signal.period == table["period"][0]
        with pytest.raises(ValueError, match="search again"):
            _ = signal.checks


@pytest.fixture(scope="module")
def plain_pickles():
    return pickle.loads(gzip.decompress((THIRD / "results.pickle.gz").read_bytes()))


@pytest.mark.compiled
@pytest.mark.parametrize("name", [*KINDS, "known", "wandering", "skipped"])
def test_a_result_that_was_pickled_as_plain_data_gives_everything(plain_pickles, name):
    found, text, table = plain_pickles[name]
    for one in found, pickle.loads(pickle.dumps(found)):
        assert verdict_and_table(str(one)) == verdict_and_table(text)
        assert one.candidates[table.colnames].pformat() == table.pformat()
    assert (found.kind, found.warnings) == (table["kind"][0], [])
    samples = found.samples
    if name not in ("variable", "binary"):
        left = np.asarray(samples["flat"] - samples["model"])
        assert left.std() == pytest.approx(1e-3, rel=0.2)
    for signal in found.signals:
        assert len(signal.events) == signal.n_transits * (signal.kind != "none")
        assert len(signal.checks) == 10 * (signal.kind != "none")
    if name != "skipped":
        period = 1.1 * np.asarray(table["period"][0]).clip(1, 2)
        shares = found.completeness([period] * u.day, [1e-5, 0.1])["fraction"]
        assert shares[0] < 0.05 < 0.5 < shares[1]
    pyplot = pytest.importorskip("matplotlib.pyplot")
    for figure in found.plot(), *(signal.plot() for signal in found.signals):
        figure.canvas.draw()
        pyplot.close(figure)
