"""Read calendar dates, if a column of them can be read in only one way."""

import re
from datetime import UTC, datetime, timedelta
from typing import Any

import numpy as np
from dateutil import parser
from numpy.typing import NDArray

from ..._support.types import Floats
from .cells import as_text, is_missing, is_text

_UNIX_EPOCH = 2440587.5
# Three fields and the same mark twice, or a word beside a day and a year.
LIKE_A_DATE = re.compile(
    r"\d+([-/.])(?:\d+|[^\W\d]{3,})\1\d+(?:[\sT.].*)?"
    r"|(?:\d\d?\W+[A-Za-z]{3,9}\W+\d{4}|[A-Za-z]{3,9}\W+\d\d?\W+\d{4}|\d{4} [A-Za-z]{3,9} \d\d?)"
    r"(?:\W.*)?"
)
_DAY_AND_MONTH = re.compile(r"(\d\d?)\D(\d\d?)\D")
_PART_OF_A_DAY = re.compile(r"(\d{4}[-/ ]\w+[-/ ]\d+)(\.\d+)")


def holds_dates(values: NDArray[Any]) -> bool:
    if not is_text(values):
        return values.dtype.kind == "M"
    return any(map(LIKE_A_DATE.fullmatch, as_text(values[:: len(values) // 20 + 1])))


def _zone(name: str | None, offset: int | None) -> Any:
    if name and offset is None:
        raise ValueError(
            "a zone's letters mean different things in different countries"
        )
    return offset or UTC


def _date(cell: str, day_first: bool | None) -> datetime:
    is_ambiguous = bool(_DAY_AND_MONTH.match(cell))
    if not re.search(r"\d{4}", cell) or (is_ambiguous and day_first is None):
        raise ValueError("it could be read in more than one way")
    decimal = _PART_OF_A_DAY.fullmatch(cell)
    cell, fraction = decimal.groups() if decimal else (cell, 0)
    if not LIKE_A_DATE.fullmatch(cell):
        raise ValueError("the parser would take what it lacks from today's date")
    date = parser.parse(cell, dayfirst=is_ambiguous and day_first, tzinfos=_zone)
    return date + timedelta(float(fraction))


def _has_day_first(cells: list[str]) -> bool | None:
    """Tell 01/02/2020 from 02/01/2020 by a day over 12, anywhere in the column."""
    pairs = list(filter(None, map(_DAY_AND_MONTH.match, cells)))
    first, second = (any(int(pair[k]) > 12 for pair in pairs) for k in (1, 2))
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
        except (ValueError, OverflowError):
            raise ValueError(
                f"{cell!r} in row {k + 1} of column {name!r} is not a date that can be read "
                "in only one way: write ISO dates, as 2024-01-31T12:00:00, or Julian dates"
            ) from None
    return dates
