"""Measure a fit's events against the dips that noise makes: glitches, spots and bumps."""

import math

import numpy as np

from .._models.densities import Priors
from .._models.fitting import Fit, once_for_a_fit
from .._models.laplace import snr_of
from .._noise.glitches import are_resolved, event_gain
from .._noise.harmonics import IN_STEP
from .._noise.terms import Oscillation
from .._priors.margins import GLITCHES_TO_A_SINGLE_EVENT
from .._priors.noise import SPOT_LOG_DEPTH, SPOT_LOG_WIDTH, SPOT_SHARE

_GAIN_OF_NOISE = 16.0  # which the best of a search reaches by chance
_NO_RIVAL = 0.7  # a brightening over its dip. This only saves time.
_STILL_THERE = 0.3  # of a brightening: a dip beside it takes less than the rest
# A brightening's length and its distances from a dip, in the dip's durations.
_BESIDE = {1.0: (0.9, 1.4, 2.0), 0.3: (0.65, 0.9)}


@once_for_a_fit
def gain_of_events(fit: Fit) -> float:
    """Return a fit's gain, or that of its events against the star's glitches if less."""
    if (gain := fit.gain) < _GAIN_OF_NOISE:
        return gain
    if not are_resolved(fit.fitter.time, fit.shape.duration):
        return gain
    signal = fit.fitter.signal(fit.shape.without_tides()) / fit.sigma
    return min(event_gain(*fit.tamed, signal, fit.shape.duration), gain)


def against_glitches(fit: Fit, priors: Priors) -> float:
    """Return the log Bayes factor of a fit's events: infinite if glitches are no rival.

    A glitch may have any shape, so only the events' times, length and depth are paid for.
    """
    shape, gain = fit.shape, gain_of_events(fit)
    if gain == fit.gain:
        return math.inf
    fraction = fit.fraction
    if fit.model.repeats:
        density = priors.of_any_companion(fraction, shape.period, shape.duration)
        share = density * shape.width
    else:
        share = (
            priors.of_a_single_event(fraction, shape.duration)
            / GLITCHES_TO_A_SINGLE_EVENT
        )
    share *= shape.duration / priors.baseline / snr_of(gain)
    return gain + math.log(share + 1e-300)


def against_spots(fit: Fit, priors: Priors) -> float:
    """Return the log Bayes factor of some dips against a spot, if they keep step with one.

    While a spot is behind the star the light stops rising, which is a sinusoid with a dip
    at its top. That fits as well as an eclipse does, so only the priors tell them apart.
    """
    shape, span = fit.shape, fit.fitter.data.sampling.span
    variance = sum(
        math.exp(2 * term.values[0])
        for term in fit.fitter.noise.terms
        for k in (1, 2)
        if isinstance(term, Oscillation)
        and abs(term.frequency - k * shape.frequency) * span < IN_STEP
    )
    if not (fit.model.repeats and variance):
        return math.inf
    hidden = math.sqrt(2) * shape.width  # in cycles, since that dip is a parabola
    cut_off = math.sqrt(2 * variance) * (1 - math.cos(math.pi * hidden))
    spot = (
        math.log(SPOT_SHARE * shape.frequency * span / (2 * IN_STEP))
        + SPOT_LOG_DEPTH.log_density(math.log(shape.depth / cut_off))
        + SPOT_LOG_WIDTH.log_density(math.log(shape.width))
    )
    eclipse = priors.of_any_companion(fit.fraction, shape.period, shape.duration)
    return math.log(eclipse + 1e-300) - spot


def against_bumps(fit: Fit) -> float:
    """Return the log likelihood ratio of some dips to any brightening beside them.

    Correlated noise takes part of a brightening, and so leaves a dip on either side of it.
    """
    fitter, shape = fit.fitter, fit.shape.primary()
    is_brief = shape.width * max(_BESIDE[1.0]) < 0.5
    if not (fitter.noise.terms and is_brief) or fit.gain < _GAIN_OF_NOISE:
        return math.inf
    others = [
        shape._replace(epoch=shape.epoch + side * away * shape.duration, width=width)
        for part, offsets in _BESIDE.items()
        for width in [part * shape.width]
        for away in offsets
        for side in (-1, 1)
    ]
    templates = np.array([fitter.signal(one) for one in (shape, *others)])
    dip, *beside = (size / error for size, error in fitter.null.excesses(templates))
    if (bump := -min(beside)) <= _NO_RIVAL * max(dip, 0):
        return math.inf
    # Deep dips leave bumps beside them in the same way, but those go once the dips are fitted.
    left = max(-size / error for size, error in fit.excesses(templates[1:]))
    return 0.5 * (dip**2 - bump**2) if left > _STILL_THERE * bump else math.inf
