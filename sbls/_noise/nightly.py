"""Errors that repeat each sidereal night, with the airmass and the place on the detector.

They are a Fourier series for each band or camera, which may change with the season. Its
terms have a normal prior, so it comes in by its evidence, and follows no more than it must.
"""

import math

import numpy as np

from .._kernels.kalman import whole_packs
from .._priors.noise import (
    LARGEST_NIGHTLY,
    NIGHTLY_SIZES,
    PRICE_OF_A_PARAMETER,
    PRICE_OF_A_TERM,
)
from .._support.types import Floats
from .model import Nightly, Noise, standardised
from .sampling import Sampling, once_for_a_sampling, starts_of

SIDEREAL_DAY = 0.99726957
_HARMONICS = np.arange(1, 9)
_WIDTHS = np.concatenate(
    ([4.0], 1 / _HARMONICS, 1 / _HARMONICS)
)  # of the prior: a level first
_FEWEST_NIGHTS, _MOST_BANDS = 10, 8
# The length of the mean of the hours, as points on a circle. A night of 14 hours gives this.
_BY_NIGHT = 0.5


@once_for_a_sampling
def is_by_night(sampling: Sampling) -> bool:
    if sampling.run[-1] - sampling.run[0] < _FEWEST_NIGHTS:
        return False
    hour = (math.tau * (sampling.time % 1)).astype(np.float32)
    means = (np.bincount(sampling.band, part(hour)) for part in (np.cos, np.sin))
    return bool(np.hypot(*means).sum() > _BY_NIGHT * len(hour))


def beyond_a_wall(sampling: Sampling, dimming: Floats) -> Floats:
    """Return what is left of some dimming, after all that grows towards either horizon."""
    turns = np.exp(1j * math.tau * (sampling.time / SIDEREAL_DAY % 1))
    dimming = dimming[np.angle(turns / turns.sum()).argsort()]
    east, west = np.minimum.accumulate(dimming), np.minimum.accumulate(dimming[::-1])
    return np.asarray(dimming - np.maximum(east, west[::-1]))


def drift_through_the_night(frequency: float) -> float:
    """Return the least time by which something periodic comes later each night, in days."""
    cycles = max(round(frequency), 1)
    return min(abs(cycles / frequency - day) for day in (SIDEREAL_DAY, 1.0))


@once_for_a_sampling
def _series(sampling: Sampling) -> tuple[Floats, int]:
    """Return the terms at each sample, with room for one more column, and their number."""
    angles = np.outer(math.tau * (sampling.time / SIDEREAL_DAY % 1), _HARMONICS)
    angles = angles.astype(np.float32)
    terms = (
        np.hstack((np.ones((len(angles), 1)), np.cos(angles), np.sin(angles))) * _WIDTHS
    )
    band = sampling.band * (sampling.band.max() < _MOST_BANDS)
    count = len(_WIDTHS) * (int(band.max()) + 1)
    series = np.zeros((len(terms), whole_packs(count + 1)))
    columns = np.add.outer(band * len(_WIDTHS), np.arange(len(_WIDTHS)))
    np.put_along_axis(series, columns, terms, axis=1)
    return series, count


def _equations(noise: Noise, residual: Floats, earlier: Floats | float) -> Floats:
    """Return each season's products of the terms and, last, the residuals."""
    run = noise.filtered(residual, noise.student.outlier)
    (series, count), z = _series(noise.sampling), standardised(run)
    rows = series.copy()
    rows[:, count] = earlier
    noise.to_innovations(run, rows)[:, count] += z * np.sqrt(run.variance)
    weights = noise.student.weights(z) * noise.student.information / run.variance
    rows *= np.sqrt(weights)[:, None]
    seasons = np.split(rows, starts_of(noise.sampling.season)[1:])
    return np.array([x.T @ x for x in seasons])[:, : count + 1, : count + 1]


def _log_evidences(values: Floats, pull: Floats, sizes: Floats) -> Floats:
    variances = sizes[:, None, None] ** 2
    each = pull**2 / (values + 1 / variances) - np.log1p(values * variances)
    return np.asarray(0.5 * each.sum(axis=(1, 2)))


def _best(
    products: Floats, sizes: Floats, prices: Floats
) -> tuple[float, float, Floats]:
    """Return the log evidence at the likeliest size, the gain of its fit, and its terms."""
    matrix, pull = products[:, :-1, :-1], products[:, :-1, -1]
    # Taking the terms as independent is quick, and tells if there is any hope.
    if (_log_evidences(matrix.diagonal(0, 1, 2), pull, sizes) - prices).max() < -prices[
        0
    ]:
        return -math.inf, 0.0, pull
    values, vectors = np.linalg.eigh(matrix)
    values, pull = np.maximum(values, 0), np.einsum("gij,gi->gj", vectors, pull)
    evidences = _log_evidences(values, pull, sizes) - prices
    terms = pull / (values + sizes[evidences.argmax()] ** -2)
    gain = float(((pull - 0.5 * values * terms) * terms).sum())
    return float(evidences.max()), gain, np.einsum("gij,gj->gi", vectors, terms)


def nightly_errors(
    noise: Noise, residual: Floats, earlier: Floats | float, light: float
) -> Nightly | None:
    """Fit them to some residuals, from which an earlier estimate has been taken.

    ``light`` is the part of the star's in a unit of dimming.
    """
    sampling = noise.sampling
    if not is_by_night(sampling):
        return None
    seasonal = _equations(noise, residual, earlier)
    sizes = np.array(NIGHTLY_SIZES) * math.exp(noise.log_sigma)
    prices = (
        PRICE_OF_A_TERM
        + PRICE_OF_A_PARAMETER
        + 0.5 * (sizes * light / LARGEST_NIGHTLY) ** 2
    )
    options = (
        _best(x, sizes, prices) for x in (seasonal, seasonal.sum(0, keepdims=True))
    )
    evidence, gain, terms = max(options, key=lambda one: one[0])
    if evidence < 0:
        return None
    series, count = _series(sampling)
    parts = np.split(series[:, :count], starts_of(sampling.season)[1 : len(terms)])
    dimming = np.concatenate(
        [part @ own for own, part in zip(terms, parts, strict=True)]
    )
    return Nightly(dimming, gain - evidence)
