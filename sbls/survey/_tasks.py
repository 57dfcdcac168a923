"""Pieces of a survey's input that a worker can read by itself."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import pyarrow as pa
import pyarrow.compute as pc

from .._pipeline import one_line
from ..io import LightCurve
from ..io._files import open_table
from ..io._layout import Choices
from ..io._parquet import from_arrow, open_parquet
from ..io._read import file_id, light_curves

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


def _read(
    source: str, name: str, make_table: Any, choices: Choices, first_row: int = 0
) -> Items:
    try:
        curves = list(light_curves(make_table(), choices, first_row))
    except Exception as error:  # No file may stop a survey.
        yield source, Failure(name, one_line(error))
        return
    for curve in curves:
        yield source, curve


@dataclass(frozen=True)
class Files:
    paths: tuple[str, ...]

    def read(self, choices: Choices) -> Items:
        for path in map(Path, self.paths):
            yield from _read(
                str(path),
                file_id(path.name),
                lambda path=path: open_table(path),
                choices,
            )


@dataclass(frozen=True)
class Rows:
    """Part of a Parquet table with one object in each row."""

    group: RowGroup
    size: int
    batch: int  # which batch of that size
    first_row: int  # in the file

    def read(self, choices: Choices) -> Items:
        name = Path(self.group.path).name

        def table() -> Any:
            batch = next(
                b
                for k, b in enumerate(self.group.batches(self.size))
                if k == self.batch
            )
            return from_arrow(pa.Table.from_batches([batch]), name)

        return _read(
            self.group.path,
            f"{file_id(name)}[{self.first_row}:]",
            table,
            choices,
            self.first_row,
        )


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

        def table() -> Any:
            batches = [
                self._own_rows(batch)
                for group in self.groups
                for batch in group.batches()
            ]
            return from_arrow(pa.Table.from_batches(batches), name)

        return _read(
            path, f"{file_id(name)}[{self.column} from {self.low}]", table, choices
        )


Task = Files | Rows | IdRange


def decoded(array: Any) -> Any:
    return array.dictionary_decode() if pa.types.is_dictionary(array.type) else array
