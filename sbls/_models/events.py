"""Measure each event of a fit by itself, and how far the events differ."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._noise.sampling import starts_of
from .._priors.noise import MISFIT
from .._samples.curve import median
from .._support.mixtures import log_sum
from .._support.types import Floats
from .fitting import Fit, once_for_a_fit
from .shape import Shape

_NUDGE = 0.1  # of a duration, over which the change with the time is taken
# The fewest samples in a usual event. With fewer, its own depth would only fit the noise.
_FEWEST_POINTS = 3
_FINEST_TIME = 0.01  # of a duration: spots move a transit as much


class Events(NamedTuple):
    """A row for each event that has samples."""

    number: NDArray[np.int64]  # of cycles from the epoch
    middle: NDArray[np.intp]  # the place of a sample in it
    depth: Floats  # over that of the shape
    depth_error: Floats
    delay: Floats  # from the ephemeris, in days
    delay_error: Floats
    n_points: Floats

    @property
    def are_resolved(self) -> bool:
        """Whether there are several, each with enough samples to be told from the others."""
        return len(self.number) > 1 and median(self.n_points) >= _FEWEST_POINTS

    @property
    def shares(self) -> Floats:
        """Each one's part of the squared signal-to-noise ratio."""
        squares = (np.maximum(self.depth, 0) / self.depth_error) ** 2
        return squares / (squares.sum() or 1.0)


@once_for_a_fit
def events_of(fit: Fit) -> Events:
    """Measure each primary eclipse."""
    return events_like(fit, fit.shape)


def _of_samples(values: Floats | float, places: NDArray[np.intp]) -> Floats | float:
    return values[places] if isinstance(values, np.ndarray) else values


def events_like(fit: Fit, shape: Shape) -> Events:
    """Measure each event of a shape that is part of a fit, to first order about it."""
    fitter = fit.fitter
    noise, variation, shape = fitter.noise, fitter.variation, shape.primary()
    nudge = _NUDGE * shape.duration
    template, early, late = (
        fitter.band_signal(shape._replace(epoch=shape.epoch + shift))
        for shift in (0, -nudge, nudge)
    )
    near = np.flatnonzero(early + late > 0)
    numbers = shape.box.event(fitter.time[near])
    firsts = starts_of(numbers)[: len(near)]
    starts, stops = near[firsts], near[np.append(firsts[1:], 0)[: len(near)] - 1] + 1
    # No residual that a change of the event could explain is an outlier.
    in_sigmas = shape.depth / math.exp(noise.log_sigma)
    run = noise.filtered(
        fit.residual, max(noise.student.outlier * fit.sigma, in_sigmas)
    )
    columns = np.array([template, variation.depth * (late - early) / (2 * nudge)])
    information = noise.information(run, columns, starts, stops) + 1e-30
    sums = np.add.reduceat(columns[:, near] * noise.solve(run)[near], firsts, axis=1)
    depth, delay = sums / information
    depth_error, delay_error = fit.sigma / np.sqrt(information)
    is_inside = shape.covers(fitter.time[near])
    middle = (starts + stops - 1) // 2
    events = Events(
        numbers[firsts],
        middle,
        depth + _of_samples(variation.depth, middle),
        np.hypot(depth_error, 0.5 * MISFIT),
        delay.clip(-shape.duration, shape.duration)
        + _of_samples(variation.delay, middle),
        np.hypot(delay_error, _FINEST_TIME * shape.duration),
        np.add.reduceat(is_inside * fitter.data.counts[near], firsts),
    )
    is_seen = events.n_points > 0
    return Events._make(column[is_seen] for column in events)


def weighted_samples(fit: Fit) -> tuple[Floats, Floats]:
    """Return the inverse covariance times the samples, and their weights in one event."""
    noise, run = fit.tamed  # What the fit explains is no outlier.
    z = noise.solve(run) * fit.sigma + noise.solve(noise.filtered(fit.signal, np.inf))
    # Correlated noise leaves the same part of the information in every event.
    weight = 1 / fit.fitter.noise.variance
    _, (information,) = noise.multiples(run, fit.signal[None], rounds=1)
    return z, weight * min(information / (fit.signal**2 @ weight + 1e-300), 1.0)


def gains_in_time(
    fit: Fit, shape: Shape, z: Floats, weight: Floats, cell: float
) -> Floats:
    """Return the log likelihood ratio of one such event at the middle of each cell."""
    fitter, reach = fit.fitter, round(shape.duration / cell)
    offsets = shape.epoch + cell * np.arange(-reach, reach + 1)
    template = shape.dimming(offsets, float(fitter.exposure.mean()))
    places = (fitter.time / cell).astype(np.intp)
    signal, information = (
        np.convolve(np.bincount(places, terms), profile)[reach:-reach]
        for terms, profile in (
            (z * fitter.response, template),
            (weight * fitter.response**2, template**2),
        )
    )
    return (signal - 0.5 * information) / fit.sigma**2


class Scatter(NamedTuple):
    """Values that are drawn from one distribution, and then measured with errors."""

    log_bayes_factor: float  # against no scatter
    spread: float  # the likeliest
    trend: Floats  # their mean, or their line
    values: Floats  # the most probable
    log_prior: float  # of the part of the prior that fits, beyond the trend


def scatter_of(
    values: Floats, errors: Floats, spreads: Floats, along: Floats | None = None
) -> Scatter:
    """Weigh some equally likely spreads about a mean, or about a line along some places."""
    weight = 1 / (errors**2 + np.append(0, spreads)[:, None] ** 2)
    total = weight.sum(axis=1, keepdims=True)
    trends = (weight @ values)[:, None] / total + 0 * values
    volume = np.log(total[:, 0])
    if along is not None:
        # About its weighted mean, the slope is independent of the mean.
        along = along - (weight @ along)[:, None] / total
        leverage = (weight * along * along).sum(axis=1) + 1e-300
        trends += along * ((weight * along) @ values / leverage)[:, None]
        volume += np.log(leverage)
    misfit = (weight * (values - trends) ** 2 - np.log(weight)).sum(axis=1)
    evidences = -0.5 * (misfit + volume)
    factors = evidences[1:] - evidences[0]
    best, factor = int(factors.argmax()), log_sum(factors) - math.log(len(factors))
    spread, trend = spreads[best], trends[best + 1]
    likeliest = trend + (values - trend) * spread**2 / (errors**2 + spread**2)
    gain = 0.5 * ((values - trends[0]) ** 2 - (values - likeliest) ** 2) @ errors**-2
    return Scatter(factor, float(spread), trend, likeliest, factor - float(gain))


def odd_against_even(events: Events) -> float:
    """Return their difference in sigma, allowing for the scatter from event to event."""
    is_odd = events.number % 2
    if len(set(is_odd.tolist())) < 2:
        return math.nan
    extra, freedom = 0.0, len(is_odd) - 2
    for _ in range(2):  # The estimate of DerSimonian & Laird (1986), and then its use.
        weight = 1 / (events.depth_error**2 + extra)
        totals = np.bincount(is_odd, weight)
        means = np.bincount(is_odd, weight * events.depth) / totals
        excess = weight @ (events.depth - means[is_odd]) ** 2 - freedom
        room = (totals - np.bincount(is_odd, weight**2) / totals).sum()
        extra = max(excess / room, 0) if freedom and room > 0 else 0.0
    return float(abs(means[1] - means[0]) / math.sqrt((1 / totals).sum()))
