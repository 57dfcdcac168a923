"""Fits of one parameter under Student-t noise."""

import math

from ..jit import kernel
from ..kalman import PACK, Filtered
from ..runs import Floats
from ..vector import EIGHT, ZEROS, at, load_eight, load_four, store, total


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
        spread = freedom * (scale * sigma) * (scale * sigma)
        squares = weights = load_eight(ZEROS, 0)
        for i in range(0, len(z) & -EIGHT, EIGHT):
            own = load_eight(z, i) * load_eight(z, i)
            shares = spread / (spread + own)
            squares, weights = squares + shares * own, weights + shares
        square, weight = total(squares), total(weights)
        for i in range(len(z) & -EIGHT, len(z)):
            share = spread / (spread + z[at(i)] * z[at(i)])
            square, weight = square + share * z[at(i)] * z[at(i)], weight + share
        sigma = max(math.sqrt(square / weight) / scale, 1e-3 * sigma)
    return sigma
