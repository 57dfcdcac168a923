"""Add up what the other samples say of a transit on one of them, at many frequencies.

A sample that is ``gap`` from that *anchor* is within ``reach`` of it in phase at the
frequencies from ``k / (gap + reach)`` to ``k / (gap - reach)``, for each whole ``k``. So it
changes the sum at evenly spaced frequencies, and costs nothing at all the others.
"""

import math
from typing import NamedTuple

from ..jit import float32, int64, kernel, step
from ..runs import Floats, Singles
from ..vector import LANES, at, last_lane, load, maximum, running_sum, splat, store

_FRACTION_BITS = 28  # of a place among the rows
_FAR = 2.0**58  # such a place, which is past any row and can still be added to
FINEST_STEP = 2.0**-29  # over the first frequency, so that no place is farther


class Votes(NamedTuple):
    time: Floats
    anchors: Floats  # the times of a few of those samples
    reaches: Floats
    gains: Singles  # for each reach and then each sample: what it adds if within that
    refund: float  # what is added to every sum, for each unit of frequency


class Rows(NamedTuple):
    """Evenly spaced frequencies, in whole vectors."""

    first: float
    step: float
    changes: Singles  # of one anchor's sum, from the row before, with one to spare
    best: Singles  # of the anchors' sums


@step
def _add_sample(rows: Rows, gap: float, reach: float, gain: float) -> None:
    """Raise the sum wherever a sample comes within reach, and lower it where that leaves."""
    if gap <= reach:
        rows.changes[0] += gain
        return
    size, unit = len(rows.best), float(1 << _FRACTION_BITS)
    per_frequency, cycles = unit / rows.step, int64((gap - reach) * rows.first) + 1
    sooner = min(per_frequency / (gap + reach), _FAR)
    later = min(per_frequency / (gap - reach), _FAR)
    origin = unit - rows.first * per_frequency
    comes, leaves = int64(origin + cycles * sooner), int64(origin + cycles * later)
    while comes < size << _FRACTION_BITS:
        rows.changes[at(max(comes >> _FRACTION_BITS, 0))] += gain
        rows.changes[at(min(leaves >> _FRACTION_BITS, size))] -= gain
        comes, leaves = comes + int64(sooner), leaves + int64(later)


@kernel
def anchored_scores(votes: Votes, rows: Rows, periods: Floats, scores: Singles) -> None:
    """Fill in the root of twice the highest sum, in the row nearest each period."""
    n, zero = len(votes.time), splat(float32(0))
    for j in range(0, len(rows.best), LANES):
        store(rows.best, j, zero - math.inf)
    for a in range(len(votes.anchors)):
        for level in range(len(votes.reaches)):
            for i in range(n):
                gap = abs(votes.time[at(i)] - votes.anchors[at(a)])
                gain = votes.gains[at(level * n + i)]
                _add_sample(rows, gap, votes.reaches[at(level)], gain)
        carried = float32(0)
        for j in range(0, len(rows.best), LANES):
            sums = running_sum(load(rows.changes, j))
            store(rows.changes, j, zero)
            store(rows.best, j, maximum(load(rows.best, j), sums + carried))
            carried += last_lane(sums)
    per_frequency = 1 / rows.step
    for k in range(len(periods)):
        frequency = 1 / periods[at(k)]
        row = int64((frequency - rows.first) * per_frequency + 0.5)
        total = rows.best[at(row)] + votes.refund * frequency
        scores[at(k)] = math.sqrt(float32(max(2 * total, 0.0)))
