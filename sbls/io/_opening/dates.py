"""Read calendar dates, if a column of them can be read in only one way."""

import re
from datetime import UTC, datetime, timedelta
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._support.types import Floats
from .cells import as_text, is_missing, is_text

_UNIX_EPOCH = 2440587.5
_MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split()  # noqa: SIM905
_FIELD = rf"(\d{{1,4}}|(?:{'|'.join(_MONTHS)})[a-z]*)"
DATE = re.compile(
    rf"{_FIELD}[-/. ]+{_FIELD}(?:[-/.]|,? +)(\d{{1,4}})(\.\d+)?"
    r"(?:(?:T|,? +)(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d*)?))? ?([AP]M)?)?(?: ?(?:Z|UTC?|GMT))?",
    re.IGNORECASE,
)


def holds_dates(values: NDArray[Any]) -> bool:
    if not is_text(values):
        return values.dtype.kind == "M"
    return any(
        re.match(r"\d+[-/.](\d+|[^\W\d]{3,})[-/.]\d+(\s|T|$)", cell)
        or (DATE.fullmatch(cell) and re.search("[-/A-Za-z]", cell))
        for cell in as_text(values[:: len(values) // 20 + 1])
    )


def _year_month_day(
    fields: tuple[str, ...], day_first: bool | None
) -> tuple[int, int, int]:
    first, second, third = fields
    if len(first) == 4 and first.isdigit():
        year, month, day = fields
    elif len(third) < 4 or (first.isdigit() and second.isdigit() and day_first is None):
        raise ValueError("could be read in more than one way")
    elif first.isdigit() and (day_first or not second.isdigit()):
        day, month, year = fields
    else:
        month, day, year = fields
    number = int(month) if month.isdigit() else _MONTHS.index(month[:3].lower()) + 1
    return int(year), number, int(day)


def _date(cell: str, day_first: bool | None) -> datetime:
    match = DATE.fullmatch(cell)
    if not match:  # It may have a zone, or be written without separators.
        date = datetime.fromisoformat(cell)
        return date.replace(tzinfo=date.tzinfo or UTC)
    fraction, hour, minute, second, half = match.groups("")[3:]
    hours = (
        int(hour or 0) % 12 + 12 * (half.upper() == "PM") if half else int(hour or 0)
    )
    date = datetime(
        *_year_month_day(match.groups()[:3], day_first),
        hours,
        int(minute or 0),
        tzinfo=UTC,
    )
    return date + timedelta(float(fraction or 0), float(second.replace(",", ".") or 0))


def _has_day_first(cells: list[str]) -> bool | None:
    """Tell 01/02/2020 from 02/01/2020 by a day over 12, anywhere in the column."""
    pairs = [re.match(r"(\d\d?)\D+(\d\d?)\D", cell) for cell in cells]
    first, second = (any(int(pair[k]) > 12 for pair in pairs if pair) for k in (1, 2))
    return None if first == second else first


def as_julian_dates(name: str, values: NDArray[Any]) -> Floats:
    """Read dates, as UTC unless they give a zone."""
    if values.dtype.kind == "M":
        days = (np.ma.getdata(values) - np.datetime64(0, "s")) / np.timedelta64(1, "D")
        return np.where(np.ma.getmaskarray(values), np.nan, days + _UNIX_EPOCH)
    cells = as_text(values).tolist()
    dates, day_first = np.full(len(cells), np.nan), _has_day_first(cells)
    for k, cell in enumerate(cells):
        if is_missing(cell):
            continue
        try:
            dates[k] = _date(cell, day_first).timestamp() / 86400 + _UNIX_EPOCH
        except ValueError:
            raise ValueError(
                f"{cell!r} in row {k + 1} of column {name!r} is not a date that can be read "
                "in only one way: write ISO dates, as 2024-01-31T12:00:00, or Julian dates"
            ) from None
    return dates
