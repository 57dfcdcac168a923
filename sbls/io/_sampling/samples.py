"""Read a table's rows as samples, and tell which cannot be used."""

import re
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from astropy import units as u
from numpy.typing import NDArray

from ..._samples.curve import difference_unit
from ..._support.types import Floats, Mask
from .._columns.layout import Flag, Layout, Series, TimeSystem
from .._opening.cells import as_text, distinct
from .._opening.raw import RawColumn, RawTable
from .times import read_times

# What archives and pipelines write for a magnitude or error that is missing.
_MISSING_MAGNITUDES = (
    99.0,
    99.9,
    99.99,
    99.999,
    99.9999,
    -99.0,
    -99.9,
    -99.99,
    -99.999,
    100.0,
)
_MISSING_ANYTHING = -999.0, -9999.0, -99999.0
_NO_DATE = "", "0", "0.0", "nan", "NaN", "NaT", "None", "null"
# With fewer errors than this for each value, a table has none.
_BLANK = 0.1


class SampleTable(NamedTuple):
    owner: NDArray[np.intp]  # which object
    row: NDArray[np.int32]
    days: Floats
    value: Floats
    error: Floats  # NaN if there are none
    band: NDArray[np.str_]
    camera: NDArray[np.intp]
    fault: NDArray[np.int8]  # why the sample is dropped, as a place in `faults_of`


def faults_of(layout: Layout) -> list[str]:
    """Return the reasons to drop a sample, after an empty one for keeping it."""
    flags = dict.fromkeys(
        f"flagged in {f.column}" for one in layout.series for f in one.flags
    )
    before = "", "with no id", "non-detections", "with no time", "upper limits"
    return [*before, "with no value", *flags, "with no usable error", "with no band"]


def read_samples(
    table: RawTable, layout: Layout, owners: RawColumn | None
) -> tuple[SampleTable, TimeSystem, bool]:
    """Return the samples of every series, one after another, and whether they have errors."""
    errors = [table.find(*series.error) for series in layout.series]
    has_errors = all(errors) and any(
        one.convert
        or (
            column and column.filled > _BLANK * table.column("value", *one.value).filled
        )
        for one, column in zip(layout.series, errors, strict=True)
    )
    parts, systems = zip(
        *(
            _read_series(table, layout, one, owners, has_errors)
            for one in layout.series
        ),
        strict=True,
    )
    if len(parts) == 1:
        return parts[0], systems[0], has_errors
    joined = SampleTable._make(map(np.concatenate, zip(*parts, strict=True)))
    return joined, systems[0], has_errors


def stated_unit(column: RawColumn) -> u.UnitBase | None:
    return _unit_spelt(column.unit.replace("'", "").replace("e-/s", "electron/s"))


@lru_cache(256)  # Astropy takes long to fail on a name that is no unit.
def _unit_spelt(spelt: str) -> u.UnitBase | None:
    unit = difference_unit(u.Unit(spelt, parse_strict="silent") if spelt else None)
    return None if isinstance(unit, u.UnrecognizedUnit) else unit


def _is_flagged(table: RawTable, flag: Flag, time: RawColumn) -> Any:
    column = table.find(flag.column)
    if column is None:
        return False
    if flag.pattern:
        labels, places = distinct(column.aligned_with(time))
        is_bad = [re.match(flag.pattern, label.upper()) for label in labels.tolist()]
        return np.array(is_bad, bool)[places]
    if flag.is_date:
        return ~np.isin(as_text(column.aligned_with(time)), _NO_DATE)
    bits = np.nan_to_num(table.numbers(column, time, words=True).values)
    if np.any(bits % 1) or table.find("time_bin_size"):  # Averages say nothing of bits.
        return False
    return bits.astype(np.int64) & flag.bits != 0


def _is_marker(values: Floats, magnitudes: bool | None) -> Mask:
    markers = _MISSING_ANYTHING + (_MISSING_MAGNITUDES if magnitudes else ())
    is_marker = ~np.isfinite(values)
    suspect = np.flatnonzero(
        (values >= 98) | (values <= -98) if magnitudes else values <= -998
    )
    is_marker[suspect] |= np.isin(values[suspect].round(4), markers)
    return is_marker


def _without_markers(values: Floats, magnitudes: bool | None) -> Floats:
    is_marker = _is_marker(values, magnitudes) & ~np.isnan(values)
    return np.where(is_marker, np.nan, values) if is_marker.any() else values


def _measurements(
    table: RawTable, layout: Layout, series: Series, time: RawColumn, has_errors: bool
) -> tuple[Floats, Floats, Mask]:
    """Return values and errors, NaN where they are missing, and which are limits."""
    value = table.column("value", *series.value)
    values, is_limit = table.numbers(value, time)
    is_magnitude = layout.magnitudes or "mag" in value.name.lower()
    values = _without_markers(values, is_magnitude)
    errors = np.broadcast_to(np.nan, len(values))
    if has_errors:
        error = table.column("error", *series.error)
        errors = _without_markers(table.numbers(error, time).values, is_magnitude)
        if (value_unit := stated_unit(value)) and (error_unit := stated_unit(error)):
            errors = errors * error_unit.to(value_unit)

    def lookup(*names: str, pattern: str = "") -> Floats:
        if pattern:
            return 1.0 * _is_flagged(table, Flag(names[0], pattern=pattern), time)
        column = table.find(*names)
        if column is None:
            return np.full(len(values), np.nan)
        return table.numbers(column, time, words=True).values

    if series.convert:
        values, errors = series.convert(values, errors, lookup)
    return values, errors, is_limit


def _read_series(
    table: RawTable,
    layout: Layout,
    series: Series,
    owners: RawColumn | None,
    has_errors: bool,
) -> tuple[SampleTable, TimeSystem]:
    time = table.column("time", *series.time)
    days, system = read_times(table, layout, time, owners)
    values, errors, is_limit = _measurements(table, layout, series, time, has_errors)
    # A column that is the same throughout takes no memory.
    bands, none = (np.broadcast_to(one, len(days)) for one in (series.band, np.intp(0)))
    if band := table.find(*layout.band):
        labels, places = distinct(band.aligned_with(time))
        bands = np.array(labels.tolist(), str)[places]
    cameras = none
    for names, length in (layout.camera, layout.camera_length), (layout.field, None):
        if column := table.find(*names):
            labels, places = distinct(column.aligned_with(time))
            own = np.unique([x[:length] for x in labels.tolist()], return_inverse=True)[
                1
            ]
            cameras = np.unique(
                cameras * len(labels) + own[places], return_inverse=True
            )[1]
    owner = owners.aligned_with(time) if owners else none

    has_band = bands != ""
    is_undetected = np.isnan(values) & layout.lists_non_detections
    if series.undetected:
        is_undetected |= _is_flagged(table, series.undetected, time)
    faults = {
        "with no id": np.ma.getmaskarray(owner),
        "non-detections": is_undetected,
        "with no time": _is_marker(days, magnitudes=False),
        "upper limits": is_limit,
        "with no value": ~np.isfinite(values),
        **{f"flagged in {f.column}": _is_flagged(table, f, time) for f in series.flags},
        "with no usable error": ~(errors > 0) & has_errors,
        "with no band": ~has_band & has_band.any(),
    }
    fault, reasons = np.zeros(len(days), np.int8), faults_of(layout)
    for reason, has_it in reversed(faults.items()):  # so that the first one stays
        fault[has_it] = reasons.index(reason)
    rows = np.arange(len(days), dtype=np.int32)
    columns = np.ma.getdata(owner), rows, days, values, errors, bands
    return SampleTable(*columns, cameras, fault), system
