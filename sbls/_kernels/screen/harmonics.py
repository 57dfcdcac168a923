"""Add up the power at the harmonics of each trial frequency, as pulsar searches do."""

import math

from ..jit import kernel
from ..runs import Singles
from ..vector import at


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

    The cube roots of the frequencies are evenly spaced, and each two share a value. Noise
    has a power of 1 in each bin.
    """
    for k in range(0, len(out), 2):
        root = first + (k + 0.5) * step
        place = root * root * root * bins_per_frequency
        total, best, done, count, of_noise = 0.0, 0.0, 0, 1, 1.0
        while count <= most and count * place < len(power) - 1:
            for harmonic in range(done + 1, count + 1):
                total += power[at(harmonic * place + 0.5)]
            best = max(best, math.sqrt(total) - of_noise)
            done, count, of_noise = count, 2 * count, of_noise * math.sqrt(2)
        out[at(k)] = out[at(min(k + 1, len(out) - 1))] = best
