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

_FRACTION_BITS = 32  # of a place among the rows


class Votes(NamedTuple):
    time: Floats
    anchors: Floats  # the times of a few of those samples
    reaches: Floats
    gains: Singles  # for each reach and then each sample: what it adds if within that


class Rows(NamedTuple):
    """Evenly spaced frequencies, in whole vectors."""

    first: float
    step: float
    changes: Singles  # of one anchor's sum, from the row before; 0 between anchors
    best: Singles  # of the anchors' sums


@step
def _add_edges(rows: Rows, lag: float, gain: float) -> int:
    """Change the sum wherever a lag is whole cycles. Count those before the first row."""
    cycles, size = lag * rows.first, len(rows.changes)
    before, unit = int64(cycles), float(1 << _FRACTION_BITS)
    between = min(unit / (lag * rows.step), 2.0**60)
    place, stride = int64((before + 1 - cycles) * between + unit), int64(between)
    while place < size << _FRACTION_BITS:
        rows.changes[at(place >> _FRACTION_BITS)] += gain
        place += stride
    return before


@step
def _add_sample(rows: Rows, gap: float, reach: float, gain: float) -> float:
    """Change the sum where a sample comes and goes, and return its part at the first row."""
    if gap <= reach:
        return gain
    entered = _add_edges(rows, gap + reach, gain)
    return gain * (entered - _add_edges(rows, gap - reach, -gain))


@kernel
def anchored_scores(votes: Votes, rows: Rows, periods: Floats, scores: Singles) -> None:
    """Fill in the root of twice the highest sum, in the row nearest each period."""
    n, zero = len(votes.time), splat(float32(0))
    for a in range(len(votes.anchors)):
        total = 0.0
        for level in range(len(votes.reaches)):
            for i in range(n):
                gap = abs(votes.time[at(i)] - votes.anchors[at(a)])
                gain = votes.gains[at(level * n + i)]
                total += _add_sample(rows, gap, votes.reaches[at(level)], gain)
        carried = float32(total)
        for j in range(0, len(rows.best), LANES):
            sums = running_sum(load(rows.changes, j))
            store(rows.changes, j, zero)
            store(rows.best, j, maximum(load(rows.best, j), sums + carried))
            carried += last_lane(sums)
    per_frequency = 1 / rows.step
    for k in range(len(periods)):
        row = int64((1 / periods[at(k)] - rows.first) * per_frequency + 0.5)
        scores[at(k)] = math.sqrt(rows.best[at(row)] * float32(2))
