"""The weights of the samples in a fit, and the covariance that its equations give."""

import math
from typing import NamedTuple

from ..equations import SIDE
from ..jit import kernel, step
from ..kalman import Filtered
from ..runs import Floats, Indices, Real
from ..vector import EIGHT, ZEROS, any_lane, at, load_eight, minimum, store, total

_WORTH_A_LOG = 1e200  # Factors are multiplied until they are this far from 1.


class Weighted(NamedTuple):
    """Student-t innovations at one scale."""

    log_likelihood: float  # less a constant
    better_scale: float
    weight: float  # the sum of the samples' weights in the normal equations
    pull: float  # that of the weights times the innovations


@step
def _terms(miss: Real, variance: Real, spread: float) -> tuple[Real, Real, Real]:
    """Return a sample's weight, the part of it that is left to an outlier, and the rest."""
    inverse = 1 / (variance * spread + miss * miss)
    return inverse, variance * spread * inverse, miss * miss * inverse


@step
def weighted(run: Filtered, freedom: float, scale: float, weights: Floats) -> Weighted:
    """Fill in each sample's weight. ``weights`` has two vectors to spare."""
    n, spread = len(run.counted), freedom * scale * scale
    squares = inverses = pulls = zero = load_eight(ZEROS, 0)
    tails, variances, logs, volume = zero + 1.0, zero + 1.0, 0.0, 0.0
    is_white, stop = len(run.state) == 0, n & -EIGHT
    for i in range(0, stop, EIGHT):
        misses, variance = load_eight(run.innovation, i), load_eight(run.variance, i)
        inverse, share, square = _terms(misses, variance, spread)
        store(weights, i, inverse * (freedom + 1))
        squares, inverses = squares + square, inverses + inverse
        pulls, tails = pulls + inverse * misses, tails * share
        if not is_white:  # or else they never change
            variances = variances * variance
        is_far = (variances > _WORTH_A_LOG) | (
            minimum(tails, variances) < 1 / _WORTH_A_LOG
        )
        if any_lane(is_far) or i + EIGHT == stop:
            store(weights, n, tails)
            store(weights, n + EIGHT, variances)
            for lane in range(n, n + EIGHT):
                logs += math.log(weights[at(lane)])
                volume += math.log(weights[at(lane + EIGHT)])
            tails = variances = zero + 1.0
    outside, weight, pull = total(squares), total(inverses), total(pulls)
    tail = rest = 1.0
    for i in range(stop, n):
        miss, own = run.innovation[at(i)], run.variance[at(i)]
        one, left, lost = _terms(miss, own, spread)
        weights[at(i)], tail = one * (freedom + 1), tail * left
        outside, weight, pull = outside + lost, weight + one, pull + one * miss
        rest *= 1.0 if is_white else own
    logs, volume = logs + math.log(tail), volume + math.log(rest)
    return Weighted(
        0.5 * ((freedom + 1) * logs - volume) - n * math.log(scale),
        math.sqrt(spread * outside / max(n - outside, 1e-12)),
        (freedom + 1) * weight,
        (freedom + 1) * pull,
    )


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
