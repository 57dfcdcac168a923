import numpy as np
import pytest

from sbls.io._columns.choices import Choices
from sbls.survey import _tasks, run, search_partition
from sbls.survey._store import Store

from .inputs import FIRST_ID, NARROW, long_form, result, save


@pytest.mark.parametrize(
    "form",
    [
        "long",
        "lists",
        *(
            pytest.param(form, marks=pytest.mark.compiled)
            for form in ("files", "long, text ids", "nested")
        ),
    ],
)
def test_every_form_of_input_gives_each_curve_once(tmp_path, threads, form):
    frame = long_form(5)
    frame = frame[(frame["id"] != FIRST_ID + 2) | (frame.index % 90 < 2)]
    summary = run(
        save(frame, tmp_path / "in", form), tmp_path / "out", client=threads, **NARROW
    )
    assert summary == (5, 1)
    found = result(tmp_path / "out")
    assert list(found["id"]) == [str(FIRST_ID + k) for k in range(5)]
    assert "too few usable samples" in found["error"][2]
    assert np.allclose(found["depth"].drop(2), 0.02, rtol=0.15)
    direct = search_partition(frame, **NARROW)
    assert list(found["log_bayes_factor"].dropna()) == list(
        direct["log_bayes_factor"].dropna()
    )


@pytest.mark.filterwarnings("ignore:Passed over 1 .*README")
def test_bad_files_get_rows_and_the_run_goes_on(tmp_path, threads):
    folder = save(long_form(1), tmp_path / "in", "files")
    (folder / "cut.parquet").write_bytes(b"PAR1 and no more")
    (folder / "empty.csv").touch()
    (folder / "flat.csv").write_text(
        "time,flux\n" + "".join(f"{k},1\n" for k in range(9))
    )
    (folder / "README.md").write_text("Not a light curve")
    assert run(
        [folder, folder / "flat.csv"], folder / "out", client=threads, **NARROW
    ) == (4, 3)
    errors = result(folder / "out").set_index("id")["error"].dropna()
    for name, cause in {
        "cut": "Parquet",
        "empty": "no rows",
        "flat": "no dimming",
    }.items():
        assert cause in errors[name]
    assert run([folder], folder / "out", client=threads, **NARROW) == (4, 3)


def test_rows_without_an_id_are_reported_not_merged(tmp_path, threads):
    frame = long_form(3).astype({"id": "Int64"})
    frame.loc[::7, "id"] = None
    frame.to_parquet(tmp_path / "in.parquet", row_group_size=50)
    assert run(tmp_path / "in.parquet", tmp_path / "out", client=threads, **NARROW) == (
        4,
        1,
    )
    assert "39 with no id" in result(tmp_path / "out")["error"][3]


def test_tasks_in_turn_go_through_a_row_group_once(tmp_path, monkeypatch):
    path = str(save(long_form(6), tmp_path / "in", "nested") / "a.parquet")
    opened, open_parquet = [], _tasks.open_parquet
    monkeypatch.setattr(
        _tasks, "open_parquet", lambda p: opened.append(p) or open_parquet(p)
    )
    order = [0, 1, 3, 5, 2]
    tasks = [_tasks.Rows(_tasks.RowGroup(path, 0), 1, k, k) for k in order]
    ids = [curve.id for task in tasks for _, curve in task.read(Store(), Choices())]
    assert ids == [str(FIRST_ID + k) for k in order]
    assert len(opened) == 2  # Only the step back starts again.
