"""A file's columns before they mean anything, whatever its format."""

import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from operator import attrgetter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .cells import Numbers, as_numbers, filled_share
from .names import TIMES

Counts = NDArray[np.int64]
_PLURAL = re.compile(
    r"(time|stamp|date|epoch|jd|mag|magnitude|value|err|sigma)s$|(flux)es$|ties$"
)
_GLUED = re.compile(r"(.+?)(time|flux|mag|[bh]?m?jd)")
_WHOLE_WORDS = {*TIMES, "mmag", "dmag", "dflux", "psfflux"}


@dataclass(frozen=True)
class RawColumn:
    """Flat values. Cells that were lists are laid end to end."""

    name: str
    values: NDArray[Any]  # may be masked
    unit: str = ""
    lengths: tuple[Counts, ...] = ()  # of the lists, for each level of nesting

    @cached_property
    def filled(self) -> float:
        """The share of the cells that hold something; 1 if there are none."""
        return filled_share(self.values)

    def aligned_with(self, other: "RawColumn") -> NDArray[Any]:
        """Repeat the values to give one for each of a more deeply nested column."""
        depth = len(self.lengths)
        if depth > len(other.lengths) or not all(
            map(np.array_equal, self.lengths, other.lengths)
        ):
            raise ValueError(
                f"the lists in columns {self.name!r} and {other.name!r} differ in length"
            )
        values = self.values
        for lengths in other.lengths[depth:]:
            values = values.repeat(lengths)
        return values


@dataclass
class RawTable:
    columns: list[RawColumn]
    name: str  # of the file
    object_name: str = ""  # if the file states one
    has_header: bool = True
    decimal_comma: bool = False
    meta: dict[str, Any] = field(default_factory=dict)
    is_from_lightkurve: bool = False

    def _index(self, name_of: Callable[[RawColumn], str]) -> dict[str, list[RawColumn]]:
        index = defaultdict(list)
        for column in self.columns:
            index[key_of(name_of(column))].append(column)
        return index

    @cached_property
    def _by_key(self) -> dict[str, list[RawColumn]]:
        return self._index(attrgetter("name"))

    @cached_property
    def _by_leaf(self) -> dict[str, list[RawColumn]]:
        return self._index(leaf_of)

    def find(self, *names: str) -> RawColumn | None:
        """Return the first of some columns that is here, ignoring case and punctuation.

        The field of a nested column is found as ``lc.mag``, or just ``mag``.
        """
        for name in filter(None, names):
            found = self._by_key.get(key_of(name), [])
            found = [c for c in found if c.name == name] or found
            found = found or self._by_leaf.get(key_of(name), [])
            if len(found) > 1:
                names_found = " and ".join(repr(c.name) for c in found)
                raise ValueError(
                    f"columns {names_found} could each be {name!r}: rename one, or name it in full"
                )
            if found:
                return found[0]
        return None

    def column(self, role: str, *names: str) -> RawColumn:
        """Like `find`, for a column that must be here."""
        found = self.find(*names)
        if found is None:
            raise ValueError(
                f"there is no {role} column {names[0]!r} among {self.describe_columns()}"
            )
        return found

    def most_filled(self, *names: str) -> RawColumn:
        """Return the first of some columns, of which one is here, that is not left empty."""
        return well_filled([found for name in names if (found := self.find(name))])[0]

    def numbers(
        self, column: RawColumn, like: RawColumn | None = None, words: bool = False
    ) -> Numbers:
        """Read a column as numbers, one for each cell of another if that is given."""
        values = column.aligned_with(like or column)
        return as_numbers(column.name, values, self.decimal_comma, words)

    def describe_columns(self) -> str:
        names = [column.name for column in self.columns]
        return ", ".join(names[:30]) + (", ..." if len(names) > 30 else "")


def well_filled(columns: list[RawColumn]) -> list[RawColumn]:
    """Leave out the columns that have less than half as much in them as the fullest."""
    if len(columns) < 2:
        return columns
    fullest = max(column.filled for column in columns)
    return [column for column in columns if column.filled >= 0.5 * fullest]


def leaf_of(column: RawColumn) -> str:
    return column.name.rpartition(".")[2] if column.lengths else column.name


def words_of(column: RawColumn) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", leaf_of(column)).lower()
    return re.findall(r"[a-z]+", re.sub(r"(?<=[a-z])(err|error)\b", r" \1", spaced))


def stems_of(column: RawColumn) -> list[str]:
    """Return its words in the singular, with ``relflux`` and the like parted."""
    stems: list[str] = []
    for word in words_of(column):
        word = _PLURAL.sub(lambda found: found[1] or found[2] or "ty", word)
        glued = None if word in _WHOLE_WORDS else _GLUED.fullmatch(word)
        stems += glued.groups() if glued else [word]
    return stems


@lru_cache(4096)
def key_of(name: str) -> str:
    return re.sub(r"[\W_]+", "", name.lower())


def flattened(name: str, cells: Any, unit: str = "") -> RawColumn:
    """Make a column from one array, or None, for each row."""
    if getattr(cells, "ndim", 1) > 1:
        size = int(np.prod(cells.shape[1:]))
        return RawColumn(
            name, cells.ravel(), unit, (np.full(len(cells), size, np.int64),)
        )
    arrays = [
        np.zeros(0) if cell is None or cell is np.ma.masked else np.ma.ravel(cell)
        for cell in cells
    ]
    filled = [array for array in arrays if len(array)]
    values = np.ma.concatenate(filled) if filled else np.zeros(0)
    lengths = np.array([len(array) for array in arrays], np.int64)
    return RawColumn(name, values, unit, (lengths,))
