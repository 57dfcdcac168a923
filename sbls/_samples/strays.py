"""Find the few times that are far from all the others, as a 0 or a JD among MJDs is."""

import numpy as np
from numpy.typing import NDArray

from .._support.types import Floats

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
    return np.r_[: best[0], best[1] : len(days)]


def name_rows(rows: NDArray[np.intp]) -> str:
    named = ", ".join(map(str, np.unique(rows)[:_MOST_NAMED].tolist()))
    return f"row{'s' * (len(rows) > 1)} {named}{', ...' * (len(rows) > _MOST_NAMED)}"
