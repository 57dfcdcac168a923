"""A planet's size and orbit, from the depth, slope and roundness of its transit.

Each impact parameter and limb darkening predicts a slope and a roundness (Seager &
Mallen-Ornelas 2003). The fit's likelihood of those weighs them, for a circular orbit.
"""

import math
from typing import NamedTuple

import numpy as np

from .._kernels.shape.model import DEPTH, ROUNDNESS, SLOPE, WIDTH
from .._priors.companions import LIMB_DARKENING
from .._support.types import Floats
from .errors import errors_of
from .fitting import Fit

# A disc blurs the limb as much as a box of this part of its diameter does.
_DISC = math.sqrt(3) / 2
# A grid, and what follows for each point of it.
_IMPACTS = np.repeat((np.arange(100) + 0.5) / 100, 24)
_DARKENINGS = np.tile(np.linspace(0.04, 0.96, 24), 100)
_COSINES = np.sqrt(1 - _IMPACTS**2)
_CENTRAL = 1 - _DARKENINGS * (1 - _COSINES)  # the brightness of the chord's middle
_AREAS = (1 - _DARKENINGS / 3) / _CENTRAL  # of the planet, over the central depth
_SLOPES = _DISC * np.sqrt(_AREAS) / _COSINES**2  # over the root of that depth
_ROUNDNESSES = _DARKENINGS * _COSINES / _CENTRAL
# Short chords are found less often (Kipping & Sandford 2016).
_LOG_PRIOR = np.log(LIMB_DARKENING.density(_DARKENINGS) * np.sqrt(_COSINES))
_NEGLIGIBLE = math.log(1e-4)  # of the highest weight
_SHARES = np.array([0.1587, 0.5, 0.8413])
# In g/cm3: a star's density at a period of a day, over the cube of its orbit in radii.
_DENSITY = 0.01892


class Sizes(NamedTuple):
    radius_ratio: float = math.nan
    radius_ratio_err: float = math.nan
    impact: float = math.nan
    impact_err: float = math.nan
    stellar_density: float = math.nan
    stellar_density_err: float = math.nan


def _quantiles(values: Floats, weight: Floats) -> list[float]:
    """Return the median, and one sigma below and above it."""
    weight = weight[order := values.argsort()]
    totals = weight.cumsum()
    marks = _SHARES * totals[-1]
    return list(np.interp(marks, totals - weight / 2, values[order]).tolist())


def sizes_of(fit: Fit) -> Sizes:
    """Return the posterior medians and errors, or NaN if the depth is no part of a known light."""
    shape, level, free = fit.shape, fit.fitter.data.level, fit.model.free.tolist()
    if not (level.flux or level.magnitude):
        return Sizes()
    slope = np.minimum(math.sqrt(fit.fraction) * _SLOPES, 1)
    moves = np.array([slope - shape.slope, _ROUNDNESSES - shape.roundness])

    # To second order, the other parameters follow those two.
    others = [k for k in free if k not in (SLOPE, ROUNDNESS)]
    order = [free.index(k) for k in (SLOPE, ROUNDNESS, *others)]
    information, gradient = fit.information[order][:, order], fit.gradient[order]
    matrix = information[2:, 2:]
    covariance = np.linalg.inv(matrix + np.diag(1e-9 * matrix.diagonal() + 1e-12))
    follow = -covariance @ information[2:, :2]
    curvature = information[:2, :2] + information[:2, 2:] @ follow
    slopes = (gradient[:2] + gradient[2:] @ follow)[:, None] - 0.5 * curvature @ moves
    log_weight = (slopes * moves).sum(axis=0) + _LOG_PRIOR
    log_weight -= log_weight.max()
    likely = (log_weight > _NEGLIGIBLE).nonzero()[0]
    weight, moves, impact = (
        np.exp(log_weight[likely]),
        moves[:, likely],
        _IMPACTS[likely],
    )
    depth, width = (
        (1 + follow[others.index(k)] @ moves / shape[k]).clip(0.3, 3)
        for k in (DEPTH, WIDTH)
    )
    angle = np.pi * np.minimum(shape.width * width, 0.5)
    orbit = np.sqrt(impact**2 + (_COSINES[likely] / np.sin(angle)) ** 2)
    held = math.sqrt(abs(covariance.diagonal()[others.index(DEPTH)]))
    depth_error, found = min(held, errors_of(fit).depth), []
    for values, own_error in (
        (
            np.sqrt(fit.fraction * depth * _AREAS[likely]),
            0.5 * depth_error / shape.depth,
        ),
        (impact, 0.0),
        (
            _DENSITY * orbit * orbit * orbit * shape.frequency**2,
            3 * errors_of(fit).width / shape.width,
        ),
    ):
        low, middle, high = _quantiles(values, weight)
        found += [middle, math.hypot(0.5 * (high - low), own_error * middle)]
    sizes = Sizes(*found)
    return (
        sizes
        if fit.model.repeats
        else sizes._replace(stellar_density=math.nan, stellar_density_err=math.nan)
    )
