"""Take signals out of a star one at a time, until noise explains what is left."""

from typing import NamedTuple

import numpy as np

from .._candidates.shortlist import Plan
from .._decision.verdict import ECLIPSING, Verdict, decide, kind_of
from .._measuring.leads import search_beside
from .._measuring.measurements import Measurements, by_band, measure
from .._measuring.waves import as_eclipses
from .._measuring.weighing import Hypothesis, Weighing
from .._models.errors import errors_of
from .._models.fitting import Fit
from .._models.wave import Wave
from .._noise.data import Data
from .._noise.harmonics import IN_STEP
from .._noise.model import Noise
from .._priors.margins import DEEPEST_PAIR
from .._support.types import Floats

_MOST_WAVES = 2
MASK_MARGIN = 1.3  # of a mask, over the time between the contacts
_FEWEST_LEFT = 10  # visits
# Planets are often near a resonance, but not so near that they drift by less than this part
# of a duration, or than so many errors.
_LEAST_DRIFT, _ERRORS_OF_DRIFT = 0.25, 5.0
# Under a wave or a binary, a coarse pass is enough where the noise hides any planet of this
# depth: one at 3 d is in transit for this part of the time, and needs this SNR.
_SMALL_PLANET, _DUTY_CYCLE, _DETECTABLE = 0.003, 0.036, 7.0


class Detection(NamedTuple):
    """What one search found, or its best guess."""

    measured: Measurements
    verdict: Verdict
    responses: Floats | None = None  # each band's depth over the mean
    plan: Plan | None = None  # of a known planet, whose periods are its own

    @property
    def counts(self) -> bool:
        return self.verdict.kind in ECLIPSING

    @property
    def eclipses(self) -> Weighing:
        assert self.measured.eclipses is not None
        return self.measured.eclipses

    @property
    def fit(self) -> Fit:
        """That of the first candidate."""
        return self.eclipses.candidates[0].fit


class Explanation(NamedTuple):
    kind: str
    signals: list[Detection]  # those that count, after any that were known
    first: Detection  # the first of them, or else the best guess
    waves: list[Wave]
    dominant: Wave | None  # a wave that need not be strictly periodic
    noise: Noise  # of what the waves and the signals leave
    left: Data  # by the waves


def _decided(measured: Measurements, context: str) -> Detection:
    return Detection(measured, decide(measured, context))


def _searched(data: Data, plan: Plan, earlier: Noise | None, context: str) -> Detection:
    """Search a star. A glitch or a spot's dip must not hide what else is there."""
    found = _decided(measured := measure(data, plan, earlier), context)
    if found.counts or not measured.eclipses or not measured.checks:
        return found
    is_hiding = measured.eclipses.evidence > measured.noise_evidence
    if is_hiding and (measured.spot_factor < 0 or not measured.checks.one_event.passed):
        beside = search_beside(measured.eclipses.best, plan)
        if beside.strength > 0:
            again = measure(data, plan, measured.noise, beside)
            other = _decided(again._replace(dominant=measured.dominant), context)
            return max(found, other, key=lambda one: one.verdict.log_odds)
    return found


def _follows_wave(found: Detection, waves: list[Wave]) -> bool:
    if not found.measured.eclipses:
        return False
    shape, span = found.eclipses.best.shape, found.eclipses.fitter.data.sampling.span
    return any(shape.follows_wave(wave.frequency, span) for wave in waves)


def follows_orbit(found: Detection, earlier: list[Fit]) -> bool:
    """Tell whether events keep step with an earlier signal, as its remains do."""
    fit = found.eclipses.best
    shape, span = fit.shape, fit.fitter.data.sampling.span
    error = errors_of(fit).frequency * span / shape.width
    play = min(max(_LEAST_DRIFT, _ERRORS_OF_DRIFT * error), 1.0)
    return fit.model.repeats and any(
        shape.follows_orbit(one.shape.frequency, span, play) for one in earlier
    )


def _after_variability(plan: Plan, data: Data, noise: Noise) -> Plan:
    error = (_DUTY_CYCLE * np.sum(1 / noise.variance)) ** -0.5
    return plan._replace(is_coarse=data.fraction(_DETECTABLE * error) > _SMALL_PLANET)


def _of_the_wave(eclipses: Weighing, wave: Wave) -> list[Hypothesis]:
    """Return the candidates whose orbit has one or two cycles of a wave."""
    span = eclipses.fitter.data.sampling.span
    return [
        one
        for one in eclipses.candidates
        if min(abs(k * one.fit.shape.frequency - wave.frequency) for k in (1, 2)) * span
        < IN_STEP
    ]


def _with_the_wave_first(found: Detection, wave: Wave, plan: Plan) -> Detection:
    """List a variable's own periods first: the others leave its wave unexplained."""
    if plan.by_power or not (eclipses := found.measured.eclipses):
        return found
    rival = found.measured.wave
    if rival and eclipses.evidence > rival.evidence and not eclipses.best.may_be_a_wave:
        return found  # They lost to glitches, and not to the wave.
    if own := _of_the_wave(eclipses, wave):
        others = [x for x in eclipses.candidates if not any(x is one for one in own)]
        eclipses = eclipses._replace(candidates=own + others)
    else:
        eclipses = (
            as_eclipses(eclipses.fitter, wave, found.measured.found, plan) or eclipses
        )
    return found._replace(measured=found.measured.of_eclipses(eclipses, plan))


def first_signal(data: Data, plan: Plan, context: str = "first") -> Explanation:
    """Search the star and, for as long as it is a wave, what is left without that."""
    whole = guess = found = _searched(data, plan, None, context)
    noise, left = whole.measured.noise, data
    waves: list[Wave] = []
    while found.verdict.has_wave and found.measured.wave and len(waves) < _MOST_WAVES:
        waves.append(found.measured.wave.wave)
        if data.detrend is False:
            break
        noise = found.measured.wave.noise
        left = left.without(waves[-1].dimming(data.sampling.time))
        measured = measure(left, _after_variability(plan, data, noise), noise)
        found = _decided(measured, "under a wave")
        if measured.eclipses is None:
            continue
        if not _follows_wave(found, waves):
            if found.counts:
                return Explanation(
                    found.verdict.kind, [found], found, waves, None, noise, left
                )
            # Unless the rest nearly shows a signal, the best guess is the wave as a binary.
            is_near = decide(measured, "later").log_odds > 0
            if found.verdict.log_odds > guess.verdict.log_odds and is_near:
                guess = found
        elif decide(measured).log_odds > 0:  # The wave may be the binary's own.
            again = measure(data, plan, whole.measured.noise, measured.found)
            if (found := _decided(again, "under a wave")).counts:
                return Explanation(
                    found.verdict.kind, [found], found, [], None, noise, data
                )
            break
    signals, dominant = [whole] * whole.counts, whole.measured.dominant
    if guess is whole and whole.verdict.kind == "variable":
        guess = _with_the_wave_first(whole, dominant or waves[0], plan)
    return Explanation(whole.verdict.kind, signals, guess, waves, dominant, noise, left)


def with_colours(found: Detection, plan: Plan) -> Detection:
    """Give each band its own depth. The odds stay those of one depth."""
    if not found.eclipses.fitter.data.sampling.band.any():
        return found
    measured, responses = by_band(found.measured, plan)
    return Detection(measured, _with_kind(found.verdict, measured), responses)


def _with_kind(verdict: Verdict, measured: Measurements) -> Verdict:
    assert measured.checks is not None
    return verdict._replace(kind=kind_of(measured.checks))


def masked_out(fit: Fit, plan: Plan) -> tuple[Data, Plan] | None:
    """Return the star without a signal's events, and its plan, if enough is left."""
    data, shape = fit.fitter.data, fit.shape
    margin = MASK_MARGIN + data.sampling.exposure / shape.duration
    masked = shape.covers(fit.fitter.time, margin)
    n_left = np.count_nonzero(np.diff(data.sampling.visit[~masked]))
    if n_left <= plan.settings.minimum_points + _FEWEST_LEFT:
        return None
    taken = (*plan.taken, shape.period)
    return data.without(fit.signal, masked), plan._replace(taken=taken)


def _next_signal(fit: Fit, plan: Plan) -> tuple[Detection, Plan] | None:
    if not (without := masked_out(fit, plan)):
        return None
    left, plan = without
    return _searched(left, plan, fit.fitter.noise, "later"), plan


def as_two_planets(found: Detection, plan: Plan) -> tuple[Detection, Detection] | None:
    """Let a second planet compete for a secondary, or for events that differ."""
    checks, planets = found.measured.checks, found.eclipses.planets
    if (
        checks
        and checks.secondary.passed
        and found.fit.fitter.variation.name == "steady"
    ):
        return None
    # One planet must leave some of the events to the other.
    shortest = found.fit.shape.period * (0.4 if found.fit.model.is_full else 1.5)
    planets = [one for one in planets if one.fit.shape.period > shortest]
    if not (
        checks and planets and checks.tide.passed and found.fit.fraction < DEEPEST_PAIR
    ):
        return None
    planet = max(planets, key=lambda one: one.evidence)
    if not (searched := _next_signal(planet.fit, plan)):
        return None
    second, _ = searched
    if not second.counts or follows_orbit(second, [planet.fit]):
        return None
    gain = second.eclipses.evidence - second.measured.noise_evidence
    if planet.evidence + gain < found.eclipses.evidence:
        return None
    steady = found.eclipses.fitter
    data = steady.data.without(second.fit.shape.dimming(steady.time, steady.exposure))
    measured = measure(data, found.plan or plan, steady.noise, found.measured.found)
    first = _decided(measured, "later" if plan.taken else "first")
    return (first, second) if first.verdict.kind == "transit" else None


def later_signals(explained: Explanation, plan: Plan, most: int) -> Explanation:
    """Go on from the last of some signals, each time with the earlier ones masked."""
    *signals, found = explained.signals
    noise, following = explained.noise, None
    while True:
        if pair := as_two_planets(found, plan):
            found, following = pair
        signals.append(found := with_colours(found, plan))
        fit = found.fit
        noise = fit.fitter.noise
        if len(signals) >= most:
            break
        if found.verdict.kind == "binary":
            plan = _after_variability(plan, fit.fitter.data, noise)
        if following:
            plan = plan._replace(taken=(*plan.taken, fit.shape.period))
            found, following = following, None
            continue
        if not (searched := _next_signal(fit, plan)):
            break
        (found, plan), earlier = searched, [one.fit for one in signals]
        noise = found.measured.noise
        if not found.counts or _follows_wave(found, explained.waves):
            break
        if follows_orbit(found, earlier):
            break
    kind = signals[0].verdict.kind
    return explained._replace(kind=kind, signals=signals, first=signals[0], noise=noise)


def explain(data: Data, plan: Plan, most: int, context: str = "first") -> Explanation:
    """Find up to so many signals."""
    explained = first_signal(data, plan, context)
    return later_signals(explained, plan, most) if explained.signals else explained
