"""Fits of one parameter under Student-t noise."""

import math

from ..jit import kernel
from ..kalman import PACK, Filtered
from ..runs import Floats
from ..vector import at, load_four, store


@kernel
def multiples(
    run: Filtered, rows: Floats, spread: float, rounds: int, out: Floats
) -> None:
    """Fit the innovations as a multiple of each whitened column in turn, from 0.

    ``out`` gets those, and then each column's squared length in sigma. ``spread`` is the
    freedom times the squared scale of the innovations.
    """
    width = len(out) // 2
    for column in range(0, width, PACK):
        multiple = zero = load_four(out, column) * 0.0
        for turn in range(rounds):
            product = length = zero
            for i in range(len(run.counted)):
                miss, variance = run.innovation[at(i)], run.variance[at(i)]
                row = load_four(rows, i * width + column)
                # The first round weights all samples alike, so that no signal is an outlier.
                left = miss - multiple * row if turn else zero
                weighted = row / (spread * variance + left * left)
                product, length = product + weighted * miss, length + weighted * row
            if turn == 0:
                store(out, width + column, length * spread)
            multiple = product / (length + 1e-200)
        store(out, column, multiple)


@kernel
def likeliest_sigma(z: Floats, freedom: float, scale: float, sigma: float) -> float:
    """Return the standard deviation of some values, from a guess at it."""
    for _ in range(4):
        spread, squares, weights = freedom * (scale * sigma) ** 2, 0.0, 0.0
        for i in range(len(z)):
            weight = spread / (spread + z[at(i)] ** 2)
            squares, weights = squares + weight * z[at(i)] ** 2, weights + weight
        sigma = max(math.sqrt(squares / weights) / scale, 1e-3 * sigma)
    return sigma
