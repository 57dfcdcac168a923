"""Pieces of a survey's input that a worker can read by itself.

A manifest holds their digest, by which a survey that resumes knows its input.
"""

import threading
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import astuple, dataclass, replace
from itertools import islice
from typing import Any, NamedTuple

import pyarrow as pa
import pyarrow.compute as pc

from ..io import LightCurve
from ..io._columns.choices import Choices
from ..io._opening.files import keys_lacking, tables_in
from ..io._opening.names import file_id
from ..io._opening.parquet import open_parquet
from ..io._sampling.curves import light_curves
from ..io._sampling.light_curve import reading_of
from ._reading import Failure, Items, attempt, form_of, ids_in, read_objects
from ._store import Store, name_of

_BATCH_ROWS = 1 << 14


def with_keys(batch: Any, path: str) -> Any:
    """Add to a batch the columns that its file's folders are named for."""
    for key, value in keys_lacking(path, batch.schema.names).items():
        batch = batch.append_column(
            key, pa.repeat(pa.scalar(value, pa.string()), len(batch))
        )
    return batch


class RowGroup(NamedTuple):
    path: str
    number: int

    def batches(
        self, store: Store, size: int = _BATCH_ROWS, columns: list[str] | None = None
    ) -> Iterator[Any]:
        with open_parquet(store.open(self.path)) as file:
            stored = columns and [
                name
                for name in columns
                if {name, name.partition(".")[0]} & set(file.schema_arrow.names)
            ]
            for batch in file.iter_batches(
                size, [self.number], stored, use_threads=False
            ):
                yield with_keys(batch, self.path)


def read_file(store: Store, path: str, choices: Choices) -> list[LightCurve | Failure]:
    def read() -> Iterator[LightCurve | Failure]:
        for name, table in tables_in(store.read(path), name_of(path), path):
            yield from attempt(file_id(name), lambda: light_curves(table(), choices))  # noqa: B023

    return attempt(file_id(name_of(path)), read)


@dataclass(frozen=True)
class Files:
    paths: tuple[str, ...]

    def read(self, store: Store, choices: Choices) -> Items:
        for path in self.paths:
            for item in read_file(store, path, choices):
                yield path, item


# A row group can only be read from its start, so each thread keeps its place in one.
_bookmark = threading.local()


@dataclass(frozen=True)
class Rows:
    """Part of a Parquet table with one object in each row."""

    group: RowGroup
    size: int
    batch: int  # which batch of that size
    first_row: int  # in the file

    def _own_batch(self, store: Store) -> Any:
        key = self.group, self.size, store.entry(self.group.path)
        marked, batches, place = vars(_bookmark).pop("place", (None, None, 0))
        if marked != key or place > self.batch:
            batches, place = self.group.batches(store, self.size), 0
        batch = next(islice(batches, self.batch - place, None))
        if len(batch) == self.size:
            _bookmark.place = key, batches, self.batch + 1
        return batch

    def read(self, store: Store, choices: Choices) -> Items:
        name = name_of(self.group.path)

        def read() -> Any:
            table = pa.Table.from_batches([self._own_batch(store)])
            return read_objects(table, name, choices, None, self.first_row)

        for item in attempt(f"{file_id(name)}[{self.first_row}:]", read):
            yield self.group.path, item


def _between(ids: Any, low: Any, high: Any) -> Any:
    """Tell which ids are in a range. None is no limit, and no id goes with the first."""
    if low is None:
        keep = pa.repeat(True, len(ids))
    else:
        keep = pc.greater_equal(ids, pa.scalar(low, ids.type))
    if high is not None:
        keep = pc.and_(keep, pc.less(ids, pa.scalar(high, ids.type)).fill_null(True))
    return keep


@dataclass(frozen=True)
class IdRange:
    """The objects of a Parquet table with ids from ``low`` to below ``high``."""

    groups: tuple[RowGroup, ...]  # those that may hold any
    column: str
    low: Any
    high: Any

    def read(self, store: Store, choices: Choices, as_text: bool = False) -> Items:
        path = self.groups[0].path
        name = name_of(path)

        def read() -> Any:
            batches = [
                batch.filter(
                    _between(ids_in(batch, self.column, as_text), self.low, self.high)
                )
                for group in self.groups
                for batch in group.batches(store)
            ]
            table = pa.Table.from_batches(batches)
            form = form_of(table.schema, name, own := replace(choices, id=self.column))
            id_name = self.column if form and form.schema else None
            return read_objects(table, name, own, id_name) if len(table) else []

        for item in attempt(f"{file_id(name)}[{self.column} from {self.low}]", read):
            yield path, item


@dataclass(frozen=True)
class Joined:
    """The objects of any files with ids, as text, from ``low`` to below ``high``."""

    paths: tuple[
        tuple[str, str], ...
    ]  # files that are read whole, and their ids' prefix
    tables: tuple[tuple[tuple[RowGroup, ...], str], ...]  # of the others, and their id
    low: str | None
    high: str | None

    def _parts(self, store: Store, choices: Choices) -> Items:
        for path, prefix in self.paths:
            for item in read_file(store, path, choices):
                name = prefix + item.id
                if isinstance(item, LightCurve):
                    item = LightCurve(reading_of(item)._replace(id=name))
                if (self.low is None or name >= self.low) and (
                    self.high is None or name < self.high
                ):
                    yield path, item
        for groups, column in self.tables:
            yield from IdRange(groups, column, self.low, self.high).read(
                store, choices, True
            )

    def read(self, store: Store, choices: Choices) -> Items:
        stars = defaultdict(list)
        for path, item in self._parts(store, choices):
            if isinstance(item, LightCurve):
                stars[item.id].append((path, item))
            else:
                yield path, item
        for parts in stars.values():
            yield parts[0][0], [curve for _, curve in parts]


Task = Files | Rows | IdRange | Joined


def as_plain_data(task: Task) -> list[Any]:
    """Return what finds a star again, beside the name of its file."""
    return (
        ["Files"] if isinstance(task, Files) else [type(task).__name__, *astuple(task)]
    )


def from_plain_data(plain: list[Any], source: str) -> Task:
    def groups(pairs: list[Any]) -> tuple[RowGroup, ...]:
        return tuple(map(RowGroup._make, pairs))

    match plain:
        case "Rows", group, *others:
            return Rows(RowGroup(*group), *others)
        case "IdRange", held, *others:
            return IdRange(groups(held), *others)
        case "Joined", paths, tables, *limits:
            return Joined(
                paths, tuple((groups(x), name) for x, name in tables), *limits
            )
    return Files((source,))
