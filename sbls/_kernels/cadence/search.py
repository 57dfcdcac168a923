"""Drive the search of a regular cadence, one period at a time.

For any slope, a run's ``s`` is at most what the bounds allow plus the slope times its ``r``.
The score along that line is highest at the least or the most ``r``. With the slope at which
the best score's contour runs, that ceiling is close, however wide the cells are.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from ..highest import highest_of, place_of
from ..jit import float32, float64, int64, kernel, passage, step
from ..runs import (
    Fits,
    Floats,
    Indices,
    Rule,
    Run,
    Samples,
    Singles,
    Trial,
    denominator,
    no_run,
    record,
    trial_at,
)
from ..vector import (
    LANES,
    Vector,
    absolute,
    aligned_zeros,
    at,
    lane_bits,
    lane_numbers,
    largest,
    load,
    lowest_bit,
    maximum,
    minimum,
    splat,
    store,
    where,
)
from .cuts import Cuts, close_cells, empty_cuts, search_pair, tangent
from .lattice import Lattice
from .sweep import (
    EARLY_ROWS,
    Bounds,
    Fold,
    Rows,
    bound_sums,
    empty_bounds,
    empty_rows,
    find_events,
    order_events,
    split_parts,
    wrap_bounds,
)

_MARGIN = 1e-5  # relative; above the rounding of a ceiling
# Pairs of cells that cost as much as bounds with a better slope, and how often those are made.
_WORTH_A_SWEEP, _MOST_SWEEPS = 3, 3
# Rows whose order is unknown loosen the bounds. A period is left to the bounded kernel if so
# many are at one place in a cell, or all of more than a few.
_MOST_OPEN, _FEW_ROWS = 16, 4
_SAME_SLOPE = 0.25  # a relative change that would gain nothing


class _Workspace(NamedTuple):
    rows: Rows
    cells: Bounds
    blocks: Bounds  # of a vector of cells
    lightest: Singles  # run that starts in each block
    of_blocks: Singles  # the ceiling on the runs that start in each
    of_lags: Singles  # the same for each lag in blocks, a vector of blocks at a time
    of_pairs: Singles  # for one block, a vector of ceilings at each lag that may matter
    lags: Indices  # those
    tops: Singles  # the highest ceiling of each
    cuts: Cuts
    slope: Floats  # one number, that of the `split_parts`; NaN before the first


class _Lags(NamedTuple):
    """From the cell in which a box starts to that in which it ends."""

    least: int
    most: int
    n_blocks: int  # in which boxes start
    first: int  # lag between blocks
    n_between: int  # such lags


class CadenceSearch:
    """Makes searches of one lattice, each for use by one thread."""

    def __init__(self, lattice: Lattice, periods: Floats, longest: float) -> None:
        self._lattice = lattice
        self._n_rows = int(lattice.time[-2] / periods.min()) + EARLY_ROWS + 3
        self._n_lags = int(longest / lattice.step) + 3 * LANES

    @staticmethod
    def seconds_per_period(n: int) -> float:
        return 1e-5 + 1e-9 * n

    def __call__(
        self, samples: Samples, rule: Rule
    ) -> Callable[[Floats, Floats, Fits], None]:
        lattice, n_cells, n_lags = self._lattice, self._lattice.origin, self._n_lags
        n_blocks = n_cells // LANES + 2 * LANES
        sizes = n_blocks, n_blocks, n_blocks * (n_lags // LANES + 2), n_lags * LANES
        lightest, of_blocks, of_lags, of_pairs = (
            aligned_zeros(n, np.float32) for n in sizes
        )
        work = _Workspace(
            empty_rows(lattice, self._n_rows),
            empty_bounds(n_cells),
            empty_bounds(n_blocks),
            lightest,
            of_blocks,
            of_lags,
            of_pairs,
            np.empty(n_lags, np.int32),
            aligned_zeros(n_lags + LANES, np.float32),
            empty_cuts(len(samples.time), n_cells, self._n_rows),
            np.full(1, np.nan),
        )
        return partial(_search, lattice, rule, work)


@step
def _score(most: Vector, r: Vector, slope: float, trial: Trial) -> Vector:
    # No run weighs over 1, and a falling line is highest before that.
    s = maximum(most + maximum(r * slope, minimum(r, 1 - _MARGIN) * slope), 0.0)
    return s * s / denominator(r, maximum((1 - _MARGIN) - r, 0.0), trial.likelihood)


@step
def _ceilings(
    bounds: Bounds, a: int, lag: int, lightest: Vector, slope: float, trial: Trial
) -> Vector:
    """Bound the scores of the runs from a vector of cells, or blocks, to those a lag later."""
    most = load(bounds.high, a + lag) - load(bounds.low, a)
    light = maximum(load(bounds.light, a + lag) - load(bounds.heavy, a), lightest)
    heavy = maximum(load(bounds.heavy, a + lag) - load(bounds.light, a), lightest)
    # In this order, 0 / 0 is passed over.
    ceiling = maximum(_score(most, light, slope, trial), 0.0)
    return maximum(_score(most, heavy, slope, trial), ceiling) * (1 + _MARGIN)


@passage
def _screen(
    work: _Workspace,
    fold: Fold,
    lags: _Lags,
    lightest: float,
    slope: float,
    trial: Trial,
) -> None:
    """Put a ceiling on the runs that start in each block."""
    cells, blocks = work.cells, work.blocks
    for block in range(fold.n_cells // LANES):
        cell = block * LANES
        blocks.high[at(block)] = largest(load(cells.high, cell))
        blocks.low[at(block)] = -largest(0 - load(cells.low, cell))
        blocks.heavy[at(block)] = cells.heavy[at(cell + LANES - 1)]
        blocks.light[at(block)] = cells.light[at(cell)]
        if block < lags.n_blocks:
            lack = load(cells.heavy, cell) - load(cells.light, cell + lags.least)
            work.lightest[at(block)] = max(-largest(lack), lightest)
    for first in range(0, lags.n_blocks, LANES):
        highest, least = splat(float32(0)), load(work.lightest, first)
        for k in range(lags.n_between):
            ceilings = _ceilings(blocks, first, lags.first + k, least, slope, trial)
            store(work.of_lags, first * lags.n_between + k * LANES, ceilings)
            highest = maximum(ceilings, highest)
        store(work.of_blocks, first, highest)
    store(work.of_blocks, lags.n_blocks, splat(float32(0)))


@step
def _take_highest(ceilings: Singles, size: int, score: float) -> int:
    """Return the place of the highest ceiling and clear it; -1 if that is not above a score."""
    value = highest_of(ceilings, size)
    if not value > score:
        return -1
    place = place_of(ceilings, value)
    ceilings[at(place)] = 0
    return place


@passage
def _open_block(
    work: _Workspace, lags: _Lags, block: int, slope: float, trial: Trial, score: float
) -> int:
    """List the lags at which a block's runs may beat a score, and count them."""
    count, least = int64(0), splat(work.lightest[at(block)])
    of_block = (block & -LANES) * lags.n_between + block % LANES - lags.first * LANES
    for whole in range(lags.first, lags.first + lags.n_between - 1):
        # A vector of cells ends in one of two blocks.
        place = of_block + whole * LANES
        if max(work.of_lags[at(place)], work.of_lags[at(place + LANES)]) > score:
            for lag in range(
                max(whole * LANES, lags.least),
                min(whole * LANES + LANES, lags.most + 1),
            ):
                ceilings = _ceilings(
                    work.cells, block * LANES, lag, least, slope, trial
                )
                store(work.of_pairs, count * LANES, ceilings)
                work.lags[at(count)] = lag
                work.tops[at(count)] = top = largest(ceilings)
                count += top > float32(score)
    store(work.tops, count, splat(float32(0)))
    return count


@passage
def _descend(
    lattice: Lattice,
    rule: Rule,
    work: _Workspace,
    fold: Fold,
    lags: _Lags,
    trial: Trial,
    may_stop: bool,
    best: Run,
) -> tuple[Run, bool]:
    """Search the blocks and their pairs of cells, highest ceiling first.

    Tell whether that was finished, or stopped because another slope would be quicker.
    """
    effort, slope = 0, work.slope[0]
    while True:
        block = _take_highest(work.of_blocks, lags.n_blocks, best.score)
        if block < 0:
            return best, True
        size = _open_block(work, lags, block, slope, trial, best.score)
        while size:
            k = _take_highest(work.tops, size, best.score)
            if k < 0:
                break
            ceilings = load(work.of_pairs, k * LANES)
            lane = lowest_bit(lane_bits(ceilings >= largest(ceilings)))
            ceilings = where(absolute(lane_numbers() - lane) > 0, ceilings, 0)
            store(work.of_pairs, k * LANES, ceilings)
            work.tops[at(k)] = largest(ceilings)
            a = block * LANES + lane
            b = a + work.lags[at(k)]
            best = search_pair(
                lattice, fold, work.cuts, trial, rule.minimum_points, a, b, best
            )
            effort += 1
            is_off = abs(tangent(best.s, best.r, trial) - slope) > _SAME_SLOPE * abs(
                slope
            )
            if may_stop and effort > _WORTH_A_SWEEP and is_off:
                return best, False


@step
def _lay_out(lattice: Lattice, trial: Trial) -> tuple[Fold, _Lags]:
    per_cycle = 1 / (trial.frequency * lattice.step)
    least, most = (
        int64(trial.shortest * per_cycle - 1e-3),
        int64(trial.longest * per_cycle + 1e-3) + 1,
    )
    n_blocks, first = int64(per_cycle) // LANES + 1, least // LANES
    n_swept = (int64(per_cycle) + 3 * LANES + 1) & -(2 * LANES)
    n_cells = max((n_blocks + most // LANES + 2) * LANES, n_swept)
    n_rows = (
        int64(lattice.time[len(lattice.time) - 2] * trial.frequency) + EARLY_ROWS + 2
    )
    lags = _Lags(least, most, n_blocks, first, most // LANES + 2 - first)
    return Fold(trial.frequency, per_cycle, n_swept, n_cells, n_rows), lags


@kernel
def _search(
    lattice: Lattice,
    rule: Rule,
    work: _Workspace,
    periods: Floats,
    longest: Floats,
    fits: Fits,
) -> None:
    lightest, rows = float32(lattice.lightest * (1 - _MARGIN)), work.rows
    # The last period's slope may suit the next.
    slope = 0.0 if math.isnan(work.slope[0]) else work.slope[0]
    for k in range(len(periods)):
        trial, best = trial_at(rule, periods[k], longest[k]), no_run()
        fold, lags = _lay_out(lattice, trial)
        n_events = find_events(lattice, fold, rows, work.cuts.rows, work.cuts.firsts)
        n_additions, most_open = order_events(rows, n_events, work.cuts.rows)
        if most_open > _MOST_OPEN or most_open == n_events // 2 > _FEW_ROWS:
            record(
                fits, k, Run(math.inf, 0.0, 0.0, 0.0, 0, best.edges), trial, periods[k]
            )
            continue
        close_cells(work.cuts, fold.n_cells)
        for sweep in range(1, _MOST_SWEEPS + 1):
            if slope != work.slope[0]:
                work.slope[0] = slope
                split_parts(lattice, slope, rows)
            bound_sums(lattice, fold, rows, n_events, n_additions, slope, work.cells)
            wrap_bounds(fold, slope, work.cells)
            _screen(work, fold, lags, lightest, slope, trial)
            best, is_done = _descend(
                lattice, rule, work, fold, lags, trial, sweep < _MOST_SWEEPS, best
            )
            if is_done:
                break
            slope = float64(float32(tangent(best.s, best.r, trial)))
        record(fits, k, best, trial, periods[k])
