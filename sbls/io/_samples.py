"""Read a table's rows as samples, and tell which cannot be used."""

from typing import Any, NamedTuple

import numpy as np
from astropy import units as u
from numpy.typing import NDArray

from .._samples.curve import difference_unit
from .._support.types import Floats, Mask
from ._cells import as_text
from ._layout import Flag, Layout, Series, TimeSystem
from ._raw import RawColumn, RawTable
from ._times import read_times

# What archives and pipelines write for a magnitude or error that is missing.
_MISSING_MAGNITUDES = 99.0, 99.9, 99.99, 99.999, 99.9999, -99.0, -99.9, -99.99, -99.999
_MISSING_ANYTHING = -999.0, -9999.0, -99999.0


class SampleTable(NamedTuple):
    owner: NDArray[np.intp]  # which object
    days: Floats
    value: Floats
    error: Floats  # 1 if there are none
    band: NDArray[np.str_]
    fault: NDArray[np.object_]  # why the sample is dropped, or None


def read_samples(
    table: RawTable, layout: Layout, owners: RawColumn | None
) -> tuple[SampleTable, TimeSystem]:
    """Return the samples of every series, one after another."""
    parts, systems = zip(
        *(_read_series(table, layout, series, owners) for series in layout.series),
        strict=True,
    )
    return SampleTable._make(map(np.concatenate, zip(*parts, strict=True))), systems[0]


def has_errors(table: RawTable, layout: Layout) -> bool:
    """Tell whether there are columns of errors, and they are not blank throughout."""
    columns = [table.find(*series.error) for series in layout.series]
    return all(columns) and any(
        np.isfinite(table.numbers(column).values).any() for column in columns if column
    )


def stated_unit(column: RawColumn) -> u.UnitBase | None:
    spelt = column.unit.replace("'", "").replace("e-/s", "electron/s")
    unit = difference_unit(u.Unit(spelt, parse_strict="silent") if spelt else None)
    return None if isinstance(unit, u.UnrecognizedUnit) else unit


def _is_flagged(table: RawTable, flag: Flag, time: RawColumn) -> Any:
    column = table.find(flag.column)
    if column is None:
        return False
    if flag.words:
        return np.isin(np.char.upper(as_text(column.aligned_with(time))), flag.words)
    bits = table.numbers(column, time, words=True).values
    return np.nan_to_num(bits).astype(np.int64) & flag.bits != 0


def _is_marker(values: Floats, magnitudes: bool | None) -> Mask:
    markers = _MISSING_ANYTHING + (_MISSING_MAGNITUDES if magnitudes else ())
    return np.isin(values.round(4), markers) | ~np.isfinite(values)


def _read_series(
    table: RawTable, layout: Layout, series: Series, owners: RawColumn | None
) -> tuple[SampleTable, TimeSystem]:
    time = table.column("time", *series.time)
    value = table.column("value", *series.value)
    days, system = read_times(table, layout, time)
    values, is_limit = table.numbers(value, time)
    errors = np.ones(len(days))
    if has_errors(table, layout):
        error = table.column("error", *series.error)
        errors = table.numbers(error, time).values
        if (value_unit := stated_unit(value)) and (error_unit := stated_unit(error)):
            errors = errors * error_unit.to(value_unit)
    bands = np.full(len(days), series.band)
    if band := table.find(*layout.band):
        bands = as_text(band.aligned_with(time))
    owner = owners.aligned_with(time) if owners else np.zeros(len(days), np.intp)

    faults = {
        "with no id": np.ma.getmaskarray(owner),
        "with no time": _is_marker(days, magnitudes=False),
        "upper limits": is_limit,
        "with no value": _is_marker(values, layout.magnitudes),
        **{
            f"flagged in {flag.column}": _is_flagged(table, flag, time)
            for flag in series.flags
        },
        "with no usable error": _is_marker(errors, layout.magnitudes) | ~(errors > 0),
        "with no band": (bands == "") & (bands != "").any(),
    }
    fault = np.full(len(days), None)
    for reason, has_it in reversed(faults.items()):  # so that the first one stays
        fault[has_it] = reason
    return SampleTable(np.ma.getdata(owner), days, values, errors, bands, fault), system
