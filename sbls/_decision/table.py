"""Describe fitted eclipses, as rows."""

import math
from typing import Any

import numpy as np

from .._models.fitting import Fit, Fitter, Limits
from .._models.laplace import snr_of, spread
from .._models.planet import PLANET
from .._models.shape import Shape
from .._models.single import shortest_period
from .verdict import SIGMAS, Checks, kind_of
from .weighing import Hypothesis

# With fewer samples in transit, the period is free until one of them leaves it.
_FEW_INSIDE = 15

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


def _errors(fitter: Fitter, fit: Fit, n_points: int) -> Shape:
    """Take errors of times on a slope wide enough to hold samples, as a sharp one may not."""
    errors, _ = spread(fitter, fit, 1.0)
    slope = min(6 / min(n_points + 1, snr_of(fitter.gain(fit))), 1.0)
    if slope <= fit.shape.slope:
        return errors
    blunt = fit.shape._replace(slope=slope)
    times, _ = spread(
        fitter, fitter.fit(blunt, fit.model, scale=fit.scale, most_steps=0), 1.0
    )
    return times._replace(depth=errors.depth, secondary=errors.secondary)


def describe(fitter: Fitter, candidate: Hypothesis, limits: Limits) -> dict[str, Any]:
    """Return what a fit says, in days and the unit of the values."""
    fit, sums = candidate.fit, candidate.lead.sums
    shape, data, time = fit.shape, fitter.data, fitter.time
    inside = abs(shape.phases(time)) < 0.5 * shape.width
    events = shape.box.event(time)
    errors = _errors(fitter, fit, int(inside.sum()))
    one = shape.without_tides()._replace(depth=1.0, secondary=0.0)
    primary = fitter.signal(one)
    opposite = fitter.signal(one._replace(epoch=shape.epoch + shape.period / 2))
    templates = np.array([opposite, primary * (events % 2), primary * (1 - events % 2)])
    secondary, odd, even = fitter.excesses(fit, templates)
    if fit.model.is_full:
        secondary = shape.secondary, errors.secondary

    period, period_err = shape.period, errors.frequency * shape.period**2
    is_at_lead = abs(period / candidate.lead.box.period - 1) < shape.width
    if sums and is_at_lead and fit.model is PLANET and inside.sum() < _FEW_INSIDE:
        period_err = max(period_err, sums.spread_about(period))
    first = math.floor(shape.epoch / period)
    if not fit.model.repeats:
        period, period_err = shortest_period(fitter, fit, limits.periods[0]), math.inf
        first, secondary = 0, (0.0, math.inf)
    n_transits = len(np.unique(events[inside]))
    # The depth is that of a flat bottom, which the samples fix whatever the limb does.
    flat = fitter.signal(one._replace(roundness=0.0))
    mean = float(flat @ primary / (flat @ flat)) if flat.any() else 1.0
    fraction = data.fraction(shape.depth * mean)
    light = (
        np.array([*secondary, shape.ellipsoidal, errors.ellipsoidal])
        * fraction
        / shape.depth
    )
    unit = data.unit * mean
    return {
        "kind": kind_of(Checks(n_transits, fraction, shape.slope, *light)),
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
        "n_points": int(inside.sum()),
        "n_transits": n_transits,
        "single_event": n_transits <= 1,
        "odd_even": abs(odd[0] - even[0]) > SIGMAS * math.hypot(odd[1], even[1]),
        "secondary": secondary[0] > SIGMAS * secondary[1],
    }
