"""Rank the peaks and describe them."""

from typing import Any, NamedTuple

import numpy as np
from astropy.table import QTable

from .._arguments import with_unit
from .._box import Box
from .._curve import Curve
from .._kernels.runs import Floats
from .._search import Spectrum, best_runs
from .._settings import Settings
from .peaks import Grid, Peak, detection_efficiency, find_peaks, refine
from .posterior import (
    grid_weights,
    log_sum,
    log_widths,
    peak_log_factors,
    sampled_weight,
)
from .vetting import aliases_of, flags_of

COLUMNS = {
    "rank": int,
    "period": float,
    "period_err": float,
    "transit_time": float,
    "duration": float,
    "depth": float,
    "depth_err": float,
    "depth_snr": float,
    "sde": float,
    "n_points": int,
    "n_transits": int,
    "probability": float,
    "log_bayes_factor": float,
    "alias_of": int,
    "alias": str,
    "single_event": bool,
    "odd_even": bool,
    "secondary": bool,
}
# Refining can change the order, so more peaks are weighed than are shown.
_FEWEST_PEAKS = 16


class _Weighed(NamedTuple):
    top: int
    period: float
    period_err: float
    power: float
    weight: float


def grid_of(period: Floats, spectrum: Spectrum) -> Grid:
    grid = Grid(
        period,
        spectrum.power,
        spectrum.depth_snr,
        spectrum.duration,
        spectrum.transit_time,
    )
    if np.all(period[1:] > period[:-1]):
        return grid
    order = np.unique(period, return_index=True)[1]
    return Grid._make(column[order] for column in grid)


def _weigh(peak: Peak, log_factor: Floats, by_evidence: bool) -> _Weighed:
    weights = log_factor + log_widths(peak.period)
    best = int((log_factor if by_evidence else peak.power).argmax())
    low, high = peak.flat_top(best)
    period, weight = 0.5 * (low + high), log_sum(weights)
    variance = (
        np.exp(weights - weight) @ (peak.period - period) ** 2
        if weight > -np.inf
        else 0
    )
    error = float(np.sqrt(max(variance, (high - low) ** 2 / 12)))
    return _Weighed(peak.top, period, error, peak.power[best], weight)


def _ranked(
    curve: Curve, grid: Grid, settings: Settings, n: int
) -> tuple[list[_Weighed], float]:
    """Return the best peaks, and the weight of the whole periodogram."""
    by_evidence = settings.objective == "evidence"
    score = grid_weights(grid) if by_evidence else grid.power
    peaks, in_peak = find_peaks(curve, grid, score, max(2 * n, _FEWEST_PEAKS))
    if not peaks:
        return [], 0.0
    refine(curve, peaks, settings)
    factors = peak_log_factors(curve, peaks, settings)
    weighed = [_weigh(*both, by_evidence) for both in zip(peaks, factors, strict=True)]
    rest = (
        log_sum(score[~in_peak])
        if by_evidence
        else sampled_weight(curve, grid, ~in_peak, settings)
    )
    total = log_sum(np.array([rest, *(peak.weight for peak in weighed)]))
    # Periods that select the same samples tie in power: only the priors can rank them.
    weighed.sort(
        key=lambda peak: (by_evidence or float(f"{peak.power:.9g}"), peak.weight),
        reverse=True,
    )
    return weighed[:n], total


def candidate_columns(
    curve: Curve, grid: Grid, settings: Settings, n: int
) -> dict[str, Any]:
    """Return `COLUMNS` as plain arrays, with times from the earliest sample."""
    peaks, total = _ranked(curve, grid, settings, n)
    if not peaks:
        return {name: np.zeros(0, kind) for name, kind in COLUMNS.items()}
    tops, period, period_err, _, weight = map(np.array, zip(*peaks, strict=True))
    fits = best_runs(curve, period, settings)
    boxes = list(map(Box, period, fits.duration, fits.transit_time))
    flags = [flags_of(curve, box) for box in boxes]
    alias_of, alias = zip(*aliases_of(curve, boxes), strict=True)
    searched = np.log(
        max(grid.period[-1] / grid.period[0], 1 + period_err[0] / period[0])
    )
    columns = {
        **fits._asdict(),
        **dict(zip(flags[0]._fields, zip(*flags, strict=True), strict=True)),
        "rank": np.arange(1, len(peaks) + 1),
        "period": period,
        "period_err": period_err,
        "sde": detection_efficiency(grid, list(tops)),
        "probability": np.exp(weight - total),
        "log_bayes_factor": weight - np.log(searched),
        "alias_of": alias_of,
        "alias": alias,
    }
    return {name: np.array(columns[name], kind) for name, kind in COLUMNS.items()}


def with_units(curve: Curve, columns: dict[str, Any]) -> QTable:
    columns = {
        **columns,
        "transit_time": curve.clock.times(columns["transit_time"].copy()),
    }
    for name in "period", "period_err", "duration":
        columns[name] = with_unit(columns[name], curve.clock.unit)
    for name in "depth", "depth_err":
        columns[name] = with_unit(columns[name], curve.depth_unit)
    return QTable(columns, copy=False)
