"""Measure a fit's events against the star's glitches, which have tails of their own."""

import math

from .._models.fitting import Fit, Fitter
from .._models.laplace import snr_of
from .._models.priors import Priors, single_density
from .._noise.glitches import event_gain

_GAIN_OF_NOISE = 16.0  # which the best of a search reaches by chance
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
