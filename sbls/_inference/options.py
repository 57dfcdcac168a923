"""The ways of explaining what is left of a star, each with its evidence."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from .. import _effort as effort
from .._candidates.shortlist import Lead, Shortlist
from .._models.fitting import Fit, Fitter
from .._models.wave import Wave
from .._noise.harmonics import harmonics_of_dips
from .._noise.model import Noise
from .._support.mixtures import log_sum
from .._support.types import Floats


class Option(NamedTuple):
    """One thing that may dim the star, fitted under the noise that goes with it."""

    name: str  # 'eclipse', 'wave', or that of a rival
    fit: Fit  # for a wave, that of no signal to what it leaves
    evidence: float  # its log
    lead: Lead | None = None  # that it came from
    wave: Wave | None = None
    instead: Floats | None = None  # the dimming of a rival that is not the fit's
    noise_left: Noise | None = None  # that of what it leaves, if that has been fitted

    @property
    def dimming(self) -> Floats:
        if self.instead is not None:
            return self.instead
        fitter = self.fit.fitter
        return (
            fitter.depths * self.wave.dimming(fitter.time)
            if self.wave
            else self.fit.signal
        )

    @property
    def noise(self) -> Noise:
        return self.fit.fitter.noise


def likeliest(options: list[Option] | tuple[Option, ...]) -> Option:
    return max(options, key=lambda one: one.evidence)


def same_period(one: Fit, other: Fit) -> bool:
    a, b = one.shape, other.shape
    if not (one.model.repeats and other.model.repeats):
        return one.model is other.model and abs(a.epoch - b.epoch) < a.duration
    drift = abs(a.frequency - b.frequency) * one.fitter.data.sampling.span
    return drift < a.width or drift < b.width


@dataclass(frozen=True)
class Tried:
    """Every option that has been fitted for one more part of a star."""

    null: Fit  # of no further part, under the best noise for that
    eclipses: tuple[Option, ...] = ()
    waves: tuple[Option, ...] = ()
    # The log evidences of the periods that were not fitted, and of dips at random times.
    rest: float = -math.inf
    aperiodic: float = -math.inf
    found: Shortlist | None = None  # of the search that did best

    def __add__(self, other: "Tried") -> "Tried":
        is_better = other.found and (not self.found or other.evidence > self.evidence)
        return Tried(
            max(self.null, other.null, key=lambda fit: fit.log_likelihood),
            self.eclipses + other.eclipses,
            self.waves + other.waves,
            max(self.rest, other.rest),
            max(self.aperiodic, other.aperiodic),
            other.found if is_better else self.found,
        )

    def with_waves(self, waves: list[Option]) -> "Tried":
        return replace(self, waves=(*self.waves, *waves)) if waves else self

    def leaving(self, noise: Noise) -> "Tried":
        """Return it with the noise that has been fitted round its best eclipse."""
        marked = (
            one._replace(noise_left=noise) if one.fit is self.best else one
            for one in self.eclipses
        )
        return replace(self, eclipses=tuple(marked))

    def release(self) -> None:
        """Free what its fits keep for each sample, which would add up over a search."""
        for one in (*self.eclipses, *self.waves):
            one.fit.release()
            one.fit.fitter.null.release()

    def led_by(self, leader: Option) -> "Tried":
        """Return it without the eclipses that fit better than one, but lost to their rivals."""
        behind = (
            one
            for one in self.eclipses
            if one.evidence < leader.evidence or same_period(one.fit, leader.fit)
        )
        return replace(self, eclipses=tuple(behind))

    @cached_property
    def candidates(self) -> list[Option]:
        """The best fit at each distinct period, with the evidence of all models there."""
        groups: list[tuple[Option, dict[object, float]]] = []
        for one in sorted(self.eclipses, key=lambda one: -one.evidence):
            model = one.fit.model, one.fit.fitter.variant
            for leader, evidences in groups:
                if same_period(one.fit, leader.fit):
                    evidences.setdefault(model, one.evidence)
                    break
            else:
                groups.append((one, {model: one.evidence}))
        candidates = [
            leader._replace(evidence=log_sum(list(evidences.values())))
            for leader, evidences in groups
        ]
        return sorted(candidates, key=lambda one: -one.evidence)

    @cached_property
    def evidence(self) -> float:
        """The log of that of an eclipse at any period."""
        return log_sum([self.rest, *(x.evidence for x in self.candidates)])

    @property
    def best(self) -> Fit:
        return self.candidates[0].fit

    @property
    def wave_evidence(self) -> float:
        return max((one.evidence for one in self.waves), default=-math.inf)

    @property
    def to_beat(self) -> float:
        """The log evidence of the best option that is no eclipse."""
        return max(self.null.log_likelihood, self.wave_evidence)

    @property
    def is_settled(self) -> bool:
        """Whether an eclipse is beyond doubt, in noise that has learnt no other dips."""
        is_strong = self.evidence > self.to_beat + effort.STRONG_GAIN
        return is_strong and not harmonics_of_dips(self.best.fitter.noise)

    @cached_property
    def fitter(self) -> Fitter:
        """The star under the noise of its best option so far."""
        if self.evidence > self.to_beat:
            return self.best.fitter.steady
        if self.wave_evidence > self.null.log_likelihood:
            return Fitter(self.null.fitter.data, likeliest(self.waves).noise)
        return self.null.fitter
