"""A quick SNR at every period of a grid, to choose where the exact search looks."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._kernels.runs import Samples, Singles
from .._kernels.screen.boxes import Boxes, shifts_for, widths_up_to
from .._kernels.screen.search import Screen
from .._kernels.screen.tree import Points, Tiling
from .._kernels.vector import aligned_zeros, whole_vectors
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
_PIECES = [2**level for level in range(1, 12)]
# Keeps a thread's tree under 64 MB.
_MOST_CELLS_IN_A_TILE = 1 << 22

# Gives the factor on the weight of boxes of some durations: 1 in white noise.
Information = Callable[[Floats], Floats]


class FirstPass(NamedTuple):
    snr: Singles  # at each period
    n_screened: int  # from this period on it is exact, because that is no slower
    seconds: float  # what it costs by a fixed formula


class _Stretch(NamedTuple):
    start: int
    stop: int
    bin_width: float  # of the sums that stand in for the samples; 0 for none
    tiling: Tiling
    boxes: Boxes
    seconds: float  # for each period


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
    padded = aligned_zeros(whole_vectors(len(time)), np.float64)
    padded[: len(time)] = time
    return Points(padded, np.column_stack((signal, weight)).astype(np.float32).ravel())


def _plan(
    curve: Curve, grid: Grid, settings: Settings, information: Information
) -> list[_Stretch]:
    """Cut the grid into stretches, each with the tiling that should be quickest."""
    n, durations = len(curve.time), settings.durations
    n_stretches = math.ceil(math.log(grid.longest / grid.shortest, _STRETCH)) + 1
    limits = np.geomspace(grid.shortest, grid.longest, n_stretches + 1)
    edges = [0, *grid.places_of(limits[1:-1]).tolist(), grid.size]
    fineness = _FEWER_CELLS_PER_DURATION if n > MANY_SAMPLES else _CELLS_PER_DURATION
    cell_times = durations.resolved(limits[1:]) / fineness
    longest = durations.longest(limits[:-1]) / limits[:-1]
    lightest = min(0.9 * settings.minimum_points * curve.typical_weight, 0.25)
    gaps = np.diff(curve.time[:: n // 2000 + 1]) / (n // 2000 + 1)

    stretches = []
    for k, (start, stop) in enumerate(pairwise(edges)):
        if start == stop:
            continue
        n_cells = max(math.ceil(limits[k + 1] / cell_times[k]), _FEWEST_CELLS)
        n_cells += -n_cells % _WHOLE_CELLS
        width = 2.0 ** math.floor(math.log2(0.7 * limits[k] / n_cells))
        n_points = int(n * np.minimum(gaps / width, 1).mean()) if n > 500 else n
        if n_points > 0.7 * n:
            width, n_points = 0.0, n
        n_rows = (
            float(1 / limits[k] - 1 / limits[k + 1]) * n_cells * float(curve.baseline)
        )
        seconds, n_pieces = min(
            ((n_rows + count) * Screen.seconds_per_row(n_points, n_cells, count), count)
            for count in _PIECES
        )
        seconds = seconds / (stop - start) + Screen.seconds_per_scan(n_cells)
        if n_cells * n_pieces > _MOST_CELLS_IN_A_TILE:
            seconds = math.inf
        tiling = Tiling(n_cells, n_pieces, curve.baseline * (1 + 1e-9))
        widest = int(min(1.2 * longest[k], 0.5) * n_cells)
        lengths = widths_up_to(widest) * math.sqrt(limits[k] * limits[k + 1]) / n_cells
        boxes = Boxes(widest, lightest, shifts_for(information(lengths)))
        stretches.append(_Stretch(start, stop, width, tiling, boxes, seconds))
    return stretches


def _worth_screening(stretches: list[_Stretch], exact: float) -> list[_Stretch]:
    """Leave out the longest periods, whose many cells cost more than the exact search."""
    savings = [(exact - one.seconds) * (one.stop - one.start) for one in stretches]
    return stretches[: int(np.argmax(np.cumsum([0, *savings])))]


def _seconds(planned: list[_Stretch], exact: float, grid: Grid) -> float:
    saved = sum((exact - one.seconds) * (one.stop - one.start) for one in planned)
    return exact * grid.size - saved


def planned_seconds(curve: Curve, grid: Grid, settings: Settings) -> float:
    """Guess what `first_pass` costs, by a fixed formula."""
    exact = seconds_per_period(curve, settings)
    planned = _worth_screening(_plan(curve, grid, settings, np.ones_like), exact)
    return _seconds(planned, exact, grid)


def first_pass(
    curve: Curve,
    grid: Grid,
    settings: Settings,
    exhaustive: bool,
    workers: int = 1,
    bar: Any = None,
    information: Information = np.ones_like,
) -> FirstPass:
    """Return the SNR at every period: screened, or with ``exhaustive`` exact."""
    exact = seconds_per_period(curve, settings)
    check_scores_fit(grid.size)
    planned = _worth_screening(_plan(curve, grid, settings, information), exact)
    stretches = [] if exhaustive else planned
    n_screened = stretches[-1].stop if stretches else 0
    snr = np.empty(grid.size, np.float32)
    points = cache(lambda width: _points(curve.samples, width))
    to_snr = min(curve.scatter / curve.mean_error, 1e30)

    def screen() -> Work:
        ready: dict[int, Screen] = {}

        def work(chunk: slice) -> None:
            for one in stretches:
                own = slice(max(one.start, chunk.start), min(one.stop, chunk.stop))
                if own.start < own.stop:
                    if one.start not in ready:
                        ready.clear()
                        ready[one.start] = Screen(
                            points(one.bin_width), one.tiling, one.boxes
                        )
                    ready[one.start](
                        grid.periods(np.arange(own.start, own.stop)), snr[own]
                    )
            snr[chunk] = np.sqrt(snr[chunk]) * to_snr

        return work

    def search(chunk: slice) -> None:
        own = slice(n_screened + chunk.start, n_screened + chunk.stop)
        periods = grid.periods(np.arange(own.start, own.stop))
        found = best_runs(curve, periods, replace(settings, objective="snr"))
        snr[own] = np.minimum(found.power / np.sqrt(information(found.duration)), 1e30)

    if stretches:
        run_in_chunks(screen, n_screened, stretches[0].seconds, workers, bar)
    if n_screened < grid.size:
        run_in_chunks(lambda: search, grid.size - n_screened, exact, workers, bar)
    return FirstPass(snr, n_screened, _seconds(planned, exact, grid))
