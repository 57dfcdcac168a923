"""The normal equations of a fit: sum them over the samples, and solve them."""

import math

from ..jit import kernel, step
from ..kalman import PACK, Filtered
from ..runs import Floats, Indices
from ..vector import at, load_four, store

# Equations are a square matrix of this side: the free parameters, then the residual.
SIDE = 16
_FACTORS_IN_A_LOG = 8  # which cannot overflow


@step
def log_likelihood(run: Filtered, freedom: float, scale: float) -> tuple[float, float]:
    """Return that of Student-t innovations less a constant, and a better scale."""
    n, spread = len(run.counted), freedom * scale * scale
    logs = weights = squares = volume = 0.0
    for start in range(0, n, _FACTORS_IN_A_LOG):
        product = variances = 1.0
        for i in range(start, min(start + _FACTORS_IN_A_LOG, n)):
            own = spread * run.variance[at(i)]
            square = run.innovation[at(i)] ** 2
            inverse = 1 / (own + square)
            product, weights = product * (own * inverse), weights + own * inverse
            squares += square * inverse
            variances *= run.variance[at(i)]
        logs += math.log(product)
        if len(run.gain):  # In white noise the variances never change.
            volume += math.log(variances)
    likelihood = 0.5 * ((freedom + 1) * logs - volume) - n * math.log(scale)
    return likelihood, math.sqrt(spread * squares / weights)


@step
def sum_products(
    run: Filtered,
    rows: Floats,
    n_free: int,
    freedom: float,
    scale: float,
    equations: Floats,
) -> None:
    """Fill in the lower triangle, from whitened derivatives."""
    n, spread = len(run.counted), freedom * scale * scale
    stride = len(rows) // n
    for place in range(SIDE * SIDE):
        equations[at(place)] = 0.0
    level = offset = 0.0
    for i in range(n):
        innovation, row = run.innovation[at(i)], i * stride
        weight = (freedom + 1) / (spread * run.variance[at(i)] + innovation**2)
        if not len(run.gain) and not rows[at(row + 1)] and n_free <= 2 * PACK:
            # In white noise, a sample outside a lone eclipse tells only of the level.
            level, offset = level + weight, offset + weight * innovation
            continue
        for b in range(0, stride, PACK):
            weighted = load_four(rows, row + b) * weight
            for a in range(b, n_free):
                total = load_four(equations, a * SIDE + b)
                store(equations, a * SIDE + b, total + weighted * rows[at(row + a)])
            total = load_four(equations, n_free * SIDE + b)
            store(equations, n_free * SIDE + b, total + weighted * innovation)
    equations[0] += level
    equations[at(n_free * SIDE)] += offset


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
