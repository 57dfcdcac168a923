"""Describe fitted eclipses, as rows."""

import math
from typing import Any

from .._candidates.plan import Host, Plan
from .._candidates.table import COLUMNS
from .._inference.checks import Checks, mean_over_central, secondary_of
from .._inference.decide import kind_of
from .._models.errors import Estimate
from .._models.events import events_of
from .._models.fitting import Fit
from .._models.single import shortest_period
from .._models.sizes import Sizes, sizes_of
from .._priors.margins import SIGMAS

_EARTHS_IN_THE_SUN = 109.08  # radii, by the IAU's nominal values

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
PLANET_COLUMNS: dict[str, type] = {
    **dict.fromkeys((*Sizes._fields, "planet_radius", "planet_radius_err"), float),
    "timing_scatter": float,
    "known": bool,
    "depth_limit": float,
    "skipped": bool,
}
LIGHT_COLUMNS = {"fractional_depth": float}
PLANET_UNITS = {
    **dict.fromkeys(("stellar_density", "stellar_density_err"), "g / cm3"),
    **dict.fromkeys(("planet_radius", "planet_radius_err"), "earthRad"),
}
FIT_TIME_COLUMNS = {"transit_time_err", "duration_err", "wave_period", "timing_scatter"}
DEPTH_COLUMNS = (
    "depth",
    "depth_err",
    "secondary_depth",
    "secondary_depth_err",
    "wave_amplitude",
    "depth_limit",
)


def _planet_columns(sizes: Sizes, host: Host) -> dict[str, float]:
    earths, ratio = _EARTHS_IN_THE_SUN * host.radius, sizes.radius_ratio
    error = math.hypot(sizes.radius_ratio_err, ratio * host.radius_err / host.radius)
    return sizes._asdict() | {
        "planet_radius": earths * sizes.radius_ratio,
        "planet_radius_err": earths * error,
    }


def _share_of_light(fit: Fit, depth: float) -> float:
    level = fit.fitter.data.level
    return level.fraction(depth) if any(level) else math.nan


def describe(
    fit: Fit, estimate: Estimate, checks: Checks, plan: Plan, with_sizes: bool
) -> dict[str, Any]:
    """Return what a fit says, in days and the unit of the values."""
    shape, errors, kind = estimate.shape, estimate.errors, kind_of(checks)
    n_points, secondary = int(events_of(fit).n_points.sum()), secondary_of(fit)
    period, period_err = shape.period, estimate.period_error
    first = math.floor(shape.epoch / period)
    if not fit.model.repeats and shape is fit.shape:
        period, period_err, first = (
            shortest_period(fit, plan.grid.shortest),
            math.inf,
            0,
        )
    unit = fit.fitter.data.unit * mean_over_central(fit)
    sizes = sizes_of(fit, plan.host) if with_sizes and kind != "binary" else Sizes()
    return {
        "kind": kind,
        "period": period,
        "period_err": period_err,
        "transit_time": shape.epoch - first * period,
        "transit_time_err": estimate.time_error(-first),
        "duration": shape.duration,
        "duration_err": errors.width * shape.period,
        "depth": shape.depth * unit,
        "depth_err": errors.depth * unit,
        "depth_snr": shape.depth / errors.depth,
        "fractional_depth": _share_of_light(fit, shape.depth * unit),
        "shape": shape.slope,
        "secondary_depth": secondary[0] * unit,
        "secondary_depth_err": secondary[1] * unit,
        "secondary_phase": shape.phase % 1,
        "n_points": n_points,
        "n_transits": checks.n_events,
        "single_event": checks.is_lone,
        "odd_even": not checks.odd_even.passed,
        "secondary": secondary[0] > SIGMAS * secondary[1],
        **_planet_columns(sizes, plan.host),
        "timing_scatter": fit.fitter.variation.spread or math.nan,
        "depth_limit": math.nan,
        "skipped": False,
    }


def blank_row() -> dict[str, Any]:
    """Return a row that says nothing but that no signal was found."""
    blanks = {float: math.nan, int: 0, bool: False, str: ""}
    columns = COLUMNS | FIT_COLUMNS | PLANET_COLUMNS | LIGHT_COLUMNS
    return {name: blanks[kind] for name, kind in columns.items()} | {"kind": "none"}


def describe_unseen(fit: Fit) -> dict[str, Any]:
    """Return what is left to say of a known planet that the data do not show."""
    shape, fitter = fit.shape._replace(depth=1.0), fit.fitter
    depth, error = fitter.null.excesses(fitter.signal(shape)[None])[0]
    unit = fitter.data.unit * mean_over_central(fit)
    is_inside = shape.box.covers(fitter.time)
    return {
        **blank_row(),
        "period": shape.period,
        "transit_time": shape.epoch % shape.period,
        "duration": shape.duration,
        "depth": depth * unit,
        "depth_err": error * unit,
        "depth_snr": depth / error,
        "fractional_depth": _share_of_light(fit, depth * unit),
        "depth_limit": (max(depth, 0) + SIGMAS * error) * unit,
        "significance": max(depth / error, 0),
        "n_points": int(fitter.data.counts[is_inside].sum()),
        "n_transits": len(set(shape.box.event(fitter.time[is_inside]).tolist())),
    }
