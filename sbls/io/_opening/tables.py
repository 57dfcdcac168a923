"""Tables in memory (astropy's, lightkurve's and data frames) as a `RawTable`."""

from typing import Any

import numpy as np
from astropy import units as u
from astropy.table import Table
from astropy.time import Time, TimeDelta
from astropy.timeseries import BinnedTimeSeries

from ..._support.arguments import mask_of
from .header import name_in
from .raw import RawColumn, RawTable, flattened


def _column(name: str, values: np.ma.MaskedArray, unit: str = "") -> RawColumn:
    holds_lists = values.dtype == object and any(
        isinstance(cell, np.ndarray | list) for cell in values.data
    )
    if values.ndim > 1 or holds_lists:
        return flattened(name, values, unit)
    return RawColumn(name, values, unit)


def from_astropy(table: Table, name: str) -> RawTable:
    given, meta = (
        dict(table.columns),
        {str(k).upper(): v for k, v in table.meta.items()},
    )
    if isinstance(table, BinnedTimeSeries):
        del given["time_bin_start"]
        given["time"] = table.time_bin_center
    columns = []
    for column_name, column in given.items():
        if isinstance(column, TimeDelta):
            column = column.to(u.day)
        if isinstance(column, Time):
            meta["TIMESYS"] = column.scale
            dates = np.ma.array(np.asarray(column.jd), mask=mask_of(column))
            # Lightkurve's formats are barycentric by definition.
            frame = "BJD" if column.format in ("btjd", "bkjd") else "JD"
            columns.append(RawColumn(column_name, dates, frame))
        else:
            values = np.ma.array(np.asarray(column), mask=mask_of(column))
            unit = str(getattr(column, "unit", None) or "")
            columns.append(_column(column_name, values, unit))
    is_from_lightkurve = (
        any(one.__module__.startswith("lightkurve") for one in type(table).__mro__)
        or "QUALITY_BITMASK" in meta
        or str(meta.get("CREATOR")).startswith("lightkurve")
    )
    return RawTable(columns, name, name_in(meta), True, False, meta, is_from_lightkurve)


def from_frame(frame: Any) -> RawTable:
    """Read a pandas data frame, and its index if that has a name or holds dates."""
    if frame.index.dtype.kind == "M" and frame.index.name is None:
        frame = frame.rename_axis("date")
    if any(name is not None and name not in frame for name in frame.index.names):
        frame = frame.reset_index()
    columns = []
    for name, series in frame.items():
        if getattr(series.dtype, "tz", None):
            series = series.dt.tz_convert(None)
        missing = series.isna().to_numpy()
        if series.dtype.kind in "iu":  # With a gap, 19-digit ids would become floats.
            series = series.fillna(0)
        columns.append(_column(str(name), np.ma.array(series.to_numpy(), mask=missing)))
    return RawTable(columns, "")


def from_memory(table: Any) -> RawTable:
    if isinstance(table, Table):
        return from_astropy(table, "")
    if hasattr(table, "reset_index") and hasattr(table, "columns"):
        return from_frame(table)
    if hasattr(table, "to_arrow") or hasattr(table, "column_names"):
        from .parquet import from_arrow

        return from_arrow(table.to_arrow() if hasattr(table, "to_arrow") else table, "")
    if isinstance(table, dict) or getattr(getattr(table, "dtype", None), "names", None):
        return from_astropy(Table(table), "")
    raise TypeError(
        f"a light curve cannot be made of one {type(table).__name__}: give times and "
        "values, or else a path, a table or a data frame"
    )
