"""Search light curves into the rows of a survey's table."""

from dataclasses import fields
from typing import Any

import pandas as pd
import pyarrow as pa

from .._pipeline import (
    DAY_COLUMNS,
    ROW_COLUMNS,
    SearchOptions,
    one_line,
    search_light_curve,
)
from ..io import LightCurve
from ..io._layout import Choices
from ._plan import form_of
from ._tasks import Failure, Items, read_objects

_TYPES = {str: pa.string(), int: pa.int64(), float: pa.float64(), bool: pa.bool_()}
SCHEMA = pa.schema(
    pa.field(
        name, _TYPES[kind], metadata={"unit": "d"} if name in DAY_COLUMNS else None
    )
    for name, kind in {**ROW_COLUMNS, "error": str, "source": str}.items()
)


def split_options(options: dict[str, Any]) -> tuple[Choices, SearchOptions]:
    reading, searching = (
        {field.name for field in fields(kind)} for kind in (Choices, SearchOptions)
    )
    if unknown := options.keys() - reading - searching:
        raise TypeError(
            f"unknown options {sorted(unknown)}: use {sorted(reading | searching)}"
        )
    return (
        Choices(**{name: options[name] for name in reading & options.keys()}),
        SearchOptions(**{name: options[name] for name in searching & options.keys()}),
    )


def _search(item: LightCurve | Failure, options: SearchOptions) -> dict[str, list[Any]]:
    """Return a curve's candidates, or one row that says why it has none."""
    if isinstance(item, Failure):
        error = item.error
    else:
        try:
            rows = search_light_curve(item, options, workers=1).rows()
            if len(rows["id"]):
                return {name: column.tolist() for name, column in rows.items()}
            error = "no dimming has enough samples at any period"
        except Exception as problem:  # No curve may stop a survey.
            error = one_line(problem)
    return {"id": [item.id], "error": [error]}


def search_items(items: Items, options: SearchOptions) -> Any:
    columns: dict[str, list[Any]] = {name: [] for name in SCHEMA.names}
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
    return pa.table(columns, SCHEMA)


def search_partition(frame: pd.DataFrame, **options: Any) -> pd.DataFrame:
    """Search the light curves in a data frame, on one thread.

    It is made for ``map_partitions``, in LSDB or Dask.

    Parameters
    ----------
    frame : `pandas.DataFrame`
        One object in each row, with nested or list columns; or one sample in each
        row, with an id column and all of each object's samples.
    **options
        As for `run`.

    Returns
    -------
    `pandas.DataFrame`
        The columns of a survey, without ``source``. If the frame has one object in
        each row, its candidates keep that row's index.
    """
    choices, settings = split_options(options)
    table = pa.Table.from_pandas(pd.DataFrame(frame))
    curves = []
    if len(frame):
        form = form_of(table.schema, "partition", choices)
        id_name = form[1] if form and form[0] == "ids" else None
        curves = read_objects(table, "partition", choices, id_name)
    # The place of a curve stands in for its source.
    found = search_items(((str(k), curve) for k, curve in enumerate(curves)), settings)
    result = found.drop_columns("source").to_pandas(types_mapper=pd.ArrowDtype)
    if len(curves) == len(frame):
        result.index = frame.index.take([int(k) for k in found["source"].to_pylist()])
    return result
