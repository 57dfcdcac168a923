"""A quick SNR at every period of a grid, to choose where the exact search looks."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._kernels.runs import Samples, Singles
from .._kernels.screen.boxes import WIDTHS, Boxes
from .._kernels.screen.search import Screen
from .._kernels.screen.tree import Points, Tiling, points_of
from .._samples.curve import Curve
from .._support.threads import Work, run_in_chunks
from .._support.types import Floats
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

# Gives the factor on the weight of boxes of some durations: 1 in white noise.
Information = Callable[[Floats], Floats]


class FirstPass(NamedTuple):
    snr: Singles  # at each period
    n_screened: int  # from this period on it is exact, because that is no slower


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

    stretches: list[_Stretch]  # those that are worth screening
    seconds: float  # what it costs, by a fixed formula


def _bin_starts(samples: Samples, width: float) -> NDArray[np.intp]:
    bins = (samples.time * (1 / width)).astype(np.int64)
    return np.flatnonzero(np.append(True, bins[1:] != bins[:-1]))


def _points(samples: Samples, width: float) -> Points:
    time, weight, signal, _ = samples
    if width:
        starts = _bin_starts(samples, width)
        sums = (np.add.reduceat(x, starts) for x in (time * weight, weight, signal))
        moment, weight, signal = sums
        time = np.minimum(moment / weight, time[-1])
    return points_of(time, weight, signal)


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
    gaps = np.diff(curve.time[:: n // 500 + 1]) / (n // 500 + 1)
    n_points = n * np.minimum(gaps / width[:, None], 1).mean(axis=1) if n > 500 else n
    is_binned = n_points <= 0.7 * n
    n_points, n_rows = (
        np.where(is_binned, n_points, n),
        (1 / low - 1 / high) * n_cells * baseline,
    )
    costs = (n_rows + _PIECES) * Screen.seconds_per_row(n_points, n_cells, _PIECES)
    n_pieces = _PIECES[costs.argmin(axis=0), 0]
    seconds = costs.min(axis=0) / (stop - start) + Screen.seconds_per_scan(n_cells)
    seconds[n_cells * n_pieces > _MOST_CELLS_IN_A_TILE] = math.inf

    # The longest periods have so many cells that the exact search costs less.
    exact = seconds_per_period(curve, settings)
    savings = np.append(0, np.cumsum((exact - seconds) * (stop - start)))
    widest = np.minimum(1.2 * durations.longest(low) / low, 0.5) * n_cells
    cell, width = np.sqrt(low * high) / n_cells, width * is_binned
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
    return Layout(stretches, exact * grid.size - float(savings.max()))


def first_pass(
    curve: Curve,
    grid: Grid,
    settings: Settings,
    stretches: list[_Stretch],
    workers: int = 1,
    bar: Any = None,
    information: Information = np.ones_like,
) -> FirstPass:
    """Return the SNR at every period: screened in some stretches, and exact after them."""
    check_scores_fit(grid.size)
    n_screened = stretches[-1].stop if stretches else 0
    snr = np.empty(grid.size, np.float32)
    points = cache(lambda width: _points(curve.samples, width))
    lightest = min(0.9 * settings.minimum_points * curve.typical_weight, 0.25)
    lengths = np.outer([one.cell for one in stretches], WIDTHS)
    factors = (1 / information(lengths)).astype(np.float32)

    def screen() -> Work:
        instance = Screen(len(curve.time), [one.tiling for one in stretches])

        def work(chunk: slice) -> None:
            periods, scores = (
                grid.periods(np.arange(chunk.start, chunk.stop)),
                snr[chunk],
            )
            for one, own_factors in zip(stretches, factors, strict=True):
                if one.start < chunk.stop and chunk.start < one.stop:
                    own = slice(max(one.start - chunk.start, 0), one.stop - chunk.start)
                    boxes = Boxes(one.widest, lightest, own_factors)
                    instance(
                        points(one.bin_width),
                        one.tiling,
                        boxes,
                        periods[own],
                        scores[own],
                    )
            scores *= min(curve.scatter / curve.mean_error, 1e30)

        return work

    def search(chunk: slice) -> None:
        own = slice(n_screened + chunk.start, n_screened + chunk.stop)
        periods = grid.periods(np.arange(own.start, own.stop))
        found = best_runs(curve, periods, replace(settings, objective="snr"))
        snr[own] = np.minimum(found.power / np.sqrt(information(found.duration)), 1e30)

    if stretches:
        run_in_chunks(screen, n_screened, stretches[0].seconds, workers, bar)
    if n_screened < grid.size:
        exact = seconds_per_period(curve, settings)
        run_in_chunks(lambda: search, grid.size - n_screened, exact, workers, bar)
    return FirstPass(snr, n_screened)
