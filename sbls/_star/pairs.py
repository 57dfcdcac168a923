"""Read the pairs of ``mask`` and ``known`` as plain days."""

from typing import Any

import numpy as np
from astropy import units as u
from astropy.time import Time

from .._support.arguments import as_floats


def as_days(
    name: str, value: Any, scale: str | None = "tdb", day: float = 1.0
) -> float:
    """Return a `Time` as a Julian date, and a plain number over the length of a day."""
    if isinstance(value, Time):
        if scale is None:
            raise ValueError(
                f"the light curve's times have no known origin, so {name} cannot be a Time: "
                "give numbers, as the light curve has them"
            )
        days = np.asarray(getattr(value, scale).jd)
    else:
        days = as_floats(name, value, u.day) / (1 if hasattr(value, "unit") else day)
    if days.ndim or np.isnan(days):
        raise ValueError(f"{name} must hold pairs of single numbers, not {value!r}")
    return float(days)


def pairs_of(name: str, given: Any, **clock: Any) -> list[list[float]] | None:
    """Return one pair or several as a list of them, or None if there are none."""
    if given is None:
        return None
    form = "a start and a stop" if name == "mask" else "a period and a time of transit"
    try:
        items = list(given)
        if items and not (isinstance(items[0], list | tuple) or np.ndim(items[0])):
            items = [items]
        if all(len(pair) == 2 for pair in items):
            pairs = [[as_days(name, one, **clock) for one in pair] for pair in items]
            return pairs or None
    except TypeError:
        pass
    other = ", or else True or False for each sample" if name == "mask" else ""
    raise ValueError(f"{name} must be a list of pairs, each {form}{other}")


def checked_ranges(given: Any) -> list[list[float]] | None:
    pairs = pairs_of("mask", given)
    for start, stop in pairs or ():
        if start > stop:
            raise ValueError(
                f"a mask must start before it stops, not at {start} and {stop}"
            )
    return pairs


def checked_ephemerides(given: Any) -> list[list[float]] | None:
    pairs = pairs_of("known", given)
    for period, time in pairs or ():
        if not (0 < period < 2.4e6 and np.isfinite(time)):
            raise ValueError(
                "a known planet needs a positive period and then a finite time of transit, "
                f"not {period} and {time}"
            )
    return pairs
