"""Give each band its own depth."""

import numpy as np

from .._noise.model import standardised
from .._support.types import Floats
from .fitting import Fit, Fitter

# How much a band's depth is expected to differ from the mean, as a part of it.
_SPREAD = 0.3
_FAINTEST = 0.05


def band_responses(fitter: Fitter, fit: Fit) -> Floats:
    """Return each band's depth over the mean depth."""
    noise, signal = fitter.noise, fitter.signal(fit.shape)
    run = noise.filtered(fitter.residual(fit), np.inf)
    z, band = standardised(run) / fit.scale, noise.sampling.band
    responses = np.ones(band.max() + 1)
    for k in range(len(responses)):
        own = (band == k).astype(float)
        rows = noise.whiten(run, np.array([own, own * signal])) / fit.scale
        residual = z
        for turn in range(4):
            # At first, a deeper eclipse must not be an outlier.
            loose = 1 + 20 / 5**turn
            weighted = rows * noise.student.weights(residual / loose**0.5) / loose
            matrix = weighted @ rows.T + np.diag([1e-9, _SPREAD**-2])
            terms = np.linalg.solve(matrix, weighted @ z)
            residual = z - terms @ rows
        responses[k] = max(1 + terms[1], _FAINTEST)
    return responses / np.average(responses[band], weights=1 / noise.variance)
