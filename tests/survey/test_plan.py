import warnings

import numpy as np
import pandas as pd
import pytest

from sbls.io._columns.choices import Choices
from sbls.survey import run, search_partition
from sbls.survey._inputs import list_files
from sbls.survey._plan import Planner
from sbls.survey._store import Store

from .inputs import NARROW, long_form, result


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
    assert np.allclose(found["n_points"], alone["n_points"], atol=1)  # on an edge
    with pytest.raises(ValueError, match="join was True"):
        run(folder, tmp_path / "out", client=threads, **NARROW)


def in_folders(root, *paths):
    for seed, path in enumerate(paths):
        (root / path).parent.mkdir(parents=True, exist_ok=True)
        frame = long_form(len(paths)).drop(columns="id")
        frame[90 * seed : 90 * (seed + 1)].to_csv(root / path, index=False)
    return root


def test_a_join_keeps_apart_the_stars_that_only_their_folders_name(tmp_path, threads):
    source = in_folders(tmp_path / "in", "A/lc.csv", "A/lc.txt", "B/lc.csv")
    assert run(source, tmp_path / "out", client=threads, join=True, **NARROW) == (2, 0)
    assert set(result(tmp_path / "out")["id"]) == {"A/lc", "B/lc"}


def test_a_join_asks_whether_folders_are_stars_or_telescopes(tmp_path, threads):
    source = in_folders(tmp_path / "in", "a/1.csv", "a/2.csv", "b/1.csv", "b/2.csv")
    with pytest.raises(ValueError, match=r"a/1\.csv and .*b/1\.csv .* one star or two"):
        run(source, tmp_path / "out", client=threads, join=True, **NARROW)
    run(source, tmp_path / "out", client=threads, join="names", **NARROW)
    assert set(result(tmp_path / "out")["id"]) == {"1", "2"}


@pytest.mark.parametrize("name", ["fink_ztf_alerts", "fink_rubin_two_alerts"])
@pytest.mark.parametrize("join", [False, True])
def test_the_alerts_of_one_object_are_one_star(
    real_data, tmp_path, threads, name, join
):
    source = real_data / "downloads" / f"{name}.parquet"
    with warnings.catch_warnings(action="ignore"):
        assert run(source, tmp_path, client=threads, join=join, **NARROW) == (1, 0)
    assert result(tmp_path)["id"][0] in ("ZTF20abfcszi", "313875416793743402")


@pytest.mark.parametrize("n_samples", [8, 300])
def test_a_small_survey_is_a_few_dozen_tasks(tmp_path, n_samples):
    ids = np.repeat(np.arange(395), n_samples)
    frame = pd.DataFrame({"id": ids, "time": np.arange(len(ids)) * 0.1, "flux": 1.0})
    frame.to_parquet(tmp_path / "a.parquet")
    files, _ = list_files(Store(), [str(tmp_path)], "")
    assert len(Planner(Store(), Choices()).tasks(files)) == 31
