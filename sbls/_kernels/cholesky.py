"""Solve the equations for the step of a fit."""

import math

from .jit import kernel
from .runs import Floats
from .vector import at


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
