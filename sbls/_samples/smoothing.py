"""Local quadratic regression (Cleveland 1979), on bins so that it is quick."""

import numpy as np
from numpy.typing import NDArray

from .._support.types import Floats

_BINS_PER_WINDOW = 6
# Draws the slope and curvature to 0 where few samples measure them.
_RIDGE = 0.02


class Smoother:
    """Fits a parabola within a window either side of each time, never across pieces."""

    def __init__(self, time: Floats, piece: NDArray[np.intp], window: float) -> None:
        place = (time * (_BINS_PER_WINDOW / window)).astype(np.int64) + piece
        self._starts = np.flatnonzero(np.append(True, place[1:] != place[:-1]))
        self._counts = np.diff(self._starts, append=len(time))
        self._time = time / window
        self._centre = np.add.reduceat(self._time, self._starts) / self._counts
        self._offset = self._time - np.repeat(self._centre, self._counts)
        n_bins, reach = len(self._starts), _BINS_PER_WINDOW
        around = np.arange(-reach, reach + 1)[:, None] + np.arange(n_bins)
        self._around = np.clip(around, 0, n_bins - 1)
        own = piece[self._starts]
        self._is_near = (around == self._around) & (own[self._around] == own)

    def __call__(self, value: Floats, weight: Floats) -> tuple[Floats, float]:
        """Return the smooth curve and its degrees of freedom. A usual weight is 1."""
        total, moment, mean = (
            np.add.reduceat(term, self._starts)
            for term in (weight, weight * self._time, weight * value)
        )
        x = (moment / total)[self._around] - self._centre
        term = np.maximum(1 - x * x, 0) ** 2 * total[self._around] * self._is_near
        y = (mean / total)[self._around]
        sums, products = [], []
        for power in range(5):
            sums.append(term.sum(axis=0))
            if power < 3:
                products.append(np.einsum("ij,ij->j", term, y))
            term *= x
        # Gaussian elimination, for every bin at once.
        s0, s1, s2, s3, s4 = sums
        ridge = _RIDGE * np.minimum(s0, 1)
        a, b, c = (
            s2 + ridge - s1 * s1 / s0,
            s3 - s1 * s2 / s0,
            s4 + ridge - s2 * s2 / s0,
        )
        level = products[0] / s0
        p, q, determinant = (
            products[1] - s1 * level,
            products[2] - s2 * level,
            a * c - b * b,
        )
        slope, curvature = (c * p - b * q) / determinant, (a * q - b * p) / determinant
        level -= (s1 * slope + s2 * curvature) / s0
        leverage = 1 / s0 + (c * s1**2 - 2 * b * s1 * s2 + a * s2**2) / (
            determinant * s0**2
        )
        level, slope, curvature = (
            np.repeat(column, self._counts) for column in (level, slope, curvature)
        )
        smooth = level + self._offset * (slope + self._offset * curvature)
        return smooth, float(total @ leverage)
