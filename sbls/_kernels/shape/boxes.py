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
from ..runs import Floats, Indices, Singles
from ..vector import (
    LANES,
    Vector,
    absolute,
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
    store,
    where,
)

WIDTHS = np.array([2, 3, 4, 5, 6, 8, 10, 12, 15, 19, 24])
N_CELLS = 48
_NEGLIGIBLE = 10.0  # below the best box, in the log


class Windows(NamedTuple):
    period: Floats
    epoch: Floats
    cell: Floats  # its length
    log_prior: Floats  # of one box, for each width and window


class Cells(NamedTuple):
    """Room for one window. Boxes that differ only in empty cells are weighed once."""

    sums: Singles  # a row for each edge
    rank: Indices  # of each edge: the number of cells before it that hold a sample
    shares: Floats  # the prior of the boxes between each two ranks


def empty_cells(size: int) -> Cells:
    n = N_CELLS + 1
    return Cells(np.empty(size * n, np.float32), np.empty(n, np.int32), np.zeros(n * n))


Window = tuple[float, float, float]  # its epoch and frequency, and the cells in a cycle


@step
def _window(windows: Windows, k: int) -> Window:
    period = windows.period[at(k)]
    return windows.epoch[at(k)], 1 / period, period / windows.cell[at(k)]


@step
def _edge_after(time: float, window: Window) -> int:
    """Return the edge that ends a time's cell, or 0 if it is outside the window."""
    epoch, frequency, per_cycle = window
    cycles = (time - epoch) * frequency
    cell = (cycles - floor(cycles + 0.5)) * per_cycle + (N_CELLS // 2)
    return int64(cell) + 1 if 0 <= cell < N_CELLS else 0


@step
def _nearby(time: Floats, start: int, window: Window) -> int:
    """Return a bit for each of a vector of times that may be in a window. Most are not."""
    if start + LANES > len(time):
        return (1 << (len(time) - start)) - 1
    cycles = (load(time, start) - window[0]) * window[1]
    cells = absolute(cycles - floor(cycles + 0.5)) * window[2]
    return lane_bits(cells < N_CELLS // 2 + 1)


@step
def _accumulate(time: Floats, terms: Singles, window: Window, sums: Singles) -> None:
    """Sum the samples' signals and weights up to each edge of the cells."""
    for place in range(0, 2 * N_CELLS + 2, LANES):
        store(sums, place, splat(float32(0)))
    for start in range(0, len(time), LANES):
        near = _nearby(time, start, window)
        while near:
            i, near = start + lowest_bit(near), near & (near - 1)
            edge = _edge_after(time[at(i)], window)
            sums[at(2 * edge)] += terms[at(2 * i)]
            sums[at(2 * edge + 1)] += terms[at(2 * i + 1)]
    sums[0] = sums[1] = 0  # which took those outside
    signal = weight = float32(0)
    for row in range(2, 2 * N_CELLS + 2, 2):
        signal, weight = signal + sums[at(row)], weight + sums[at(row + 1)]
        sums[at(row)], sums[at(row + 1)] = signal, weight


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
    the weight for each width and window. ``out`` gets three numbers for each window: the
    log of the sum, and the middle and width of its best box, in cells. ``sums`` has two
    vectors to spare.
    """
    for k in range(len(windows.period)):
        _accumulate(time, terms, _window(windows, k), sums)
        best, middle, chosen, total = -1e30, 0.0, 0.0, splat(float32(0))
        for w in range(len(WIDTHS)):
            width, place = WIDTHS[w], at(w * len(windows.period) + k)
            for first in range(N_CELLS // 2 - width, N_CELLS // 2 + 1, LANES):
                signal, weight = _boxes_from(sums, first, width)
                counts = (
                    (signal > 0)
                    & (weight > 0)
                    & (lane_numbers() < N_CELLS // 2 + 1 - first)
                )
                variance = (
                    weight * maximum(1 - weight, 0.1) * float32(information[place])
                )
                square = where(counts, minimum(signal * signal / variance, 1e30), 0)
                term = where(
                    counts, 0.5 * square + float32(windows.log_prior[place]), -2e30
                )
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


@step
def _accumulate_occupied(
    time: Floats, gains: Singles, window: Window, cells: Cells
) -> None:
    """Sum each column of the gains up to each rank."""
    sums, rank, size = cells.sums, cells.rank, len(gains) // len(time)
    for place in range(0, len(sums), LANES):
        store(sums, place, splat(float32(0)))
    for edge in range(N_CELLS + 1):
        rank[at(edge)] = 0
    for i in range(len(time)):
        home = _edge_after(time[at(i)], window)
        if home:
            rank[at(home)] = 1
            for j in range(0, size, LANES):
                total = load(sums, home * size + j) + load(gains, i * size + j)
                store(sums, home * size + j, total)
    for edge in range(1, N_CELLS + 1):
        last = rank[at(edge - 1)] * size
        for j in range(0, size * rank[at(edge)], LANES):
            store(
                sums,
                last + size + j,
                load(sums, last + j) + load(sums, edge * size + j),
            )
        rank[at(edge)] += rank[at(edge - 1)]


@kernel
def mixture_sums(
    time: Floats,
    gains: Singles,
    windows: Windows,
    log_prior: Singles,
    cells: Cells,
    out: Floats,
) -> None:
    """Sum under any independent noise, where a box's log ratio is its samples' gains.

    ``gains`` has a column for each noise model and depth, in whole vectors, and
    ``log_prior`` the weight of each. ``out`` gets the log of each window's sum.
    """
    (sums, rank, shares), size, zero = cells, len(log_prior), splat(float32(0))
    for k in range(len(windows.period)):
        _accumulate_occupied(time, gains, _window(windows, k), cells)
        for w in range(len(WIDTHS)):
            share = math.exp(windows.log_prior[at(w * len(windows.period) + k)])
            for first in range(N_CELLS // 2 - WIDTHS[w], N_CELLS // 2 + 1):
                shares[
                    at(rank[at(first)] * len(rank) + rank[at(first + WIDTHS[w])])
                ] += share
        best, total, middle = -1e30, 0.0, rank[N_CELLS // 2]
        for low in range(middle, -1, -1):
            for high in range(middle, rank[N_CELLS] + 1):
                place = at(low * len(rank) + high)
                share, shares[place] = shares[place], 0.0
                if not share:
                    continue
                start, stop, tops = low * size, high * size, zero - 1e30
                for j in range(0, size, LANES):
                    term = load(sums, stop + j) - load(sums, start + j)
                    tops = maximum(tops, term + load(log_prior, j))
                top = float(largest(tops))
                height = top + math.log(share)
                if height > best:
                    total, best = total * math.exp(best - height), height
                if height > best - _NEGLIGIBLE:
                    ratios = zero
                    for j in range(0, size, LANES):
                        term = load(sums, stop + j) - load(sums, start + j)
                        term = term + load(log_prior, j) - top
                        ratios = ratios + exp(maximum(term, -60.0))
                    total += math.exp(height - best) * largest(running_sum(ratios))
        out[at(k)] = best + math.log(total + 1e-300)
