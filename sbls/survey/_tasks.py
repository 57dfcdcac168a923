"""Pieces of a survey's input that a worker can read by itself."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

import pyarrow as pa
import pyarrow.compute as pc

from .._pipeline import one_line
from ..io import LightCurve
from ..io._cells import as_text
from ..io._files import open_table
from ..io._layout import Choices, layout_of
from ..io._parquet import from_arrow, open_parquet
from ..io._read import file_id, id_column, light_curves

_BATCH_ROWS = 1 << 14


class Failure(NamedTuple):
    id: str
    error: str


# Each curve, or what is wrong with it, after the file it is from.
Items = Iterator[tuple[str, LightCurve | Failure]]


class RowGroup(NamedTuple):
    path: str
    number: int

    def batches(
        self, size: int = _BATCH_ROWS, columns: list[str] | None = None
    ) -> Iterator[Any]:
        with open_parquet(Path(self.path)) as file:
            yield from file.iter_batches(
                size, [self.number], columns, use_threads=False
            )


def _attempt(
    name: str, read: Callable[[], Iterable[LightCurve]]
) -> list[LightCurve | Failure]:
    try:
        return list(read())
    except Exception as error:  # No input may stop a survey.
        return [Failure(name, one_line(error))]


def read_objects(
    table: Any, name: str, choices: Choices, id_name: str | None, first_row: int = 0
) -> list[LightCurve | Failure]:
    """Read an Arrow table, keeping one object's fault from the others.

    ``id_name`` is the id column of a table in long form, or None for an object a row.
    """

    def read(part: Any, row: int, label: str) -> list[LightCurve | Failure]:
        return _attempt(
            label, lambda: light_curves(from_arrow(part, name), choices, row)
        )

    together = read(table, first_row, "")
    if not (together and isinstance(together[0], Failure)):
        return together
    if id_name is None:
        raw = from_arrow(table, name)
        column = id_column(raw, layout_of(raw, choices))
        labels = (
            [""] * len(table) if column is None else as_text(column.values).tolist()
        )
        return [
            item
            for k, label in enumerate(labels, first_row)
            for item in read(
                table.slice(k - first_row, 1), k, label or f"{file_id(name)}[{k}]"
            )
        ]
    ids = decoded(table[id_name].combine_chunks())
    items: list[LightCurve | Failure] = [
        Failure(file_id(name), f"{ids.null_count} rows have no id")
    ] * bool(ids.null_count)
    for one in pc.unique(ids.drop_null()):
        items += read(table.filter(pc.equal(ids, one)), 0, str(one.as_py()))
    return items


@dataclass(frozen=True)
class Files:
    paths: tuple[str, ...]

    def read(self, choices: Choices) -> Items:
        for path in self.paths:
            for item in _read_file(Path(path), choices):
                yield path, item


def _read_file(path: Path, choices: Choices) -> list[LightCurve | Failure]:
    return _attempt(file_id(path.name), lambda: light_curves(open_table(path), choices))


@dataclass(frozen=True)
class Rows:
    """Part of a Parquet table with one object in each row."""

    group: RowGroup
    size: int
    batch: int  # which batch of that size
    first_row: int  # in the file

    def read(self, choices: Choices) -> Items:
        name = Path(self.group.path).name

        def read() -> Any:
            batch = next(islice(self.group.batches(self.size), self.batch, None))
            return read_objects(
                pa.Table.from_batches([batch]), name, choices, None, self.first_row
            )

        for item in _attempt(f"{file_id(name)}[{self.first_row}:]", read):
            yield self.group.path, item


@dataclass(frozen=True)
class IdRange:
    """The objects of a long-form Parquet table with ids from ``low`` to below ``high``.

    None is no limit. The rows with no id go with the first range.
    """

    groups: tuple[RowGroup, ...]  # those that may hold any
    column: str
    low: Any
    high: Any

    def _own_rows(self, batch: Any) -> Any:
        ids = decoded(batch[self.column])
        keep = (
            pa.array([True] * len(ids))
            if self.low is None
            else pc.greater_equal(ids, pa.scalar(self.low, ids.type))
        )
        if self.high is not None:
            keep = pc.and_(
                keep, pc.less(ids, pa.scalar(self.high, ids.type)).fill_null(True)
            )
        return batch.filter(keep)

    def read(self, choices: Choices) -> Items:
        path = self.groups[0].path
        name = Path(path).name

        def read() -> Any:
            batches = [
                self._own_rows(batch)
                for group in self.groups
                for batch in group.batches()
            ]
            return read_objects(
                pa.Table.from_batches(batches), name, choices, self.column
            )

        for item in _attempt(f"{file_id(name)}[{self.column} from {self.low}]", read):
            yield path, item


Task = Files | Rows | IdRange


def decoded(array: Any) -> Any:
    return array.dictionary_decode() if pa.types.is_dictionary(array.type) else array
