"""Compare the eclipses with each other, with a wave and with noise."""

import math
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from .._candidates.posterior import log_sum
from .._candidates.ranking import Weighed, by_power
from .._candidates.shortlist import Plan, Shortlist
from .._samples.curve import Curve
from .._samples.level import level_of
from .._spectrum.durations import BoxRange
from .._spectrum.evidence import log_likelihood_ceiling
from .._support.threads import mapped
from .._support.types import Floats
from .fitting import FREEDOM, NO_OUTLIERS, Fit, Limits, Measured
from .hypotheses import hypotheses, try_peak
from .noise import Judgement, judge
from .priors import Priors
from .shape import Shape
from .wave import Wave, best_wave
from .weighing import Candidate, Scales, candidates_of

# The log of the prior odds against a signal in a star.
_DOUBT, _DOUBT_OF_A_WAVE = 1.0, 4.0
# A wave needs only to be real, which its first harmonics settle.
_LEAST_WAVE_PRIOR = -22.0
# Fits of the weaker peaks stop once they have been over this many samples.
_MOST_SAMPLES_FITTED = 100_000
_STRONG = 20.0


class Comparison(NamedTuple):
    candidates: list[Candidate]  # in the order of the table
    total: float  # the log of the sum of all weights
    log_odds: float  # of an eclipse against noise, prior odds included
    wave: Wave | None
    wave_odds: float  # against noise
    eclipse_over_wave: float
    scales: Scales

    @property
    def eclipse_odds(self) -> float:
        """The log of the odds of an eclipse against both its rivals."""
        return -float(np.logaddexp(-self.log_odds, -self.eclipse_over_wave))

    @property
    def is_variable(self) -> bool:
        return self.wave_odds > 0 and self.eclipse_odds <= 0


def priors_for(curve: Curve, plan: Plan) -> Priors:
    grid = plan.grid
    return Priors(
        grid.shortest, grid.longest, plan.settings.durations, curve.baseline, plan.taken
    )


def limits_for(plan: Plan) -> Limits:
    periods, durations = (
        (plan.grid.shortest, plan.grid.longest),
        plan.settings.durations,
    )
    limits = Limits(periods, fewest=plan.settings.minimum_points)
    if isinstance(durations, BoxRange):
        return limits._replace(durations=(durations.shortest, durations.limit))
    return limits


def measure(curve: Curve, response: Floats | float = 1.0) -> Measured:
    freedom = FREEDOM if curve.is_robust else NO_OUTLIERS
    return Measured(curve.time, curve.dimming, curve.error, freedom, response)


def judge_fit(measured: Measured, fit: Fit) -> Judgement:
    """Return a fit's gain, which neither samples nor cells may contradict."""
    shape, gain = fit.shape, measured.gain(fit)
    if shape not in measured.judged:
        length = shape.period / max(round(1 / shape.width), 4)
        judged = judge(measured, measured.values_of(fit), shape.epoch, length)
        measured.judged[shape] = judged or Judgement(gain, 1.0)
    return measured.judged[shape]._replace(gain=min(measured.judged[shape].gain, gain))


def wave_odds(measured: Measured, wave: Wave | None) -> float:
    if wave is None:
        return -math.inf
    length = 0.1 / wave.frequency
    if not len(measured.edges):  # What lasts for many nights is the star's doing.
        length = min(length, 1.0)
    judged = judge(measured, wave.values(measured), 0.0, length)
    gain = wave.gain if judged is None else min(judged.gain, wave.gain)
    return gain + max(wave.log_prior, _LEAST_WAVE_PRIOR) - _DOUBT_OF_A_WAVE


def _margin_over_wave(shape: Shape, gain: float) -> float:
    """Ask more of eclipses that fill most of the cycle, which are a wave by another name."""
    both = 1 + shape.width_ratio * (shape.secondary > 0.2 * shape.depth)
    filled = shape.width * (1 + shape.slope) * max(both, 1.5)
    return 2 + min(max((filled - 0.45) / 0.15, 0), 1) * (8 + 0.02 * gain)


def _total(
    candidates: list[Candidate],
    unfitted: list[Weighed],
    found: Shortlist,
    scales: Scales,
) -> float:
    """Add the periods that were not fitted, in proportion to their boxes' evidence."""
    fraction = scales.fraction(candidates[0].fit)
    boxes = {
        peak: peak.weight + scales.priors.log_period(peak.box.period, fraction)
        for peak in found.peaks
    }
    rest = log_sum(np.array([found.rest, *(boxes.pop(peak) for peak in unfitted)]))
    share = min(rest - log_sum(np.array(list(boxes.values()))), 3.0)
    weights = np.array([one.weight for one in candidates])
    # The boxes of a strong signal say nothing of how well a shape would fit.
    return log_sum(np.append(weights, log_sum(np.minimum(weights, _STRONG)) + share))


def _weigh(
    scales: Scales, searched: Curve, found: Shortlist, plan: Plan
) -> tuple[Scales, list[Candidate], float]:
    measured, limits = scales.measured, limits_for(plan)
    order = by_power if plan.by_power else attrgetter("weight")
    peaks = sorted(found.peaks, key=order, reverse=True)
    n_fitted = max(_MOST_SAMPLES_FITTED // measured.n, plan.n_shown)
    workers = measured.threads_worth(plan.workers)
    tried = mapped(
        lambda peak: try_peak(measured, peak, limits), peaks[:n_fitted], workers
    )
    fits = hypotheses(measured, tried, limits, scales.level, not plan.by_power, workers)
    likeliest = max((one.fit for one in fits), key=measured.gain)
    scales = scales._replace(inflation=judge_fit(measured, likeliest).inflation)
    snr = np.array([one.peak.depth_snr for one in tried])
    box_gains = log_likelihood_ceiling(searched, snr) - math.log(2)
    bonus = {
        one.peak: scales.log_bonus(one, gain)
        for one, gain in zip(tried, box_gains, strict=True)
    }
    candidates = candidates_of(fits, scales, bonus)
    total = _total(candidates, peaks[n_fitted:], found, scales)
    if plan.by_power:
        candidates.sort(key=lambda one: by_power(one.hypothesis.peak), reverse=True)
    return scales, candidates, total


def compare(
    measured: Measured,
    curve: Curve,
    searched: Curve,
    found: Shortlist,
    plan: Plan,
    verdict: Comparison | None = None,
) -> Comparison:
    """Weigh the peaks of the clipped form of a curve, keeping any earlier verdict."""
    scales = Scales(measured, priors_for(curve, plan), level_of(curve))
    if not found.peaks:
        wave, never = best_wave(measured, []), -math.inf
        return Comparison(
            [], never, never, wave, wave_odds(measured, wave), never, scales
        )
    scales, candidates, total = _weigh(scales, searched, found, plan)
    if verdict:
        return verdict._replace(candidates=candidates, total=total, scales=scales)

    best = max(candidates, key=attrgetter("weight"))
    gain = measured.gain(best.fit) / scales.inflation
    judged = judge_fit(measured, best.fit).gain
    # A lower significance leaves each of four parameters more room.
    room = 4 * math.log(scales.snr(gain) / scales.snr(judged))
    log_odds = total - gain + judged + room - _DOUBT

    frequency = best.fit.shape.frequency
    is_seed = gain > _STRONG and not best.hypothesis.is_single
    wave = best_wave(
        measured, [frequency, 2 * frequency] if is_seed else [], scales.inflation
    )
    over_wave = math.inf
    if wave is not None:
        over_wave = total - wave.gain / scales.inflation - wave.log_prior
        over_wave -= _margin_over_wave(best.fit.shape, gain)
    odds = wave_odds(measured, wave)
    return Comparison(candidates, total, log_odds, wave, odds, over_wave, scales)
