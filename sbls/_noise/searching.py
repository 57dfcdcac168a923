"""Make samples that can be folded and summed as if the noise were white.

With covariance K, the best test for a box m is m K^-1 y over the root of m K^-1 m. The
first is a plain sum of z = K^-1 y. The second is nearly a plain sum of weights, which
are exact for boxes of one duration, times a factor for any other.
"""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._kernels.kalman import Filtered
from .._priors.noise import WILD
from .._samples.bands import one_sample_a_visit
from .._samples.curve import Curve
from .._support.products import inner
from .._support.types import Floats
from .model import Noise, standardised
from .sampling import starts_of
from .tails import symmetric_tails

_DURATIONS = 2.5 ** np.arange(-3.0, 5.0)  # over the one that the weights are for
_SHARED = 0.7  # of the weight of a night's samples, if they were independent


class Searchable(NamedTuple):
    curve: Curve  # whose errors and values make the weights and z
    durations: Floats
    factors: Floats

    def information(self, duration: Any) -> Any:
        """Return the factor on the weight of a box."""
        if not np.ptp(self.factors):
            return np.full(np.shape(duration), self.factors[0])
        logs = np.log(self.durations), np.log(self.factors)
        return np.exp(np.interp(np.log(np.maximum(duration, 1e-9)), *logs))


def _scores(z: Floats, scale: float) -> Floats:
    """Return normal deviates that are as unlikely as some heavy-tailed values.

    An eclipse never brightens a star, so the tails are read from the bright side.
    """
    bright = z[z < 0][:: len(z) // 4000 + 1]
    if not len(bright):
        return z
    tail = symmetric_tails().likeliest(bright, scale, None)._replace(**WILD)
    loss = tail.log_density(0.0) - tail.log_density(z)
    return np.copysign(np.sqrt(2 * np.maximum(loss, 0) / (1 + 1 / tail.freedom)), z)


def tamed(noise: Noise, residual: Floats) -> tuple[Noise, Filtered]:
    """Filter some residuals so that a flare counts for little, and a dip for its score."""
    student = noise.student
    run = noise.filtered(residual, student.outlier)
    if not noise.is_robust:
        return noise, run
    smooth, error = noise.smooth_part(residual, run), np.sqrt(run.variance)
    scores = _scores((residual - smooth) / error, student.scale)
    flares = (run.counted - error**2) * (standardised(run) < 0) * (scores < -2)
    noise = noise.with_same_terms(misfit=noise.misfit + flares)
    return noise, noise.filtered(smooth + error * scores, np.inf)


def cells_of(time: Floats, length: float) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """Return where the samples of each cell of some length start and stop."""
    starts = starts_of(np.floor(time / length + 0.37))  # No edge is at a round time.
    return starts, np.append(starts[1:], len(time))


def _typical(amounts: Floats) -> float:
    """Return their mean, weighted by themselves."""
    return float(inner(amounts, amounts) / amounts.sum())


def _as_one(noise: Noise, run: Filtered, duration: float) -> NDArray[np.intp]:
    """Return the first sample of each one's group: a brief night that shares its noise.

    A box that ended within such a night would hold far more than its weights say.
    """
    sampling, places = noise.sampling, np.arange(len(noise.level))
    is_brief = sampling.since_start + sampling.until_end < duration
    if not is_brief.any():
        return places
    starts = starts_of(sampling.run)
    stops = np.append(starts[1:], len(places))
    shared = noise.information(run, np.ones(len(places)), starts, stops)
    is_shared = shared < _SHARED * np.add.reduceat(1 / noise.variance, starts)
    is_one = is_brief & np.repeat(is_shared, stops - starts)
    return np.where(is_one, np.repeat(starts, stops - starts), places)


def _under_correlations(
    noise: Noise, run: Filtered, duration: float
) -> tuple[Floats, Floats, Floats]:
    """Return z, the weights, and the factors on those for each of the durations."""
    first, weight = _as_one(noise, run, duration), 1 / noise.variance
    z = np.bincount(first, noise.solve(run))[first] * weight
    z /= np.bincount(first, weight)[first]
    cells = [cells_of(noise.sampling.time[first], duration * k) for k in _DURATIONS]
    starts, stops = map(np.concatenate, zip(*cells, strict=True))
    found = noise.information(run, np.ones(len(weight)), starts, stops)
    parts = np.split(found, np.cumsum([len(starts) for starts, _ in cells[:-1]]))
    own = int(np.flatnonzero(_DURATIONS == 1)[0])
    starts, stops = cells[own]
    shares = parts[own] / np.add.reduceat(weight, starts)
    weight *= np.repeat(np.maximum(shares, 1e-3 * shares.max()), stops - starts)
    # A search picks the boxes that hold much, such as those that end within a night.
    factors = [
        _typical(part) / _typical(np.add.reduceat(weight, starts))
        for part, (starts, _) in zip(parts, cells, strict=True)
    ]
    return z, weight, np.array(factors)


def searchable(
    curve: Curve, noise: Noise, residual: Floats, duration: float
) -> Searchable:
    """Return the curve on which to search for boxes of about some duration."""
    # Deep dips are tamed here, and must not be weighted down as well.
    noise, run = tamed(noise.with_same_terms(misfit=0 * noise.misfit), residual)
    if noise.terms:
        z, weight, factors = _under_correlations(noise, run, duration)
    else:
        z, weight = noise.solve(run), 1 / noise.variance
        factors = np.ones(len(_DURATIONS))
    curve = replace(
        curve, value=z / weight, error=weight**-0.5, has_errors=True, is_magnitude=True
    )
    return Searchable(one_sample_a_visit(curve), duration * _DURATIONS, factors)
