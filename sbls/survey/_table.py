"""Search light curves into the rows of a survey's table."""

from typing import Any

import pyarrow as pa

from .._result.result import DAY_COLUMNS, FIRST_ROW_COLUMNS, ROW_COLUMNS, rows_of
from .._result.table import PLANET_UNITS
from .._search import search_as_read
from .._star.options import SearchOptions
from .._support.text import one_line, without_secrets
from ..io._columns.choices import Choices
from ._reading import Failure, Item, Items

_TYPES = {str: pa.string(), int: pa.int64(), float: pa.float64(), bool: pa.bool_()}
_COLUMNS = FIRST_ROW_COLUMNS | {"error": str, "source": str} | ROW_COLUMNS
_UNITS = dict.fromkeys(DAY_COLUMNS, "d") | PLANET_UNITS
_SCHEMA = pa.schema(
    pa.field(
        name, _TYPES[kind], metadata={"unit": _UNITS[name]} if name in _UNITS else None
    )
    for name, kind in _COLUMNS.items()
)


def _search(
    item: Item, choices: Choices, options: SearchOptions
) -> dict[str, list[Any]]:
    """Return a curve's candidates, or one row that says why it has none."""
    if isinstance(item, Failure):
        error = item.error
    else:
        try:
            # Its warnings go into the table, since nobody reads a worker's.
            rows = rows_of(search_as_read(item, choices, options, warn=lambda _: None))
            if len(rows["id"]):
                return {name: column.tolist() for name, column in rows.items()}
            error = "no dimming has enough samples at any period"
        except Exception as problem:  # No curve may stop a survey.
            error = one_line(problem)
    return {"id": [(item[0] if isinstance(item, list) else item).id], "error": [error]}


def search_items(items: Items, choices: Choices, options: SearchOptions) -> Any:
    columns: dict[str, list[Any]] = {name: [] for name in _COLUMNS}
    for source, item in items:
        rows = _search(item, choices, options)
        rows["source"] = [without_secrets(source)] * len(rows["id"])
        for name, column in columns.items():
            column += rows.get(name, [None] * len(rows["id"]))
    columns["warnings"] = [text or None for text in columns["warnings"]]
    for name in "id", "error", "source":  # A file's name need not be valid Unicode.
        columns[name] = [
            text and text.encode(errors="backslashreplace").decode()
            for text in columns[name]
        ]
    return pa.table(columns, _SCHEMA)
