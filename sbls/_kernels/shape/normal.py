"""The normal equations of a fit: sum them over the samples, and solve them."""

import math

from ..jit import kernel, step
from ..kalman import PACK, Filtered
from ..runs import Floats, Indices
from ..vector import at, load_four, store

# Equations are a square matrix of this side: the free parameters, then the residual.
SIDE = 16
_WORTH_A_LOG = 1e150  # Factors are multiplied until they are this far from 1.
_BATCH = 256


@step
def log_likelihood(
    run: Filtered, freedom: float, scale: float, weights: Floats
) -> tuple[float, float]:
    """Return that of Student-t innovations less a constant, and a better scale.

    Each sample's weight in the normal equations is filled in.
    """
    n, spread = len(run.counted), freedom * scale * scale
    logs = volume = shares = squares = 0.0
    product = variances = 1.0
    for i in range(n):
        own, square = spread * run.variance[at(i)], run.innovation[at(i)] ** 2
        inverse = 1 / (own + square)
        weights[at(i)], product = (freedom + 1) * inverse, product * (own * inverse)
        shares, squares = shares + own * inverse, squares + square * inverse
        if product < 1 / _WORTH_A_LOG:
            logs, product = logs + math.log(product), 1.0
        if len(run.gain):  # In white noise the variances never change.
            variances *= run.variance[at(i)]
            if not 1 / _WORTH_A_LOG < variances < _WORTH_A_LOG:
                volume, variances = volume + math.log(variances), 1.0
    logs, volume = logs + math.log(product), volume + math.log(variances)
    likelihood = 0.5 * ((freedom + 1) * logs - volume) - n * math.log(scale)
    return likelihood, math.sqrt(spread * squares / shares)


@step
def sum_products(
    run: Filtered, rows: Floats, n_free: int, weights: Floats, equations: Floats
) -> None:
    """Fill in the lower triangle, from whitened derivatives."""
    n, zero = len(run.counted), load_four(rows, 0) * 0.0
    stride = len(rows) // n
    for place in range(0, SIDE * SIDE, PACK):
        store(equations, place, zero)
    # A block of the triangle stays in registers, while a batch of samples is in the cache.
    for start in range(0, n, _BATCH):
        for a in range(0, stride, PACK):
            for b in range(0, a + 1, PACK):
                first = second = third = fourth = gradient = zero
                for i in range(start, min(start + _BATCH, n)):
                    row = i * stride + a
                    weighted = load_four(rows, row - a + b) * weights[at(i)]
                    first, second = (
                        first + weighted * rows[at(row)],
                        second + weighted * rows[at(row + 1)],
                    )
                    third, fourth = (
                        third + weighted * rows[at(row + 2)],
                        fourth + weighted * rows[at(row + 3)],
                    )
                    gradient = gradient + weighted * run.innovation[at(i)]
                place = a * SIDE + b
                for k, sums in enumerate((first, second, third, fourth)):
                    store(
                        equations,
                        place + k * SIDE,
                        load_four(equations, place + k * SIDE) + sums,
                    )
                if a == b:
                    store(
                        equations,
                        n_free * SIDE + b,
                        load_four(equations, n_free * SIDE + b) + gradient,
                    )


@step
def solve(n_free: int, matrix: Floats) -> float:
    """Factorise the equations in place, leave the step in their last row, and return its gain."""
    last, gain = n_free * SIDE, 0.0
    for a in range(n_free + 1):
        for b in range(min(a + 1, n_free)):
            rest = matrix[at(a * SIDE + b)]
            for k in range(b):
                rest -= matrix[at(a * SIDE + k)] * matrix[at(b * SIDE + k)]
            # The inverse is kept; 0 holds a parameter that nothing measures.
            if a == b:
                matrix[at(a * SIDE + a)] = 1 / math.sqrt(rest) if rest > 0 else 0.0
            else:
                matrix[at(a * SIDE + b)] = rest * matrix[at(b * SIDE + b)]
    for a in range(n_free - 1, -1, -1):
        rest = matrix[at(last + a)]
        gain += 0.5 * rest * rest
        for k in range(a + 1, n_free):
            rest -= matrix[at(k * SIDE + a)] * matrix[at(last + k)]
        matrix[at(last + a)] = rest * matrix[at(a * SIDE + a)]
    return gain


@kernel
def invert(
    equations: Floats,
    free: Indices,
    widest: Floats,
    factor: float,
    matrix: Floats,
    covariance: Floats,
) -> float:
    """Fill in the covariance of a fit, and return the log of the volume that it spans.

    ``equations`` has a column for each free parameter, and ``factor`` makes information
    of it. ``widest`` has the errors of a normal prior. The volume leaves out the level,
    since noise alone has one too.
    """
    n, volume = len(free), 0.0
    for a in range(n):  # In units of the widest errors.
        for b in range(a + 1):
            size = factor * widest[at(free[at(a)])] * widest[at(free[at(b)])]
            matrix[at(a * SIDE + b)] = matrix[at(b * SIDE + a)] = (
                equations[at(a * n + b)] * size
            )
        matrix[at(a * SIDE + a)] = matrix[at(a * SIDE + a)] * (1 + 1e-10) + 1
    for k in range(n):  # Gauss and Jordan's elimination, in place.
        inverse = 1 / matrix[at(k * SIDE + k)]
        if k:
            volume += 0.5 * math.log(
                math.tau * abs(inverse) * widest[at(free[at(k)])] ** 2
            )
        matrix[at(k * SIDE + k)] = 1.0
        for b in range(n):
            matrix[at(k * SIDE + b)] *= inverse
        for a in range(n):
            if a != k:
                part, matrix[at(a * SIDE + k)] = matrix[at(a * SIDE + k)], 0.0
                for b in range(n):
                    matrix[at(a * SIDE + b)] -= part * matrix[at(k * SIDE + b)]
    for a in range(n):
        for b in range(n):
            one, other = free[at(a)], free[at(b)]
            size = widest[at(one)] * widest[at(other)]
            covariance[at(one * len(widest) + other)] = matrix[at(a * SIDE + b)] * size
    return volume
