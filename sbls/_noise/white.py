"""Give each sample its white variance, trusting the stated errors as far as they hold."""

import math
from typing import NamedTuple

import numpy as np

from .._kernels.runs import Indices
from .._priors.noise import LEVELLINGS, PRICE_OF_SCALES, SPREAD_OF_SCALES
from .._samples.curve import median, rough_median
from .._samples.robust import robust_scatter
from .._support.types import Floats
from .sampling import Sampling
from .student import ROBUST

_FEWEST_IN_A_RUN = 20  # With fewer, an eclipse would pass for a noisy night.
# Second differences of white noise share their samples, and hold this part of its information.
_INFORMATION_OF_DIFFERENCES = 18 / 35


class White(NamedTuple):
    variance: Floats  # of each sample, over a typical one's
    roughness: float  # the typical scatter from one sample to the next
    price: float  # minus the log of the prior of these choices
    words: tuple[str, ...]


def _differences(sampling: Sampling, values: Floats) -> Floats:
    """Return second differences within each band, scaled to be as large as white noise."""
    order = np.argsort(sampling.band, kind="stable")
    ordered, result = values[order], np.empty(len(values))
    padded = np.concatenate((ordered[1:2], ordered, ordered[-2:-1]))
    result[order] = (2 * ordered - padded[:-2] - padded[2:]) / math.sqrt(6)
    return result


def _log_likelihood(residual: Floats, variance: Floats) -> float:
    z = residual / np.sqrt(variance)
    sigma = ROBUST.scatter(z)
    total = ROBUST.log_density(z / sigma).sum() - 0.5 * np.log(variance).sum()
    return float(total - len(z) * math.log(sigma))


def _group_scales(
    z: Floats, group: Indices, fewest: int, information: float
) -> tuple[Floats, float, float]:
    """Return each sample's factor on its variance, and the gain and price of them all."""
    counts = np.bincount(group)
    if np.count_nonzero(counts >= fewest) < 2 - (fewest == 1):
        return np.ones(len(z)), 0.0, 0.0
    z = z / ROBUST.scatter(z)
    # In order of group, sums need no scattering.
    squares = z[group.argsort(kind="stable")] ** 2 / (ROBUST.freedom * ROBUST.scale**2)
    group = (np.cumsum(counts > 0) - 1)[group]
    counts = counts[counts > 0]
    starts, factor = counts.cumsum() - counts, np.ones(len(counts))
    spread = (ROBUST.freedom + 1) / ROBUST.scale**2
    for _ in range(6):  # One more sample of the star's own scatter keeps it from 0.
        # A sample's weight is in proportion to its share, and its weighted square to the rest.
        shares = factor * np.add.reduceat(1 / (factor.repeat(counts) + squares), starts)
        factor = (spread * factor * (counts - shares) + 1) / (
            spread * shares / ROBUST.freedom + 1
        )
    factor[counts < fewest] = 1
    changes = np.log((1 + squares / factor.repeat(counts)) / (1 + squares))
    loss = (ROBUST.freedom + 1) * changes.sum() + (counts * np.log(factor)).sum()
    log_scale = 0.5 * np.log(factor[counts >= fewest])
    room = 0.5 * np.log1p(
        2 * information * counts[counts >= fewest] * SPREAD_OF_SCALES**2
    )
    price = (
        room + np.log1p((log_scale / SPREAD_OF_SCALES) ** 2)
    ).sum() + PRICE_OF_SCALES
    return factor[group], -0.5 * information * float(loss), float(price)


def fit_white(
    sampling: Sampling, values: Floats, error: Floats, is_robust: bool
) -> White:
    """Choose the variances of some values, which are about their band's level."""
    stated = np.clip(error / rough_median(error), 1e-4, 1e7) ** 2
    differences = _differences(sampling, values)
    thinned = slice(None, None, len(values) // 2000 + 1)
    scatter, rough = (robust_scatter(one[thinned]) for one in (values, differences))
    # Where the star itself varies, only its differences show the white noise.
    residual, information = values, 1.0
    if 0 < rough < 0.7 * scatter:
        residual, information = differences, _INFORMATION_OF_DIFFERENCES
    variance, price, words = stated, 0.0, []
    if is_robust and np.ptp(stated):

        def log_posterior(share: float) -> float:
            levelled = stated[thinned] * (1 - share) + share
            likelihood = _log_likelihood(residual[thinned], levelled) * thinned.step
            return information * likelihood - LEVELLINGS[share]

        share = max(LEVELLINGS, key=log_posterior)
        variance, price = stated * (1 - share) + share, LEVELLINGS[share]
        words += ["errors that differ less than stated"] * (share > 0)
    n_bands = int(sampling.band.max()) + 1
    groupings: dict[str, tuple[Floats, Indices, int, float]] = {
        "band": (residual, sampling.band, 1, information),
        "night or run": (
            differences,
            sampling.run * n_bands + sampling.band,
            _FEWEST_IN_A_RUN,
            _INFORMATION_OF_DIFFERENCES,
        ),
    }
    for name in list(groupings)[n_bands == 1 :] * is_robust:
        own, group, fewest, share = groupings[name]
        factor, gain, cost = _group_scales(
            own / np.sqrt(variance), group, fewest, share
        )
        if gain > cost:
            variance, price = variance * factor, price + cost
            words.append(f"a noise scale for each {name}")
    variance = variance / rough_median(variance)
    roughness = robust_scatter((differences / np.sqrt(variance))[thinned])
    return White(variance, roughness, price, tuple(words))


def band_medians(sampling: Sampling, values: Floats) -> Floats:
    """Return the median of each sample's band."""
    medians = np.zeros(sampling.band.max() + 1)
    for band in np.flatnonzero(np.bincount(sampling.band)):
        medians[band] = median(values[sampling.band == band])
    return medians[sampling.band]
