"""Sort a cell exactly, and score the runs between two cells.

A *cut* lies between two samples that are neighbours in phase. A cell of ``m`` samples has
``m + 1`` of them, and a run is what lies between two.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..jit import float64, int64, step
from ..runs import (
    Edges,
    Floats,
    Indices,
    Run,
    Trial,
    better_run,
    denominator,
    fits_a_box,
)
from ..vector import LANES, absolute, at, lane_bits, load, lowest_bit, splat, store
from .lattice import UNIT, Lattice
from .sweep import EARLY_ROWS, Fold


class Cuts(NamedTuple):
    """Those of the cells that have been opened at one period."""

    start: Indices  # of each cell among them; 0 while it is not opened
    stop: Indices
    n_before: Indices  # the samples before each cell
    phase: Floats  # of the sample before each cut; one more follows a cell's last
    sample: Indices
    signal: Floats  # the running sum at each cut
    weight: Floats
    rows: Indices  # all of them, nearly in the order of their samples in a cell
    firsts: Indices  # the slot that each row most likely has in cell 0
    guesses: Indices  # for one cell, in the order of `rows`: the samples before it
    guessed: Floats  # and the phase of the next
    state: NDArray[np.int64]


# Entries of `Cuts.state`: the cuts used, and the sums at the first, from which all count.
_N_USED, _SIGNAL, _WEIGHT = range(3)


def empty_cuts(n: int, n_cells: int, n_rows: int) -> Cuts:
    size = 3 * n + (n_rows + 2) * 8 * LANES + 2 * n_cells
    start, stop, n_before = np.zeros((3, n_cells + LANES), np.int32)
    phase, signal, weight = np.empty((3, size))
    sample, (rows, firsts, guesses) = (
        np.empty(size, np.int32),
        np.empty((3, n_rows), np.int32),
    )
    return Cuts(
        start,
        stop,
        n_before,
        phase,
        sample,
        signal,
        weight,
        rows,
        firsts,
        guesses,
        np.empty(n_rows),
        np.zeros(3, np.int64),
    )


@step
def close_cells(cuts: Cuts, n_cells: int) -> None:
    cuts.state[_N_USED] = 1
    for cell in range(0, n_cells, LANES):
        store(cuts.start, cell, splat(np.int32(0)))


@step
def _guess(lattice: Lattice, fold: Fold, cuts: Cuts, cell: int) -> tuple[int, int]:
    """Fill in the guesses, and return their sums. With no branch, no load waits for another."""
    s, r, last = 0, 0, len(lattice.n_before) - 1
    for k in range(fold.n_rows):
        row = cuts.rows[at(k)]
        i = cuts.guesses[at(k)] = lattice.n_before[
            at(min(max(cuts.firsts[at(row)] + cell, 0), last))
        ]
        cycle = float64(row - EARLY_ROWS)
        cuts.guessed[at(k)] = lattice.time[at(i + 1)] * fold.frequency - cycle
        s, r = s + lattice.sums[at(2 * i)], r + lattice.sums[at(2 * i + 1)]
    return s, r


@step
def _open(lattice: Lattice, fold: Fold, cuts: Cuts, cell: int) -> None:
    first = stop = cuts.state[_N_USED]
    before, after, count, sums = -math.inf, math.inf, 0, lattice.sums
    low, high = cell / fold.per_cycle, (cell + 1) / fold.per_cycle
    s, r = _guess(lattice, fold, cuts, cell)
    for k in range(fold.n_rows):
        cycle, guess = (
            float64(cuts.rows[at(k)] - EARLY_ROWS),
            int64(cuts.guesses[at(k)]),
        )
        i, phase = guess, cuts.guessed[at(k)]
        last = lattice.time[at(i)] * fold.frequency - cycle
        while phase < low:
            i += 1
            last, phase = phase, lattice.time[at(i + 1)] * fold.frequency - cycle
        while last >= low:
            i -= 1
            last, phase = lattice.time[at(i)] * fold.frequency - cycle, last
        if i != guess:
            s += sums[at(2 * i)] - sums[at(2 * guess)]
            r += sums[at(2 * i + 1)] - sums[at(2 * guess + 1)]
        before, count = max(before, last), count + i
        while phase < high:
            place = stop = stop + 1
            while place > first + 1 and cuts.phase[at(place - 1)] > phase:
                cuts.phase[at(place)] = cuts.phase[at(place - 1)]
                cuts.sample[at(place)] = cuts.sample[at(place - 1)]
                place -= 1
            cuts.phase[at(place)], cuts.sample[at(place)] = phase, i
            i += 1
            phase = lattice.time[at(i + 1)] * fold.frequency - cycle
        after = min(after, phase)
    cuts.phase[at(first)], cuts.phase[at(stop + 1)] = before, after
    if first == 1:
        cuts.state[_SIGNAL], cuts.state[_WEIGHT] = s, r
    s, r = s - cuts.state[_SIGNAL], r - cuts.state[_WEIGHT]
    for cut in range(first, stop + 1):
        if cut > first:
            own = 2 * cuts.sample[at(cut)]
            s, r = (
                s + sums[at(own + 2)] - sums[at(own)],
                r + sums[at(own + 3)] - sums[at(own + 1)],
            )
        cuts.signal[at(cut)], cuts.weight[at(cut)] = s * UNIT, r * UNIT
    cuts.start[at(cell)], cuts.stop[at(cell)] = first, stop + 1
    cuts.n_before[at(cell)], cuts.state[_N_USED] = count, stop + 2


@step
def _shortfall(r: float, slope: float, score: float, trial: Trial) -> float:
    """Return the ``s`` that a run needs to reach a score, less a slope times its ``r``."""
    least = denominator(max(r, 0.0), max(1 - r, 0.0), trial.likelihood)
    return math.sqrt(score * least) * (1 - 1e-9) - slope * r - 1e-14 * (1 + abs(slope))


@step
def tangent(s: float, r: float, trial: Trial) -> float:
    """Return the slope of ``s`` against ``r`` along the contour of a run's score."""
    if not (s > 0 and 0 < r < 1):
        return 0.0
    return min(max(0.5 * s * (1 / r - (1 + trial.likelihood) / (1 - r)), -1e3), 1e3)


@step
def _from_start(
    cuts: Cuts,
    trial: Trial,
    counts: tuple[int, int],
    start: int,
    ends: tuple[int, int],
    lag: int,
    best: Run,
) -> Run:
    """Try some ends. A run holds their distance and ``lag`` samples, which ``counts`` limits."""
    phase, signal, weight = cuts.phase, cuts.signal[at(start)], cuts.weight[at(start)]
    for first in range(ends[0], ends[1], LANES):
        s, r = load(cuts.signal, first) - signal, load(cuts.weight, first) - weight
        least = denominator(r, 1 - r, trial.likelihood) * best.score
        chosen = lane_bits(s * absolute(s) > least) & (
            (1 << min(ends[1] - first, LANES)) - 1
        )
        while chosen:
            end = first + lowest_bit(chosen)
            chosen &= chosen - 1
            edges = Edges(
                phase[at(start)],
                phase[at(start + 1)],
                phase[at(end)],
                phase[at(end + 1)],
            )
            count = lag + end - start
            if counts[0] <= count < counts[1] and fits_a_box(edges, trial):
                own = cuts.signal[at(end)] - signal, cuts.weight[at(end)] - weight
                best = better_run(best, own[0], own[1], count, edges, trial.likelihood)
    return best


@step
def search_pair(
    lattice: Lattice,
    fold: Fold,
    cuts: Cuts,
    trial: Trial,
    fewest: int,
    a: int,
    b: int,
    best: Run,
) -> Run:
    """Return the best of a run and those from a cut in one cell to a cut in another."""
    for cell in a, b:
        if not cuts.start[at(cell)]:
            _open(lattice, fold, cuts, cell)
    phase, signal, weight = cuts.phase, cuts.signal, cuts.weight
    a_start, a_stop = int64(cuts.start[at(a)]), int64(cuts.stop[at(a)])
    b_start, b_stop = int64(cuts.start[at(b)]), int64(cuts.stop[at(b)])
    lag = cuts.n_before[at(b)] - b_start - (cuts.n_before[at(a)] - a_start)
    # As for whole cells, a slope bounds the runs from each start.
    lightest = max(weight[at(b_start)] - weight[at(a_stop - 1)], 0.0)
    heaviest = min(weight[at(b_stop - 1)] - weight[at(a_start)], 1.0)
    slope = tangent(best.s, best.r, trial)
    most, score, needed, low, high = -math.inf, -1.0, 0.0, b_start, b_start
    for start in range(a_start, a_stop):
        # The ends from ``low`` to ``high`` make a run neither too short nor too long.
        while high < b_stop and phase[at(high)] < phase[at(start + 1)] + trial.longest:
            most = max(most, signal[at(high)] - slope * weight[at(high)])
            high += 1
        if score != best.score:
            score = best.score
            needed = min(
                _shortfall(lightest, slope, score, trial),
                _shortfall(heaviest, slope, score, trial),
            )
        if most - signal[at(start)] + slope * weight[at(start)] >= needed:
            while low < high and phase[at(low + 1)] < phase[at(start)] + trial.shortest:
                low += 1
            counts = fewest, len(lattice.time) - 2
            best = _from_start(cuts, trial, counts, start, (low, high), lag, best)
    return best
