"""The other periods at which a fit's strongest event would repeat about as well.

A few events, or a cluster of them and some far away, do not tell how many cycles a gap holds.
"""

import math
from dataclasses import replace

import numpy as np

from .. import _effort as effort
from .._kernels.shape.lone import repeat_gains
from .events import events_of, gains_in_time, weighted_samples
from .fitting import Fit, Limits
from .planet import PLANET

_FEW_EVENTS = 4
# Of the signal, within a quarter of the baseline or beside a gap as long.
_CLUSTERED = 0.8
_CELLS_PER_DURATION, _MOST_CELLS = 6, 1 << 21
_NEIGHBOURS = 20  # counts of cycles, on either side
_LEAST_GAIN = 5.0  # of the repeats
_SLACK, _ROUNDING = 10.0, 0.15  # a loss of gain, and the part that cells may cost


def _range(fit: Fit, limits: Limits) -> tuple[float, float] | None:
    """Return the periods to try, if the events leave room for any."""
    events, span = events_of(fit), fit.fitter.data.sampling.span
    shortest, longest = limits.periods
    if len(events.number) <= _FEW_EVENTS:
        # The aliases of a few sparse samples are the periodogram's own peaks.
        is_seen_whole = fit.fitter.data.sampling.is_continuous[events.middle].any()
        return (
            (max(shortest, 4 * fit.shape.duration), longest) if is_seen_whole else None
        )
    times = fit.fitter.time[events.middle]
    is_near = abs(times - times[events.shares.argmax()]) < span / 8
    if events.shares @ is_near < _CLUSTERED and np.diff(times).max() < span / 3:
        return None
    away = min(_NEIGHBOURS * fit.shape.period / span, 0.2)
    return max(fit.shape.period * (1 - away), shortest), min(
        fit.shape.period * (1 + away), longest
    )


def other_periods(fit: Fit, limits: Limits) -> list[Fit]:
    """Return the fit at each of those periods, as a start for another."""
    shape, span = fit.shape, fit.fitter.data.sampling.span
    cell = shape.duration / _CELLS_PER_DURATION
    if span > _MOST_CELLS * cell or not (periods := _range(fit, limits)):
        return []
    events = events_of(fit)
    epoch = shape.epoch + shape.period * events.number[events.shares.argmax()]
    gains = gains_in_time(fit, shape, *weighted_samples(fit), cell)
    step = 0.5 * cell / max(epoch, span - epoch)
    trials = np.exp(np.arange(math.log(periods[0]), math.log(periods[1]), step))
    totals, loss = np.empty(len(trials)), _SLACK + _ROUNDING * fit.gain
    repeat_gains(gains, epoch / cell, trials / cell, -loss - _SLACK, totals)
    places = np.flatnonzero(totals > max(totals.max(initial=0) - loss, _LEAST_GAIN))
    found: list[Fit] = []
    while len(places) and len(found) < effort.ALIASES:
        top = places[totals[places].argmax()]
        places = places[abs(places - top) > 4 * _CELLS_PER_DURATION]
        frequency = 1 / trials[top]
        start = shape._replace(
            epoch=epoch, frequency=frequency, width=shape.duration * frequency
        )
        if abs(frequency - shape.frequency) * span > shape.width:
            found.append(replace(fit, model=PLANET, shape=start, measured={}))
    return found
