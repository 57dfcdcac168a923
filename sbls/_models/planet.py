"""A planet: one limb-darkened transit in each orbit, and no light of its own."""

from collections.abc import Iterator

import numpy as np

from .._kernels.shape.model import DEPTH, EPOCH, FREQUENCY, ROUNDNESS, SLOPE, WIDTH
from .._noise.data import Data
from .._spectrum.box import Box
from . import priors as prior
from .fitting import DEPTH_ALONE, MOST_STEPS, Fit, Fitter, Limits, Model
from .laplace import log_orbit_prior, log_profile_prior
from .priors import Priors
from .shape import Shape

USUAL_SLOPE, USUAL_ROUNDNESS = 0.15, 0.5
_FRACTIONS = 2, 3
_FEW_NEAR = 60  # samples, among which one matters


def _log_prior(shape: Shape, errors: Shape, data: Data, priors: Priors) -> float:
    profile = log_profile_prior(prior.PLANET, shape, errors, data.fraction(shape.depth))
    return profile + log_orbit_prior(prior.PLANET, shape, priors)


PLANET = Model(
    "planet",
    (DEPTH, EPOCH, FREQUENCY, WIDTH, SLOPE, ROUNDNESS),
    _log_prior,
    ((SLOPE, USUAL_SLOPE, 0.2), (ROUNDNESS, USUAL_ROUNDNESS, 0.2)),
)


def fit_at(fitter: Fitter, box: Box, limits: Limits, is_rough: bool = False) -> Fit:
    """Fit a planet near a box. Every other model starts from this fit."""
    period, duration, epoch = box
    # From the middle, the epoch and the period are nearly independent.
    epoch += period * round((fitter.time[fitter.n // 2] - epoch) / period)
    start = Shape(fitter.null.shape.level, 1e-9, epoch, 1 / period, duration / period)
    start = start._replace(slope=USUAL_SLOPE, roundness=USUAL_ROUNDNESS)
    start, _ = fitter.improve(start, DEPTH_ALONE, most_steps=2)
    most_steps = 2 if is_rough else MOST_STEPS
    fit = fitter.fit(start._replace(slope=0.35), PLANET, limits, None, most_steps)
    if fitter.n_inside(fit.shape) < limits.fewest:
        return fitter.fit(start, PLANET, limits, fit.scale, most_steps=0)
    return fit


def has_a_stray(fitter: Fitter, fit: Fit) -> bool:
    """Tell whether an edge may be stuck on the wrong side of a sample, as an outlier."""
    if fitter.noise.terms:
        return False
    near, student = fit.shape.covers(fitter.time, 2.0), fitter.noise.student
    z = fitter.residual(fit)[near] / np.sqrt(fitter.noise.variance[near])
    limit = student.outlier * fit.scale / student.scale
    return len(z) < _FEW_NEAR and bool(np.any(abs(z) > limit))


def at_fractions(fitter: Fitter, planet: Fit, limits: Limits) -> Iterator[Fit]:
    """Fit it at a half and a third of its period, in case events hide in the gaps."""
    shape = planet.shape
    for k in _FRACTIONS if limits.multiples else ():
        start = shape._replace(frequency=k * shape.frequency, width=k * shape.width)
        if start.period >= limits.periods[0] and start.width < 0.4:
            yield fitter.fit(start, PLANET, limits, planet.scale, most_steps=6)
