"""A planet: one limb-darkened transit in each orbit, and no light of its own."""

import math
from collections.abc import Iterator

import numpy as np

from .. import _effort as effort
from .._kernels.shape.model import DEPTH, EPOCH, FREQUENCY, ROUNDNESS, SLOPE, WIDTH
from .._noise.data import Data
from .._priors import companions as prior
from .._samples.curve import median
from .._spectrum.box import Box
from .densities import Priors
from .events import events_of
from .fitting import DEPTH_ALONE, MOST_STEPS, Fit, Fitter, Limits, Model, once_for_a_fit
from .laplace import log_orbit_prior, log_profile_prior
from .peak import Peak
from .shape import Shape

USUAL_SLOPE, USUAL_ROUNDNESS = 0.15, 0.5
_RULED_OUT = 3.0  # sigma
_PRIMES = 2, 3, 5, 7
_STILL_LIKELY = 8.0  # a loss of log likelihood, with which a period is divided further
_MOST_STRAYS, _PAST = 2, 0.05  # and how far an edge is moved past one, in widths
_STRETCHES, _NEARLY = (
    (2.3, 3.5, 5.0),
    0.75,
)  # and the part of a fit's SNR that one must have
_BRIEF = 0.1  # of a cycle: a wider box is the minimum of a wave
_FEW_NEAR = 60  # samples, among which one matters


def _log_prior(shape: Shape, errors: Shape, data: Data, priors: Priors) -> float:
    profile = log_profile_prior(prior.PLANET, shape, errors, data, priors)
    return profile + log_orbit_prior(prior.PLANET, shape, priors)


PLANET = Model(
    "planet",
    (DEPTH, EPOCH, FREQUENCY, WIDTH, SLOPE, ROUNDNESS),
    _log_prior,
    ((SLOPE, USUAL_SLOPE, 0.2), (ROUNDNESS, USUAL_ROUNDNESS, 0.2)),
)


def start_at(box: Box, level: float) -> Shape:
    """Return a usual transit of no depth."""
    shape = Shape(level, 1e-9, box.epoch, 1 / box.period, box.duration / box.period)
    return shape._replace(slope=USUAL_SLOPE, roundness=USUAL_ROUNDNESS)


def _on_its_samples(start: Shape, fitter: Fitter) -> Shape:
    """Centre a box on its samples, at their depth, lest a robust fit take them for outliers."""
    offsets, half = start.box.offset(fitter.time), start.duration / 2
    is_inside = abs(offsets) < half
    if not is_inside.any():
        return start
    inside, outside = offsets[is_inside], offsets[~is_inside]
    earliest = outside[outside < 0].max(initial=-np.inf) + half
    latest = outside[outside > 0].min(initial=np.inf) - half
    shift = min(max(0.5 * (inside.min() + inside.max()), earliest), latest)
    depth = max(median(fitter.dimming[is_inside]) - start.level, start.depth)
    return start._replace(epoch=start.epoch + shift, depth=depth)


def fit_at(fitter: Fitter, box: Box, limits: Limits, is_rough: bool = False) -> Fit:
    """Fit a planet near a box. Every other model starts from this fit."""
    period, duration, epoch = box
    # From the middle, the epoch and the period are nearly independent.
    epoch += period * round((fitter.time[fitter.n // 2] - epoch) / period)
    level = fitter.null.shape.level
    start = start_at(Box(period, duration, epoch), level)
    if not fitter.noise.terms and start.width < _BRIEF:
        start = _on_its_samples(start, fitter)
    few = fitter.thinned(start)
    start, _ = (few or fitter).improve(start, DEPTH_ALONE, most_steps=2)
    if is_rough and few:
        shape, scale = few.improve(start, PLANET, limits, most_steps=2)
        return fitter.fit(shape._replace(level=level), PLANET, limits, scale, 0)
    most_steps = 2 if is_rough else MOST_STEPS
    fit = fitter.fit(start._replace(slope=0.35), PLANET, limits, None, most_steps, few)
    if fit.n_inside < limits.fewest:
        return fitter.fit(start, PLANET, limits, fit.scale, most_steps=0)
    for _ in range(0 if is_rough else _MOST_STRAYS):
        if not (moved := _past_a_stray(fit)):
            break
        other = fitter.fit(moved, PLANET, limits)
        if (
            other.log_likelihood < fit.log_likelihood + 1
            or other.n_inside < limits.fewest
        ):
            break
        fit = other
    return fit


def _past_a_stray(fit: Fit) -> Shape | None:
    """Move an edge past the worst sample near it, if that is stuck there as an outlier."""
    fitter, shape = fit.fitter, fit.shape
    if fitter.noise.terms:
        return None
    if not 0 < len(near := shape.covers(fitter.time, 2.0).nonzero()[0]) < _FEW_NEAR:
        return None
    z = fit.residual[near] / np.sqrt(fitter.noise.variance[near])
    worst = int(abs(z).argmax())
    if abs(z[worst]) < fitter.noise.student.outlier * fit.sigma:
        return None
    phase = shape.phases(fitter.time[near])[worst]
    move = abs(phase) - shape.width / 2 + math.copysign(_PAST * shape.width, z[worst])
    move = max(move, -0.5 * shape.width)
    epoch = shape.epoch + math.copysign(0.5, phase) * move * shape.period
    return shape._replace(epoch=epoch, width=shape.width + move, slope=USUAL_SLOPE)


def _events_between(fit: Fit, divisors: list[int]) -> dict[int, tuple[float, float]]:
    """Return the depth and error of the events that each fraction of the period would add.

    They are parts of the primary's depth.
    """
    shape = fit.shape.primary()
    own, *others = (fit.fitter.signal(shape.at_harmonic(k)) for k in (1, *divisors))
    templates = np.array(others) - own
    found = fit.excesses(templates * (abs(templates) > 1e-6 * shape.depth))
    return dict(zip(divisors, found, strict=True))


@once_for_a_fit
def opposite_events(fit: Fit) -> tuple[float, float]:
    """Return the depth at phase 0.5 and its error, as parts of the primary's depth."""
    return _events_between(fit, [2])[2]


def _longer(fit: Fit, limits: Limits) -> Iterator[Fit]:
    """Red noise can take the middle of a long transit, and leave a brief dip at an edge."""
    shape = fit.shape
    starts = [
        shape._replace(
            width=shape.width * factor,
            epoch=shape.epoch + 0.5 * side * (factor - 1) * shape.duration,
        )
        for factor in _STRETCHES
        for side in (-1, 0, 1)
        if shape.width * factor < 0.15
    ]
    templates = np.array([fit.fitter.signal(one) for one in (shape, *starts)])
    own, *snrs = (size / error for size, error in fit.fitter.null.excesses(templates))
    if snrs and max(snrs) > _NEARLY * own:
        yield fit.fitter.fit(starts[int(np.argmax(snrs))], PLANET, limits, fit.scale)


def _sparser(fit: Fit, limits: Limits) -> Iterator[Fit]:
    """Fit it at a multiple of its period, if every so-manieth event holds more than all."""
    events, shape = events_of(fit), fit.shape
    weight = events.depth_error**-2
    best, start = (weight @ events.depth) ** 2 / (weight.sum() + 1e-300), None
    for k in (k for k in _PRIMES if k * shape.period < limits.periods[1]):
        signal, total = (
            np.bincount(events.number % k, weight * x, k) for x in (events.depth, 1)
        )
        squares = np.maximum(signal, 0) ** 2 / (total + 1e-300)
        if squares.max() > best + _RULED_OUT**2:
            first = int(squares.argmax())
            best, start = (
                squares[first],
                shape.at_harmonic(1 / k)._replace(
                    epoch=shape.epoch + first * shape.period,
                    depth=shape.depth * signal[first] / total[first],
                ),
            )
    if start:
        yield fit.fitter.fit(start, PLANET, limits)


def fits(peak: Peak) -> Iterator[Fit]:
    """Fit it longer, sparser, and at each fraction of its period that is not ruled out."""
    limits, first = peak.limits, peak.planet
    if peak.is_leading and peak.fitter.noise.terms and not peak.is_strong:
        yield from _longer(first, limits)
    if peak.is_leading and peak.is_clear:
        yield from _sparser(first, limits)
    if not (peak.is_leading and peak.is_strong):
        return
    pending, tried = [(1, first)], set[int]()
    while pending and len(tried) < effort.FRACTIONS:
        divisor, parent = pending.pop(0)
        primes = [k for k in _PRIMES if k == 2 or k * parent.shape.width < 0.4]
        for k, (depth, error) in _events_between(parent, primes).items():
            start = parent.shape.at_harmonic(k)
            is_allowed = start.period >= limits.periods[0] and start.width < 0.4
            if (
                is_allowed
                and depth + _RULED_OUT * error > 0.5
                and k * divisor not in tried
            ):
                tried.add(k * divisor)
                yield (fit := peak.fitter.fit(start, PLANET, limits, parent.scale, 6))
                if fit.log_likelihood > first.log_likelihood - _STILL_LIKELY:
                    pending.append((k * divisor, fit))
