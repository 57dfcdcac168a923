"""Describe the candidates of a comparison, as rows."""

import math
from typing import Any

import numpy as np

from .._kernels.shape import model
from .fitting import Fit, Limits, Measured
from .shape import Shape
from .single import shortest_period
from .verdict import Comparison, judge_fit
from .weighing import Candidate

FIT_COLUMNS = {
    "signal": int,
    "kind": str,
    "significance": float,
    "log_odds": float,
    "transit_time_err": float,
    "duration_err": float,
    "shape": float,
    "secondary_depth": float,
    "secondary_depth_err": float,
    "secondary_phase": float,
    "wave_period": float,
    "wave_amplitude": float,
}
FIT_TIME_COLUMNS = {"transit_time_err", "duration_err", "wave_period"}
DEPTH_COLUMNS = (
    "depth",
    "depth_err",
    "secondary_depth",
    "secondary_depth_err",
    "wave_amplitude",
)

_SIGMAS = 3.0
_USUAL_SLOPE = 0.15
# No planet is deeper than these, as a V and with a flat bottom.
_DEEPEST_V, _DEEPEST = 0.05, 0.15
_BRIGHTEST_PLANET = 5e-4  # its secondary, or its tide


def reported_fit(measured: Measured, fit: Fit, limits: Limits) -> Fit:
    """Hold a slope that the data do not measure, since noise would make the V deeper."""
    shape = fit.shape
    if fit.is_full or shape.slope <= _USUAL_SLOPE:
        return fit
    free = fit.free[fit.free != model.SLOPE]
    held = measured.fit(shape._replace(slope=_USUAL_SLOPE), free, limits, fit.scale)
    if held.log_likelihood < fit.log_likelihood - 2:
        return fit
    return held


def _errors(measured: Measured, fit: Fit, n_points: int, snr: float) -> Shape:
    """Take errors of times on a slope wide enough to hold samples, as a sharp one may not."""
    errors = measured.errors_of(fit)
    slope = min(max(6 / min(n_points + 1, snr), fit.shape.slope), 1.0)
    free = np.union1d(fit.free, [model.SLOPE]).astype(np.int32)
    blunt = measured.fit(
        fit.shape._replace(slope=slope), free, scale=fit.scale, most_steps=0
    )
    return measured.errors_of(blunt)._replace(
        depth=errors.depth, secondary=errors.secondary
    )


def _excess(
    measured: Measured, fit: Fit, residual: Any, chosen: Any
) -> tuple[float, float]:
    """Return the robust mean residual of some samples, and its error."""
    weight, residual = measured.weight[chosen].astype(float), residual[chosen]
    if not len(weight):
        return 0.0, math.inf
    weight /= fit.scale**2
    error = 1.2 / math.sqrt(weight.sum())
    weight /= measured.freedom + (residual - np.median(residual)) ** 2 * weight
    return float(weight @ residual / weight.sum()), error


def _kind(shape: Shape, errors: Shape, fraction: float, row: dict[str, Any]) -> str:
    least = _BRIGHTEST_PLANET * shape.depth / fraction
    has_secondary = row["secondary"] and shape.secondary > min(least, 0.1 * shape.depth)
    if row["single_event"] and not has_secondary:
        return "single event"
    has_tides = shape.ellipsoidal > max(least, 5 * errors.ellipsoidal)
    is_too_deep = fraction > (_DEEPEST_V if shape.slope > 0.5 else _DEEPEST)
    return "binary" if has_secondary or has_tides or is_too_deep else "transit"


def describe(
    comparison: Comparison, candidate: Candidate, limits: Limits
) -> tuple[dict[str, Any], Shape]:
    """Return what a candidate's fit says, and its shape in the unit of the values."""
    scales = comparison.scales
    measured, unit, sigmas = (
        scales.measured,
        scales.measured.unit,
        _SIGMAS * scales.inflation**0.5,
    )
    significance = math.sqrt(2 * max(judge_fit(measured, candidate.fit).gain, 0))
    fit = reported_fit(measured, candidate.fit, limits)
    shape = fit.shape
    residual = measured.dimming - measured.values_of(fit)
    away = abs(shape.phases(measured.time))
    inside = np.flatnonzero(away < 0.5 * shape.width)
    events = shape.box.event(measured.time[inside])
    errors = _errors(measured, fit, len(inside), scales.snr(measured.gain(fit)))
    secondary = shape.secondary, errors.secondary
    if not fit.is_full:
        secondary = _excess(measured, fit, residual, away > 0.5 - 0.5 * shape.width)
    odd, even = (
        _excess(measured, fit, residual, inside[events % 2 == k]) for k in (1, 0)
    )

    period, period_err = shape.period, errors.frequency * shape.period**2
    first = math.floor(shape.epoch / period)
    if candidate.hypothesis.is_single:
        period, period_err = shortest_period(measured, fit, limits.periods[0]), math.inf
        first, secondary = 0, (0.0, math.inf)
    n_transits = len(np.unique(events))
    row = {
        "period": period,
        "period_err": period_err,
        "transit_time": shape.epoch - first * period,
        "transit_time_err": math.hypot(
            errors.epoch, first * period_err if first else 0
        ),
        "duration": shape.duration,
        "duration_err": errors.width * shape.period,
        "depth": shape.depth * unit,
        "depth_err": errors.depth * unit,
        "depth_snr": shape.depth / errors.depth,
        "shape": shape.slope,
        "secondary_depth": secondary[0] * unit,
        "secondary_depth_err": secondary[1] * unit,
        "secondary_phase": shape.phase % 1,
        "significance": significance,
        "n_points": len(inside),
        "n_transits": n_transits,
        "single_event": n_transits <= 1,
        "odd_even": abs(odd[0] - even[0]) > sigmas * math.hypot(odd[1], even[1]),
        "secondary": secondary[0] > sigmas * secondary[1],
    }
    row["kind"] = _kind(shape, errors, scales.fraction(fit), row)
    return row, shape.scaled(unit)
