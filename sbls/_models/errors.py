"""The errors of a fit's parameters, which must hold when few samples are on its edges."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from .._kernels.shape import draws
from .._kernels.shape.model import DEPTH, EPOCH, FREQUENCY, ROUNDNESS, SLOPE, WIDTH
from .._priors.companions import PLANET
from .._priors.margins import BLUNTING
from .._support.types import Floats
from .densities import Priors
from .fitting import Fit, Limits, once_for_a_fit
from .laplace import covariance_of, snr_of
from .shape import Shape

# With fewer visits in transit, the posterior is far from normal, and is sampled.
_FEW_INSIDE = 40
_NEARLY_A_V = 0.85  # a slope
_WALKERS, _STEPS, _FIRST_STEPS, _LONGEST_STEP = 96, 60, 6, 1.5
_DRAWN = [DEPTH, EPOCH, FREQUENCY, WIDTH, SLOPE]
_SLOPES = np.linspace(0, 1, draws.N_SLOPES)
_OFFSETS = np.linspace(0, draws.FARTHEST, draws.N_OFFSETS)
# The axes of the prior, whose widths are over the fit's.
_WIDTHS, _FINE_SLOPES = np.geomspace(0.02, 50, 200), np.linspace(0, 1, 101)


class Estimate(NamedTuple):
    """A shape, and the covariance of its parameters."""

    shape: Shape
    covariance: Floats

    @property
    def errors(self) -> Shape:
        return Shape._make(np.sqrt(abs(self.covariance.diagonal())).tolist())

    @property
    def period_error(self) -> float:
        return self.errors.frequency * self.shape.period**2

    def time_error(self, cycles: float) -> float:
        """Return that of the event some cycles from the epoch."""
        slope, own = -cycles * self.shape.period**2, self.covariance
        across = own[EPOCH, FREQUENCY] + own[FREQUENCY, EPOCH]
        variance = own[EPOCH, EPOCH] + slope * (
            across + slope * own[FREQUENCY, FREQUENCY]
        )
        return math.sqrt(abs(variance))

    @property
    def best_timed(self) -> float:
        """The cycles from the epoch to where the time is independent of the period."""
        scale = self.covariance[FREQUENCY, FREQUENCY] * self.shape.period**2
        return float(self.covariance[EPOCH, FREQUENCY] / scale) if scale else 0.0


def _width_by_profile(fit: Fit) -> float:
    """Return the variance of the width that comes from not knowing the profile."""
    held = covariance_of(fit, held=(SLOPE, ROUNDNESS))
    return max(covariance_of(fit)[WIDTH, WIDTH] - held[WIDTH, WIDTH], 0.0)


@once_for_a_fit
def estimate_of(fit: Fit) -> Estimate:
    """Take the errors of times from the curvature on a slope wide enough to hold samples.

    A sharp edge has a few samples on it, or none, and noise can move it past them all.
    """
    covariance = covariance_of(fit)
    # The depth that is reported is the mean one, which the roundness hardly changes. Near a
    # V the slope is held by its limit, and not by the curvature.
    fixed = (ROUNDNESS, SLOPE) if fit.shape.slope > _NEARLY_A_V else (ROUNDNESS,)
    depth = covariance_of(fit, held=fixed)[DEPTH, DEPTH]
    covariance[DEPTH], covariance[:, DEPTH], covariance[DEPTH, DEPTH] = 0, 0, depth
    snr = max(snr_of(fit.gain), fit.shape.depth / math.sqrt(abs(depth) + 1e-300))
    slope = min(BLUNTING / min(fit.n_inside + 1, snr), 1.0)
    if slope > fit.shape.slope:
        blunt = fit.shape._replace(slope=slope)
        refitted = fit.fitter.fit(blunt, fit.model, scale=fit.scale, most_steps=0)
        times = [EPOCH, FREQUENCY, WIDTH]
        own = np.ix_(times, times)
        held = covariance_of(refitted, held=(SLOPE, ROUNDNESS))[own]
        covariance[times], covariance[:, times] = 0, 0
        covariance[own] = held
        covariance[WIDTH, WIDTH] += _width_by_profile(fit)
    if (
        spread := fit.fitter.variation.spread
    ):  # The mean ephemeris is that much less sure.
        shape, time = fit.shape, fit.fitter.time
        numbers = np.unique(shape.box.event(time[shape.covers(time)]))
        slopes = np.array([np.ones(len(numbers)), -numbers * shape.period**2])
        own = np.ix_([EPOCH, FREQUENCY], [EPOCH, FREQUENCY])
        covariance[own] += spread**2 * np.linalg.pinv(slopes @ slopes.T)
    return Estimate(fit.shape, covariance)


def errors_of(fit: Fit) -> Shape:
    return estimate_of(fit).errors


def _posterior(fit: Fit, priors: Priors) -> tuple[draws.Nearby, draws.Prior]:
    """Describe it for the drawn parameters, on the samples nearby."""
    fitter, shape = fit.fitter, fit.shape
    near = np.flatnonzero(shape.primary().covers(fitter.time, 3.0))
    one = shape.primary()._replace(depth=1.0, epoch=0.0, frequency=0.1, width=0.1)
    exposure = float(fitter.exposure.mean()) / shape.duration
    profiles = np.array(
        [one._replace(slope=x).dimming(_OFFSETS, exposure) for x in _SLOPES]
    )
    errors = fit.sigma * np.sqrt(fitter.noise.variance[near])
    response = np.broadcast_to(fitter.response, fitter.n)[near] / errors
    flat = (fit.residual + fit.signal - fit.smooth)[near] / errors
    student, widths = fitter.noise.student, shape.width * _WIDTHS
    densities = priors.of_any_companion(
        fit.fraction, shape.period, widths * shape.period
    )
    prior = draws.Prior(
        np.log(PLANET.slope.density(_FINE_SLOPES)),
        np.log(densities / widths + 1e-300),
        math.log(widths[0]),
        math.log(_WIDTHS[1] / _WIDTHS[0]),
    )
    spread = student.freedom * student.scale**2
    nearby = draws.Nearby(
        fitter.time[near], flat, response, profiles.ravel(), student.freedom, spread
    )
    return nearby, prior


@cache
def _chances() -> draws.Chances:
    """Return the same ones for every fit, with jitters of unit size."""
    rng, shape = np.random.default_rng(0), (_STEPS, _WALKERS)
    sizes = _LONGEST_STEP * 0.1 ** rng.random(shape)
    jitters = rng.normal(size=(_STEPS * _WALKERS, len(_DRAWN)))
    others = rng.integers(_WALKERS, size=(2, _STEPS * _WALKERS)).T.ravel()
    return draws.Chances(
        jitters, sizes.ravel(), others, rng.exponential(size=shape).ravel()
    )


def _walked(fit: Fit, priors: Priors, errors: Floats) -> Floats:
    """Return draws from its posterior, by differential evolution (ter Braak 2006).

    The first steps are of every size, since the posterior may be far wider than its peak.
    """
    path = np.empty((_STEPS + 1, _WALKERS, len(_DRAWN)))
    path[0] = np.array(fit.shape)[_DRAWN]
    chances = _chances()._replace(jitters=(_chances().jitters * errors).ravel())
    heights = np.empty(2 * _WALKERS)
    draws.walk(*_posterior(fit, priors), chances, _FIRST_STEPS, heights, path.ravel())
    return path[1 + 2 * _STEPS // 3 :].reshape(-1, len(_DRAWN))


def sampled(fit: Fit, priors: Priors, limits: Limits) -> Estimate:
    """Return the posterior's mean and covariance from draws, if it is far from normal."""
    estimate, own = estimate_of(fit), np.ix_(_DRAWN, _DRAWN)
    # A binary's secondary and tides would move with the primary.
    is_plain = fit.model.repeats and not fit.model.is_full
    if (
        not is_plain
        or fit.n_inside > _FEW_INSIDE
        or fit.fitter.variation.name != "steady"
    ):
        return estimate
    parameters, covariance = (
        np.array(fit.shape),
        np.diag(estimate.covariance.diagonal()),
    )
    errors = np.sqrt(covariance.diagonal())[_DRAWN]
    walked = _walked(fit, priors, errors)
    parameters[_DRAWN] = walked.mean(axis=0)
    covariance[own] = np.cov(walked.T) + 1e-6 * covariance[own]
    low, high = fit.fitter.bounds(fit.shape, fit.model, limits)
    return Estimate(Shape._make(np.clip(parameters, low, high).tolist()), covariance)
