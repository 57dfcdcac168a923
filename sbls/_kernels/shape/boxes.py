"""Sum the likelihood ratios of the boxes near an ephemeris, over phase, width and depth.

With few samples in transit, what counts is how far a box's edges can move between them.
A sum knows that, and the curvature of a fit does not. Boxes are whole cells of a window
about the ephemeris, and hold its middle.
"""

import math
from typing import NamedTuple

import numpy as np

from ..elementary import exp
from ..jit import float32, int64, kernel, step
from ..runs import Floats, Singles
from ..vector import (
    LANES,
    Vector,
    at,
    evens,
    floor,
    lane_bits,
    lane_numbers,
    largest,
    load,
    lowest_bit,
    maximum,
    minimum,
    odds,
    running_sum,
    splat,
    sqrt,
    where,
)

WIDTHS = np.array([2, 3, 4, 5, 6, 8, 10, 12, 15, 19, 24])
N_CELLS = 48
_NEGLIGIBLE = 10.0  # below the best box, in the log


class Windows(NamedTuple):
    period: Floats
    epoch: Floats
    cell: Floats  # its length
    log_prior: Floats  # of one box, for each window and width


@step
def _accumulate(
    time: Floats, terms: Singles, windows: Windows, k: int, sums: Singles
) -> None:
    """Sum each column of the samples' terms up to each edge of the cells."""
    size, frequency = len(terms) // len(time), 1 / windows.period[at(k)]
    per_cycle, epoch = windows.period[at(k)] / windows.cell[at(k)], windows.epoch[at(k)]
    for place in range(len(sums)):
        sums[at(place)] = 0.0
    for i in range(len(time)):
        cycles = (time[at(i)] - epoch) * frequency
        cell = (cycles - floor(cycles + 0.5)) * per_cycle + (N_CELLS // 2)
        if 0 <= cell < N_CELLS:
            row = (int64(cell) + 1) * size
            for j in range(size):
                sums[at(row + j)] += terms[at(i * size + j)]
    for place in range(size, len(sums)):
        sums[at(place)] += sums[at(place - size)]


@step
def _boxes_from(sums: Singles, first: int, width: int) -> tuple[Vector, Vector]:
    """Return the signals and weights of a vector of boxes, which start at consecutive cells."""
    start, stop = 2 * first, 2 * (first + width)
    low = load(sums, stop) - load(sums, start)
    high = load(sums, stop + LANES) - load(sums, start + LANES)
    return evens(low, high), odds(low, high)


@kernel
def gaussian_sums(
    time: Floats,
    terms: Singles,
    windows: Windows,
    information: Floats,
    sums: Singles,
    out: Floats,
) -> None:
    """Sum under Gaussian noise, for a prior of unit density in the log of the depth.

    ``terms`` has a signal and a weight for each sample, and ``information`` a factor on
    the weight for each window and width. ``out`` gets three numbers for each window: the
    log of the sum, and the middle and width of its best box, in cells. ``sums`` has two
    vectors to spare.
    """
    for k in range(len(windows.period)):
        _accumulate(time, terms, windows, k, sums)
        best, middle, chosen, total = -1e30, 0.0, 0.0, splat(float32(0))
        for w in range(len(WIDTHS)):
            width, place = WIDTHS[w], at(k * len(WIDTHS) + w)
            for first in range(N_CELLS // 2 - width, N_CELLS // 2 + 1, LANES):
                signal, weight = _boxes_from(sums, first, width)
                counts = (
                    (signal > 0)
                    & (weight > 0)
                    & (lane_numbers() < N_CELLS // 2 + 1 - first)
                )
                variance = weight * maximum(1 - weight, 0.1) * information[place]
                square = where(counts, minimum(signal * signal / variance, 1e30), 0)
                term = where(counts, 0.5 * square + windows.log_prior[place], -2e30)
                top = float(largest(term))
                if top > best:
                    total = total * math.exp(best - top)
                    start = first + lowest_bit(lane_bits(term >= top))
                    best, middle, chosen = top, start + 0.5 * (width - N_CELLS), width
                if top > best - _NEGLIGIBLE:
                    ratio = exp(maximum(term - best, -60.0))
                    total = total + ratio * sqrt(math.tau / (square + 1))
        out[at(3 * k)] = best + math.log(largest(running_sum(total)) + 1e-300)
        out[at(3 * k + 1)], out[at(3 * k + 2)] = middle, chosen


@kernel
def mixture_sums(
    time: Floats,
    gains: Singles,
    windows: Windows,
    log_prior: Singles,
    sums: Singles,
    out: Floats,
) -> None:
    """Sum under any independent noise, where a box's log ratio is its samples' gains.

    ``gains`` has a column for each noise model and depth, in whole vectors, and
    ``log_prior`` the weight of each. ``out`` gets the log of each window's sum.
    """
    size, zero = len(log_prior), splat(float32(0))
    for k in range(len(windows.period)):
        _accumulate(time, gains, windows, k, sums)
        best, total = -1e30, 0.0
        for w in range(len(WIDTHS)):
            width, prior = WIDTHS[w], windows.log_prior[at(k * len(WIDTHS) + w)]
            for first in range(N_CELLS // 2 - width, N_CELLS // 2 + 1):
                start, stop, tops = first * size, (first + width) * size, zero - 1e30
                for j in range(0, size, LANES):
                    term = load(sums, stop + j) - load(sums, start + j)
                    tops = maximum(tops, term + load(log_prior, j))
                top = float(largest(tops))
                if top + prior > best:
                    total *= math.exp(best - top - prior)
                    best = top + prior
                if top + prior > best - _NEGLIGIBLE:
                    ratios = zero
                    for j in range(0, size, LANES):
                        term = load(sums, stop + j) - load(sums, start + j)
                        term = term + load(log_prior, j) - top
                        ratios = ratios + exp(maximum(term, -60.0))
                    total += math.exp(top + prior - best) * largest(running_sum(ratios))
        out[at(k)] = best + math.log(total + 1e-300)
