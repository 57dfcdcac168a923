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

_IMPACTS = (np.arange(100) + 0.5)[:, None] / 100
_DARKENINGS = np.linspace(0.04, 0.96, 24)
# A disc blurs the limb as much as a box of this part of its diameter does.
_DISC = math.sqrt(3) / 2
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
    order = np.argsort(values)
    shares = (np.cumsum(weight[order]) - weight[order] / 2) / weight.sum()
    return list(map(float, np.interp([0.1587, 0.5, 0.8413], shares, values[order])))


def sizes_of(fit: Fit) -> Sizes:
    """Return the posterior medians and errors, or NaN if the depth is no part of a known light."""
    shape, level, free = fit.shape, fit.fitter.data.level, fit.model.free.tolist()
    if not (level.flux or level.magnitude):
        return Sizes()
    cosine = np.sqrt(1 - _IMPACTS**2)
    central = 1 - _DARKENINGS * (1 - cosine)  # the brightness of the chord's middle
    area = (1 - _DARKENINGS / 3) / central  # of the planet, over the central depth
    slope = np.minimum(_DISC * np.sqrt(fit.fraction * area) / cosine**2, 1)
    moves = np.array(
        [slope - shape.slope, _DARKENINGS * cosine / central - shape.roundness]
    )

    # To second order, the other parameters follow those two.
    given = [free.index(SLOPE), free.index(ROUNDNESS)]
    others = [k for k in range(len(free)) if k not in given]
    information, gradient = fit.information, fit.gradient
    matrix = information[np.ix_(others, others)]
    matrix = matrix + np.diag(1e-9 * matrix.diagonal() + 1e-12)
    follow = -np.linalg.solve(matrix, information[np.ix_(others, given)])
    curvature = (
        information[np.ix_(given, given)] + information[np.ix_(given, others)] @ follow
    )
    log_weight = np.tensordot(gradient[given] + gradient[others] @ follow, moves, 1)
    log_weight -= 0.5 * np.einsum("aij,ab,bij->ij", moves, curvature, moves)
    # Short chords are found less often (Kipping & Sandford 2016).
    log_weight += np.log(LIMB_DARKENING.density(_DARKENINGS) * np.sqrt(cosine))
    weight = np.exp(log_weight - log_weight.max())
    depth, width = (
        np.clip(
            1 + np.tensordot(follow[others.index(free.index(k))], moves, 1) / shape[k],
            0.3,
            3,
        )
        for k in (DEPTH, WIDTH)
    )
    angle = np.pi * np.minimum(shape.width * width, 0.5)
    orbit = np.hypot(_IMPACTS, cosine / np.sin(angle))
    held = np.sqrt(abs(np.linalg.inv(matrix).diagonal()))
    depth_error = min(held[others.index(free.index(DEPTH))], errors_of(fit).depth)
    found, is_likely = [], weight > 1e-4
    for values, own_error in (
        (np.sqrt(fit.fraction * depth * area), 0.5 * depth_error / shape.depth),
        (_IMPACTS + 0 * area, 0.0),
        (
            _DENSITY * orbit**3 * shape.frequency**2,
            3 * errors_of(fit).width / shape.width,
        ),
    ):
        low, middle, high = _quantiles(values[is_likely], weight[is_likely])
        found += [middle, math.hypot(0.5 * (high - low), own_error * middle)]
    sizes = Sizes(*found)
    return (
        sizes
        if fit.model.repeats
        else sizes._replace(stellar_density=math.nan, stellar_density_err=math.nan)
    )
