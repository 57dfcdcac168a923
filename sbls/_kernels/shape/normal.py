"""The normal equations of a fit: sum them over the samples, and solve them."""

import math
from typing import NamedTuple

import numpy as np

from ..jit import float32, step
from ..runs import Floats, Indices, Singles
from ..vector import LANES, Vector, aligned_zeros, at, load, splat, store
from .model import BLOCK, N_PARAMETERS, RESIDUAL, Points, evaluate

# Equations are a square matrix of this side: the free parameters, then the residual.
SIDE = N_PARAMETERS + 1


class Workspace(NamedTuple):
    columns: Singles  # a block of each derivative
    products: Singles  # a vector of partial sums for each pair
    equations: Floats
    factor: Floats  # Cholesky's, whose last row becomes the step
    trial: Floats


def workspace() -> Workspace:
    return Workspace(
        aligned_zeros(SIDE * BLOCK, np.float32),
        aligned_zeros(SIDE * SIDE * LANES, np.float32),
        np.zeros(SIDE * SIDE),
        np.zeros(SIDE * SIDE),
        np.zeros(N_PARAMETERS),
    )


@step
def _total(values: Singles, start: int) -> float:
    total = 0.0
    for lane in range(LANES):
        total += float(values[at(start + lane)])
    return total


@step
def _sum_lanes(values: Vector, work: Workspace) -> float:
    store(work.columns, 0, values)
    return _total(work.columns, 0 * LANES)


@step
def sum_products(
    points: Points,
    p: Floats,
    free: Indices,
    is_full: bool,
    variance: float,
    work: Workspace,
) -> tuple[float, float, float]:
    """Fill in the products. Return the sum of logs, the weighted mean and sum of squares."""
    zero, n_free = splat(float32(0)), len(free)
    for place in range(0, (n_free + 1) * SIDE * LANES, LANES):
        store(work.products, place, zero)
    logs, weights, weighted, squares = 0.0, zero, zero, 0.0
    for start in range(0, len(points.time), BLOCK):
        size = min(BLOCK, len(points.time) - start)
        log = square = zero
        for j in range(0, size, LANES):
            terms = evaluate(points, p, is_full, variance, start + j, work.columns, j)
            log, square = log + terms.log, square + terms.square
            weights, weighted = weights + terms.weight, weighted + terms.weighted_square
        for a in range(n_free + 1):
            row = (free[at(a)] if a < n_free else RESIDUAL) * BLOCK
            for b in range(min(a + 1, n_free)):
                column, place = free[at(b)] * BLOCK, (a * SIDE + b) * LANES
                total = load(work.products, place)
                for j in range(0, size, LANES):
                    left = load(work.columns, row + j)
                    total = total + left * load(work.columns, column + j)
                store(work.products, place, total)
        logs += _sum_lanes(log, work)
        squares += _sum_lanes(square, work)
    return logs, _sum_lanes(weighted, work) / _sum_lanes(weights, work), squares


@step
def keep_equations(n_free: int, work: Workspace) -> None:
    for a in range(n_free + 1):
        for b in range(min(a + 1, n_free)):
            place = a * SIDE + b
            work.equations[at(place)] = _total(work.products, place * LANES)


@step
def solve(n_free: int, work: Workspace) -> None:
    """Factorise in place what `Workspace.factor` holds, and leave the step in its last row."""
    matrix, last = work.factor, n_free * SIDE
    for a in range(n_free + 1):
        for b in range(min(a + 1, n_free)):
            rest = matrix[at(a * SIDE + b)]
            for k in range(b):
                rest -= matrix[at(a * SIDE + k)] * matrix[at(b * SIDE + k)]
            if (
                a == b
            ):  # The inverse is kept; 0 holds a parameter that nothing measures.
                matrix[at(a * SIDE + a)] = 1 / math.sqrt(rest) if rest > 0 else 0.0
            else:
                matrix[at(a * SIDE + b)] = rest * matrix[at(b * SIDE + b)]
    for a in range(n_free - 1, -1, -1):
        rest = matrix[at(last + a)]
        for k in range(a + 1, n_free):
            rest -= matrix[at(k * SIDE + a)] * matrix[at(last + k)]
        matrix[at(last + a)] = rest * matrix[at(a * SIDE + a)]
