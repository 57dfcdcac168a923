"""Cut a survey into tasks. The same files always give the same tasks."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from ..io._files import is_parquet
from ..io._layout import Choices, layout_of
from ..io._parquet import from_arrow, open_parquet
from ..io._read import id_column
from ._tasks import Files, IdRange, RowGroup, Rows, Task, decoded

# A task should take from seconds to a minute, and a small survey still fill its cores.
_MOST_CURVES = 256
_FEWEST_TASKS = 64
_MOST_BYTES = 2_000_000
_TYPICAL_SAMPLES = 100


def _curves_per_task(n_curves: float) -> int:
    return int(min(max(n_curves / _FEWEST_TASKS, 1), _MOST_CURVES))


def _file_tasks(paths: list[str]) -> Iterator[Task]:
    most = _curves_per_task(len(paths))
    batch: list[str] = []
    size = 0
    for path in paths:
        batch.append(path)
        size += Path(path).stat().st_size
        if len(batch) == most or size > _MOST_BYTES or path == paths[-1]:
            yield Files(tuple(batch))
            batch, size = [], 0


def _row_tasks(groups: dict[RowGroup, int]) -> Iterator[Task]:
    size = _curves_per_task(sum(groups.values()))
    rows_before: dict[str, int] = defaultdict(int)
    for group, n_rows in groups.items():
        for batch, start in enumerate(range(0, n_rows, size)):
            yield Rows(group, size, batch, rows_before[group.path] + start)
        rows_before[group.path] += n_rows


def _id_tasks(groups: dict[RowGroup, int], column: str) -> Iterator[Task]:
    """Cut the range of ids, since an object's rows may lie anywhere in the files.

    Cutting at the ids with certain hashes needs no list of all the ids.
    """
    one_in = _curves_per_task(sum(groups.values()) / _TYPICAL_SAMPLES)
    cuts, extremes, with_nulls = set(), [], []
    for group in groups:
        for batch in group.batches(columns=[column]):
            ids = decoded(batch[column])
            if ids.null_count:
                with_nulls.append(group)
            ids = pc.unique(ids.drop_null()).to_numpy(zero_copy_only=False)
            if len(ids):
                extremes.append(
                    (group, *np.array([ids.min(), ids.max()], ids.dtype).tolist())
                )
                cuts.update(
                    ids[pd.util.hash_array(ids) % np.uint64(one_in) == 0].tolist()
                )
    starts = sorted(cuts - {min((low for _, low, _ in extremes), default=None)})
    holders: list[dict[RowGroup, None]] = [{} for _ in range(len(starts) + 1)]
    holders[0].update(dict.fromkeys(with_nulls))
    for group, low, high in extremes:
        for k in range(bisect_right(starts, low), bisect_right(starts, high) + 1):
            holders[k][group] = None
    for held, low, high in zip(holders, [None, *starts], [*starts, None], strict=True):
        yield IdRange(tuple(held), column, low, high)


def form_of(schema: Any, name: str, choices: Choices) -> tuple[Any, ...] | None:
    """Return what tables that are cut up together share, or None for a single object."""
    table = from_arrow(schema.empty_table(), name)
    survey = layout_of(table, choices)
    time = table.find(*survey.series[0].time)
    if time and time.lengths:
        return ("rows",) if survey.id else None
    column = id_column(table, survey)
    return ("ids", column.name, schema.remove_metadata()) if column else None


def plan(paths: list[str], choices: Choices) -> list[Task]:
    whole_files = []
    tables: dict[tuple[Any, ...], dict[RowGroup, int]] = defaultdict(dict)
    for path in paths:
        try:
            kind = None
            if is_parquet(Path(path)):
                with open_parquet(Path(path)) as file:
                    kind = form_of(file.schema_arrow, Path(path).name, choices)
                    sizes = [
                        file.metadata.row_group(k).num_rows
                        for k in range(file.num_row_groups)
                    ]
        except (OSError, ValueError, pa.ArrowException) as error:
            if len(paths) == 1:
                raise ValueError(f"{path}: {error}") from None
        if kind is None or not any(sizes):
            whole_files.append(path)  # If it cannot be read, its task will say why.
        else:
            tables[kind].update(
                {RowGroup(path, k): size for k, size in enumerate(sizes) if size}
            )

    tasks = list(_file_tasks(whole_files))
    for kind, groups in tables.items():
        tasks += _row_tasks(groups) if kind[0] == "rows" else _id_tasks(groups, kind[1])
    return tasks
