"""Search light curves into the rows of a survey's table."""

from typing import Any

import pyarrow as pa

from .._candidates.table import TIME_COLUMNS
from .._star.options import SearchOptions
from .._star.result import ROW_COLUMNS, rows_of
from .._star.search import search
from .._support.text import one_line
from ..io import LightCurve
from ._reading import Failure, Items

_TYPES = {str: pa.string(), int: pa.int64(), float: pa.float64(), bool: pa.bool_()}
_SCHEMA = pa.schema(
    pa.field(
        name, _TYPES[kind], metadata={"unit": "d"} if name in TIME_COLUMNS else None
    )
    for name, kind in {**ROW_COLUMNS, "error": str, "source": str}.items()
)


def _search(item: LightCurve | Failure, options: SearchOptions) -> dict[str, list[Any]]:
    """Return a curve's candidates, or one row that says why it has none."""
    if isinstance(item, Failure):
        error = item.error
    else:
        try:
            rows = rows_of(search(item, **vars(options), workers=1))
            if len(rows["id"]):
                return {name: column.tolist() for name, column in rows.items()}
            error = "no dimming has enough samples at any period"
        except Exception as problem:  # No curve may stop a survey.
            error = one_line(problem)
    return {"id": [item.id], "error": [error]}


def search_items(items: Items, options: SearchOptions) -> Any:
    columns: dict[str, list[Any]] = {name: [] for name in _SCHEMA.names}
    for source, item in items:
        rows = _search(item, options)
        rows["source"] = [source] * len(rows["id"])
        for name, column in columns.items():
            column += rows.get(name, [None] * len(rows["id"]))
    for name in "id", "error", "source":  # A file's name need not be valid Unicode.
        columns[name] = [
            text and text.encode(errors="backslashreplace").decode()
            for text in columns[name]
        ]
    return pa.table(columns, _SCHEMA)
