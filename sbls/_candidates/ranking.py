"""Weigh the peaks of a periodogram, and put them in order."""

from operator import attrgetter
from typing import NamedTuple

import numpy as np

from .._samples.curve import Curve
from .._spectrum.box import Box
from .._spectrum.power import best_runs
from .._spectrum.settings import Settings
from .._support.types import Floats
from .ordered import Ordered, detection_efficiency
from .peaks import Peak, find_peaks, refine
from .posterior import (
    grid_weights,
    log_sum,
    log_widths,
    peak_log_factors,
    sampled_weight,
)

# Refining can change the order, so more peaks are weighed than are shown.
_FEWEST_PEAKS = 16


class RankedPeak(NamedTuple):
    box: Box
    period_err: float
    sde: float
    probability: float
    log_bayes_factor: float


class _Weighed(NamedTuple):
    top: int
    period: float
    period_err: float
    power: float
    weight: float


def _weigh(peak: Peak, log_factor: Floats, by_evidence: bool) -> _Weighed:
    weights = log_factor + log_widths(peak.period)
    best = int((log_factor if by_evidence else peak.power).argmax())
    low, high = peak.flat_top(best)
    period, weight = 0.5 * (low + high), log_sum(weights)
    variance = (high - low) ** 2 / 12
    if weight > -np.inf:
        spread = np.exp(weights - weight) @ (peak.period - period) ** 2
        variance = max(float(spread), variance)
    return _Weighed(peak.top, period, np.sqrt(variance), peak.power[best], weight)


def _by_power(peak: _Weighed) -> tuple[float, float]:
    # Periods that select the same samples tie in power: only the priors can rank them.
    return float(f"{peak.power:.9g}"), peak.weight


def ranked_peaks(
    curve: Curve, grid: Ordered, settings: Settings, n: int, by_probability: bool
) -> list[RankedPeak]:
    """Return the best peaks. Those of the evidence are always ranked by probability."""
    is_evidence = settings.objective == "evidence"
    n_weighed = max(2 * n, _FEWEST_PEAKS)
    if by_probability and not is_evidence:
        n_weighed *= 3  # The highest peaks need not be the most probable.
    by_probability |= is_evidence
    score = grid_weights(grid) if is_evidence else grid.power
    peaks, in_peak = find_peaks(curve, grid, score, n_weighed)
    if not peaks:
        return []

    refine(curve, peaks, settings)
    factors = peak_log_factors(curve, peaks, settings)
    weighed = [
        _weigh(peak, log_factor, by_probability)
        for peak, log_factor in zip(peaks, factors, strict=True)
    ]
    if is_evidence:
        rest = log_sum(score[~in_peak])
    else:
        rest = sampled_weight(curve, grid, ~in_peak, settings)
    total = log_sum(np.array([rest, *(peak.weight for peak in weighed)]))
    weighed.sort(
        key=attrgetter("weight") if by_probability else _by_power, reverse=True
    )

    best = weighed[:n]
    fits = best_runs(curve, np.array([peak.period for peak in best]), settings)
    sde = detection_efficiency(grid, [peak.top for peak in best])
    # The prior is spread over the range searched, which is at least the best peak.
    narrowest = 1 + best[0].period_err / best[0].period
    log_range = np.log(max(grid.period[-1] / grid.period[0], narrowest))
    return [
        RankedPeak(
            Box(peak.period, fits.duration[k], fits.transit_time[k]),
            peak.period_err,
            sde[k],
            probability=np.exp(peak.weight - total),
            log_bayes_factor=peak.weight - np.log(log_range),
        )
        for k, peak in enumerate(best)
    ]
