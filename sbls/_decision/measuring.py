"""Measure the evidence for noise, a wave and an eclipse, each with the noise that suits it.

Noise that is fitted to a strong signal takes some of it, and noise that is fitted round a
signal flatters it. So each explanation gets its own, and they are compared whole.
"""

import math
from typing import NamedTuple

import numpy as np

from .._candidates.shortlist import Plan, Shortlist
from .._models.colours import band_responses
from .._models.fitting import Fitter
from .._models.wave import Wave, best_wave
from .._noise.data import Data
from .._noise.model import Noise
from .._noise.selection import fit_noise
from .._support.types import Floats
from .attempts import best_attempt, weighed_again, with_own_noise
from .events import against_bumps, against_glitches
from .waves import WaveFit, as_a_wave, explains_most, leads_of_tides, wave_fit
from .weighing import Weighing, priors_for


class Measurements(NamedTuple):
    """All that the verdict rests on. Evidences are logs."""

    noise: Noise  # of the star, if it has no signal
    noise_evidence: float
    eclipses: Weighing | None
    glitch_factor: float  # the Bayes factor of its events against the star's glitches
    wave: WaveFit | None
    dominant: Wave | None  # that holds most of the scatter, strictly periodic or not
    found: Shortlist

    @property
    def eclipse_factor(self) -> float:
        """The Bayes factor of the eclipses against noise, with its glitches."""
        if self.eclipses is None:
            return -math.inf
        return min(self.eclipses.evidence - self.noise_evidence, self.glitch_factor)


def measure(
    data: Data, plan: Plan, earlier: Noise | None = None, found: Shortlist | None = None
) -> Measurements:
    """Search a star under its noise, unless some peaks are given, and fit what is there."""
    data = data.with_dips()
    noise = fit_noise(data, data.dimming, earlier)
    fitter = own = Fitter(data, noise)
    best = best_attempt(fitter, plan, found, leads_of_tides(fitter, plan))
    null = fitter.null.log_likelihood
    dominant: Wave | None = None
    waves: list[WaveFit] = []
    if noise.terms and earlier is None and not explains_most(best.weighing):
        dominant, waves, best = as_a_wave(fitter, plan, best)

    (found, eclipses), factor, seeds = best, -math.inf, []
    if eclipses:
        priors = priors_for(plan, data.sampling.span)
        factor = min(
            against_glitches(eclipses.fitter, eclipses.best, priors),
            against_bumps(eclipses.fitter, eclipses.best),
        )
        null = max(null, eclipses.fitter.null.log_likelihood)
        null = float(np.logaddexp(null, eclipses.aperiodic))
        if eclipses.evidence > null and eclipses.best.model.repeats:
            frequency, own = eclipses.best.shape.frequency, eclipses.fitter
            seeds = [frequency, 2 * frequency]
    # After a signal has been found, a wave matters only as the next one's rival.
    if (not plan.taken or best.evidence > null) and (wave := best_wave(own, seeds)):
        waves.append(wave_fit(own, wave))
    rival = max(waves, key=lambda one: one.evidence, default=None)
    return Measurements(noise, null, eclipses, factor, rival, dominant, found)


def by_band(
    weighing: Weighing, found: Shortlist, plan: Plan
) -> tuple[Weighing, Floats]:
    """Weigh the eclipses again with a depth for each band, and return those."""
    data = weighing.fitter.data
    responses = band_responses(weighing.fitter, weighing.best)
    fitter = Fitter(data, weighing.fitter.noise, responses[data.sampling.band])
    weighing = weighed_again(weighing, fitter, found, plan)
    return with_own_noise(weighing, found, plan), responses
