"""The errors of a fit's parameters, which must hold when few samples are on its edges."""

import math
from collections.abc import Callable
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
        slopes = np.array([1, -cycles * self.shape.period**2])
        own = self.covariance[np.ix_([EPOCH, FREQUENCY], [EPOCH, FREQUENCY])]
        return math.sqrt(abs(slopes @ own @ slopes))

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
    slope = min(BLUNTING / min(fit.n_inside + 1, snr_of(fit.gain)), 1.0)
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


def _log_posterior(fit: Fit, priors: Priors) -> Callable[[Floats], Floats]:
    """Return it for rows of the drawn parameters, on the samples nearby."""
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

    def at(rows: Floats) -> Floats:
        found = np.empty(len(rows))
        draws.log_posteriors(nearby, prior, rows.ravel(), found)
        return found

    return at


def _walked(
    log_posterior: Callable[[Floats], Floats], start: Floats, errors: Floats
) -> Floats:
    """Return draws from a posterior, by differential evolution (ter Braak 2006).

    The first steps are of every size, since the posterior may be far wider than its peak.
    """
    rng = np.random.default_rng(0)
    walkers = np.tile(start, (_WALKERS, 1))
    height, kept = log_posterior(walkers), []
    sizes = _LONGEST_STEP * 0.1 ** rng.random((_STEPS, _WALKERS, 1))
    jitters = errors * rng.normal(size=(_STEPS, *walkers.shape))
    others = rng.integers(_WALKERS, size=(2, _STEPS, _WALKERS))
    allowances = rng.exponential(size=(_STEPS, _WALKERS))
    for turn, steps in enumerate(jitters):
        if turn >= _FIRST_STEPS:
            one, other = walkers.take(others[:, turn], axis=0)
            steps = 1e-3 * steps + (one - other)
        moved = walkers + sizes[turn] * steps
        there = log_posterior(moved)
        is_taken = there + allowances[turn] > height
        walkers = np.where(is_taken[:, None], moved, walkers)
        height = np.where(is_taken, there, height)
        kept.append(walkers)
    return np.concatenate(kept[2 * _STEPS // 3 :])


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
    walked = _walked(_log_posterior(fit, priors), parameters[_DRAWN], errors)
    parameters[_DRAWN] = walked.mean(axis=0)
    covariance[own] = np.cov(walked.T) + 1e-6 * covariance[own]
    low, high = fit.fitter.bounds(fit.shape, fit.model, limits)
    return Estimate(Shape._make(np.clip(parameters, low, high).tolist()), covariance)
