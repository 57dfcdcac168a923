"""The normal equations of a fit: sum them over the samples, and solve them."""

import math

from ..jit import step
from ..kalman import PACK, Filtered
from ..runs import Floats
from ..vector import at, load_four, store

# Equations are a square matrix of this side: the free parameters, then the residual.
SIDE = 16
_FACTORS_IN_A_LOG = 6  # which cannot overflow


@step
def log_likelihood(run: Filtered, freedom: float, scale: float) -> tuple[float, float]:
    """Return that of Student-t innovations less a constant, and a better scale."""
    n, spread = len(run.counted), freedom * scale * scale
    logs = weights = squares = 0.0
    for start in range(0, n, _FACTORS_IN_A_LOG):
        product = 1.0
        for i in range(start, min(start + _FACTORS_IN_A_LOG, n)):
            square = run.innovation[at(PACK * i)] ** 2 / run.variance[at(PACK * i)]
            weight = spread / (spread + square)
            product *= weight
            weights += weight
            squares += weight * square
        logs += math.log(product)
    volume = 0.0
    for start in range(0, n if len(run.gain) else 0, _FACTORS_IN_A_LOG):
        product = 1.0
        for i in range(start, min(start + _FACTORS_IN_A_LOG, n)):
            product *= run.variance[at(PACK * i)]
        volume += math.log(product)
    likelihood = 0.5 * ((freedom + 1) * logs - volume) - n * math.log(scale)
    return likelihood, math.sqrt(squares / weights)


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
    for i in range(n):
        innovation, row = run.innovation[at(PACK * i)], i * stride
        weight = (freedom + 1) / (spread * run.variance[at(PACK * i)] + innovation**2)
        if not len(run.gain) and not rows[at(row + 1)] and n_free <= 2 * PACK:
            # In white noise, a sample outside a lone eclipse tells only of the level.
            equations[0] += weight
            equations[at(n_free * SIDE)] += weight * innovation
            continue
        for b in range(0, stride, PACK):
            weighted = load_four(rows, row + b) * weight
            for a in range(b, n_free):
                total = load_four(equations, a * SIDE + b)
                store(equations, a * SIDE + b, total + weighted * rows[at(row + a)])
            total = load_four(equations, n_free * SIDE + b)
            store(equations, n_free * SIDE + b, total + weighted * innovation)


@step
def solve(n_free: int, matrix: Floats) -> None:
    """Factorise the equations in place, and leave the step in their last row."""
    last = n_free * SIDE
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
        for k in range(a + 1, n_free):
            rest -= matrix[at(k * SIDE + a)] * matrix[at(last + k)]
        matrix[at(last + a)] = rest * matrix[at(a * SIDE + a)]
