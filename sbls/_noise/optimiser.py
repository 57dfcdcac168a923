"""Find the likeliest parameters of a noise model, by Fisher scoring.

Differences of the innovations give both the gradient and the information (Harvey 1989,
section 3.4.5), so each step costs one run of the filter for each parameter.
"""

import math

import numpy as np

from .._support.types import Floats
from .model import Noise

# Of the white noise, over the star's scatter, so that a curve with none has a best fit.
LOG_SIGMA_LIMITS = math.log(1e-5), 16.0
_NUDGE = 1e-5
_LONGEST_STEP = 1.5  # in the log of any parameter
_MOST_STEPS = 60
_SETTLED, _SETTLED_SHARE = 0.3, 2e-3  # of the log likelihood, and of its gain so far


class FitError(ArithmeticError):
    """The fit met a number that is not finite, or did not converge."""


def _log_likelihood(noise: Noise, innovation: Floats, variance: Floats) -> Floats:
    terms = noise.student.log_density(innovation / np.sqrt(variance))
    return np.asarray((terms - 0.5 * np.log(variance)).sum(axis=-1))


def log_likelihoods(noise: Noise, residual: Floats, table: Floats) -> Floats:
    """Return it, less a constant, for each row of parameters: -inf if it fails."""
    with np.errstate(all="ignore"):
        found = noise.log_likelihoods(residual, table)
    return np.where(np.isfinite(found), found, -np.inf)


def limits_of(noise: Noise) -> Floats:
    limits = [one for term in noise.terms for one in term.limits(noise.sampling)]
    return np.array([LOG_SIGMA_LIMITS, *limits]).T


def _score(
    noise: Noise, residual: Floats, at: Floats, axes: Floats
) -> tuple[float, Floats, Floats]:
    """Return the log likelihood, and its gradient and the information along some axes."""
    table = np.vstack((at, at + _NUDGE * axes))
    innovation, variance = noise.innovations(residual, table)
    inverse_error = 1 / np.sqrt(variance[0])
    z = innovation[0] * inverse_error
    weights, freedom = noise.student.weights(z), noise.student.freedom
    by_mean = (innovation[1:] - innovation[0]) * (inverse_error / _NUDGE)
    by_log_variance = (variance[1:] - variance[0]) / (_NUDGE * variance[0])
    gradient = by_log_variance @ (0.5 * (weights * z * z - 1)) - by_mean @ (weights * z)
    information = (by_mean * weights) @ by_mean.T
    information += 0.5 * freedom / (freedom + 3) * by_log_variance @ by_log_variance.T
    likelihood = float(_log_likelihood(noise, innovation[0], variance[0]))
    return likelihood, gradient, information


@np.errstate(all="ignore")
def optimised(
    noise: Noise, residual: Floats, varied: list[int] | slice = slice(None)
) -> tuple[Noise, float]:
    """Return the noise at its best parameters, or some of them, and its log likelihood."""
    low, high = limits_of(noise)
    at = np.clip(noise.parameters, low, high)
    axes = np.eye(len(at))[varied]
    best, gradient, information = _score(noise, residual, at, axes)
    first, reach = best, _LONGEST_STEP
    for _ in range(_MOST_STEPS):
        if not np.isfinite(best + gradient.sum() + information.sum()):
            break
        is_free = np.where(gradient > 0, (at < high)[varied], (at > low)[varied])
        # The damping keeps a parameter that is barely measured from running away.
        damping = np.diag(abs(gradient) / reach + 1e-6 * information.diagonal() + 0.1)
        matrix = information * np.outer(is_free, is_free) + damping
        step = np.linalg.solve(matrix, gradient * is_free)
        step *= reach / max(abs(step).max(), reach)
        if gradient @ step < _SETTLED + _SETTLED_SHARE * (best - first):
            return noise.with_parameters(at), best
        trial = np.clip(at + step @ axes, low, high)
        scored = _score(noise, residual, trial, axes)
        if scored[0] > best:
            at, (best, gradient, information) = trial, scored
            reach = min(2 * reach, _LONGEST_STEP)
        else:
            reach = 0.3 * abs(step).max()
    raise FitError
