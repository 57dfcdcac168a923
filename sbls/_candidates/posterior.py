"""The probability of each period, given a transit, for a prior uniform in its log.

All weights here are logs of the Bayes factor times a width in log period. The evidence
is quadratic in the number of samples, so each function is told how many seconds it may
spend on it, by a fixed formula. An approximation fills in where that is too little.
"""

import numpy as np

from .._kernels.evidence.fast import FastEvidence
from .._samples.curve import Curve
from .._spectrum.evidence import log_bayes_factor, rough_log_factor
from .._spectrum.settings import Settings
from .._support.mixtures import log_sum
from .._support.types import Floats, Mask
from .ordered import Ordered
from .peaks import Peak

_MOST_DRAWS = 4096
_FEWEST_EXACT = 16


def grid_weights(grid: Ordered) -> Floats:
    """Weigh a periodogram whose power is ``log(1 + B)``."""
    with np.errstate(divide="ignore"):
        log_factor = grid.power + np.log(-np.expm1(-grid.power))
    return log_factor + grid.log_width


def _affordable(curve: Curve, seconds: float) -> int:
    return int(seconds / FastEvidence.seconds_per_period(len(curve.time)))


def _rough(curve: Curve, grid: Ordered, settings: Settings) -> Floats:
    return rough_log_factor(curve, grid.period, grid.depth_snr, grid.duration, settings)


def peak_log_factors(
    curve: Curve, peaks: list[Peak], settings: Settings, seconds: float, workers: int
) -> list[Floats]:
    """Return the log of the Bayes factor on each peak's finer grid."""
    grids = [peak.fine for peak in peaks]
    joined = Ordered._make(map(np.concatenate, zip(*grids, strict=True)))
    stops = np.cumsum([len(grid.period) for grid in grids])[:-1]
    count = _affordable(curve, seconds)
    if count >= len(joined.period):
        return np.split(
            log_bayes_factor(curve, joined.period, settings, workers), stops
        )
    shapes = np.split(_rough(curve, joined, settings), stops)
    if count < len(peaks):
        return shapes
    # Each peak's highest points are taken exactly, and set the height of the others.
    tops = [np.argsort(shape)[::-1][: count // len(peaks)] for shape in shapes]
    tops = [top[shape[top] > -np.inf] for top, shape in zip(tops, shapes, strict=True)]
    periods = [grid.period[top] for grid, top in zip(grids, tops, strict=True)]
    exact = log_bayes_factor(curve, np.concatenate(periods), settings, workers)
    heights = np.split(exact, np.cumsum(list(map(len, tops)))[:-1])
    for shape, top, height in zip(shapes, tops, heights, strict=True):
        shape += log_sum(height) - log_sum(shape[top]) if len(top) else 0
        shape[top] = height
    return shapes


def sampled_weight(
    curve: Curve, grid: Ordered, chosen: Mask, settings: Settings, seconds: float
) -> float:
    """Estimate the total weight of some periods, of a search by another objective.

    The evidence is taken at periods drawn, evenly, in proportion to their rough weight.
    """
    chosen = chosen & (grid.depth_snr > 0)
    if not chosen.any():
        return -np.inf
    grid = Ordered._make(column[chosen] for column in grid)
    rough = _rough(curve, grid, settings)
    guide = rough + grid.log_width
    n_draws = min(_affordable(curve, seconds), _MOST_DRAWS)
    if n_draws < _FEWEST_EXACT:
        return log_sum(guide)
    cumulative = np.cumsum(np.exp(guide - guide.max()))
    marks = (np.arange(n_draws) + 0.5) / n_draws * cumulative[-1]
    drawn, counts = np.unique(cumulative.searchsorted(marks), return_counts=True)
    ratios = log_bayes_factor(curve, grid.period[drawn], settings) - rough[drawn]
    return log_sum(guide) + log_sum(ratios + np.log(counts / n_draws))
