"""Measure the evidence for noise, a wave and an eclipse, each with the noise that suits it.

Noise that is fitted to a strong signal takes some of it, and noise that is fitted round a
signal flatters it. So each explanation gets its own, and they are compared whole.
"""

import math
from typing import NamedTuple

import numpy as np

from .._candidates.shortlist import STRONG_GAIN, Plan, Shortlist
from .._models.colours import band_responses
from .._models.fitting import Fitter
from .._models.wave import Wave, best_wave
from .._noise.data import Data
from .._noise.model import Noise
from .._noise.selection import fit_noise
from .._support.types import Floats
from .attempts import best_attempt, weighed_again, with_own_noise
from .checks import Checks, checks_of
from .glitches import against_bumps, against_glitches, against_spots
from .waves import (
    WaveFit,
    as_a_wave,
    beside_a_wave,
    explains_most,
    leads_of_dips,
    wave_fit,
)
from .weighing import Weighing, priors_for

# These only save time. A wave whose gain is so far under an eclipse's keeps its noise.
_SHARE_OF_A_RIVAL, _FAR_BEHIND = 0.7, 60.0
# Cycles over the baseline. So does one this near to a wave whose noise has been fitted.
_SAME_WAVE = 0.1


class Measurements(NamedTuple):
    """All that the verdict rests on. Evidences are logs."""

    noise: Noise  # of the star, if it has no signal
    noise_evidence: float
    eclipses: Weighing | None
    glitch_factor: float  # the Bayes factor of its events against the star's glitches
    spot_factor: float  # and against a spot
    checks: Checks | None  # of its first candidate
    wave: WaveFit | None
    dominant: Wave | None  # that holds most of the scatter, strictly periodic or not
    found: Shortlist

    @property
    def eclipse_factor(self) -> float:
        """The Bayes factor of the eclipses against noise, with its glitches and spots."""
        if self.eclipses is None:
            return -math.inf
        over_noise = self.eclipses.evidence - self.noise_evidence
        return min(over_noise, self.glitch_factor, self.spot_factor)

    def of_eclipses(self, eclipses: Weighing, plan: Plan) -> "Measurements":
        """Return them with another weighing of the same events."""
        checks = checks_of(eclipses.candidates[0].fit, plan)
        return self._replace(eclipses=eclipses, checks=checks)


def _is_same(wave: Wave, other: Wave, data: Data) -> bool:
    return abs(wave.frequency - other.frequency) * data.sampling.span < _SAME_WAVE


def measure(
    data: Data, plan: Plan, earlier: Noise | None = None, found: Shortlist | None = None
) -> Measurements:
    """Search a star under its noise, unless some peaks are given, and fit what is there."""
    data = data.with_dips()
    noise = fit_noise(data, data.dimming, earlier)
    fitter = Fitter(data, noise)
    null = fitter.null.log_likelihood
    # After a signal has been found, a wave matters only as the next one's rival.
    wave = None if plan.taken else best_wave(fitter, [])
    waves = [wave_fit(fitter, wave)] if wave else []
    if waves and waves[0].evidence > null:
        best = beside_a_wave(fitter, waves[0], plan, found)
    else:
        best = best_attempt(fitter, plan, found, leads_of_dips(data, wave, plan))
    dominant: Wave | None = None
    if noise.terms and earlier is None and not explains_most(best.weighing):
        dominant, rivals, best = as_a_wave(fitter, plan, best)
        waves += rivals

    found, eclipses, factors = best.found, best.weighing, (-math.inf, -math.inf)
    if eclipses:
        fit, priors = eclipses.best, priors_for(plan, data.sampling.span)
        glitches = min(against_glitches(fit, priors), against_bumps(fit))
        factors = glitches, against_spots(fit, priors)
        null = max(null, eclipses.fitter.null.log_likelihood)
        null = float(np.logaddexp(null, eclipses.aperiodic))
        highest = max([null, *(one.evidence for one in waves)])
        is_clear = eclipses.evidence > highest + STRONG_GAIN and not fit.may_be_a_wave
        if eclipses.evidence > highest and fit.model.repeats and not is_clear:
            seeds = [fit.shape.frequency, 2 * fit.shape.frequency]
            is_searched = wave is not None and eclipses.fitter is fitter
            if wave := best_wave(eclipses.fitter, seeds, is_searched):
                is_far_behind = wave.gain + _FAR_BEHIND < _SHARE_OF_A_RIVAL * fit.gain
                is_new = not any(_is_same(wave, one.wave, data) for one in waves)
                waves.append(
                    wave_fit(eclipses.fitter, wave, is_new and not is_far_behind)
                )
    rival = max(waves, key=lambda one: one.evidence, default=None)
    measured = Measurements(noise, null, None, *factors, None, rival, dominant, found)
    if plan.taken and not plan.known and (not eclipses or eclipses.evidence < null):
        return measured  # A guess at a later signal is not shown.
    return measured.of_eclipses(eclipses, plan) if eclipses else measured


def by_band(measured: Measurements, plan: Plan) -> tuple[Measurements, Floats]:
    """Weigh the eclipses again with a depth for each band, and return those."""
    weighing, found = measured.eclipses, measured.found
    assert weighing is not None
    data, responses = weighing.fitter.data, band_responses(weighing.best)
    fitter = Fitter(data, weighing.fitter.noise, responses[data.sampling.band])
    weighing = with_own_noise(weighed_again(weighing, fitter, found, plan), found, plan)
    return measured.of_eclipses(weighing, plan), responses
