"""Read a time column as days in a known system."""

import re
from dataclasses import replace

import numpy as np
from astropy import constants
from astropy import units as u
from astropy.time import Time

from .._support.types import Floats
from ._cells import as_julian_dates, holds_dates
from ._layout import BKJD, BTJD, MJD, Layout, TimeSystem
from ._raw import RawColumn, RawTable, leaf_of, words_of

_LATEST_JULIAN_DATE = 3e6
_OFFSETS = {"btjd": BTJD, "bkjd": BKJD, "mjd": MJD, "jd": 0.0}
_DAYS_IN = {
    **dict.fromkeys(("s", "sec", "seconds"), 1 / 86400),
    **dict.fromkeys(("min", "minutes"), 1 / 1440),
    **dict.fromkeys(("h", "hr", "hours"), 1 / 24),
    **dict.fromkeys(("yr", "years"), 365.25),
}


def read_times(
    table: RawTable, layout: Layout, column: RawColumn
) -> tuple[Floats, TimeSystem]:
    if holds_dates(column.values):
        return as_julian_dates(column.name, column.values), TimeSystem(0)
    days = table.numbers(column).values * _days_per_unit(column)
    finite = days[np.isfinite(days)]
    typical = float(np.median(finite)) if len(finite) else 0.0
    if typical > _LATEST_JULIAN_DATE:
        raise ValueError(
            f"times such as {typical:.0f} in column {column.name!r} cannot be days: "
            "convert them, or put the unit in the column's name, as in 'time_s'"
        )
    system = layout.time_system
    if system.offset is None:
        system = _stated_system(table, column, typical)
    elif typical > 2.4e6:
        system = replace(system, offset=0)  # The offset has been added already.
    elif system.offset == 0 and len(finite):
        system = replace(system, offset=None)  # Some constant has been taken off.

    position = [found for name in layout.position if (found := table.find(name))]
    if system.frame != "JD" or system.offset is None or len(position) < 2:
        return days, system
    ra, dec = (table.numbers(angle, column).values for angle in position)
    days = _to_barycentre(days, system.offset, ra, dec)
    return days, TimeSystem(system.offset, "tdb", "BJD")


def _days_per_unit(time: RawColumn) -> float:
    words = time.unit, *words_of(time)[1:]
    return next((_DAYS_IN[word] for word in words if word in _DAYS_IN), 1.0)


def _stated_system(table: RawTable, time: RawColumn, typical: float) -> TimeSystem:
    """Read what the name, the unit and the header say about a time column."""
    said = f"{leaf_of(time)} {time.unit}".lower()
    if re.search(r"b[tkm]?jd", said):
        frame, scale = "BJD", "tdb"
    else:
        frame, scale = "HJD" if re.search(r"hm?jd", said) else "JD", "utc"
    in_header = str(table.meta.get("TIMESYS", "")).lower()
    if stated := re.search(r"tdb|tcb|tai|utc|(?<![a-z])tt\b", f"{said} {in_header}"):
        scale = stated[0]
    offset = next((value for name, value in _OFFSETS.items() if name in said), None)
    if number := re.search(r"-\s*(24\d{5}(\.\d+)?)", said):
        offset = float(number[1])
    elif 2.4e6 < typical < 2.5e6:
        offset = 0.0
    elif offset == 0 or (offset == MJD and not 1e4 < typical < 1e5):
        offset = None  # Some constant has been taken off.
    return TimeSystem(offset, scale, frame)


def _to_barycentre(days: Floats, offset: float, ra: Floats, dec: Floats) -> Floats:
    """Turn UTC at the Earth's centre into TDB at the barycentre: up to 10 minutes."""
    from astropy.coordinates import get_body_barycentric

    known = np.isfinite(days + ra + dec)
    corrected = np.full(len(days), np.nan)
    if known.any():
        time = Time(offset, days[known], format="jd", scale="utc").tdb
        earth = get_body_barycentric("earth", time, "builtin").xyz / constants.c
        ra, dec = np.radians(ra[known]), np.radians(dec[known])
        towards = np.cos(dec) * np.cos(ra), np.cos(dec) * np.sin(ra), np.sin(dec)
        delay = np.sum(earth.to_value(u.day) * towards, axis=0)
        corrected[known] = (time.jd1 - offset) + time.jd2 + delay
    return corrected
