"""The probability of each period, given a transit, for a prior uniform in its log.

All weights here are logs of the Bayes factor times a width in log period.
"""

import numpy as np

from .._kernels.evidence.fast import FastEvidence
from .._samples.curve import Curve
from .._spectrum.evidence import log_bayes_factor, log_likelihood_ceiling
from .._spectrum.settings import Settings
from .._support.types import Floats, Mask
from .ordered import Ordered, cell_edges
from .peaks import Peak

# The evidence is quadratic in the number of samples. Where it would take longer than
# this, by a fixed formula, it is taken at fewer periods and the likelihood fills in.
_SECONDS = 2.0
_MOST_DRAWS = 4096


def log_sum(weights: Floats) -> float:
    top = weights.max(initial=-np.inf)
    if top == -np.inf:
        return -np.inf
    return float(top + np.log(np.exp(weights[weights > top - 40] - top).sum()))


def log_widths(period: Floats) -> Floats:
    if len(period) == 1:
        return np.zeros(1)
    return np.asarray(np.log(np.diff(cell_edges(period)) / period + 1e-300))


def grid_weights(grid: Ordered) -> Floats:
    """Weigh a periodogram whose power is ``log(1 + B)``."""
    with np.errstate(divide="ignore"):
        log_factor = grid.power + np.log(-np.expm1(-grid.power))
    return log_factor + log_widths(grid.period)


def _affordable(curve: Curve) -> int:
    return int(_SECONDS / FastEvidence.seconds_per_period(len(curve.time)))


def peak_log_factors(
    curve: Curve, peaks: list[Peak], settings: Settings
) -> list[Floats]:
    """Return the log of the Bayes factor on each peak's finer grid."""
    periods = np.concatenate([peak.period for peak in peaks])
    if len(periods) <= _affordable(curve):
        stops = np.cumsum([len(peak.period) for peak in peaks])
        return np.split(log_bayes_factor(curve, periods, settings), stops[:-1])
    tops = np.array([peak.period[peak.depth_snr.argmax()] for peak in peaks])
    shapes = [log_likelihood_ceiling(curve, peak.depth_snr) for peak in peaks]
    heights = log_bayes_factor(curve, tops, settings)
    return [
        shape - shape.max() + height
        for shape, height in zip(shapes, heights, strict=True)
    ]


def sampled_weight(
    curve: Curve, grid: Ordered, chosen: Mask, settings: Settings
) -> float:
    """Estimate the total weight of some periods, of a search by another objective.

    The evidence is taken at periods drawn, evenly, in proportion to their likelihood.
    """
    chosen = chosen & (grid.depth_snr > 0)
    if not chosen.any():
        return -np.inf
    likelihood = log_likelihood_ceiling(curve, grid.depth_snr[chosen])
    guide = likelihood + log_widths(grid.period)[chosen]
    n_draws = min(max(_affordable(curve), 16), _MOST_DRAWS)
    cumulative = np.cumsum(np.exp(guide - guide.max()))
    marks = (np.arange(n_draws) + 0.5) / n_draws * cumulative[-1]
    drawn, counts = np.unique(cumulative.searchsorted(marks), return_counts=True)
    log_factor = log_bayes_factor(curve, grid.period[chosen][drawn], settings)
    ratios = log_factor - likelihood[drawn]
    return log_sum(guide) + log_sum(ratios + np.log(counts / n_draws))
