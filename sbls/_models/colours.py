"""Give each band its own depth, and weigh that against one depth for all."""

import math

import numpy as np

from .._noise.model import standardised
from .._priors.companions import COLOURED_SHARE, SPREADS_OF_COLOURS
from .._support.types import Floats
from .events import Scatter, scatter_of
from .fitting import Colours, Fit

_FAINTEST = 0.02  # of the mean depth


def band_depths(fit: Fit, signal: Floats) -> tuple[Floats, Floats]:
    """Return each band's share of a signal that a fit has taken out, and its error.

    That is infinite for a band that the signal does not dim.
    """
    noise, responses = fit.fitter.noise, fit.fitter.colours.responses
    run = noise.filtered(fit.residual, np.inf)
    z, band = standardised(run) / fit.sigma, noise.sampling.band
    depths, errors = np.ones((2, band.max() + 1))
    for k in range(len(depths)):
        own, response = (band == k).astype(float), responses[k] if responses else 1.0
        rows = np.array([own, own * signal / response])
        rows = noise.whiten(run, rows) / fit.sigma
        (_, excess), matrix = noise.student.regression(rows, z, rounds=5)
        information = np.linalg.det(matrix) / matrix[0, 0] * fit.information_of_a_weight
        depths[k] = response + excess
        errors[k] = information**-0.5 if information > 1e-6 else math.inf
    return np.where(errors < math.inf, depths, 1.0), errors


def scatter_of_colours(fit: Fit, signal: Floats) -> Scatter:
    depths, errors = band_depths(fit, signal)
    return scatter_of(depths, np.minimum(errors, 1e3), np.array(SPREADS_OF_COLOURS))


def colours_of(fit: Fit, signal: Floats) -> Colours | None:
    """Return the likeliest depths, if the bands hint at a difference."""
    scatter, noise = scatter_of_colours(fit, signal), fit.fitter.noise
    if scatter.log_bayes_factor < 1:
        return None
    responses = np.maximum(scatter.values, _FAINTEST)
    responses /= np.average(responses[noise.sampling.band], weights=1 / noise.variance)
    return Colours(
        tuple(responses.tolist()), math.log(COLOURED_SHARE) + scatter.log_prior
    )
