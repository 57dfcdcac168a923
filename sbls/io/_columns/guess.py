"""Tell what a column holds from its name and unit."""

import re
from collections.abc import Callable

import numpy as np

from .._opening.names import JULIAN, TIMES
from .._opening.raw import (
    RawColumn,
    RawTable,
    key_of,
    leaf_of,
    stems_of,
    well_filled,
    words_of,
)
from .layout import Flag

# Best first.
_MAGNITUDES = "mag", "magnitude", "mmag", "magpsf"
_FLUXES = "flux", "psfflux", "counts", "rate"
_NEUTRAL = "y", "value"
_ERRORS = {
    *("err", "error", "errors", "sigma", "sig", "unc", "uncert", "uncertainty", "e"),
    *("dy", "dm", "dmag", "dflux", "sigmapsf"),
}
_NOT_VALUES = {"limit", "lim", "zp", "flag", "bkg", "bg", "background", "sky"}
# Times of something other than the observation.
_BOOKKEEPING = {
    *("processed", "processing", "proc", "withdrawn", "created", "creation", "updated"),
    *("update", "modified", "ingest", "ingested", "inserted", "received", "archived"),
    *(
        "downloaded",
        "submitted",
        "release",
        "validity",
        "ref",
        "reference",
        "discovery",
    ),
    *("first", "last", "peak", "exp", "exposure", "integration", "dead", "live"),
    *("accuracy", "precision", "resolution"),
}
_CORRECTED = "corr", "cor", "corrected", "detrended", "det", "sysrem", "tam", "tfa"
_RAW = {"raw", "sap", "uncorrected", "instrumental", "aperture", "aper", "apt"}
# Settle a tie between columns.
_PREFERRED = {
    "time": {"mid", "midpoint", "middle", "centre", "center"},
    "value": {*_CORRECTED, "pdcsap", "flat", "flattened"},
}
_QUALITIES = (
    "quality",
    "quality_flag",
    "quality_flags",
    "sap_quality",
    "dquality",
    "qual",
)


def _is_error(column: RawColumn) -> bool:
    words = set(stems_of(column))
    return bool(words & _ERRORS) and "over" not in words  # as in flux_over_error


def _pick(
    columns: list[RawColumn], role: str, *tests: Callable[[RawColumn], bool]
) -> RawColumn | None:
    """Return the only column that passes the first test that any does."""
    for test in tests:
        if passed := [column for column in columns if test(column)]:
            wanted = _PREFERRED.get(role, set())
            passed = [c for c in passed if wanted & set(stems_of(c))] or passed
            if len(passed) > 1:
                names = ", ".join(repr(column.name) for column in passed)
                raise ValueError(
                    f"the {role} could be any of {names}: choose with {option(role)}"
                )
            return passed[0]
    return None


def _by_name(
    columns: list[RawColumn], role: str, names: tuple[str, ...]
) -> RawColumn | None:
    """Prefer a whole name, then a first word, then any word, then the stem of one."""

    def whole(name: str) -> Callable[[RawColumn], bool]:
        return lambda column: key_of(re.sub(r"[\[(].*", "", leaf_of(column))) == name

    def first(name: str) -> Callable[[RawColumn], bool]:
        return lambda column: words_of(column)[:1] == [name]

    def anywhere(column: RawColumn) -> bool:
        return bool(long_names & set(words_of(column)))

    long_names = {name for name in names if len(name) > 1}
    tests = [*map(whole, names), *(first(name) for name in names if name in long_names)]
    named = [c for c in columns if any(test(c) for test in (anywhere, *tests))]
    if not named:
        stems = (
            [c for c in columns if stems_of(c)[-1:] == [name]]
            for name in names
            if name[1:]
        )
        return _pick(well_filled(next(filter(None, stems), [])), role, bool)
    named = well_filled(named)
    if any(_PREFERRED["value"] & set(words_of(column)) for column in named):
        named = [column for column in named if not _RAW & set(words_of(column))]
    return _pick(named, role, *tests, anywhere)


def option(role: str) -> str:
    return f"{role}= (--{role}-column)"


def _beside(table: RawTable, other: RawColumn) -> list[RawColumn]:
    """Return the columns that are as deeply nested as another, and so can hold its samples."""
    return [c for c in table.columns if len(c.lengths) == len(other.lengths)]


def guess_time(table: RawTable) -> RawColumn | None:
    """Look first among the most deeply nested columns, which may also be just images."""

    def is_observed(column: RawColumn) -> bool:
        words = set(stems_of(column))
        return bool(words & _PREFERRED["time"]) or not words & _BOOKKEEPING

    columns = [c for c in table.columns if not _is_error(c) and is_observed(c)]
    for depth in sorted({len(column.lengths) for column in columns}, reverse=True):
        level = [column for column in columns if len(column.lengths) == depth]
        if found := _by_name(level, "time", TIMES):
            # A date may be only that of the night, and an epoch only its number.
            is_coarse = {"date", "epoch"} >= set(words_of(found))
            return (is_coarse and _by_name(level, "time", JULIAN)) or found
    return None


def guess_value(
    table: RawTable, time: RawColumn, magnitudes: bool | None
) -> RawColumn | None:
    columns = [
        c
        for c in _beside(table, time)
        if c is not time and not _is_error(c) and not _NOT_VALUES & set(stems_of(c))
    ]
    kinds = (*_MAGNITUDES, *_FLUXES) if magnitudes else (*_FLUXES, *_MAGNITUDES)
    found = _by_name(columns, "value", (*kinds, *_NEUTRAL))
    found = found and _corrected(found, columns)
    if found and _is_unsigned(table, found):
        raise ValueError(
            f"{found.name!r} is the magnitude of a difference, which has no sign, so that a "
            "dip could pass for a brightening: keep the columns magpsf, sigmapsf and "
            f"isdiffpos together, or insist with {option('value')}"
        )
    return found


def _corrected(value: RawColumn, columns: list[RawColumn]) -> RawColumn:
    """Return a column whose name is another's but for a word that says it is corrected."""
    key, word = re.escape(key_of(value.name)), f"(?:{'|'.join(_CORRECTED)})"
    twins = [
        c for c in columns if re.fullmatch(f"{word}{key}|{key}{word}", key_of(c.name))
    ]
    return (
        _pick([c for c in twins if c.filled >= 0.5 * value.filled], "value", bool)
        or value
    )


def _is_unsigned(table: RawTable, value: RawColumn) -> bool:
    words = set(words_of(value))
    has_signs = any(
        key_of(column.name).endswith("isdiffpos") for column in table.columns
    )
    is_difference = "magpsf" in words or (has_signs and is_magnitude(value))
    return bool(is_difference) and not words & _PREFERRED["value"]


def guess_flags(table: RawTable, time: RawColumn) -> tuple[Flag, ...]:
    """Honour a column of quality if 0 is its usual value, and so stands for good."""
    column = table.find(*_QUALITIES)
    if column is None or len(column.lengths) != len(time.lengths):
        return ()
    try:
        numbers = np.nan_to_num(table.numbers(column).values)
    except ValueError:
        return ()
    is_bits = np.all(numbers % 1 == 0) and 2 * np.count_nonzero(numbers) < len(numbers)
    return (Flag(column.name),) if is_bits else ()


def guess_error(table: RawTable, value: RawColumn) -> RawColumn | None:
    def subject(column: RawColumn) -> list[str]:
        return [word for word in stems_of(column) if word not in _ERRORS]

    errors = [c for c in _beside(table, value) if _is_error(c) and c is not value]
    own, kind = subject(value), is_magnitude(value)
    return _pick(
        [c for c in errors if c.filled >= 0.5 * value.filled],
        "error",
        lambda column: subject(column) == own,
        lambda column: kind is not None and is_magnitude(column) == kind,
        lambda column: not subject(column) and is_magnitude(column) is None,
    )


def is_magnitude(column: RawColumn) -> bool | None:
    """Tell magnitudes from flux, if the unit or the name does."""
    if re.match(r"[mu]?mag\b", column.unit):
        return True
    words = {word.removeprefix("d") for word in stems_of(column)}
    words |= set(re.findall("^(?:flux|mag)(?=cor|det)", key_of(column.name)))
    says_magnitude = bool(words & set(_MAGNITUDES))
    if says_magnitude != bool(words & set(_FLUXES)):
        return says_magnitude
    return False if re.search(r"Jy|electron|e-|ct|adu|erg", column.unit) else None
