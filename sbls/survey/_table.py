"""Search light curves into the rows of a survey's table."""

from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa

from .._decision.table import FIT_COLUMNS, PLANET_COLUMNS, PLANET_UNITS
from .._spectrum.grids import ordered_limits
from .._star.options import SearchOptions
from .._star.result import DAY_COLUMNS, FIRST_ROW_COLUMNS, rows_of
from .._star.search import search_as_read
from .._support.text import one_line, without_secrets
from ..io import LightCurve
from ..io._columns.choices import Choices
from ..io._sampling.light_curve import reading_of
from ._reading import Failure, Item, Items

FORMAT_VERSION = 3
_TYPES = {str: pa.string(), int: pa.int64(), float: pa.float64(), bool: pa.bool_()}
_FIRST_SHORTEST_PERIOD = 0.5


def _schema(format_version: int) -> Any:
    columns = FIRST_ROW_COLUMNS | {"error": str, "source": str}
    for added in (FIT_COLUMNS, PLANET_COLUMNS)[: format_version - 1]:
        columns |= added
    units = dict.fromkeys(DAY_COLUMNS, "d") | PLANET_UNITS
    return pa.schema(
        pa.field(
            name,
            _TYPES[kind],
            metadata={"unit": units[name]} if name in units else None,
        )
        for name, kind in columns.items()
    )


def _as_format_1(options: SearchOptions, curve: LightCurve) -> SearchOptions:
    """Search as a survey of format 1 began: its range, no trend and one signal."""
    days = reading_of(curve).days
    baseline = float(np.ptp(days)) if len(days) else 0.0
    given = options.minimum_period, options.maximum_period
    low, high = ordered_limits(given, (_FIRST_SHORTEST_PERIOD, baseline / 2), baseline)
    return replace(
        options, minimum_period=low, maximum_period=high, detrend=False, max_signals=1
    )


def _search(
    item: Item, choices: Choices, options: SearchOptions, format_version: int
) -> dict[str, list[Any]]:
    """Return a curve's candidates, or one row that says why it has none."""
    if isinstance(item, Failure):
        error = item.error
    else:
        try:
            if format_version == 1 and isinstance(item, LightCurve):
                options = _as_format_1(options, item)
            rows = rows_of(search_as_read(item, choices, options, 1, False))
            if len(rows["id"]):
                return {name: column.tolist() for name, column in rows.items()}
            error = "no dimming has enough samples at any period"
        except Exception as problem:  # No curve may stop a survey.
            error = one_line(problem)
    return {"id": [(item[0] if isinstance(item, list) else item).id], "error": [error]}


def search_items(
    items: Items,
    choices: Choices,
    options: SearchOptions,
    format_version: int = FORMAT_VERSION,
) -> Any:
    schema = _schema(format_version)
    columns: dict[str, list[Any]] = {name: [] for name in schema.names}
    for source, item in items:
        rows = _search(item, choices, options, format_version)
        rows["source"] = [without_secrets(source)] * len(rows["id"])
        for name, column in columns.items():
            column += rows.get(name, [None] * len(rows["id"]))
    for name in "id", "error", "source":  # A file's name need not be valid Unicode.
        columns[name] = [
            text and text.encode(errors="backslashreplace").decode()
            for text in columns[name]
        ]
    return pa.table(columns, schema)
