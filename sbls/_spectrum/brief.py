"""Periods of brief, deep eclipses, from the dimmest samples and with no grid.

If two samples are both in eclipse, the period divides the time between them. A grid that
resolved eight minutes over six years would have tens of millions of periods.
"""

from itertools import combinations

import numpy as np

from .._support.types import Floats

_N_ANCHORS, _N_KEPT = 4, 60
_DUTY_CYCLE, _BLUR = 0.01, 0.002  # of an eclipse, in cycles: usual, and at the least
_NEARBY = np.linspace(-0.006, 0.006, 7)  # days by which an anchor may be off the middle


def brief_periods(time: Floats, shortest: float, longest: float) -> Floats:
    """Return periods that bring the most of some times into phase, the dimmest first of them."""
    found = [np.zeros((3, 0))]
    for first, second in combinations(time[:_N_ANCHORS].tolist(), 2):
        gap = abs(second - first)
        counts = np.arange(max(np.ceil(gap / longest), 1), gap / shortest)
        cycles = np.outer((time - first) / gap, counts)
        away = abs(cycles - np.rint(cycles)).astype(np.float32)
        surprise = np.log1p(_DUTY_CYCLE / (away + _BLUR)).sum(axis=0)
        # A long period is as good with a looser fit, since there are fewer such to try.
        best = np.argsort(np.log(counts) * 0.1 - surprise)[:_N_KEPT]
        found.append(np.array([surprise[best], counts[best], gap + 0 * best]))
    surprise, counts, gaps = np.hstack(found)
    best = np.argsort(-surprise, kind="stable")[:_N_KEPT]
    periods = (gaps[best, None] + _NEARBY) / counts[best, None]
    return np.unique(periods.clip(shortest, longest))
