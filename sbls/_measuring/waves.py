"""Fit waves as the rivals of eclipses, and as hints of binaries that a search misses."""

import math
from typing import NamedTuple

import numpy as np

from .._candidates.shortlist import STRONG_GAIN, Lead, Plan, Shortlist
from .._models.fitting import Fitter
from .._models.wave import Wave, best_wave
from .._noise.data import Data
from .._noise.model import Noise
from .._noise.selection import fit_noise, white_noise
from .._samples.robust import robust_scatter
from .._spectrum.box import Box
from .._spectrum.first_pass import MANY_SAMPLES
from .._support.types import Floats
from .attempts import (
    HOPELESS,
    Attempt,
    best_attempt,
    round_dips,
    under_noise,
    with_own_noise,
)
from .leads import leads_of_smooth_folds, search_under
from .weighing import Weighing, weigh

_MOST_LEFT = math.sqrt(0.5)  # by a signal that dominates: it holds half of the variance
_ALL_BUT_WHITE = 0.85  # of the scatter, which leaves no room for such a signal
_LEAST_SKEWNESS = 0.1  # of a wave that may be a contact binary, whose minima are sharp
# A binary's wave is strictly periodic: it leaves this part of itself, or twice the noise.
_LEFT_BY_A_BINARY = 0.07
_FEWEST_CYCLES = 3  # of a wave that is the star's own, and not a drift
_FEW_DIPS = 10  # samples
_WIDTH_OF_A_WAVE = 0.25  # as an eclipse, in cycles


class WaveFit(NamedTuple):
    wave: Wave
    noise: Noise  # of what is left
    evidence: float


def wave_fit(fitter: Fitter, wave: Wave, may_refit: bool = True) -> WaveFit:
    """Return the evidence of a wave, under the noise that suits what it leaves."""
    data, noise = fitter.data.without(wave.dimming(fitter.time)), fitter.noise
    options = [noise]
    if may_refit and wave.gain + wave.log_prior > HOPELESS:
        options.append(fit_noise(data, data.dimming, noise))
    best = max(
        (Fitter(data, one) for one in options), key=lambda one: one.null.log_likelihood
    )
    return WaveFit(wave, best.noise, best.null.log_likelihood + wave.log_prior)


def _leads(wave: Wave, epoch: float, plan: Plan) -> list[Lead]:
    """Return the ephemeris of an eclipse at some time, if the wave is a binary's tide."""
    period = 1 / wave.frequency
    if plan.by_power or not plan.shortest < period < plan.grid.longest:
        return []
    return [Lead(Box(period, _WIDTH_OF_A_WAVE * period, epoch))]


def leads_of_dips(data: Data, wave: Wave | None, plan: Plan) -> list[Lead]:
    """Suggest periods for a few deep dips, which by themselves would fit many."""
    if not 0 < np.count_nonzero(data.dips) < _FEW_DIPS:
        return []
    deepest = data.sampling.time[data.dips.argmax()]
    of_wave = _leads(wave, deepest, plan) if wave else []
    return of_wave + leads_of_smooth_folds(data, plan)


def beside_a_wave(
    fitter: Fitter, rival: WaveFit, plan: Plan, found: Shortlist | None
) -> Attempt:
    """Weigh eclipses that must beat a wave, starting from the noise that it leaves."""
    data, wave = fitter.data, rival.wave
    hints = leads_of_dips(data, wave, plan) or _leads(wave, wave.faintest, plan)
    if rival.evidence - fitter.null.log_likelihood > STRONG_GAIN:
        # The wave may be one harmonic of deep eclipses, whose others the noise has taken.
        made = list(filter(None, [round_dips(fitter, plan, found, hints)]))
        if made and made[0].settles(rival.evidence):
            return made[0]
        # What it hides is searched for once it has been taken out.
        found = found or search_under(fitter, plan._replace(is_coarse=True))
        if fitter.n > MANY_SAMPLES and not data.dips.any():
            plan = plan._replace(n_shown=1)
        return best_attempt(
            Fitter(data, rival.noise), plan, found, hints, rival.evidence, made
        )
    best = best_attempt(fitter, plan, found, [])
    if best.evidence > rival.evidence + STRONG_GAIN or not hints:
        return best
    other = under_noise(Fitter(data, rival.noise), plan, best.found, hints)
    return max(best, other, key=lambda one: one.evidence)


def as_eclipses(
    fitter: Fitter, wave: Wave, found: Shortlist, plan: Plan
) -> Weighing | None:
    """Fit a wave's minima as eclipses, in white noise."""
    white = Fitter(fitter.data, white_noise(fitter.data, fitter.data.dimming))
    leads = _leads(wave, wave.faintest, plan)
    return weigh(white, leads, found, plan) if leads else None


def _dominates(white: Fitter, left: Floats) -> bool:
    return robust_scatter(left) < _MOST_LEFT * robust_scatter(white.dimming)


def explains_most(weighing: Weighing | None) -> bool:
    """Tell whether some eclipses hold most of the star's variance."""
    if weighing is None:
        return False
    left = weighing.best.residual
    return bool(left.std() < _MOST_LEFT * weighing.fitter.dimming.std())


def _may_be_binary(fitter: Fitter, wave: Wave, left: Floats, best: Attempt) -> bool:
    """Tell whether a wave is steady and sharp, and no other strong signal was found."""
    if best.weighing and best.evidence - fitter.null.log_likelihood > STRONG_GAIN:
        shape, span = best.weighing.best.shape, fitter.data.sampling.span
        if not shape.follows_wave(wave.frequency, span):
            return False
    most = max(_LEFT_BY_A_BINARY * wave.amplitude, 2 * math.exp(fitter.noise.log_sigma))
    return robust_scatter(left) < most and wave.skewness > _LEAST_SKEWNESS


def as_a_wave(
    fitter: Fitter, plan: Plan, best: Attempt
) -> tuple[Wave | None, list[WaveFit], Attempt]:
    """Look for a pulsator or contact binary that the noise took whole.

    Return the dominant wave, its fit if it is a binary's rival, and the best attempt.
    """
    if math.exp(fitter.noise.log_sigma) > _ALL_BUT_WHITE * robust_scatter(
        fitter.dimming
    ):
        return None, [], best
    white = Fitter(fitter.data, white_noise(fitter.data, fitter.data.dimming))
    if not (wave := best_wave(white, [])):
        return None, [], best
    left = white.dimming - wave.dimming(white.time)
    if not _dominates(white, left):
        return None, [], best
    dominant = (
        wave if wave.frequency * white.data.sampling.span > _FEWEST_CYCLES else None
    )
    leads = _leads(wave, wave.faintest, plan)
    if leads and _may_be_binary(fitter, wave, left, best):
        plain = weigh(white, leads, best.found, plan)
        if _dominates(white, plain.best.residual):
            binary = best._replace(weighing=with_own_noise(plain, best.found, plan))
            best = max(best, binary, key=lambda one: one.evidence)
            return dominant, [wave_fit(white, wave)], best
    return dominant, [], best
