import numpy as np
import pandas as pd
import pytest

from sbls.io._columns.choices import Choices
from sbls.survey import run, search_partition
from sbls.survey._plan import Planner
from sbls.survey._store import Store
from sbls.survey._tasks import RowGroup

from .inputs import NARROW, long_form, result


def test_the_plan_of_format_version_1_is_kept(tmp_path):
    """A folder is resumed by cutting its input into the same tasks again."""
    ids = np.repeat(np.arange(200), 100)
    pd.DataFrame({"id": ids, "time": 1.0, "flux": 1.0}).to_parquet(
        tmp_path / "a", row_group_size=15_000
    )
    tasks = Planner(Store(), Choices(), 1).tasks([Store().entry(str(tmp_path / "a"))])
    assert (len(tasks), [task.low for task in tasks[:6]]) == (
        59,
        [None, 5, 9, 14, 17, 18],
    )
    group = RowGroup(str(tmp_path / "a"), 0)
    assert (
        ascii(tasks[0])
        == f"IdRange(groups=({group!a},), column='id', low=None, high={tasks[1].low})"
    )


@pytest.mark.parametrize("key", ["band", "id"])
def test_partition_keys_are_columns(tmp_path, threads, key):
    frame = long_form(2)
    frame["band"] = np.where(frame.index % 2, "g", "r")
    frame[["flux", "flux_err"]] *= np.where(frame.index % 2, 1, 3)[:, None]
    frame.to_parquet(tmp_path / "in", partition_cols=[key], index=False)
    assert run(tmp_path / "in", tmp_path / "out", client=threads, **NARROW) == (2, 0)
    found = result(tmp_path / "out")
    assert set(found["id"]) == set(frame["id"].astype(str))
    assert np.allclose(found["depth"], 0.02, rtol=0.15)


def test_the_id_is_the_one_that_groups_rows(tmp_path, threads):
    frame = long_form(2).rename(columns={"id": "object_id"})
    frame["source_id"] = frame.index
    frame.to_parquet(tmp_path / "both.parquet")
    assert run(tmp_path / "both.parquet", tmp_path / "a", client=threads, **NARROW) == (
        2,
        0,
    )
    frame.drop(columns="object_id").to_parquet(tmp_path / "one.parquet")
    with pytest.raises(ValueError, match="nearly every row has its own 'source_id'"):
        run(tmp_path / "one.parquet", tmp_path / "b", client=threads)
    assert not (tmp_path / "b").exists()


def test_a_join_gathers_each_id_from_files_of_every_form(tmp_path, threads):
    (folder := tmp_path / "in").mkdir()
    frame = long_form(3)
    frame[0::3].to_parquet(folder / "long.parquet", row_group_size=20)
    scaled = frame.assign(flux=7 * frame["flux"], flux_err=7 * frame["flux_err"])
    scaled[1::3].to_csv(folder / "scaled.csv", index=False)
    frame[2::3].groupby("id").agg(list).reset_index().to_parquet(
        folder / "lists.parquet"
    )
    (folder / "empty.csv").touch()
    assert run(folder, tmp_path / "out", client=threads, join=True, **NARROW) == (4, 1)
    found = result(tmp_path / "out").dropna(subset="depth")
    alone = search_partition(frame, **NARROW)
    assert list(found["id"]) == list(alone["id"])
    assert np.allclose(found["depth"], 0.02, rtol=0.15)
    assert list(found["n_points"]) == list(alone["n_points"])
    with pytest.raises(ValueError, match="join was True"):
        run(folder, tmp_path / "out", client=threads, **NARROW)
