"""The posterior of many drawn transits, on the few samples near them."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..jit import int64, kernel, step
from ..runs import Floats
from ..vector import at, floor

N_DRAWN = 5  # the depth, epoch, frequency, width and slope
# A table of profiles has a row for each slope from 0 to 1, and a column for each offset
# from the middle, up to so many widths.
N_SLOPES, N_OFFSETS, FARTHEST = 11, 151, 1.5
IMPOSSIBLE = -1e300


class Nearby(NamedTuple):
    time: Floats
    dimming: Floats  # over its error
    response: Floats  # to a unit depth, likewise
    profiles: Floats
    freedom: float
    spread: float  # that times the squared scale


class Prior(NamedTuple):
    """Log densities on even grids."""

    of_slope: Floats  # from 0 to 1
    of_width: Floats  # in its log
    narrowest: float  # the log of the first width
    step: float


@step
def _between(table: Floats, start: int, size: int, place: float) -> float:
    """Interpolate in a stretch of a table."""
    place = min(max(place, 0.0), size - 1.000001)
    k = start + int64(place)
    return table[at(k)] + (place - floor(place)) * (table[at(k + 1)] - table[at(k)])


@kernel
def log_posteriors(near: Nearby, prior: Prior, draws: Floats, out: Floats) -> None:
    """Fill in that of each row of draws, less a constant."""
    zero = int64(0)
    for k in range(len(out)):
        own = N_DRAWN * k
        depth, epoch, frequency = draws[at(own)], draws[at(own + 1)], draws[at(own + 2)]
        width, slope = draws[at(own + 3)], draws[at(own + 4)]
        if not (depth > 0 and frequency > 0 and 0 < width < 0.5 and 0 < slope <= 1):
            out[at(k)] = IMPOSSIBLE
            continue
        place = min(slope * (N_SLOPES - 1), N_SLOPES - 1.000001)
        row, share = int64(place) * N_OFFSETS, place - floor(place)
        per_cycle, logs, product = (N_OFFSETS - 1) / (FARTHEST * width), 0.0, 1.0
        for i in range(len(near.time)):
            cycles = (near.time[at(i)] - epoch) * frequency
            offset = abs(cycles - floor(cycles + 0.5)) * per_cycle
            sharper = _between(near.profiles, row, int64(N_OFFSETS), offset)
            blunter = _between(near.profiles, row + N_OFFSETS, int64(N_OFFSETS), offset)
            profile = sharper + share * (blunter - sharper)
            miss = near.dimming[at(i)] - depth * near.response[at(i)] * profile
            product *= 1 + miss * miss / near.spread
            if product > 1e100:
                logs, product = logs + math.log(product), 1.0
        slopes, widths = len(prior.of_slope), len(prior.of_width)
        narrowness = (math.log(width) - prior.narrowest) / prior.step
        out[at(k)] = (
            _between(prior.of_slope, zero, slopes, slope * (slopes - 1))
            + _between(prior.of_width, zero, widths, narrowness)
            - 0.5 * (near.freedom + 1) * (logs + math.log(product))
        )


class Chances(NamedTuple):
    """What is drawn at random, for each step and walker."""

    jitters: Floats  # a row like the walker's
    sizes: Floats
    others: NDArray[np.int64]  # two walkers, whose difference is the step
    allowances: Floats  # by how much the log posterior may fall


@kernel
def walk(
    near: Nearby,
    prior: Prior,
    chances: Chances,
    n_first: int,
    heights: Floats,
    path: Floats,
) -> None:
    """Take the walkers in the first row of ``path`` through the others.

    ``heights`` has room for two values a walker. The first steps are their jitters alone.
    """
    n = len(heights) // 2
    size, here, there = N_DRAWN * n, heights[:n], heights[n:]
    log_posteriors(near, prior, path[:size], here)
    for turn in range(len(path) // size - 1):
        start = turn * size
        for k in range(n):
            one = start + N_DRAWN * chances.others[at(2 * (turn * n + k))]
            other = start + N_DRAWN * chances.others[at(2 * (turn * n + k) + 1)]
            for j in range(N_DRAWN):
                own = start + N_DRAWN * k + j
                move = chances.jitters[at(own)]
                if turn >= n_first:
                    move = 1e-3 * move + (path[at(one + j)] - path[at(other + j)])
                path[at(own + size)] = (
                    path[at(own)] + chances.sizes[at(turn * n + k)] * move
                )
        log_posteriors(near, prior, path[start + size : start + 2 * size], there)
        for k in range(n):
            if there[at(k)] + chances.allowances[at(turn * n + k)] > here[at(k)]:
                here[at(k)] = there[at(k)]
            else:
                for own in range(start + N_DRAWN * k, start + N_DRAWN * (k + 1)):
                    path[at(own + size)] = path[at(own)]
