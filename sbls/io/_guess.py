"""Describe a table from no known archive by the names and units of its columns."""

import re
from collections.abc import Callable

from ._raw import RawColumn, RawTable, key_of, leaf_of
from ._surveys import MJD, TimeSystem

# Best first.
_TIMES = (
    "bjd",
    "btjd",
    "bkjd",
    "hjd",
    "bmjd",
    "hmjd",
    "jd",
    "mjd",
    "time",
    "t",
    "epoch",
    "date",
    "datetime",
    "timestamp",
)
_MAGNITUDES = "mag", "magnitude", "mmag", "magpsf"
_FLUXES = "flux", "psfflux", "counts", "rate"
_NEUTRAL = "y", "value"
_ERRORS = (
    "err",
    "error",
    "errors",
    "sigma",
    "sig",
    "unc",
    "uncertainty",
    "e",
    "dy",
    "dm",
    "dmag",
    "dflux",
    "sigmapsf",
)
BANDS = "band", "filter", "passband", "bandpass", "filtercode", "filterid", "fid", "flt"
IDS = (
    "id",
    "source_id",
    "object_id",
    "oid",
    "diaObjectId",
    "star_id",
    "target_id",
    "object",
    "star",
    "target",
    "name",
)
_OFFSETS = {"btjd": 2457000.0, "bkjd": 2454833.0, "mjd": MJD, "jd": 0.0}
_DAYS_IN = {
    "s": 1 / 86400,
    "sec": 1 / 86400,
    "seconds": 1 / 86400,
    "min": 1 / 1440,
    "minutes": 1 / 1440,
    "h": 1 / 24,
    "hr": 1 / 24,
    "hours": 1 / 24,
    "yr": 365.25,
    "years": 365.25,
}


def _words(column: RawColumn) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", leaf_of(column)).lower()
    return re.findall(r"[a-z]+", re.sub(r"(?<=[a-z])(err|error)\b", r" \1", spaced))


def _is_error(column: RawColumn) -> bool:
    return bool(set(_words(column)) & set(_ERRORS)) and "over" not in _words(column)


def _pick(
    columns: list[RawColumn], role: str, *tests: Callable[[RawColumn], bool]
) -> RawColumn | None:
    """Return the only column that passes the first test that any does."""
    for test in tests:
        if passed := [column for column in columns if test(column)]:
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
    """Prefer a whole name, then a first word, then any word."""

    def whole(name: str) -> Callable[[RawColumn], bool]:
        return lambda column: key_of(re.sub(r"[\[(].*", "", leaf_of(column))) == name

    def first(name: str) -> Callable[[RawColumn], bool]:
        return lambda column: _words(column)[:1] == [name]

    long_names = {name for name in names if len(name) > 1}
    tests = [*map(whole, names), *(first(name) for name in names if name in long_names)]
    return _pick(
        columns, role, *tests, lambda column: bool(long_names & set(_words(column)))
    )


def option(role: str) -> str:
    return f"{role}= (--{role}-column)"


def _measurements(table: RawTable) -> list[RawColumn]:
    """Return the columns that can hold samples: the most deeply nested ones."""
    depth = max(len(column.lengths) for column in table.columns)
    return [column for column in table.columns if len(column.lengths) == depth]


def guess_time(table: RawTable) -> RawColumn | None:
    return _by_name(
        [c for c in _measurements(table) if not _is_error(c)], "time", _TIMES
    )


def guess_value(table: RawTable, magnitudes: bool | None) -> RawColumn | None:
    columns = [
        c
        for c in _measurements(table)
        if not _is_error(c) and not {"limit", "lim", "zp", "flag"} & set(_words(c))
    ]
    kinds = (*_MAGNITUDES, *_FLUXES) if magnitudes else (*_FLUXES, *_MAGNITUDES)
    return _by_name(columns, "value", (*kinds, *_NEUTRAL))


def guess_error(table: RawTable, value: RawColumn) -> RawColumn | None:
    def subject(column: RawColumn) -> list[str]:
        return [word for word in _words(column) if word not in _ERRORS]

    own, kind = subject(value), is_magnitude(value)
    return _pick(
        [
            column
            for column in _measurements(table)
            if _is_error(column) and column is not value
        ],
        "error",
        lambda column: subject(column) == own,
        lambda column: kind is not None and is_magnitude(column) == kind,
        lambda column: not subject(column) and is_magnitude(column) is None,
    )


def is_magnitude(column: RawColumn) -> bool | None:
    """Tell magnitudes from flux, if the unit or the name does."""
    if re.match(r"[mu]?mag\b", column.unit):
        return True
    words = {word.removeprefix("d") for word in _words(column)}
    says = {
        kind
        for kind, names in ((True, _MAGNITUDES), (False, _FLUXES))
        if words & set(names)
    }
    if len(says) == 1:
        return says.pop()
    return False if re.search(r"Jy|electron|e-|ct|adu|erg", column.unit) else None


def days_per_unit(time: RawColumn) -> float:
    return next(
        (_DAYS_IN[word] for word in [time.unit, *_words(time)[1:]] if word in _DAYS_IN),
        1.0,
    )


def time_system_of(table: RawTable, time: RawColumn, typical: float) -> TimeSystem:
    """Read what the name, the unit and the header say about a time column."""
    said = f"{leaf_of(time)} {time.unit}".lower()
    frame = (
        "BJD"
        if re.search(r"b[tkm]?jd", said)
        else "HJD"
        if re.search(r"hm?jd", said)
        else "JD"
    )
    stated = re.search(
        r"tdb|tcb|tai|utc|(?<![a-z])tt\b",
        f"{said} {table.meta.get('TIMESYS', '')}".lower(),
    )
    scale = stated[0] if stated else "tdb" if frame == "BJD" else "utc"
    offset = next((value for name, value in _OFFSETS.items() if name in said), None)
    if number := re.search(r"-\s*(24\d{5}(\.\d+)?)", said):
        offset = float(number[1])
    elif 2.4e6 < typical < 2.5e6:
        offset = 0.0
    elif offset == 0 or (offset == MJD and not 1e4 < typical < 1e5):
        offset = None  # Some constant has been taken off.
    return TimeSystem(offset, scale, frame)
