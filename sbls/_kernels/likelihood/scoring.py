"""Fisher scoring: a step towards the likeliest noise, from runs of nearby models.

Differences of the innovations give both the gradient and the information (Harvey 1989,
section 3.4.5).
"""

import math
from typing import NamedTuple

from ..equations import solve
from ..jit import kernel
from ..kalman import PACK
from ..runs import Floats, Indices
from ..vector import ZEROS, at, store
from .packs import N_MODELS, Pack, Residuals, load_models

NUDGE = 1e-5  # from the first model to each other, in one parameter


class Axes(NamedTuple):
    """The parameters that are nudged."""

    place: Indices  # in a model
    low: Floats
    high: Floats


@kernel
def differences(
    base: Pack, run: Pack, residuals: Residuals, column: int, out: Floats
) -> None:
    """Fill in a vector of columns with the slopes of a run from the first lane of another.

    A sample has a row for its mean and one for its variance. They are weighted so that the
    products of two columns give the Fisher information. The first column holds the
    residuals instead, and its products give the gradient.
    """
    n, freedom = len(residuals.value), residuals.freedom
    width, spread = len(out) // (2 * n), freedom * residuals.scale * residuals.scale
    of_variance = math.sqrt(0.5 * freedom / (freedom + 3))
    for i in range(n):
        miss = base.innovation[at(N_MODELS * i)]
        variance = base.variance[at(N_MODELS * i)]
        root = math.sqrt((freedom + 1) / (spread * variance + miss * miss))
        moved = load_models(run.innovation, N_MODELS * i) - miss
        widened = load_models(run.variance, N_MODELS * i) - variance
        place = 2 * i * width + column
        store(out, place, moved * (root * (1 / NUDGE)))
        store(out, place + width, widened * (of_variance / NUDGE / variance))
        if column == 0:
            out[at(place)] = z = -miss * root
            out[at(place + width)] = (z * z - 1) * (0.5 / of_variance)


@kernel
def multiply(slopes: Floats, width: int, out: Floats) -> None:
    """Fill in the products of the columns: the first row, and the lower triangle."""
    zero = load_models(ZEROS, 0)
    for a in range(0, width, PACK):
        for b in range(0, width if a == 0 else a + 1, N_MODELS):
            first = second = third = fourth = zero
            for row in range(0, len(slopes), width):
                across, own = load_models(slopes, row + b), row + a
                first = first + across * slopes[at(own)]
                second = second + across * slopes[at(own + 1)]
                third = third + across * slopes[at(own + 2)]
                fourth = fourth + across * slopes[at(own + 3)]
            place = a * width + b
            for sums in first, second, third, fourth:
                store(out, place, sums)
                place += width


@kernel
def damped_step(
    products: Floats, axes: Axes, reach: float, matrix: Floats, model: Floats
) -> tuple[float, float]:
    """Move a model, given the products of the `differences`, by no more than a reach.

    Return the slope times the step, and the longest move. ``matrix`` is a row larger than
    a square of the axes.
    """
    n, width = len(axes.place), int(math.sqrt(len(products)) + 0.5)
    for a in range(n):
        slope, value = products[at(a + 1)], model[at(axes.place[at(a)])]
        is_free = value < axes.high[at(a)] if slope > 0 else value > axes.low[at(a)]
        for b in range(a + 1):
            matrix[at(a * n + b)] = products[at((a + 1) * width + b + 1)]
        # The damping keeps a parameter that is barely measured from running away.
        damped = matrix[at(a * n + a)] * (1 + 1e-6) + abs(slope) / reach + 0.1
        matrix[at(a * n + a)], matrix[at(n * n + a)] = damped * is_free, slope
    promised, longest = 2 * solve(n, n, matrix), 0.0
    for a in range(n):
        longest = max(longest, abs(matrix[at(n * n + a)]))
    share = reach / max(longest, reach)
    for a in range(n):
        value = model[at(axes.place[at(a)])] + share * matrix[at(n * n + a)]
        model[at(axes.place[at(a)])] = min(
            max(value, axes.low[at(a)]), axes.high[at(a)]
        )
    return share * promised, share * longest
