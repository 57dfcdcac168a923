"""Give each band its own depth."""

import numpy as np

from .._noise.model import standardised
from .._priors.companions import SPREAD_OF_COLOURS
from .._support.types import Floats
from .fitting import Fit

_FAINTEST = 0.05


def band_responses(fit: Fit) -> Floats:
    """Return each band's depth over the mean depth."""
    noise = fit.fitter.noise
    run = noise.filtered(fit.residual, np.inf)
    z, band = standardised(run) / fit.sigma, noise.sampling.band
    responses, precision = np.ones(band.max() + 1), np.array([0, SPREAD_OF_COLOURS**-2])
    for k in range(len(responses)):
        own = (band == k).astype(float)
        rows = noise.whiten(run, np.array([own, own * fit.signal])) / fit.sigma
        (_, excess), _ = noise.student.regression(rows, z, precision, rounds=5)
        responses[k] = max(1 + excess, _FAINTEST)
    return responses / np.average(responses[band], weights=1 / noise.variance)
