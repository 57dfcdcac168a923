"""Weigh the peaks of a periodogram, and put them in order."""

from operator import attrgetter
from typing import NamedTuple

import numpy as np

from .._samples.curve import Curve
from .._spectrum.box import Box
from .._spectrum.power import best_runs, seconds_per_period
from .._spectrum.settings import Settings
from .._support.mixtures import log_sum
from .._support.types import Floats
from .ordered import Ordered, detection_efficiency
from .peaks import Peak, find_peaks, refine
from .posterior import grid_weights, peak_log_factors, sampled_weight

# Refining can change the order, so more peaks are weighed than are shown.
_FEWEST_PEAKS = 16
# What each step may cost: ample for a sparse curve, and else a part of the search.
_SPARSE_SAMPLES = 1000
_SPARSE_SECONDS = 2.0
_SHARE_OF_SEARCH = 0.1
_LEAST_SECONDS = 0.03


class RankedPeak(NamedTuple):
    box: Box
    period_err: float
    sde: float
    probability: float
    log_bayes_factor: float


class PeakSummary(NamedTuple):
    top: int  # in the grid
    box: Box
    period_err: float
    power: float
    depth_snr: float
    weight: float


def count_to_weigh(n_shown: int) -> int:
    return max(2 * n_shown, _FEWEST_PEAKS)


def _weigh(peak: Peak, log_factor: Floats, by_evidence: bool) -> PeakSummary:
    fine = peak.fine
    weights = log_factor + fine.log_width
    best = int((log_factor if by_evidence else fine.power).argmax())
    low, high = peak.flat_top(best)
    period, weight = 0.5 * (low + high), log_sum(weights)
    variance = (high - low) ** 2 / 12
    if weight > -np.inf:
        spread = np.exp(weights - weight) @ (fine.period - period) ** 2
        variance = max(float(spread), variance)
    box = fine.box(best)
    if len(fine.period) > 1:
        box = box._replace(period=period)
    power, snr = fine.power[best], fine.depth_snr[best]
    return PeakSummary(peak.top, box, np.sqrt(variance), power, snr, weight)


def weigh_peaks(
    curve: Curve,
    peaks: list[Peak],
    settings: Settings,
    by_evidence: bool,
    seconds: float,
    workers: int = 1,
) -> list[PeakSummary]:
    """Weigh some peaks, spending about so long on their evidence."""
    factors = peak_log_factors(curve, peaks, settings, seconds, workers)
    weighed = [
        _weigh(peak, log_factor, by_evidence)
        for peak, log_factor in zip(peaks, factors, strict=True)
    ]
    # The middle of a flat top is between the periods that were searched.
    moved = [k for k, peak in enumerate(peaks) if len(peak.fine.period) > 1]
    if not moved:
        return weighed
    periods = np.array([weighed[k].box.period for k in moved])
    runs = best_runs(curve, periods, settings, workers)
    for k, *box in zip(moved, periods, runs.duration, runs.transit_time, strict=True):
        fine = peaks[k].fine
        # A top can have a gap, in which no run counts.
        found = Box(*box) if box[1] else fine.box(int(fine.depth_snr.argmax()))
        weighed[k] = weighed[k]._replace(box=found)
    return weighed


def by_power(peak: PeakSummary) -> tuple[float, float]:
    # Periods that select the same samples tie in power: only the priors can rank them.
    return float(f"{peak.power:.9g}"), peak.weight


def log_prior_range(shortest: float, longest: float, best: PeakSummary) -> float:
    """Return the log of the range in log period searched, which holds the best peak."""
    narrowest = 1 + best.period_err / best.box.period + 1e-15
    return float(np.log(np.log(max(longest / shortest, narrowest))))


def ranked_peaks(
    curve: Curve, grid: Ordered, settings: Settings, n: int
) -> list[RankedPeak]:
    """Return the best peaks: by probability for the evidence, and otherwise by power."""
    is_evidence = settings.objective == "evidence"
    score = grid_weights(grid) if is_evidence else grid.power
    searched = grid.period[0], grid.period[-1]
    peaks, in_peak = find_peaks(curve, grid, score, count_to_weigh(n), searched)
    if not peaks:
        return []

    seconds = _SPARSE_SECONDS
    if len(curve.time) > _SPARSE_SAMPLES and not is_evidence:
        whole = len(score) * seconds_per_period(curve, settings)
        seconds = min(max(_SHARE_OF_SEARCH * whole, _LEAST_SECONDS), seconds)
    refine(curve, peaks, settings, seconds, workers=1)
    weighed = weigh_peaks(curve, peaks, settings, is_evidence, seconds)
    if is_evidence:
        rest = log_sum(score[~in_peak])
    else:
        rest = sampled_weight(curve, grid, ~in_peak, settings, seconds)
    total = log_sum(np.array([rest, *(peak.weight for peak in weighed)]))
    weighed.sort(key=attrgetter("weight") if is_evidence else by_power, reverse=True)

    best = weighed[:n]
    tops = [peak.top for peak in best]
    sde = detection_efficiency(grid.power, tops, grid.power[tops])
    log_range = log_prior_range(*searched, best[0])
    return [
        RankedPeak(
            peak.box,
            peak.period_err,
            sde[k],
            probability=np.exp(peak.weight - total),
            log_bayes_factor=peak.weight - log_range,
        )
        for k, peak in enumerate(best)
    ]
