"""Fit waves, each under the noise that suits what it leaves."""

from .. import _effort as effort
from .._candidates.plan import Plan
from .._models.colours import colours_of
from .._models.fitting import GREY, Fitter
from .._models.wave import Wave, best_wave
from .._noise.selection import fit_noise
from .options import Option, Tried

_SAME_WAVE = 0.1  # cycles over the baseline


def _weighed(fitter: Fitter, wave: Wave, may_refit: bool = True) -> Option:
    data = fitter.data.without(fitter.depths * wave.dimming(fitter.time))
    noises = [fitter.noise]
    if may_refit and wave.gain + wave.log_prior > -effort.BEHIND_THE_NOISE:
        noises.append(fit_noise(data, data.dimming, fitter.noise))
    fits = (Fitter(data, noise, fitter.colours).null for noise in noises)
    fit = max(fits, key=lambda one: one.log_likelihood)
    log_prior = wave.log_prior + fitter.colours.log_prior
    left = noises[1] if noises[1:] else None
    return Option(
        "wave", fit, fit.log_likelihood + log_prior, wave=wave, noise_left=left
    )


def _grey_and_coloured(
    fitter: Fitter, wave: Wave, may_refit: bool = True
) -> list[Option]:
    """Weigh a wave with one amplitude, and with one for each band."""
    grey = _weighed(fitter.in_colours(GREY), wave, may_refit)
    if not (
        may_refit and fitter.data.sampling.band.any() and wave.gain > -wave.log_prior
    ):
        return [grey]
    dimming, data = wave.dimming(fitter.time), fitter.data
    if not (colours := colours_of(grey.fit, dimming)):
        return [grey]
    # Its shape is fitted again, to the star as if that were grey.
    coloured = Fitter(data, grey.noise, colours)
    as_grey = Fitter(data.without((coloured.depths - 1) * dimming), grey.noise)
    return [
        grey,
        _weighed(coloured, best_wave(as_grey, [wave.frequency], True) or wave),
    ]


def wave_of_the_star(fitter: Fitter, plan: Plan) -> list[Option]:
    """Fit the best Fourier peak. Beside a signal, a wave matters only as the next one's rival."""
    wave = None if plan.taken else best_wave(fitter, [])
    return _grey_and_coloured(fitter, wave) if wave else []


def wave_of_the_best(tried: Tried) -> list[Option]:
    """Fit a wave at the best candidate's period or half of it, if that could beat it."""
    if tried.evidence < tried.to_beat or not (fit := tried.best).model.repeats:
        return []
    if tried.evidence > tried.to_beat + effort.STRONG_GAIN and not fit.may_be_a_wave:
        return []
    fitter, span = fit.fitter.steady, fit.fitter.data.sampling.span
    seeds = [fit.shape.frequency, 2 * fit.shape.frequency]
    is_searched = bool(tried.waves) and fitter is tried.null.fitter
    if not (wave := best_wave(fitter, seeds, is_searched)):
        return []
    is_new = all(
        abs(one.wave.frequency - wave.frequency) * span > _SAME_WAVE
        for one in tried.waves
        if one.wave
    )
    behind = effort.BEHIND_FOR_ALL_MODELS * fit.gain + 2 * effort.STRONG_GAIN
    return _grey_and_coloured(fitter, wave, is_new and wave.gain > fit.gain - behind)
