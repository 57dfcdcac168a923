"""A planet: one limb-darkened transit in each orbit, and no light of its own."""

import math
from collections.abc import Iterator
from typing import NamedTuple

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
_RULED_OUT = 3.0  # sigma
_MOST_STRAYS, _PAST = 2, 0.05  # and how far an edge is moved past one, in widths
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
    level = fitter.null.shape.level
    start = Shape(level, 1e-9, epoch, 1 / period, duration / period)
    start = start._replace(slope=USUAL_SLOPE, roundness=USUAL_ROUNDNESS)
    few = fitter.thinned(start)
    start, _ = (few or fitter).improve(start, DEPTH_ALONE, most_steps=2)
    if is_rough and few:
        shape, scale = few.improve(start, PLANET, limits, most_steps=2)
        return fitter.fit(shape._replace(level=level), PLANET, limits, scale, 0)
    most_steps = 2 if is_rough else MOST_STEPS
    fit = fitter.fit(start._replace(slope=0.35), PLANET, limits, None, most_steps, few)
    if fitter.n_inside(fit.shape) < limits.fewest:
        return fitter.fit(start, PLANET, limits, fit.scale, most_steps=0)
    for _ in range(0 if is_rough else _MOST_STRAYS):
        if not (moved := _past_a_stray(fitter, fit)):
            break
        other = fitter.fit(moved, PLANET, limits)
        if (
            other.log_likelihood < fit.log_likelihood + 1
            or fitter.n_inside(other.shape) < limits.fewest
        ):
            break
        fit = other
    return fit


def _past_a_stray(fitter: Fitter, fit: Fit) -> Shape | None:
    """Move an edge past the worst sample near it, if that is stuck there as an outlier."""
    shape, student = fit.shape, fitter.noise.student
    near = np.flatnonzero(shape.covers(fitter.time, 2.0))
    if fitter.noise.terms or not 0 < len(near) < _FEW_NEAR:
        return None
    z = fitter.residual(fit)[near] / np.sqrt(fitter.noise.variance[near])
    worst = int(abs(z).argmax())
    if abs(z[worst]) < student.outlier * fit.scale / student.scale:
        return None
    phase = shape.phases(fitter.time[near])[worst]
    move = abs(phase) - shape.width / 2 + math.copysign(_PAST * shape.width, z[worst])
    move = max(move, -0.5 * shape.width)
    epoch = shape.epoch + math.copysign(0.5, phase) * move * shape.period
    return shape._replace(epoch=epoch, width=shape.width + move, slope=USUAL_SLOPE)


class Companions(NamedTuple):
    """What else is in step with a planet, each as a part of its depth and an error."""

    opposite: tuple[float, float]  # an event at phase 0.5
    thirds: tuple[float, float]  # events at a third and two thirds of the cycle
    odd: tuple[float, float]  # in its own odd events
    even: tuple[float, float]


def companions_of(fitter: Fitter, fit: Fit) -> Companions:
    shape = fit.shape.without_tides()._replace(secondary=0.0)
    own, half, third = (fitter.signal(shape.at_harmonic(k)) for k in (1, 2, 3))
    odd = own * (shape.box.event(fitter.time) % 2)
    templates = np.array([half - own, third - own, odd, own - odd])
    return Companions(
        *fitter.excesses(fit, templates * (abs(templates) > 1e-6 * shape.depth))
    )


def at_fractions(
    fitter: Fitter, planet: Fit, seen: Companions, limits: Limits
) -> Iterator[Fit]:
    """Fit it at a half and a third of its period, if the events between are not ruled out."""
    shape = planet.shape
    for k, (depth, error) in (2, seen.opposite), (3, seen.thirds):
        start = shape.at_harmonic(k)
        is_allowed = start.period >= limits.periods[0] and start.width < 0.4
        if limits.multiples and is_allowed and depth + _RULED_OUT * error > 0.5:
            yield fitter.fit(start, PLANET, limits, planet.scale, most_steps=6)
