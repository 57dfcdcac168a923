"""The Student-t log likelihood of each lane of a run of the filter."""

import math

from ..jit import kernel
from ..kalman import PACK
from ..runs import Floats
from ..vector import at

# Samples whose terms are multiplied before one log is taken. Each is far inside 1e-30 to 1e30.
_BLOCK = 8


@kernel
def log_likelihoods(
    innovation: Floats, variance: Floats, freedom: float, scale: float, out: Floats
) -> None:
    """Fill in each lane's, less a constant."""
    n, inverse = len(innovation) // PACK, 1 / (freedom * scale * scale)
    for lane in range(PACK):
        total = 0.0
        for start in range(0, n, _BLOCK):
            tails = variances = 1.0
            for i in range(start, min(start + _BLOCK, n)):
                miss, own = (
                    innovation[at(PACK * i + lane)],
                    variance[at(PACK * i + lane)],
                )
                tails *= 1 + inverse * miss * miss / own
                variances *= own
            total -= 0.5 * ((freedom + 1) * math.log(tails) + math.log(variances))
        out[lane] = total
