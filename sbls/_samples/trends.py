"""Choose and remove a trend: nothing, offsets between pieces, or a filter.

Ever more flexible trends are tried, and the one kept is the best once each of its
degrees of freedom is paid for.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from operator import itemgetter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._support.types import Floats, Mask
from .curve import Curve, median, rough_median
from .level import level_of
from .robust import robust_scatter
from .smoothing import Smoother

# Times are in days. Dense data run on for days, with samples less than an hour apart.
_DENSE_GAP, _DENSE_RUN, _DENSE_CADENCE = 0.4, 2.0, 0.045
_HOUR, _NIGHT, _SEASON_GAP = 0.04, 0.3, 40.0
_FEWEST_IN_A_PIECE = 6
_FEWEST_IN_A_WINDOW = 12
_DENSE_WINDOW, _SPARSE_WINDOW = 0.25, 40.0  # the shortest
# The price of a degree of freedom in the log likelihood, to which noise gives 0.5. It
# is higher for a window that could take much of a transit.
_DENSE_PRICE, _SPARSE_PRICE, _HIGH_PRICE, _SAFE_WINDOW = 2.0, 2.5, 8.0, 0.5
_PRICE_OF_ANY = 4.0
_OUTLIER = 5.0  # sigma
_MASKED_WEIGHT = 1e-4


class Trend(NamedTuple):
    dimming: Floats  # as `Curve.dimming`
    window: float  # infinite for offsets alone
    n_pieces: int
    is_dense: bool

    def in_words(self) -> str:
        if self.window < math.inf:
            return f"a trend, with a window of {self.window:.3g} d"
        return f"offsets between {self.n_pieces} {'pieces' if self.is_dense else 'seasons'}"


def _pieces(time: Floats, gap: float) -> NDArray[np.intp]:
    """Number the stretches between gaps, joining any that is too small to the next."""
    begins, last = np.zeros(len(time), np.intp), 0
    for start in (np.flatnonzero(np.diff(time) > gap) + 1).tolist():
        if min(start - last, len(time) - start) >= _FEWEST_IN_A_PIECE:
            begins[start], last = 1, start
    return np.cumsum(begins)


def _is_dense(time: Floats) -> bool:
    gaps = np.diff(time)
    n_runs, covered = (
        1 + np.count_nonzero(gaps > _DENSE_GAP),
        gaps[gaps <= _DENSE_GAP].sum(),
    )
    return bool(covered > _DENSE_RUN * n_runs and covered < _DENSE_CADENCE * len(gaps))


def edges_of_runs(time: Floats) -> Floats:
    """Return the first and last time of each run of dense data; none for sparse data."""
    if not _is_dense(time):
        return np.zeros(0)
    gaps = np.flatnonzero(np.diff(time) > _DENSE_GAP)
    return np.sort(time[np.concatenate(([0, -1], gaps, gaps + 1))])


def _outlier_weights(z: Floats) -> Floats:
    """Ignore a deep dimming, which may be a transit. A brightening only counts less."""
    square = z * z * (1 / _OUTLIER**2)
    return (
        np.where(z > 0, np.maximum(1 - square, 1e-3), 1 / (1 + 2 * square) + 1e-3) ** 2
    )


class _Groups:
    """Samples averaged over an hour or a night, within which they share their noise."""

    def __init__(self, curve: Curve, dimming: Floats, masked: Mask) -> None:
        time, self.is_dense = curve.time, _is_dense(curve.time)
        apart = (
            np.diff(np.floor(time / _HOUR)) > 0
            if self.is_dense
            else np.diff(time) > _NIGHT
        )
        is_first = np.append(True, apart | (masked[1:] != masked[:-1]))
        self.starts, self.of_sample = np.flatnonzero(is_first), np.cumsum(is_first) - 1
        self.precision = np.minimum(curve.weight / curve.typical_weight, 10) + 1e-12
        # A lone outlier stands out from both its neighbours, and a transit does not.
        padded = np.pad(dimming, 1, "reflect")
        low, high = (
            np.minimum(padded[:-2], padded[2:]),
            np.maximum(padded[:-2], padded[2:]),
        )
        away = (dimming - np.clip(dimming, low, high)) * np.sqrt(self.precision)
        noise = robust_scatter(np.diff(dimming)[:: len(time) // 4000 + 1]) or 1.0
        self.sample_weight = self.precision / (1 + (away / (3 * noise)) ** 4) + 1e-30
        total, moment, signal = (
            np.add.reduceat(self.sample_weight * term, self.starts)
            for term in (1, time, dimming)
        )
        self.time, self.dimming = moment / total, signal / total
        total = np.add.reduceat(self.precision, self.starts)
        self.total, self.share = total, np.minimum(total / median(total), 1)
        self.counts = ~masked[self.starts]
        self.piece = _pieces(self.time, _DENSE_GAP if self.is_dense else _SEASON_GAP)

    def judge(self, trend: Floats | float) -> float:
        """Return minus a robust log likelihood, and set the weights for the next fit."""
        z = (self.dimming - trend) * np.sqrt(self.share)
        scale = robust_scatter(z[self.counts][:: len(z) // 2000 + 1]) or 1.0
        z /= scale
        self.weight = _outlier_weights(z) * self.share * (self.counts + _MASKED_WEIGHT)
        # Student-t with four degrees of freedom, at about its best scale.
        square, variance = z[self.counts] ** 2, 0.7
        for _ in range(3):
            weight = 1 / (4 * variance + square)
            variance = weight @ square / weight.sum() + 1e-12
        logs = np.log(1 + np.minimum(square * (0.25 / variance), _OUTLIER**2)).sum()
        return float(2.5 * logs + len(square) * math.log(scale * variance**0.5))

    def offsets(self) -> Floats:
        stops = np.flatnonzero(np.diff(self.piece)) + 1
        medians = [median(part) for part in np.split(self.dimming, stops)]
        self.judge(np.array(medians)[self.piece])
        sums = (
            np.bincount(self.piece, self.weight * term) for term in (self.dimming, 1)
        )
        return np.divide(*sums)[self.piece]

    def windows(self, shortest: float, is_given: bool) -> Iterator[float]:
        time, baseline = self.time, self.time[-1] - self.time[0]
        if self.is_dense and not is_given:
            shortest = max(shortest, _DENSE_WINDOW)
        elif not is_given:
            spans = time[_FEWEST_IN_A_WINDOW:] - time[:-_FEWEST_IN_A_WINDOW]
            shortest = max(shortest, min(_SPARSE_WINDOW, baseline / 8), median(spans))
        longest = max(
            min(baseline, 32.0) if self.is_dense else baseline, shortest * is_given
        )
        for level in range(math.floor(math.log2(longest / shortest + 1e-9)), -1, -1):
            yield shortest * 2**level

    def smoother(self, window: float) -> Smoother:
        return Smoother(self.time, self.piece * self.is_dense, window)


def _at_samples(
    groups: _Groups, time: Floats, dimming: Floats, window: float, trend: Floats
) -> Floats:
    """Let the weights of the chosen trend settle, and fit it to the samples themselves."""
    if window == math.inf:
        return trend[groups.of_sample]
    smoother = groups.smoother(window)
    for _ in range(2):
        groups.judge(trend)
        trend = smoother(groups.dimming, groups.weight)[0]
    groups.judge(trend)
    weight = (groups.weight / groups.total)[groups.of_sample] * groups.sample_weight
    piece = groups.piece[groups.of_sample] * groups.is_dense
    return Smoother(time, piece, window)(dimming, weight)[0]


def choose_trend(
    curve: Curve, window: float | None, signals: Floats, masked: Mask, shortest: float
) -> Trend | None:
    """Fit the trend that a curve needs, or that of a window, beside some known signals."""
    dimming = curve.dimming - signals
    groups = _Groups(curve, dimming, masked)
    if np.count_nonzero(groups.counts) <= (2 if window else _FEWEST_IN_A_WINDOW):
        return None
    trend = np.full(len(groups.time), median(groups.dimming[groups.counts]))
    options = [(groups.judge(trend) - _PRICE_OF_ANY, 0.0, trend)]
    price = _DENSE_PRICE if groups.is_dense else _SPARSE_PRICE
    if n_offsets := int(groups.piece[-1]):
        trend = groups.offsets()
        options.append((groups.judge(trend) + price * n_offsets, math.inf, trend))
    for tried in groups.windows(window or shortest, bool(window)):
        trend, freedom = groups.smoother(tried)(groups.dimming, groups.weight)
        cost = (price if tried >= _SAFE_WINDOW else _HIGH_PRICE) * freedom
        options.append((groups.judge(trend) + cost, tried, trend))
    _, chosen, trend = options[-1] if window else min(options, key=itemgetter(0))
    if not chosen:
        return None
    trend = _at_samples(groups, curve.time, dimming, chosen, trend)
    return Trend(trend, chosen, n_offsets + 1, groups.is_dense)


def without(curve: Curve, dimming: Floats) -> Curve:
    """Take a dimming out of a curve: out of a flux, by dividing, which keeps depths true."""
    dimming = dimming - rough_median(dimming)
    flux = level_of(curve).flux
    if curve.is_magnitude:
        curve = replace(curve, value=curve.value - dimming)
    elif dimming.max() < 0.8 * flux:
        factor = flux / (flux - dimming)
        curve = replace(curve, value=curve.value * factor)
    else:
        curve = replace(curve, value=curve.value + dimming)
    return curve
