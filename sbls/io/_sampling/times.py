"""Read a time column as days in a known system."""

import re
import warnings
from dataclasses import replace
from typing import Any

import erfa
import numpy as np
from astropy.time import Time

from ..._samples.curve import rough_median
from ..._samples.strays import look_like_seconds
from ..._support.types import Floats
from .._columns.layout import BKJD, BTJD, Layout, TimeSystem
from .._opening.dates import as_julian_dates, holds_dates
from .._opening.header import MJD, angles_in, origin_in, position_of
from .._opening.raw import RawColumn, RawTable, leaf_of, words_of

_LATEST_JULIAN_DATE = 3e6
_NODES_A_DAY = 4
_OFFSETS = {
    "btjd": BTJD,
    "tbjd": BTJD,
    "bkjd": BKJD,
    "mjd": MJD,
    "rjd": 2.4e6,
    "jd": 0.0,
}
_DAYS_IN = {
    **dict.fromkeys(("d", "day", "days"), 1.0),
    **dict.fromkeys(("s", "sec", "seconds"), 1 / 86400),
    **dict.fromkeys(("min", "minutes"), 1 / 1440),
    **dict.fromkeys(("h", "hr", "hours"), 1 / 24),
    **dict.fromkeys(("yr", "years"), 365.25),
}


def read_times(
    table: RawTable, layout: Layout, column: RawColumn, owners: RawColumn | None
) -> tuple[Floats, TimeSystem]:
    if holds_dates(column.values):
        return as_julian_dates(column.name, column.values), TimeSystem(0)
    days, factor = table.numbers(column).values, _days_per_unit(table, layout, column)
    days = days if factor in (None, 1) else days * factor
    finite = days[:: len(days) // 100_000 + 1]
    finite = finite[np.isfinite(finite)]
    typical = rough_median(finite) if len(finite) else 0.0
    is_unnamed = factor is None and not layout.archive
    if typical > _LATEST_JULIAN_DATE or (is_unnamed and look_like_seconds(finite)):
        raise ValueError(
            f"times such as {typical:.0f} in column {column.name!r} cannot be days: "
            "convert them, or put the unit in the column's name, as in 'time_s' or 'time_d'"
        )
    system = layout.time_system
    stated = _stated_system(table, column, typical)
    if system.offset is None or (
        origin_in(table.meta) and typical < 1e4 and stated.offset
    ):
        system = replace(stated, frame=system.frame) if system.offset else stated
    elif typical > 2.4e6:
        system = replace(system, offset=0)  # The offset has been added already.
    elif system.offset == 0 and len(finite):
        system = replace(system, offset=None)  # Some constant has been taken off.
    if layout.exposure:
        exposure = table.find("exptime")
        seconds = table.numbers(exposure, column).values if exposure else np.nan
        seconds = np.where(np.greater(seconds, 0), seconds, layout.exposure)
        days = days + seconds / (2 * 86400)

    if system.frame != "JD" or system.offset is None or not layout.position:
        return days, system
    position = angles_in(table, layout.position, column) or position_of(table)
    if position is None or not np.isfinite(position[0] + position[1]).any():
        return days, system
    owner = (
        np.ma.getdata(owners.aligned_with(column))
        if owners
        else np.zeros(len(days), int)
    )
    position = [
        _filled_from_own(np.broadcast_to(x, len(days)), owner) for x in position
    ]
    return to_barycentre(days, system, *position), TimeSystem(
        system.offset, "tdb", "BJD"
    )


def _filled_from_own(angles: Floats, owner: Any) -> Floats:
    """Give a row with no position that of another row of its object."""
    if (is_known := np.isfinite(angles)).all():
        return angles
    of_objects = np.full(owner.max() + 2, np.nan)  # A total's owner is -1.
    of_objects[owner[is_known]] = angles[is_known]
    return np.where(is_known, angles, of_objects[owner])


def _days_per_unit(table: RawTable, layout: Layout, time: RawColumn) -> float | None:
    """Return None if nothing says."""
    words = layout.time_unit, time.unit, *words_of(time)[1:]
    if not time.unit and words_of(time) == ["time"]:
        words = (str(table.meta.get("TIMEUNIT", "")).strip(),)
    usual = 1.0 if "jd" in f"{time.name} {time.unit}".lower() else None
    return next((_DAYS_IN[word] for word in words if word in _DAYS_IN), usual)


def _stated_system(table: RawTable, time: RawColumn, typical: float) -> TimeSystem:
    """Read what the name, the unit and the header say about a time column."""
    said = f"{leaf_of(time)} {time.unit}".lower()
    origin, keyword = origin_in(table.meta) or (None, "")
    # A header speaks of the column that does not speak for itself.
    is_named = "jd" in said and time.unit != "JD"
    keys: tuple[str, ...] = () if is_named else ("TIMEREF", "TREFPOS")
    if not any(re.search(r"(?i)[bh][tkm]?jd", one.name) for one in table.columns):
        keys += ("TIME_REFERENCE_FRAME",)
    place = " ".join(
        [
            said,
            keyword * (not is_named),
            *(str(table.meta.get(key, "")) for key in keys),
        ]
    )
    if re.search(r"(?i)b[tkm]?jd|solarsystem|barycen", place):
        frame, scale = "BJD", "tdb"
    else:
        frame, scale = "HJD" if re.search(r"(?i)hm?jd|heliocen", place) else "JD", "utc"
    in_header = str(table.meta.get("TIMESYS", "")).lower()
    if stated := re.search(r"tdb|tcb|tai|utc|(?<![a-z])tt\b", f"{said} {in_header}"):
        scale = stated[0]
    offset = next((value for name, value in _OFFSETS.items() if name in said), None)
    if number := re.search(r"-\s*(24\d{5}(\.\d+)?)", said):
        offset = float(number[1])
    elif 2.4e6 < typical < 2.5e6:
        offset = 0.0
    elif not offset or (offset in (MJD, 2.4e6) and not 1e4 < typical < 1e5):
        offset = origin or None  # Some constant has been taken off.
    return TimeSystem(offset, scale, frame)


def to_barycentre(
    days: Floats, system: TimeSystem, ra: Any = None, dec: Any = None
) -> Floats:
    """Return days in TDB. With a position, move them from the Earth's centre: up to 8 minutes."""
    known = np.isfinite(days if ra is None else days + ra + dec)
    corrected = np.full(len(days), np.nan)
    if not known.any():
        return corrected
    # The correction is smooth, so many samples need it only at a few times.
    nodes = np.unique(np.rint(days[known] * _NODES_A_DAY)) / _NODES_A_DAY
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of dates that have no table of leap seconds
        given = Time(
            system.offset, np.clip(nodes, -3e6, 3e6), format="jd", scale=system.scale
        )
        time = given.tdb
        shift = (time.jd1 - given.jd1) + (time.jd2 - given.jd2)
        nearest = nodes.searchsorted(days[known] - 0.5 / _NODES_A_DAY - 1e-9)
        corrected[known] = days[known] + shift[nearest]
        if ra is not None:
            earth = erfa.epv00(time.jd1, time.jd2)[1][nearest]
            ra, dec = (
                np.radians(np.broadcast_to(x, len(days))[known]) for x in (ra, dec)
            )
            place = earth["p"] + earth["v"] * (days[known] - nodes[nearest])[:, None]
            delay = np.sum(place * erfa.s2c(ra, dec), axis=1) * (erfa.AULT / 86400)
            corrected[known] += delay
    return corrected
