"""The normal equations of a fit: sum them over the samples, and solve them."""

import math

from .jit import kernel
from .kalman import PACK, Filtered
from .runs import Floats, Indices
from .vector import ZEROS, at, load_four, store

# Equations are a square matrix of this side: the free parameters, then the residual.
SIDE = 20
_BATCH = 256


@kernel
def sum_products(
    run: Filtered,
    weights: Floats,
    places: Indices,
    rows: Floats,
    n_free: int,
    equations: Floats,
) -> None:
    """Fill in the lower triangle, from the whitened derivatives of some samples."""
    stride, zero = len(rows) // len(run.counted), load_four(ZEROS, 0)
    for place in range(0, SIDE * SIDE, PACK):
        store(equations, place, zero)
    # A block of the triangle stays in registers, while a batch of samples is in the cache.
    for start in range(0, len(places), _BATCH):
        for a in range(0, stride, PACK):
            for b in range(0, a + 1, PACK):
                first = second = third = fourth = gradient = zero
                for k in range(start, min(start + _BATCH, len(places))):
                    row, i = k * stride + a, at(places[at(k)])
                    across = load_four(rows, row - a + b) * weights[i]
                    first = first + across * rows[at(row)]
                    second = second + across * rows[at(row + 1)]
                    third = third + across * rows[at(row + 2)]
                    fourth = fourth + across * rows[at(row + 3)]
                    gradient = gradient + across * run.innovation[i]
                place = a * SIDE + b
                for sums in first, second, third, fourth:
                    store(equations, place, load_four(equations, place) + sums)
                    place += SIDE
                if a == b:
                    place = n_free * SIDE + b
                    store(equations, place, load_four(equations, place) + gradient)


@kernel
def solve(n: int, side: int, matrix: Floats) -> float:
    """Solve the lower triangle of ``n`` rows for the row after them, and return the gain.

    The rows are ``side`` apart. They become Cholesky's factor, and that last one the step.
    """
    last, gain = n * side, 0.0
    for a in range(n + 1):
        for b in range(min(a + 1, n)):
            rest = matrix[at(a * side + b)]
            for k in range(b):
                rest -= matrix[at(a * side + k)] * matrix[at(b * side + k)]
            # The inverse is kept; 0 holds a parameter that nothing measures.
            if a == b:
                matrix[at(a * side + a)] = 1 / math.sqrt(rest) if rest > 0 else 0.0
            else:
                matrix[at(a * side + b)] = rest * matrix[at(b * side + b)]
    for a in range(n - 1, -1, -1):
        rest = matrix[at(last + a)]
        gain += 0.5 * rest * rest
        for k in range(a + 1, n):
            rest -= matrix[at(k * side + a)] * matrix[at(last + k)]
        matrix[at(last + a)] = rest * matrix[at(a * side + a)]
    return gain
