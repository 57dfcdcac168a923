"""Cut a survey into tasks. The same files always give the same tasks."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Hashable, Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from .._support.text import without_secrets
from ..io import LightCurve
from ..io._columns.choices import Choices
from ..io._opening.files import is_parquet
from ..io._opening.parquet import open_parquet
from ..io._sampling.light_curve import reading_of
from ._namesakes import folders_that_name
from ._reading import Form, form_of, ids_in
from ._store import Entry, Store, UnreachableError, is_url, name_of
from ._tasks import (
    Files,
    IdRange,
    Joined,
    RowGroup,
    Rows,
    Task,
    read_file,
    with_keys,
)

# A task should take from seconds to a minute, and a small survey still fill its cores.
_MOST_CURVES = 256
_FEWEST_TASKS = 32
_MOST_BYTES = 2_000_000, 32_000_000  # in a small survey, and in a large one


def _curves_per_task(n_curves: int) -> int:
    return min(max(-(-n_curves // _FEWEST_TASKS), 1), _MOST_CURVES)


def _file_tasks(files: list[Entry]) -> Iterator[Task]:
    most = _curves_per_task(len(files))
    most_bytes = np.clip(sum(file.size for file in files) / _FEWEST_TASKS, *_MOST_BYTES)
    batch: list[str] = []
    size = 0
    for file in files:
        batch.append(file.location)
        size += file.size
        if len(batch) == most or size > most_bytes or file == files[-1]:
            yield Files(tuple(batch))
            batch, size = [], 0


def _row_tasks(groups: dict[RowGroup, int]) -> Iterator[Task]:
    size = _curves_per_task(sum(groups.values()))
    rows_before: dict[str, int] = defaultdict(int)
    for group, n_rows in groups.items():
        for batch, start in enumerate(range(0, n_rows, size)):
            yield Rows(group, size, batch, rows_before[group.path] + start)
        rows_before[group.path] += n_rows


class _Cuts:
    """Cuts the range of ids, since an object's rows may lie anywhere in the files.

    A small survey is cut evenly. A large one is cut at the ids with certain hashes, which
    needs no list of all the ids.
    """

    def __init__(self) -> None:
        self._all: set[Any] | None = set()  # while they are few
        self._n_rows = 0
        self._cuts: set[Any] = set()
        self._extremes: list[tuple[Hashable, Any, Any]] = []
        self._with_nulls: list[Hashable] = []
        self._rows_at_cuts = 0

    def add(self, holder: Hashable, column: Any) -> None:
        if column.null_count:
            self._with_nulls.append(holder)
        counted = pc.value_counts(column.drop_null())
        ids = counted.field("values").to_numpy(zero_copy_only=False)
        if len(ids):
            low, high = np.array([ids.min(), ids.max()], ids.dtype).tolist()
            self._extremes.append((holder, low, high))
            is_cut = pd.util.hash_array(ids) % np.uint64(_MOST_CURVES) == 0
            self._cuts.update(ids[is_cut].tolist())
            self._rows_at_cuts += counted.field("counts").to_numpy()[is_cut].sum()
            self._n_rows += len(column) - column.null_count
            if self._all is not None:
                self._all.update(ids.tolist())
                self._all = (
                    self._all
                    if len(self._all) <= _FEWEST_TASKS * _MOST_CURVES
                    else None
                )

    def groups_rows(self) -> bool:
        """Tell whether the ids are those of objects, and not of samples."""
        n_ids, n_rows = len(self._cuts), self._rows_at_cuts
        if self._all is not None:
            n_ids, n_rows = len(self._all), self._n_rows
        return n_ids <= 3 or n_rows >= 1.5 * n_ids

    def ranges(self) -> Iterator[tuple[list[Any], Any, Any]]:
        """Yield what may hold ids in each range, and its limits."""
        lowest = min((low for _, low, _ in self._extremes), default=None)
        starts = sorted(self._cuts - {lowest})
        if self._all is not None:
            starts = sorted(self._all)[:: _curves_per_task(len(self._all))][1:]
        holders: list[dict[Hashable, None]] = [{} for _ in range(len(starts) + 1)]
        holders[0].update(dict.fromkeys(self._with_nulls))
        for holder, low, high in self._extremes:
            for k in range(bisect_right(starts, low), bisect_right(starts, high) + 1):
                holders[k][holder] = None
        return zip(map(list, holders), [None, *starts], [*starts, None], strict=True)


_NOT_PARQUET = (
    ".csv",
    ".txt",
    ".dat",
    ".tbl",
    ".ecsv",
    ".fits",
    ".vot",
    ".gz",
    ".bz2",
    ".zip",
)


class Planner(NamedTuple):
    store: Store
    choices: Choices

    def _inspect(self, path: str) -> tuple[Form | None, dict[RowGroup, int]]:
        """Return a Parquet file's form and the sizes of its row groups that have rows."""
        # Not every server can send the first bytes alone.
        is_other = is_url(path) and name_of(path).lower().endswith(_NOT_PARQUET)
        if is_other or not is_parquet(self.store.start_of(path)):
            return None, {}
        with open_parquet(self.store.open(path, fetched_whole=0)) as file:
            groups = map(file.metadata.row_group, range(file.num_row_groups))
            sizes = {
                RowGroup(path, k): g.num_rows
                for k, g in enumerate(groups)
                if g.num_rows
            }
            schema = with_keys(file.schema_arrow.empty_table(), path).schema
        return form_of(schema, name_of(path), self.choices), sizes

    def _sort(
        self, files: list[Entry]
    ) -> tuple[list[Entry], dict[Form, dict[RowGroup, int]]]:
        """Part the files that are read whole from the tables of many objects."""
        whole_files = []
        tables: dict[Form, dict[RowGroup, int]] = defaultdict(dict)
        for file in files:
            try:
                form, groups = self._inspect(file.location)
            except UnreachableError:
                raise
            except (OSError, ValueError, pa.ArrowException) as error:
                if len(files) == 1:
                    raise ValueError(
                        f"{without_secrets(file.location)}: {error}"
                    ) from None
                form, groups = None, {}  # Its task will say why it cannot be read.
            if form and groups:
                tables[form].update(groups)
            else:
                whole_files.append(file)
        return whole_files, tables

    def _cut(self, form: Form, groups: dict[RowGroup, int]) -> tuple[str, _Cuts]:
        """Cut a long table by the first of its ids that groups its rows."""
        for column in form.id_names:
            cuts = _Cuts()
            for group in groups:
                for batch in group.batches(self.store, columns=[column]):
                    cuts.add(group, ids_in(batch, column, as_text=False))
            if form.is_alerts or cuts.groups_rows():
                return column, cuts
        raise ValueError(
            f"in {without_secrets(next(iter(groups)).path)}, nearly every row has its own "
            f"{form.id_names[0]!r}, so that cannot be an object's id: name another with "
            "id= (--id-column)"
        )

    def tasks(self, files: list[Entry]) -> list[Task]:
        whole_files, tables = self._sort(files)
        tasks = list(_file_tasks(whole_files))
        # Tables with an object in each row are cut alike, whatever their ids.
        merged: dict[Form, dict[RowGroup, int]] = defaultdict(dict)
        for form, groups in tables.items():
            merged[form if form.schema else Form((), None)].update(groups)
        for form, groups in merged.items():
            if form.schema is None:
                tasks += _row_tasks(dict(sorted(groups.items())))
            else:
                column, cuts = self._cut(form, groups)
                tasks += [
                    IdRange(tuple(held), column, *limits)
                    for held, *limits in cuts.ranges()
                ]
        return tasks

    def joining_tasks(self, files: list[Entry], by_name: bool) -> list[Task]:
        """Cut the ids of all the files together, which means reading each for its ids."""
        whole_files, tables = self._sort(files)
        cuts, unreadable, tasks = _Cuts(), [], list[Task]()
        ids, nameless = {}, {}
        for file in whole_files:
            items = read_file(self.store, file.location, self.choices)
            ids[file.location] = [item.id for item in items]
            curves = [item for item in items if isinstance(item, LightCurve)]
            if not curves:
                unreadable.append(file)
                del ids[file.location]
            elif not by_name and reading_of(curves[0]).is_nameless:
                nameless[file.location] = curves[0].id
        prefixes = folders_that_name(nameless)
        for path, own in ids.items():
            names = [prefixes.get(path, "") + name for name in own]
            cuts.add(path, pa.array(names, pa.string()))
        for form, groups in tables.items():
            if not form.id_names:
                tasks += _row_tasks(groups)
                continue
            column = self._cut(form, groups)[0] if form.schema else form.id_names[0]
            for group in groups:
                for batch in group.batches(self.store, columns=[column]):
                    cuts.add((group, column), ids_in(batch, column, as_text=True))
        for held, low, high in cuts.ranges():
            parts: dict[tuple[str, str], list[RowGroup]] = defaultdict(list)
            for group, column in (one for one in held if not isinstance(one, str)):
                parts[group.path, column].append(group)
            in_tables = tuple(
                (tuple(own), column) for (_, column), own in parts.items()
            )
            paths = tuple((x, prefixes.get(x, "")) for x in held if isinstance(x, str))
            tasks.append(Joined(paths, in_tables, low, high))
        return [*tasks, *_file_tasks(unreadable)]
