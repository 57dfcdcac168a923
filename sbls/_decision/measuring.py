"""Measure the evidence for noise, a wave and an eclipse, each with the noise that suits it.

Noise that is fitted to a strong signal takes some of it, and noise that is fitted round a
signal flatters it. So each explanation gets its own, and they are compared whole.
"""

import math
from typing import NamedTuple

from .._candidates.shortlist import Lead, Plan, Shortlist
from .._models.colours import band_responses
from .._models.fitting import Fit, Fitter
from .._models.laplace import snr_of
from .._models.priors import single_density
from .._models.wave import Wave, best_wave
from .._noise.data import Data
from .._noise.glitches import event_gain
from .._noise.model import Noise
from .._noise.selection import fit_noise, white_noise
from .._samples.robust import robust_scatter
from .._support.types import Floats
from . import attempts
from .attempts import HOPELESS, Attempt, leads_of_wave, with_own_noise
from .weighing import STRONG_GAIN, Weighing, priors_for, weigh

# A signal dominates a star if it holds half of its variance.
_MOST_LEFT = math.sqrt(0.5)
_LEAST_SKEWNESS = 0.1  # of a wave that may be a contact binary, whose minima are sharp
_GAIN_OF_NOISE = 16.0  # which the best of a search reaches by chance
# A binary's wave is strictly periodic: it leaves this part of itself, or twice the noise.
_LEFT_BY_A_BINARY = 0.07
_FEW_DIPS = 10  # samples
# Set on the tuning half of the stars of Kepler and K2, whose lone dips are mostly false.
_GLITCHES_TO_A_SINGLE_EVENT = 3.0


class WaveFit(NamedTuple):
    wave: Wave
    noise: Noise  # of what is left
    evidence: float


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


def _wave_fit(fitter: Fitter, wave: Wave) -> WaveFit:
    data, noise = fitter.data.without(wave.dimming(fitter.time)), fitter.noise
    options = [noise]
    if wave.gain + wave.log_prior > HOPELESS:
        options.append(fit_noise(data, data.dimming, noise))
    best = max(
        (Fitter(data, one) for one in options), key=lambda one: one.null.log_likelihood
    )
    return WaveFit(wave, best.noise, best.null.log_likelihood + wave.log_prior)


def _dominates(white: Fitter, left: Floats) -> bool:
    return robust_scatter(left) < _MOST_LEFT * robust_scatter(white.dimming)


def _explains_most(weighing: Weighing | None) -> bool:
    if weighing is None:
        return False
    left = weighing.fitter.residual(weighing.best)
    return bool(left.std() < _MOST_LEFT * weighing.fitter.dimming.std())


def _tides(fitter: Fitter, plan: Plan) -> list[Lead]:
    """Suggest a period for a few deep dips, which by themselves would fit many."""
    dips = fitter.data.dips
    if not 0 < (dips > 0).sum() < _FEW_DIPS or not (wave := best_wave(fitter, [])):
        return []
    return leads_of_wave(wave, fitter.time[dips.argmax()], plan)


def _best_attempt(fitter: Fitter, plan: Plan, found: Shortlist | None) -> Attempt:
    made, hints = [], _tides(fitter, plan)
    for attempt in attempts.ALL:
        if one := attempt(fitter, plan, found, hints):
            made.append(one)
            if one.evidence - fitter.null.log_likelihood > STRONG_GAIN:
                break
    return max(made, key=lambda one: one.evidence)


def _as_a_wave(
    fitter: Fitter, plan: Plan, best: Attempt
) -> tuple[Wave | None, list[WaveFit], Attempt]:
    """Look for a pulsator or contact binary that the noise took whole.

    Return the dominant wave, its fit if it is a binary's rival, and the best attempt.
    """
    data, sigma = fitter.data, math.exp(fitter.noise.log_sigma)
    white = Fitter(data, white_noise(data, data.dimming))
    wave = best_wave(white, [])
    if not wave or not _dominates(
        white, left := white.dimming - wave.dimming(white.time)
    ):
        return None, [], best
    if (
        best.weighing
        and best.evidence - fitter.null.log_likelihood > STRONG_GAIN
        and not best.weighing.best.shape.follows_wave(
            wave.frequency, data.sampling.span
        )
    ):
        return wave, [], best
    leads = leads_of_wave(wave, wave.faintest, plan)
    is_strict = robust_scatter(left) < max(
        _LEFT_BY_A_BINARY * wave.amplitude, 2 * sigma
    )
    if leads and is_strict and wave.skewness > _LEAST_SKEWNESS:
        plain = weigh(white, leads, best.found, plan)
        if _dominates(white, white.residual(plain.best)):
            binary = best._replace(weighing=with_own_noise(plain, best.found, plan))
            best = max(best, binary, key=lambda one: one.evidence)
            return wave, [_wave_fit(white, wave)], best
    return wave, [], best


def gain_of_events(fitter: Fitter, fit: Fit) -> float:
    """Return a fit's gain, or that of its events against the star's glitches if less."""
    if fitter.gain(fit) < _GAIN_OF_NOISE:
        return fitter.gain(fit)
    signal, scale = (
        fitter.signal(fit.shape.without_tides()),
        fit.scale / fitter.noise.student.scale,
    )
    gain = event_gain(
        fitter.noise, fitter.residual(fit) / scale, signal / scale, fit.shape.duration
    )
    return min(gain, fitter.gain(fit))


def _against_glitches(weighing: Weighing, plan: Plan) -> float:
    """Return the log Bayes factor of the best events against the star's glitches.

    A glitch may have any shape, so only the events' times, length and depth are paid for.
    """
    fitter, fit = weighing.fitter, weighing.best
    shape, span, gain = (
        fit.shape,
        fitter.data.sampling.span,
        gain_of_events(fitter, fit),
    )
    if gain == fitter.gain(fit):
        return math.inf
    fraction = fitter.data.fraction(shape.depth)
    if fit.model.repeats:
        density = priors_for(plan, span).of_any_companion(fraction, *shape.box[:2])
        share = density * shape.width
    else:
        share = single_density(fraction, shape.duration) / _GLITCHES_TO_A_SINGLE_EVENT
    return gain + math.log(share * shape.duration / span / snr_of(gain) + 1e-300)


def measure(
    data: Data, plan: Plan, earlier: Noise | None = None, found: Shortlist | None = None
) -> Measurements:
    """Search a star under its noise, unless some peaks are given, and fit what is there."""
    data = data.with_dips()
    noise = fit_noise(data, data.dimming, earlier)
    fitter = own = Fitter(data, noise)
    best, null = _best_attempt(fitter, plan, found), fitter.null.log_likelihood
    dominant: Wave | None = None
    waves: list[WaveFit] = []
    if noise.terms and earlier is None and not _explains_most(best.weighing):
        dominant, waves, best = _as_a_wave(fitter, plan, best)

    (found, eclipses), factor, seeds = best, -math.inf, []
    if eclipses:
        factor = _against_glitches(eclipses, plan)
        null = max(null, eclipses.fitter.null.log_likelihood)
        if eclipses.evidence > null and eclipses.best.model.repeats:
            frequency, own = eclipses.best.shape.frequency, eclipses.fitter
            seeds = [frequency, 2 * frequency]
    # After a signal has been found, a wave matters only as the next one's rival.
    if (not plan.taken or best.evidence > null) and (wave := best_wave(own, seeds)):
        waves.append(_wave_fit(own, wave))
    rival = max(waves, key=lambda one: one.evidence, default=None)
    return Measurements(noise, null, eclipses, factor, rival, dominant, found)


def by_band(
    weighing: Weighing, found: Shortlist, plan: Plan
) -> tuple[Weighing, Floats]:
    """Weigh the eclipses again with a depth for each band, and return those."""
    data, responses = (
        weighing.fitter.data,
        band_responses(weighing.fitter, weighing.best),
    )
    fitter = Fitter(data, weighing.fitter.noise, responses[data.sampling.band])
    weighing = attempts.weighed_again(weighing, fitter, found, plan)
    return with_own_noise(weighing, found, plan), responses
