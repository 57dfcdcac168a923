"""Find the likeliest parameters of a noise model, by Fisher scoring.

Each step costs one run of the filter for each parameter.
"""

import math

import numpy as np

from .._kernels.likelihood.scoring import NUDGE, Axes, damped_step
from .._support.types import Floats
from .comparing import Comparison
from .model import Noise

# Of the white noise, over the star's scatter, so that a curve with none has a best fit.
LOG_SIGMA_LIMITS = math.log(1e-5), 16.0
_LONGEST_STEP = 1.5  # in the log of any parameter
_MOST_STEPS = 60
_SETTLED, _SETTLED_SHARE = 0.3, 2e-3  # of the log likelihood, and of its gain so far


class FitError(ArithmeticError):
    """The fit met a number that is not finite, or did not converge."""


def limits_of(noise: Noise) -> Floats:
    limits = [one for term in noise.terms for one in term.limits(noise.sampling)]
    return np.array([LOG_SIGMA_LIMITS, *limits]).T


@np.errstate(all="ignore")
def optimised(
    noise: Noise, residual: Floats, varied: list[int] | slice = slice(None)
) -> tuple[Noise, float]:
    """Return the noise at its best parameters, or some of them, and its log likelihood."""
    (low, high), places, at = limits_of(noise), noise.places, noise.model.copy()
    at[places] = np.minimum(np.maximum(at[places], low), high)
    axes = Axes(places[varied], low[varied].copy(), high[varied].copy())
    n, comparison = len(axes.place), Comparison(noise, residual)
    nudges, matrix = np.zeros((n + 1, len(at))), np.empty(n * n + n)
    nudges[np.arange(1, n + 1), axes.place] = NUDGE
    best, products = comparison.scored(at + nudges)
    first, reach = best, _LONGEST_STEP
    for _ in range(_MOST_STEPS):
        if not math.isfinite(best + products.trace()):
            break
        trial = at.copy()
        promised, length = damped_step(products.ravel(), axes, reach, matrix, trial)
        if promised < _SETTLED + _SETTLED_SHARE * (best - first):
            return noise.with_parameters(at[places]), best
        scored = comparison.scored(trial + nudges, best)
        if scored[0] > best:
            at, (best, products) = trial, scored
            reach = min(2 * reach, _LONGEST_STEP)
        else:
            reach = 0.3 * length
    raise FitError
