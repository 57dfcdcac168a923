"""Find the few times that are far from all the others, as a 0 or a JD among MJDs is."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._support.types import Floats

# In days. A cadence is never so slow, a survey seldom so long, and no archive older.
_SLOWEST_CADENCE, _LONG_SURVEY, _OLDEST_PLATES = 8.0, 2000.0, 55_000.0
_FEWEST_TO_JUDGE = 30
_COARSEST = 0.002  # days: three minutes
STRAY = "with a time far from the rest"
_MOST_STRAYS = 10  # different times at each end
_FEWEST_KEPT = 8
_TIMES_THE_SPAN, _LEAST_GAP = 10.0, 100.0  # days
_MOST_NAMED = 5


def strays_among(days: Floats) -> NDArray[np.intp]:
    """Return the places of the strays among times that are in order."""
    gaps = np.diff(days)
    wide = np.flatnonzero(gaps > _LEAST_GAP)
    if not len(wide) or len(days) <= _FEWEST_KEPT:
        return wide[:0]
    number = np.append(0, np.cumsum(gaps > 0))  # among the different times
    most = min(_MOST_STRAYS, max(number[-1] // 20, 1))
    starts = [0, *(wide[number[wide] < most] + 1).tolist()]
    stops = [len(days), *(wide[number[-1] - number[wide] <= most] + 1).tolist()]
    best = 0, len(days)
    for start in starts:
        for stop in stops:
            limit = _TIMES_THE_SPAN * (days[stop - 1] - days[start])
            cuts = [gaps[k - 1] for k in (start, stop) if 0 < k < len(days)]
            if _FEWEST_KEPT <= stop - start < best[1] - best[0] and min(cuts) > limit:
                best = start, stop
    return np.append(np.arange(best[0]), np.arange(best[1], len(days)))


def name_rows(rows: NDArray[Any]) -> str:
    named = ", ".join(map(str, np.unique(rows)[:_MOST_NAMED].tolist()))
    return f"row{'s' * (len(rows) > 1)} {named}{', ...' * (len(rows) > _MOST_NAMED)}"


def look_like_seconds(times: Floats) -> bool:
    """Tell whether some finite times span more days, or more evenly, than any survey has."""
    if len(times) < _FEWEST_TO_JUDGE or np.ptp(times) < _LONG_SURVEY:
        return False
    times = np.sort(times)
    first, last = times[[len(times) // 50, -len(times) // 50 - 1]]
    steps = np.diff(np.unique(times))
    step = np.median(steps)
    is_even = step >= _SLOWEST_CADENCE and np.mean(abs(steps - step) < 0.2 * step) > 0.8
    return bool(last - first > _OLDEST_PLATES or is_even)


def rounding_cautions(name: str, times: NDArray[Any]) -> list[str]:
    """Warn of times in days whose type holds too few digits for a transit."""
    if times.dtype.kind != "f" or times.itemsize > 4 or not np.isfinite(times).any():
        return []
    step = float(np.spacing(abs(times[np.isfinite(times)]).max()))
    if not _COARSEST < step < 1:
        return []
    return [
        f"The times in {name} are {times.dtype.name}, which rounds them to {1440 * step:.0f} "
        "minutes, so transits are smeared or lost: get them again as float64"
    ]
