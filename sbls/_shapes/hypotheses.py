"""Fit eclipses at the peaks of a search, at their doubles and at their fractions."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._candidates.ranking import Weighed
from .._kernels.runs import Indices
from .._samples.level import Level
from .._support.threads import mapped
from .fitting import (
    BOX,
    CIRCULAR,
    ECCENTRIC,
    PLAIN,
    SHARPEST,
    SINGLE,
    Fit,
    Limits,
    Measured,
)
from .shape import Shape

# A weak and shallow event shows nothing more than a plain trapezoid does.
_STRONG_GAIN = 30.0
_SINGLE_GAIN = 15.0
_DEEP = 0.02
_FRACTIONS = 2, 3
_BEST_PEAKS = 2
_SECONDARY_SNR = 3.5


class Hypothesis(NamedTuple):
    fit: Fit
    peak: Weighed  # that it came from

    @property
    def is_single(self) -> bool:
        return self.fit.free is SINGLE


class Tried(NamedTuple):
    """The fits at one peak itself."""

    peak: Weighed
    box: Fit
    plain: Fit


def _events(measured: Measured, shape: Shape) -> NDArray[np.int64]:
    """Return the number of the primary event that each sample in one is in."""
    inside = shape._replace(secondary=0.0).covers(measured.time)
    return shape.box.event(measured.time[inside])


def try_peak(measured: Measured, peak: Weighed, limits: Limits) -> Tried:
    period, duration, epoch = peak.box
    # From the middle, the epoch and the period are nearly independent.
    middle = measured.time[measured.n // 2]
    epoch += period * round((middle - epoch) / period)
    start = Shape(measured.flat.shape.level, 1.0, epoch, 1 / period, duration / period)
    box = measured.fit(start._replace(slope=SHARPEST), BOX)
    plain = measured.fit(box.shape._replace(slope=0.5), PLAIN, limits)
    if plain.log_likelihood < box.log_likelihood:
        plain = measured.fit(box.shape, PLAIN, limits, box.scale)
    is_thin = measured.n * plain.shape.width < 10 * limits.fewest
    if is_thin and len(_events(measured, plain.shape)) < limits.fewest:
        plain = measured.fit(box.shape, PLAIN, limits, box.scale, most_steps=0)
    return Tried(peak, box, plain)


def _full(measured: Measured, start: Shape, free: Indices, limits: Limits) -> Fit:
    fit = measured.fit(start, free, limits)
    if fit.shape.secondary > fit.shape.depth:
        return measured.fit(fit.shape.swapped(), free, limits, fit.scale)
    return fit


def _other_dip(measured: Measured, fit: Fit) -> Shape | None:
    """Return the shape with a secondary where its residuals are dimmest, if they are."""
    shape = fit.shape._replace(secondary=0.0)
    residual = measured.dimming - measured.values_of(fit._replace(shape=shape))
    n_cells = min(max(int(2 / shape.width), 8), 1 << 16)
    cell = ((shape.phases(measured.time) % 1) * n_cells).astype(np.intp) % n_cells
    cap = 4 * fit.scale / np.maximum(measured.inverse_error, 1e-6)
    weight, signal, whole = (
        np.bincount(cell, measured.weight * term, n_cells)
        for term in (1, np.clip(residual, -cap, cap), residual)
    )
    weight, signal, whole = (x[:-1] + x[1:] for x in (weight, signal, whole))
    snr = (signal / np.sqrt(weight + 1e-30))[2:-2] / fit.scale
    best = int(snr.argmax()) + 2
    if snr[best - 2] < _SECONDARY_SNR:
        return None
    return shape._replace(
        secondary=whole[best] / weight[best], phase=(best + 1) / n_cells
    )


def _with_companion(
    measured: Measured, start: Shape, limits: Limits, is_strong: bool
) -> Iterator[Fit]:
    yield (circular := _full(measured, start, CIRCULAR, limits))
    if is_strong and (dip := _other_dip(measured, circular)):
        yield _full(measured, dip, ECCENTRIC, limits)


def _doubled(shape: Shape) -> Shape:
    return Shape(
        shape.level,
        shape.depth,
        shape.epoch,
        shape.frequency / 2,
        shape.width / 2,
        shape.slope,
        secondary=shape.depth,
    )


def _single(measured: Measured, fit: Fit, limits: Limits) -> Fit | None:
    """Fit the event that matters most alone, if it outweighs the others."""
    shape, inside = fit.shape, fit.shape.covers(measured.time)
    events = shape.box.event(measured.time[inside])
    if not len(events):
        return None
    weight, dimming = measured.weight[inside], measured.dimming[inside] - shape.level
    total, signal = (
        np.bincount(events - events[0], weight * term) for term in (1, dimming)
    )
    gains = np.maximum(signal, 0) ** 2 / (total + 1e-30)
    best = int(gains.argmax())
    if gains[best] <= max(0.6 * gains.sum(), 2 * _SINGLE_GAIN * fit.scale**2):
        return None
    frequency = 0.25 / (measured.time[-1] - measured.time[0] + shape.duration)
    start = shape._replace(
        epoch=shape.epoch + (events[0] + best) * shape.period,
        depth=signal[best] / total[best],
        frequency=frequency,
        slope=0.5,
        width=shape.duration * frequency,
    )
    single = measured.fit(start, SINGLE, limits)
    is_enough = len(_events(measured, single.shape)) >= limits.fewest
    return single if is_enough and measured.gain(single) > _SINGLE_GAIN else None


def hypotheses(
    measured: Measured,
    tried: list[Tried],
    limits: Limits,
    level: Level,
    multiples: bool,
    workers: int,
) -> list[Hypothesis]:
    """Return the fits worth weighing. Without ``multiples``, each stays at its peak."""
    tried = sorted(tried, key=lambda one: -one.plain.log_likelihood)
    highest = measured.gain(tried[0].plain)

    def fits_at(number: int) -> Iterator[Fit]:
        plain = tried[number].plain
        shape, gain = plain.shape, measured.gain(plain)
        may_be_single = number == 0 or gain > max(_SINGLE_GAIN, 0.3 * highest)
        if multiples and may_be_single and (single := _single(measured, plain, limits)):
            yield single
            if np.ptp(_events(measured, shape)) == 0:
                return  # Its period is only one of many that miss the data.
        yield plain
        is_strong, is_best = gain > _STRONG_GAIN, number < _BEST_PEAKS
        is_deep = level.fraction(shape.depth * measured.unit) > _DEEP
        is_near_the_top = gain > 0.3 * highest - math.sqrt(abs(highest))
        if not (is_near_the_top and (is_deep or (is_strong and is_best))):
            return
        yield from _with_companion(measured, shape, limits, is_strong)
        if multiples and 2 * shape.period <= limits.periods[1]:
            yield from _with_companion(measured, _doubled(shape), limits, is_strong)
        for k in _FRACTIONS if multiples and is_strong and is_best else ():
            start = shape._replace(frequency=k * shape.frequency, width=k * shape.width)
            if start.period >= limits.periods[0] and start.width < 0.4:
                yield measured.fit(start, PLAIN, limits)

    fits = mapped(lambda number: list(fits_at(number)), range(len(tried)), workers)
    return [
        Hypothesis(fit, one.peak)
        for one, own in zip(tried, fits, strict=True)
        for fit in own
    ]
