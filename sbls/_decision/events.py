"""Measure a fit's events against the star's glitches, which have tails of their own."""

import math

import numpy as np

from .._models.fitting import Fit, Fitter
from .._models.laplace import snr_of
from .._models.priors import Priors, single_density
from .._noise.glitches import event_gain

_GAIN_OF_NOISE = 16.0  # which the best of a search reaches by chance
_BESIDE = np.array([0.9, 1.4, 2.0])  # durations
# Set on the tuning half of the stars of Kepler and K2, whose lone dips are mostly false.
_GLITCHES_TO_A_SINGLE_EVENT = 3.0


def gain_of_events(fitter: Fitter, fit: Fit) -> float:
    """Return a fit's gain, or that of its events against the star's glitches if less."""
    if (gain := fitter.gain(fit)) < _GAIN_OF_NOISE:
        return gain
    scale = fit.scale / fitter.noise.student.scale
    signal = fitter.signal(fit.shape.without_tides()) / scale
    residual = fitter.residual(fit) / scale
    return min(event_gain(fitter.noise, residual, signal, fit.shape.duration), gain)


def against_glitches(fitter: Fitter, fit: Fit, priors: Priors) -> float:
    """Return the log Bayes factor of a fit's events: infinite if glitches are no rival.

    A glitch may have any shape, so only the events' times, length and depth are paid for.
    """
    shape, gain = fit.shape, gain_of_events(fitter, fit)
    if gain == fitter.gain(fit):
        return math.inf
    fraction = fitter.data.fraction(shape.depth)
    if fit.model.repeats:
        density = priors.of_any_companion(fraction, shape.period, shape.duration)
        share = density * shape.width
    else:
        share = single_density(fraction, shape.duration) / _GLITCHES_TO_A_SINGLE_EVENT
    share *= shape.duration / priors.baseline / snr_of(gain)
    return gain + math.log(share + 1e-300)


def against_bumps(fitter: Fitter, fit: Fit) -> float:
    """Return the log likelihood ratio of some dips to any stronger brightening beside them.

    Correlated noise takes part of a brightening, and so leaves a dip on either side of it.
    """
    shape = fit.shape.without_tides()._replace(secondary=0.0)
    is_brief = shape.width * _BESIDE[-1] < 0.5
    if not (fitter.noise.terms and is_brief) or fitter.gain(fit) < _GAIN_OF_NOISE:
        return math.inf
    epochs = shape.epoch + shape.duration * np.concatenate(([0], _BESIDE, -_BESIDE))
    templates = np.array([fitter.signal(shape._replace(epoch=one)) for one in epochs])
    dip, *beside = (
        size / error for size, error in fitter.excesses(fitter.null, templates)
    )
    bump = max(-min(beside), 0)
    return 0.5 * (dip**2 - bump**2) if bump > dip else math.inf
