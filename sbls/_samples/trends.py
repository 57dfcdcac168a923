"""Choose and remove a trend: nothing, offsets between pieces, or a filter.

Ever more flexible trends are tried, and the one kept is the best once each of its
degrees of freedom is paid for.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._support.types import Floats, Mask
from .curve import Curve, median
from .level import level_of
from .robust import robust_scatter
from .smoothing import Smoother

# Times are in days. Dense data run on for days, with samples less than an hour apart.
_DENSE_GAP, _DENSE_RUN, _DENSE_CADENCE = 0.4, 2.0, 0.045
_SEASON_GAP = 40.0
_FEWEST_IN_A_PIECE = 8
_FEWEST_IN_A_WINDOW = 12
_DENSE_WINDOW, _SPARSE_WINDOW = 0.25, 40.0  # the shortest
# The price of a degree of freedom in the log likelihood, to which noise gives 0.5. It
# is higher for a window that could take much of a transit.
_PRICE, _HIGH_PRICE, _SAFE_WINDOW = 2.0, 8.0, 0.5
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


def is_dense(time: Floats) -> bool:
    gaps = np.diff(time)
    n_runs, covered = (
        1 + np.count_nonzero(gaps > _DENSE_GAP),
        gaps[gaps <= _DENSE_GAP].sum(),
    )
    return bool(covered > _DENSE_RUN * n_runs and covered < _DENSE_CADENCE * len(gaps))


class _Ladder:
    """Fits trends in turn, each with the outliers of the one before set aside."""

    def __init__(self, curve: Curve, dimming: Floats, masked: Mask | None) -> None:
        self.time, self.dimming = curve.time, dimming
        self.is_dense = is_dense(curve.time)
        self.piece = _pieces(self.time, _DENSE_GAP if self.is_dense else _SEASON_GAP)
        self.precision = np.minimum(curve.weight / curve.typical_weight, 10) + 1e-12
        self.root = np.sqrt(self.precision)
        self.counts = np.ones(len(dimming))
        if masked is not None:
            self.counts[masked] = _MASKED_WEIGHT
        self.sampled = np.flatnonzero(self.counts == 1)[:: len(dimming) // 4000 + 1]

    def judge(self, trend: Floats | float) -> float:
        """Return minus a robust log likelihood, and set the weights for the next fit."""
        z = (self.dimming - trend) * self.root
        scale = robust_scatter(z[self.sampled]) or 1.0
        z *= 1 / scale
        square = z * z
        # A deep dimming may be a transit, and is ignored. A brightening only counts less.
        soft = 1 / (1 + square * (2 / _OUTLIER**2))
        hard = np.maximum(1 - square * (1 / _OUTLIER**2), 1e-3) ** 2
        self.weight = (
            np.where(z > 0, hard, soft * soft + 1e-6) * self.precision * self.counts
        )
        capped = self.counts @ np.minimum(square, 9) / self.counts.sum()
        return float(self.counts.sum() * math.log(scale * math.sqrt(capped + 1e-30)))

    def offsets(self) -> Floats:
        stops = np.flatnonzero(np.diff(self.piece)) + 1
        medians = [median(part) for part in np.split(self.dimming, stops)]
        self.judge(np.array(medians)[self.piece])
        sums = (
            np.bincount(self.piece, self.weight * term) for term in (self.dimming, 1)
        )
        return np.divide(*sums)[self.piece]

    def windows(self, shortest: float) -> Iterator[float]:
        reach = min(_FEWEST_IN_A_WINDOW, len(self.time) - 1)
        spans = (self.time[reach:] - self.time[:-reach])[:: len(self.time) // 500 + 1]
        baseline = self.time[-1] - self.time[0]
        usual = _DENSE_WINDOW if self.is_dense else min(_SPARSE_WINDOW, baseline / 8)
        shortest = max(shortest, usual, 0.9 * median(spans))
        longest = min(baseline, 32.0) if self.is_dense else baseline
        for level in range(math.floor(math.log2(longest / shortest)), -1, -1):
            yield shortest * 2**level

    def smoother(self, window: float) -> Smoother:
        return Smoother(self.time, self.piece * self.is_dense, window)

    def settled(self, window: float, trend: Floats | float) -> Trend:
        smoother = self.smoother(window) if window < math.inf else None
        for _ in range(3):
            self.judge(trend)
            trend = smoother(self.dimming, self.weight)[0] if smoother else trend
        return Trend(np.asarray(trend), window, int(self.piece[-1]) + 1, self.is_dense)


def choose_trend(
    curve: Curve,
    window: float | None = None,
    signals: Floats | float = 0.0,
    masked: Mask | None = None,
    shortest: float = 0.0,
) -> Trend | None:
    """Fit the trend that a curve needs, or that of a window. ``signals`` are known."""
    if len(curve.time) - np.count_nonzero(masked) < 2 * _FEWEST_IN_A_PIECE:
        return None
    ladder = _Ladder(curve, curve.dimming - signals, masked)
    trend: Floats | float = median(ladder.dimming[ladder.sampled])
    options = [(ladder.judge(trend) - _PRICE_OF_ANY, 0.0, trend)]
    if n_offsets := ladder.piece[-1]:
        trend = ladder.offsets()
        options.append((ladder.judge(trend) + _PRICE * n_offsets, math.inf, trend))
    for tried in ladder.windows(window or shortest):
        trend, freedom = ladder.smoother(tried)(ladder.dimming, ladder.weight)
        price = (_PRICE if tried >= _SAFE_WINDOW else _HIGH_PRICE) * freedom
        options.append((ladder.judge(trend) + price, tried, trend))
    if window:
        return ladder.settled(window, trend)
    _, chosen, trend = min(options, key=lambda option: option[0])
    return ladder.settled(chosen, trend) if chosen else None


def without(curve: Curve, dimming: Floats) -> Curve:
    """Take a dimming out of a curve: out of a flux, by dividing, which keeps depths true."""
    dimming = dimming - median(dimming[:: len(dimming) // 2000 + 1])
    flux = level_of(curve).flux
    if curve.is_magnitude:
        curve = replace(curve, value=curve.value - dimming)
    elif dimming.max() < 0.8 * flux:
        factor = flux / (flux - dimming)
        curve = replace(curve, value=curve.value * factor)
    else:
        curve = replace(curve, value=curve.value + dimming)
    return curve
