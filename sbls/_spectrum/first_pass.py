"""A quick SNR at every period of a grid, to choose where the exact search looks."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from .._kernels.runs import Singles
from .._kernels.screen.boxes import WIDTHS, Boxes
from .._kernels.screen.search import Screen
from .._kernels.screen.tree import Tiling, points_of
from .._samples.curve import Curve
from .._support.threads import Work, run_in_chunks
from .._support.types import Floats
from .anchors import BINS_IN_A_DURATION, anchored_seconds, anchored_snr
from .binned import binned_sums, count_bins
from .grids import Grid
from .memory import check_scores_fit
from .power import best_runs, seconds_per_period
from .settings import Settings

# Cells in the duration that sets the grid's step. Many samples need fewer,
# because no single one at the edge of a transit matters.
_CELLS_PER_DURATION, _FEWER_CELLS_PER_DURATION = 4.0, 3.0
MANY_SAMPLES = 5000
_FEWEST_CELLS = 24
_WHOLE_CELLS = 8  # fill a vector on every processor
# A stretch of the grid with one tiling ends when the period has grown by this.
_STRETCH = 1.3
_PIECES = 2 ** np.arange(1, 13)[:, None]
# Keeps a thread's tree under 64 MB.
_MOST_CELLS_IN_A_TILE = 1 << 23
_BLOCK = 1 << 15  # periods by anchors, whose sums then stay in the cache

# Gives the factor on the weight of boxes of some durations: 1 in white noise.
Information = Callable[[Floats], Floats]


class FirstPass(NamedTuple):
    snr: Singles  # at each period
    n_folded: int  # from this period on, it is by anchors


class _Stretch(NamedTuple):
    start: int
    stop: int
    bin_width: float  # of the sums that stand in for the samples; 0 for none
    tiling: Tiling
    widest: int  # box, in cells
    cell: float  # its length at the middle period
    seconds: float  # for each period


class Layout(NamedTuple):
    """How a first pass is to cover a grid."""

    stretches: list[_Stretch]  # those that are folded. Anchors are quicker after them.
    seconds: float  # what it costs, by a fixed formula


def layout_of(curve: Curve, grid: Grid, settings: Settings) -> Layout:
    """Cut the grid into stretches, each with the tiling that should be quickest."""
    n, durations, baseline = len(curve.time), settings.durations, float(curve.baseline)
    n_stretches = math.ceil(math.log(grid.longest / grid.shortest, _STRETCH)) + 1
    limits = grid.ladder(n_stretches)
    edges = np.concatenate(([0], grid.places_of(limits[1:-1]), [grid.size]))
    used = np.flatnonzero(edges[1:] > edges[:-1])
    start, stop, low, high = (
        edges[used],
        edges[used + 1],
        limits[used],
        limits[used + 1],
    )

    fineness = _FEWER_CELLS_PER_DURATION if n > MANY_SAMPLES else _CELLS_PER_DURATION
    n_cells = np.maximum(
        np.ceil(fineness * high / durations.resolved(high)), _FEWEST_CELLS
    )
    n_cells += -n_cells % _WHOLE_CELLS
    width = 2.0 ** np.floor(np.log2(0.7 * low / n_cells))
    n_points = count_bins(curve.time, width) if n > 500 else n
    is_binned = n_points <= 0.7 * n
    n_points, n_rows = (
        np.where(is_binned, n_points, n),
        (1 / low - 1 / high) * n_cells * baseline,
    )
    costs = (n_rows + _PIECES) * Screen.seconds_per_row(n_points, n_cells, _PIECES)
    n_pieces = _PIECES[costs.argmin(axis=0), 0]
    seconds = costs.min(axis=0) / (stop - start) + Screen.seconds_per_scan(n_cells)
    seconds[n_cells * n_pieces > _MOST_CELLS_IN_A_TILE] = math.inf

    # The longer the period, the more cells it has, and the fewer samples are in transit.
    usual = durations.resolved(middle := np.sqrt(low * high))
    n_bins = count_bins(curve.time, usual / BINS_IN_A_DURATION)
    n_blocks = np.maximum(np.log2(high / low), (stop - start) / _BLOCK)
    anchored = anchored_seconds(n_bins, usual / middle, stop - start, n_blocks)
    savings = np.append(0, np.cumsum(anchored - seconds * (stop - start)))
    widest = np.minimum(1.2 * durations.longest(low) / low, 0.5) * n_cells
    cell, width = middle / n_cells, width * is_binned
    stretches = [
        _Stretch(
            int(start[k]),
            int(stop[k]),
            float(width[k]),
            Tiling(int(n_cells[k]), int(n_pieces[k]), baseline * (1 + 1e-9)),
            int(widest[k]),
            float(cell[k]),
            float(seconds[k]),
        )
        for k in range(savings.argmax())
    ]
    return Layout(stretches, float(anchored.sum() - savings.max()))


def _fold(
    curve: Curve,
    grid: Grid,
    stretches: list[_Stretch],
    lightest: float,
    information: Information,
    snr: Singles,
) -> Callable[[], Work]:
    """Return the maker of each thread's work on the folded stretches."""
    points = cache(lambda width: points_of(*binned_sums(curve.samples, width)))
    lengths = np.outer([one.cell for one in stretches], WIDTHS)
    factors = (1 / information(lengths)).astype(np.float32)

    def start() -> Work:
        screen = Screen(len(curve.time), [one.tiling for one in stretches])

        def work(chunk: slice) -> None:
            periods = grid.periods(np.arange(chunk.start, chunk.stop))
            scores = snr[chunk]
            for one, own_factors in zip(stretches, factors, strict=True):
                if one.start < chunk.stop and chunk.start < one.stop:
                    own = slice(max(one.start - chunk.start, 0), one.stop - chunk.start)
                    boxes = Boxes(one.widest, lightest, own_factors)
                    binned = points(one.bin_width)
                    screen(binned, one.tiling, boxes, periods[own], scores[own])
            scores *= min(curve.scatter / curve.mean_error, 1e30)

        return work

    return start


def _anchored_blocks(grid: Grid, first: int) -> list[tuple[int, int]]:
    """Cut the rest of a grid into blocks, each with about one duration and one step."""
    octaves = grid.ladder(math.ceil(math.log2(grid.longest / grid.shortest)) + 1)
    edges = {first, *grid.places_of(octaves[:-1]).tolist(), grid.size}
    starts = [
        start
        for low, high in pairwise(sorted(x for x in edges if x >= first))
        for start in range(low, high, (high - low) // ((high - low) // _BLOCK + 1) + 1)
    ]
    return list(pairwise([*starts, grid.size]))


def first_pass(
    curve: Curve,
    grid: Grid,
    settings: Settings,
    layout: Layout,
    workers: int = 1,
    bar: Any = None,
    information: Information = np.ones_like,
) -> FirstPass:
    """Return a rough SNR at every period: by folds in some stretches, and then by anchors."""
    check_scores_fit(grid.size)
    snr, stretches = np.empty(grid.size, np.float32), layout.stretches
    if n_folded := stretches[-1].stop if stretches else 0:
        lightest = min(0.9 * settings.minimum_points * curve.typical_weight, 0.25)
        start = _fold(curve, grid, stretches, lightest, information, snr)
        run_in_chunks(start, n_folded, stretches[0].seconds, workers, bar)

    blocks = _anchored_blocks(grid, n_folded)
    middles = grid.periods(np.array([sum(block) // 2 for block in blocks], np.intp))
    durations = settings.durations.resolved(middles)
    jobs = list(zip(blocks, durations, information(durations), strict=True))

    def anchor(chunk: slice) -> None:
        for (low, high), duration, factor in jobs[chunk]:
            periods = grid.periods(np.arange(low, high))
            anchored_snr(curve, periods, duration, factor, snr[low:high])

    folding = sum(one.seconds * (one.stop - one.start) for one in stretches)
    if jobs:
        run_in_chunks(
            lambda: anchor, len(jobs), (layout.seconds - folding) / len(jobs), workers
        )
    if bar is not None:
        bar.update(grid.size - n_folded)
    return FirstPass(snr, n_folded)


def exact_pass(
    curve: Curve,
    grid: Grid,
    settings: Settings,
    workers: int = 1,
    bar: Any = None,
    information: Information = np.ones_like,
) -> FirstPass:
    """Return the exact SNR at every period, and nothing else, so that a large grid fits."""
    check_scores_fit(grid.size)
    snr, settings = np.empty(grid.size, np.float32), replace(settings, objective="snr")

    def search(chunk: slice) -> None:
        found = best_runs(
            curve, grid.periods(np.arange(chunk.start, chunk.stop)), settings
        )
        snr[chunk] = np.minimum(
            found.power / np.sqrt(information(found.duration)), 1e30
        )

    cost = seconds_per_period(curve, settings)
    run_in_chunks(lambda: search, grid.size, cost, workers, bar)
    return FirstPass(snr, 0)
