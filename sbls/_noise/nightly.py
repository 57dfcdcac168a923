"""Errors that repeat each sidereal night, with the airmass and the place on the detector.

They are a Fourier series for each band or camera, which may change with the season. Its
terms have a normal prior, so it comes in by its evidence, and follows no more than it must.
"""

import math
from typing import NamedTuple

import numpy as np

from .._priors.noise import NIGHTLY_SIZES, PRICE_OF_A_PARAMETER, PRICE_OF_A_TERM
from .._support.types import Floats
from .model import Nightly, Noise, standardised
from .sampling import Sampling, once_for_a_sampling, starts_of

SIDEREAL_DAY = 0.99726957
_HARMONICS = np.arange(1, 9)
_WIDTHS = np.concatenate(
    ([4.0], 1 / _HARMONICS, 1 / _HARMONICS)
)  # of the prior: a level first
_FEWEST_NIGHTS = 10
# The length of the mean of the hours, as points on a circle. A night of 14 hours gives this.
_BY_NIGHT = 0.5


@once_for_a_sampling
def is_by_night(sampling: Sampling) -> bool:
    if sampling.run[-1] - sampling.run[0] < _FEWEST_NIGHTS:
        return False
    hour = (math.tau * (sampling.time % 1)).astype(np.float32)
    means = (np.bincount(sampling.band, part(hour)) for part in (np.cos, np.sin))
    return bool(np.hypot(*means).sum() > _BY_NIGHT * len(hour))


def drift_through_the_night(frequency: float) -> float:
    """Return the least time by which something periodic comes later each night, in days."""
    cycles = max(round(frequency), 1)
    return min(abs(cycles / frequency - day) for day in (SIDEREAL_DAY, 1.0))


@once_for_a_sampling
def _series(sampling: Sampling) -> Floats:
    angles = np.outer(_HARMONICS, math.tau * (sampling.time / SIDEREAL_DAY % 1))
    angles = angles.astype(np.float32)
    return (
        np.vstack((np.ones(len(sampling.time)), np.cos(angles), np.sin(angles)))
        * _WIDTHS[:, None]
    )


class _Equations(NamedTuple):
    """The normal equations of each season and band."""

    matrix: Floats
    pull: Floats


def _equations(
    noise: Noise, residual: Floats, earlier: Floats, group: Floats
) -> _Equations:
    """Bands that share a night share its correlated noise, which only a band's own rows keep."""
    run = noise.filtered(residual, noise.student.outlier)
    z, band = standardised(run), noise.sampling.band
    series = _series(noise.sampling)
    rows, whole = noise.whiten(run, series), z + noise.whiten(run, earlier[None])[0]
    if noise.terms and band.any():
        for k in np.unique(band):
            rows[:, band == k] = noise.whiten(run, series * (band == k))[:, band == k]
    root = np.sqrt(noise.student.weights(z) * noise.student.information)
    order = np.argsort(group, kind="stable")
    parts = np.split(
        (np.vstack((rows, whole)) * root)[:, order], starts_of(group[order])[1:], 1
    )
    products = np.array([part @ part.T for part in parts])
    return _Equations(products[:, :-1, :-1], products[:, :-1, -1])


def _best(equations: _Equations, sizes: Floats) -> tuple[float, float, Floats]:
    """Return the log evidence at the likeliest size, the gain of its fit, and its terms."""
    values, vectors = np.linalg.eigh(equations.matrix)
    values = np.maximum(values, 0)
    pull = np.einsum("gij,gi->gj", vectors, equations.pull)
    variances = sizes[:, None, None] ** 2
    terms = pull / (values + 1 / variances)
    evidences = 0.5 * (pull * terms - np.log1p(values * variances)).sum(axis=(1, 2))
    own = terms[evidences.argmax()]
    gain = float(((pull - 0.5 * values * own) * own).sum())
    return float(evidences.max()), gain, np.einsum("gij,gj->gi", vectors, own)


def nightly_errors(
    noise: Noise, residual: Floats, earlier: Floats | float
) -> Nightly | None:
    """Fit them to some residuals, from which an earlier estimate has been taken."""
    sampling = noise.sampling
    if not is_by_night(sampling):
        return None
    n_bands = int(sampling.band.max()) + 1
    labels, group = np.unique(
        sampling.season * n_bands + sampling.band, return_inverse=True
    )
    seasonal = _equations(noise, residual, earlier + 0 * residual, group)
    is_own = 1.0 * (np.arange(n_bands)[:, None] == labels % n_bands)
    steady = _Equations(*(np.tensordot(is_own, x, 1) for x in seasonal))
    sizes = np.array(NIGHTLY_SIZES) * math.exp(noise.log_sigma)
    options = (_best(seasonal, sizes), group), (_best(steady, sizes), sampling.band)
    (evidence, gain, terms), owner = max(options, key=lambda pair: pair[0][0])
    price = PRICE_OF_A_TERM + PRICE_OF_A_PARAMETER
    if evidence < price:
        return None
    return Nightly(
        np.einsum("ij,ji->i", terms[owner], _series(sampling)), gain - evidence + price
    )
