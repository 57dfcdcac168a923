"""Turn fits into candidates: one for each period, with its Bayes factor against noise."""

import math
from typing import NamedTuple

import numpy as np

from .._candidates.ranking import Weighed
from .._samples.level import Level
from .fitting import Fit, Measured
from .hypotheses import Hypothesis, Tried
from .priors import Priors, depth_density, log_companion_light


class Candidate(NamedTuple):
    hypothesis: Hypothesis  # the most probable at this period
    weight: float  # the log of the Bayes factor of all of them

    @property
    def fit(self) -> Fit:
        return self.hypothesis.fit


class Scales(NamedTuple):
    """What weighs a fit."""

    measured: Measured
    priors: Priors
    level: Level
    inflation: float = 1.0  # of the variance, by correlated noise

    def snr(self, gain: float) -> float:
        return math.sqrt(max(2 * gain, 9.0))

    def fraction(self, fit: Fit) -> float:
        return max(self.level.fraction(fit.shape.depth * self.measured.unit), 1e-12)

    def log_weight(self, hypothesis: Hypothesis) -> float:
        fit, priors = hypothesis.fit, self.priors
        shape, gain = fit.shape, self.measured.gain(fit) / self.inflation
        snr, fraction = self.snr(gain), self.fraction(fit)
        n_points = max(self.measured.n * shape.width, 1.0)
        if hypothesis.is_single:
            events = [
                priors.log_event(companion, shape, fraction, snr, 4 * n_points)
                for companion in ("dark", "bright")
            ]
            return gain + max(events) + priors.log_single(shape, snr)
        companion = "bright" if fit.is_full else "dark"
        weight = gain + priors.log_event(companion, shape, fraction, snr, n_points)
        weight += priors.log_repeating(companion, shape, snr)
        if fit.is_full:
            errors = self.measured.errors_of(fit).scaled(math.sqrt(self.inflation))
            weight += log_companion_light(shape, errors, fraction)
        return weight

    def log_bonus(self, tried: Tried, box_gain: float) -> float:
        """Return what the evidence of a box adds to the estimate from a peak's best fit.

        With few samples in transit, what counts is how far the edges can move between
        them. The sum over boxes knows that, and the curvature of a fit does not.
        """
        peak, priors = tried.peak, self.priors
        period, duration, _ = peak.box
        box = peak.weight - box_gain + self.measured.gain(tried.box) / self.inflation
        share = depth_density("dark", self.fraction(tried.box)) / depth_density(
            "dark", 0
        )
        share *= priors.period_density("dark", period) * priors.stability(period)
        share *= priors.duration_density("dark", period, duration)
        box += math.log(
            0.2 * share / priors.box_duration_density(period, duration) + 1e-300
        )
        plain = self.log_weight(Hypothesis(tried.plain, peak))
        return float(np.logaddexp(0, min(box - plain, _MOST_BONUS))) - math.log(2)


_MOST_BONUS = 8.0


def _same_period(one: Hypothesis, other: Hypothesis, baseline: float) -> bool:
    a, b = one.fit.shape, other.fit.shape
    if one.is_single or other.is_single:
        return one.is_single == other.is_single and abs(a.epoch - b.epoch) < a.duration
    return abs(a.frequency - b.frequency) * baseline < max(a.width, b.width)


def candidates_of(
    found: list[Hypothesis], scales: Scales, bonus: dict[Weighed, float]
) -> list[Candidate]:
    """Return the distinct periods, most probable first."""
    weighed = [(scales.log_weight(one) + bonus[one.peak], one) for one in found]
    groups: list[tuple[Hypothesis, dict[int, float]]] = []
    for weight, one in sorted(weighed, key=lambda pair: -pair[0]):
        for leader, weights in groups:
            if _same_period(one, leader, scales.priors.baseline):
                weights.setdefault(len(one.fit.free), weight)  # Each model counts once.
                break
        else:
            groups.append((one, {len(one.fit.free): weight}))
    candidates = [
        Candidate(leader, float(np.logaddexp.reduce(list(weights.values()))))
        for leader, weights in groups
    ]
    return sorted(candidates, key=lambda one: -one.weight)
