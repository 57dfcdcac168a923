"""Give each band its own level, depth and noise."""

from dataclasses import replace

import numpy as np

from .._samples.curve import Curve
from .._samples.robust import robust_scatter
from .._support.types import Floats
from .fitting import Fit, Measured

# How much a band's depth is expected to differ from the mean, as a part of it.
_SPREAD = 0.3
_FEWEST_SAMPLES = 10


def matched_bands(curve: Curve, measured: Measured, fit: Fit) -> tuple[Curve, Floats]:
    """Return the curve with its bands levelled on a fit, and each band's relative depth."""
    signal = fit.shape.dimming(measured.time)
    value, error = curve.value.copy(), curve.error.copy()
    responses = np.ones(len(curve.in_each_band))
    for band, own in enumerate(curve.in_each_band):
        inverse_error = measured.inverse_error[own].astype(float)
        rows = np.array([inverse_error, signal[own] * inverse_error])
        z = (measured.dimming[own] - fit.shape.level - signal[own]) * inverse_error
        residual, scale = z, fit.scale
        for turn in range(4):
            loose = (
                1 + 20 / 5**turn
            )  # At first, a deeper eclipse must not be an outlier.
            weighted = rows / (loose * scale**2 + residual**2 / measured.freedom)
            prior = np.diag([1e-6, _SPREAD**-2])
            offset, excess = np.linalg.solve(weighted @ rows.T + prior, weighted @ z)
            residual = z - offset * rows[0] - excess * rows[1]
            if own.sum() >= _FEWEST_SAMPLES and curve.is_robust:
                scale = max(robust_scatter(residual), 0.2 * fit.scale)
        value[own] -= offset * measured.unit * (1 if curve.is_magnitude else -1)
        error[own] *= scale / fit.scale
        responses[band] = max(1 + excess, 0.05)
    curve = replace(curve, value=value, error=error)
    return curve, responses / (responses[curve.band] @ curve.weight)
