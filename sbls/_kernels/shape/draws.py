"""The posterior of many drawn transits, on the few samples near them."""

import math
from typing import NamedTuple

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
