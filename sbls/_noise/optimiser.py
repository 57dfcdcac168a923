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


def log_likelihoods(noise: Noise, residual: Floats, table: Floats) -> Floats:
    """Return it, less a constant, for each row of parameters: -inf if it fails."""
    found = noise.log_likelihoods(residual, table)
    return np.where(np.isfinite(found), found, -np.inf)


def limits_of(noise: Noise) -> Floats:
    limits = [one for term in noise.terms for one in term.limits(noise.sampling)]
    return np.array([LOG_SIGMA_LIMITS, *limits]).T


def _score(
    noise: Noise, residual: Floats, at: Floats, nudges: Floats
) -> tuple[float, Floats, Floats]:
    """Return the log likelihood, and its gradient and the information along some axes.

    ``nudges`` has a row of zeros, and then one for each axis.
    """
    likelihood, gradient, information = noise.scored(residual, at + nudges)
    return likelihood, gradient / _NUDGE, information / _NUDGE**2


@np.errstate(all="ignore")
def optimised(
    noise: Noise, residual: Floats, varied: list[int] | slice = slice(None)
) -> tuple[Noise, float]:
    """Return the noise at its best parameters, or some of them, and its log likelihood."""
    low, high = limits_of(noise)
    at = np.clip(noise.parameters, low, high)
    axes = np.eye(len(at))[varied]
    nudges = _NUDGE * np.vstack((np.zeros(len(at)), axes))
    best, gradient, information = _score(noise, residual, at, nudges)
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
        scored = _score(noise, residual, trial, nudges)
        if scored[0] > best:
            at, (best, gradient, information) = trial, scored
            reach = min(2 * reach, _LONGEST_STEP)
        else:
            reach = 0.3 * abs(step).max()
    raise FitError
