"""Judge a model against the scatter on its own time scale.

Samples are averaged in cells as long as the event, so that correlated noise counts for
what it is. The noise of the cells is whichever fits best: Gaussian, Student-t or, where
a cell holds few samples, the distribution of the other cells. That last is what a
shuffle of the light curve would give.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._kernels.runs import Singles
from .._samples.curve import rough_median
from .._samples.robust import robust_scatter
from .._support.types import Floats, Mask
from .fitting import Measured

_FREEDOMS, _DENSE_FREEDOMS = (3.0, 10.0), (7.0,)
_SAMPLES_IN_A_DENSE_CELL = 3
_FEWEST_CELLS = 10
# Leaving each cell out of the histogram undervalues a group of outliers by about this.
_CREDIT = 2.0
_SETTLING, _DOUBT_AT_AN_EDGE = 0.2, 4.0  # days, and a factor on the error
_STEP, _REACH = 0.1, 8.0  # of the histogram, in the arcsinh of half a sigma


class Judgement(NamedTuple):
    gain: float  # the log of the likelihood ratio to no signal
    inflation: float  # of the variance of a cell, over that of white noise


def _empirical(z: Floats) -> float:
    """Return the log likelihood of each value under a smoothed histogram of the others."""
    n, z = len(z), z - rough_median(z)
    scale = 2 * (robust_scatter(z) or 1.0)
    u = np.arcsinh(z / scale)
    places = np.rint((np.clip(u, -_REACH, _REACH) + _REACH) / _STEP).astype(np.intp)
    offsets = np.arange(-12, 13) * _STEP
    kernel = np.exp(-0.5 * (offsets / (0.6 * n**-0.2)) ** 2)
    kernel /= kernel.sum() * _STEP
    counts = np.bincount(places, minlength=int(2 * _REACH / _STEP) + 1)
    others = np.convolve(counts, kernel, "same")[places] - kernel[len(kernel) // 2]
    unseen = 0.5 * np.exp(-abs(u))  # One more value, which may be anywhere.
    density = (np.maximum(others, 0) + unseen) / n
    return float(np.log(density / (scale * np.cosh(u))).sum())


def _log_likelihood(
    dimming: Floats, error: Floats, is_dense: bool, credit: float = 0
) -> float:
    best = -math.inf
    for freedom in _DENSE_FREEDOMS if is_dense else _FREEDOMS:
        cells = Measured(np.zeros(len(error)), dimming, error, freedom)
        scale = cells.unit / float(error[0] * cells.inverse_error[0])
        best = max(best, cells.flat.log_likelihood - cells.n * math.log(scale))
    if is_dense:
        return best
    return max(best, _empirical((dimming - cells.centre) / error) + credit)


def _is_at_an_edge(measured: Measured, starts: NDArray[np.intp], length: float) -> Mask:
    """Tell which cells begin or end a run of dense data, where instruments settle."""
    time, edges = measured.time, measured.edges
    middle = 0.5 * (time[starts] + time[np.append(starts[1:], 0) - 1])
    reach = max(_SETTLING, length)
    return edges.searchsorted(middle - reach) < edges.searchsorted(
        middle + reach, "right"
    )


def judge(
    measured: Measured, model: Singles, centre: float, length: float
) -> Judgement | None:
    """Judge a model in cells, one of them about a centre. None if they are too few."""
    cell = np.floor((measured.time - centre) / length + 0.5)
    starts = np.flatnonzero(np.append(True, cell[1:] != cell[:-1]))
    if len(starts) < _FEWEST_CELLS:
        return None
    residual = measured.dimming - model
    weight, dimming, left = (
        np.add.reduceat(measured.weight * term, starts, dtype=float)
        for term in (1, measured.dimming, residual)
    )
    weight += 1e-30
    dimming, left = dimming / weight, left / weight
    step = measured.n // 5000 + 1
    scatter = robust_scatter((residual * measured.inverse_error)[::step])
    white = max(scatter, 1e-3) ** 2 / weight
    red = max(robust_scatter(left - rough_median(left)) ** 2 - rough_median(white), 0.0)
    error = np.sqrt(white + red)
    error[_is_at_an_edge(measured, starts, length)] *= _DOUBT_AT_AN_EDGE
    is_dense = measured.n >= _SAMPLES_IN_A_DENSE_CELL * len(starts) and (
        rough_median(np.diff(cell[starts])) == 1
    )
    noise = _log_likelihood(dimming, error, is_dense, _CREDIT)
    gain = _log_likelihood(left, error, is_dense) - noise
    return Judgement(gain, 1 + red / rough_median(white))
