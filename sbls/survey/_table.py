"""Search light curves into the rows of a survey's table."""

import zlib
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from .._result.result import (
    DAY_COLUMNS,
    FIRST_ROW_COLUMNS,
    ROW_COLUMNS,
    SearchResult,
    rows_of,
)
from .._result.table import PLANET_UNITS
from .._search import Job, job_as_read
from .._star.options import SearchOptions
from .._support.text import one_line, without_secrets
from ..io import LightCurve
from ..io._columns.choices import Choices
from ..io._sampling.light_curve import reading_of
from . import _controls
from ._reading import Failure, Item
from ._stars import Row, at_own_position, with_own_options

_TYPES = {str: pa.string(), int: pa.int64(), float: pa.float64(), bool: pa.bool_()}
_COLUMNS = FIRST_ROW_COLUMNS | {"error": str, "source": str} | ROW_COLUMNS
_COLUMNS |= {"checksum": int}
_UNITS = dict.fromkeys(DAY_COLUMNS, "d") | PLANET_UNITS
_SCHEMA = pa.schema(
    pa.field(
        name, _TYPES[kind], metadata={"unit": _UNITS[name]} if name in _UNITS else None
    )
    for name, kind in _COLUMNS.items()
)


def _as_stored(text: str) -> str:
    """Escape a file's name, which need not be valid Unicode."""
    return text.encode(errors="backslashreplace").decode()


def id_of(item: Item) -> str:
    return _as_stored((item[0] if isinstance(item, list) else item).id)


def _curves_of(item: Item) -> list[LightCurve]:
    if isinstance(item, Failure):
        raise ValueError(item.error)
    return item if isinstance(item, list) else [item]


def checksum_of(item: Item) -> int:
    """Return that of a star's samples. The last digits of a time may differ between machines."""
    checksum = 0
    for one in map(reading_of, _curves_of(item)):
        errors = () if one.errors is None else one.errors
        columns = np.concatenate((one.days.round(3), one.values, errors), dtype="<f8")
        checksum = zlib.crc32(columns.tobytes(), checksum)
    return checksum


class Searcher(NamedTuple):
    """How a survey searches its stars."""

    choices: Choices
    options: SearchOptions
    stars: dict[str, list[Row]]  # the rows of the caller's table, by id
    controls: float = 0.0

    def job(self, item: Item) -> Job:
        curves, options = _curves_of(item), self.options
        if rows := self.stars.get(id_of(item)):
            curves = [at_own_position(curve, rows) for curve in curves]
            options = with_own_options(options, rows)
        # Its warnings go into the table, since nobody reads a worker's.
        return job_as_read(curves, self.choices, options, warn=lambda _: None)

    def _search(self, item: Item, controls: list[Row]) -> dict[str, list[Any]]:
        """Return a curve's candidates, or one row that says why it has none."""
        name, rows = id_of(item), {}
        try:
            job = self.job(item)
            findings = job.findings()
            found = rows_of(SearchResult(job.star, findings))
            if not (count := len(found["id"])):
                raise ValueError("no dimming has enough samples at any period")
            rows = {key: column.tolist() for key, column in found.items()}
            rows |= {"id": [_as_stored(job.star.id)] * count}
            rows |= {"checksum": [checksum_of(item)] * count}
            if _controls.is_control(name, self.controls):
                controls.append(_controls.controls_of(name, job, findings))
        except Exception as problem:  # No curve may stop a survey.
            if rows:  # A control with no outcome is counted, and left out.
                controls.append({"id": name})
            else:
                rows = {"id": [name], "error": [_as_stored(one_line(problem))]}
        return rows

    def tables(self, items: Iterable[tuple[str, Item]]) -> tuple[Any, Any]:
        """Return that of the candidates, and that of the controls."""
        columns: dict[str, list[Any]] = {name: [] for name in _COLUMNS}
        controls: list[Row] = []
        for source, item in items:
            rows = self._search(item, controls)
            rows["source"] = [_as_stored(without_secrets(source))] * len(rows["id"])
            for name, column in columns.items():
                column += rows.get(name, [None] * len(rows["id"]))
        columns["warnings"] = [text or None for text in columns["warnings"]]
        return pa.table(columns, _SCHEMA), pa.Table.from_pylist(
            controls, _controls.SCHEMA
        )
