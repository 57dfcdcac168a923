"""Add up the power at the harmonics of each trial frequency, as pulsar searches do."""

import math

import numpy as np

from ..jit import float32, kernel
from ..runs import Singles
from ..vector import (
    LANES,
    gather,
    load,
    maximum,
    minimum,
    splat,
    sqrt,
    store,
    to_int32,
    where,
)

_LANE_NUMBERS = np.arange(float(LANES))


@kernel
def harmonic_sums(
    power: Singles,
    bins_per_frequency: float,
    first: float,
    step: float,
    most: int,
    out: Singles,
) -> None:
    """Fill in the highest root of a sum of 1, 2, 4 ... harmonics, less that of noise.

    The cube roots of the frequencies are evenly spaced, and ``out`` is in whole vectors. Noise
    has a power of 1 in each bin.
    """
    last = len(power) - 1
    for k in range(0, len(out), LANES):
        root = first + (load(_LANE_NUMBERS, 0) + k) * step
        place = maximum(root * root * root * bins_per_frequency, 0.0)
        total = best = splat(float32(0))
        done, count, of_noise = 0, 1, 1.0
        while count <= most:
            for harmonic in range(done + 1, count + 1):
                total = total + gather(
                    power, to_int32(minimum(place * harmonic + 0.5, last))
                )
            is_within = place * count < last
            best = maximum(best, where(is_within, sqrt(total) - of_noise, 0))
            done, count, of_noise = count, 2 * count, of_noise * math.sqrt(2)
        store(out, k, best)
