"""A planet whose transits come early or late, because another pulls on it.

A search for a strict period then finds a smeared transit, or the few that happen to line
up at a multiple of the period. So each fraction of that period is tried too.
"""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from .. import _effort as effort
from .._priors.companions import SPREADS_OF_TIMES, WANDERING_SHARE
from .._support.types import Floats
from .events import Scatter, events_of, gains_in_time, scatter_of, weighted_samples
from .fitting import Fit, Limits, Variation
from .peak import Peak
from .shape import Shape

_MOST_CELLS = 1 << 17
_CELLS_PER_DURATION, _REACH = 10, 2.5  # and the durations by which an event may move
# Parts of a fit's duration, since one of smeared transits is too long.
_NARROWINGS = 1.0, 0.6, 0.4
_FEWEST_EVENTS = 3

# The cells by which an event may move, and their prior for each of the wider spreads.
_FARTHEST = int(_REACH * _CELLS_PER_DURATION)
_STEPS = np.arange(-_FARTHEST, _FARTHEST + 1)
_LOG_PRIORS = (
    -0.5 * (_STEPS / _CELLS_PER_DURATION / np.array(SPREADS_OF_TIMES)[2:, None]) ** 2
)
_LOG_PRIORS -= np.logaddexp.reduce(_LOG_PRIORS, axis=1, keepdims=True)


class _Alignment(NamedTuple):
    log_bayes_factor: float  # against noise, for a given depth and ephemeris
    shape: Shape
    delays: Floats  # of each event, from the first of them
    first: int


def scatter_of_times(fit: Fit) -> Scatter:
    events, spreads = events_of(fit), fit.shape.duration * np.array(SPREADS_OF_TIMES)
    # The exposure is a guess from the cadence. If it is brief, an edge is anywhere in a step.
    error = np.hypot(events.delay_error, fit.fitter.exposure.mean() / math.sqrt(24))
    return scatter_of(events.delay, error, spreads, events.number.astype(float))


def _aligned(
    windows: Floats, shape: Shape, cell: float, least: float
) -> list[_Alignment]:
    """Sum over each event's delay for the likeliest spread, unless that cannot reach some value.

    ``windows`` has a row for each cell, of the gains within reach of it.
    """
    first = math.ceil(-shape.epoch * shape.frequency)
    numbers = np.arange(
        first, ((len(windows) - 1) * cell - shape.epoch) * shape.frequency
    )
    expected = shape.epoch + numbers * shape.period
    middles = (expected / cell).astype(np.intp)
    if (found := windows[middles]).max(axis=1).sum() <= least:
        return []
    posterior = found + _LOG_PRIORS[:, None]
    top = posterior.max(axis=2)
    totals = (top + np.log(np.exp(posterior - top[..., None]).sum(axis=2))).sum(axis=1)
    best = int(totals.argmax())
    delays = (middles + _STEPS[posterior[best].argmax(axis=1)] + 0.5) * cell
    return [_Alignment(float(totals[best]), shape, delays - expected, first)]


def _best_alignment(fit: Fit, limits: Limits) -> _Alignment | None:
    """Search for events that move by much of a duration, if they beat a strict period."""
    fitter, span = fit.fitter, fit.fitter.data.sampling.span
    if span * _CELLS_PER_DURATION > _MOST_CELLS * _NARROWINGS[-1] * fit.shape.duration:
        return None
    z, weight = weighted_samples(fit)
    options, strict = [], 0.0
    flat = (fit.residual - fit.smooth + fit.signal)[fit.shape.covers(fitter.time)]
    for narrowing in _NARROWINGS:
        # A robust fit may have taken the smeared transits for outliers, but their mean holds.
        depth = max(fit.shape.depth, float(flat.mean()) * (narrowing < 1)) / narrowing
        shape = fit.shape._replace(width=fit.shape.width * narrowing, depth=depth)
        cell = shape.duration / _CELLS_PER_DURATION
        gains = gains_in_time(fit, shape, z, weight, cell)
        if narrowing == 1:
            times = shape.epoch + shape.period * events_of(fit).number
            strict = np.interp(times / cell - 0.5, np.arange(len(gains)), gains).sum()
        beyond = np.zeros(_FARTHEST)
        windows = sliding_window_view(
            np.concatenate((beyond, gains, beyond, [0])), len(_STEPS)
        )
        for k in range(1, effort.WANDERING_FRACTIONS + 1):
            one = shape.at_harmonic(k)
            is_apart = (
                one.width * (2 * _REACH + 1) < 1 and one.period > limits.periods[0]
            )
            if (
                is_apart
                and _FEWEST_EVENTS <= span * one.frequency < effort.WANDERING_EVENTS
            ):
                options += _aligned(windows, one, cell, strict + 1)
    best = max(options, key=lambda one: one.log_bayes_factor, default=None)
    return best if best and best.log_bayes_factor > strict + 1 else None


def _with_delays(
    fit: Fit,
    shape: Shape,
    numbers: Floats,
    delays: Floats,
    limits: Limits,
    **more: Any,
) -> Fit:
    steady = fit.fitter.steady
    delay = np.interp(shape.box.event(steady.time), numbers, delays)
    varied = steady.under(Variation("wandering", 1.0, delay, **more))
    return varied.fit(shape, fit.model, limits)


def _refined(fit: Fit, limits: Limits) -> Fit | None:
    """Measure each time again, and move the ephemeris onto their line."""
    events, shape = events_of(fit), fit.shape
    if len(events.number) < _FEWEST_EVENTS or not events.are_resolved:
        return None
    scatter = scatter_of_times(fit)
    if scatter.log_bayes_factor < 1:
        return None
    drift, offset = np.polyfit(events.number, scatter.trend, 1)
    line = shape._replace(
        epoch=shape.epoch + offset, frequency=1 / (shape.period + drift)
    )
    return _with_delays(
        fit,
        line,
        events.number.astype(float),
        scatter.values - scatter.trend,
        limits,
        log_prior=math.log(WANDERING_SHARE) + scatter.log_prior,
        spread=scatter.spread,
    )


def fits(peak: Peak) -> Iterator[Fit]:
    """Fit a planet with a time for each transit, if the times hint at that."""
    fit, limits = peak.planet, peak.limits
    if not (peak.may_vary and events_of(fit).are_resolved):
        return
    if rough := _best_alignment(fit, limits):
        numbers = rough.first + np.arange(len(rough.delays), dtype=float)
        fit = _with_delays(fit, rough.shape, numbers, rough.delays, limits)
    if once := _refined(fit, limits):
        yield _refined(once, limits) or once
