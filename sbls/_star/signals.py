"""Take signals out of a star one at a time, until noise explains what is left."""

from typing import NamedTuple

import numpy as np

from .._candidates.shortlist import Plan
from .._decision.measuring import Measurements, by_band, measure
from .._decision.verdict import decide
from .._decision.weighing import STRONG_GAIN, Weighing
from .._models.shape import Shape
from .._models.wave import Wave
from .._noise.data import Data
from .._noise.model import Noise
from .._support.types import Floats

_MOST_WAVES = 2
_MARGIN = 1.3  # of a mask, over the time between the contacts
_FEWEST_LEFT = 10  # visits
# What is left of a signal or a wave is not quite noise, so more is asked of the next.
_ODDS_OF_A_LATER_SIGNAL, _ODDS_UNDER_A_WAVE = 2.0, 6.0


class Signal(NamedTuple):
    """The eclipses that one search found, or its best guess at some."""

    measured: Measurements
    weighing: Weighing | None
    log_odds: float
    responses: Floats | None = None  # each band's depth over the mean


class Explanation(NamedTuple):
    signals: list[Signal]  # those that count
    first: Signal  # the first of them, or else the best guess
    waves: list[Wave]
    noise: Noise  # of what the waves and the signals leave
    left: Data  # by the waves


def _keeps_step(
    shape: Shape, waves: list[Wave], earlier: list[Shape], span: float
) -> bool:
    """Tell whether events keep step with something that was removed, as its remains do."""
    return any(shape.follows_wave(wave.frequency, span) for wave in waves) or any(
        shape.follows_orbit(one.frequency, span) for one in earlier
    )


def _signal(measured: Measurements) -> Signal:
    return Signal(measured, measured.eclipses, decide(measured).log_odds)


def _first_signal(data: Data, plan: Plan) -> Explanation:
    """Search the star and, for as long as it is a wave, what is left without that."""
    measured = measure(data, plan)
    first, noise, left = _signal(measured), measured.noise, data
    waves: list[Wave] = []
    # A wave that would pass for a binary keeps that for its best guess.
    is_binary_like = measured.eclipse_factor > STRONG_GAIN
    while decide(measured).has_wave and measured.wave and len(waves) < _MOST_WAVES:
        waves.append(measured.wave.wave)
        if data.detrend is False:
            break
        noise, left = (
            measured.wave.noise,
            left.without(waves[-1].dimming(data.sampling.time)),
        )
        signal = _signal(measured := measure(left, plan, noise))
        if signal.weighing is None:
            continue
        if not _keeps_step(signal.weighing.best.shape, waves, [], data.sampling.span):
            signal = signal._replace(log_odds=signal.log_odds - _ODDS_UNDER_A_WAVE)
            if signal.log_odds > 0:
                return Explanation([signal], signal, waves, noise, left)
            if signal.log_odds > first.log_odds and not is_binary_like:
                first = signal._replace(measured=first.measured)
        elif signal.log_odds > 0:
            whole = _signal(measure(data, plan, first.measured.noise, measured.found))
            if whole.log_odds > _ODDS_UNDER_A_WAVE:  # The wave was the binary's own.
                return Explanation([whole], whole, [], noise, data)
    return Explanation([first] if first.log_odds > 0 else [], first, waves, noise, left)


def _with_colours(signal: Signal, plan: Plan) -> Signal:
    assert signal.weighing is not None
    if not signal.weighing.fitter.data.sampling.band.any():
        return signal
    weighing, responses = by_band(signal.weighing, signal.measured.found, plan)
    return signal._replace(weighing=weighing, responses=responses)


def explain(data: Data, plan: Plan, most: int) -> Explanation:
    """Find up to so many signals, each with the earlier ones masked."""
    explained = _first_signal(data, plan)
    if not explained.signals:
        return explained
    signals: list[Signal] = [_with_colours(explained.first, plan)]
    shapes: list[Shape] = []
    while weighing := signals[-1].weighing:
        fitter, shape = weighing.fitter, weighing.candidates[0].fit.shape
        shapes.append(shape)
        noise, sampling = fitter.noise, fitter.data.sampling
        masked = shape.covers(fitter.time, _MARGIN + sampling.exposure / shape.duration)
        n_left = np.count_nonzero(np.diff(sampling.visit[~masked]))
        if (
            len(signals) == most
            or n_left <= plan.settings.minimum_points + _FEWEST_LEFT
        ):
            break
        plan = plan._replace(taken=(*plan.taken, shape.period))
        left = fitter.data.without(fitter.signal(shape), masked)
        signal = _signal(measure(left, plan, noise))
        noise = signal.measured.noise
        if signal.weighing is None or signal.log_odds <= _ODDS_OF_A_LATER_SIGNAL:
            break
        best = signal.weighing.best.shape
        if _keeps_step(best, explained.waves, shapes, sampling.span):
            break
        signals.append(_with_colours(signal, plan))
    return explained._replace(signals=signals, first=signals[0], noise=noise)
