"""The table of completeness, in the caller's units."""

from typing import Any

import numpy as np
from astropy import units as u
from astropy.table import QTable

from .._samples.clock import Clock
from .._samples.level import dimming_of, level_of
from .._star.inputs import Star
from .._support.arguments import positive_values, unit_of
from .._support.blas import one_blas_thread
from .._support.types import Floats
from .completeness import Sensitivity
from .findings import Findings

_N_PERIODS, _N_DEPTHS = 8, 10
_SHORTEST = 0.5  # days


def periods_between(low: float, high: float) -> Floats:
    """Return some up to the highest. The lowest is often half a day, which may be unobservable."""
    return np.geomspace(low, high, 2 * _N_PERIODS)[1::2]


def _usual_periods(sensitivity: Sensitivity) -> Floats:
    grid, span = sensitivity.plan.grid, sensitivity.data.sampling.span
    low, high = max(_SHORTEST, grid.shortest), min(span / 2, grid.longest)
    if low >= high:
        low, high = grid.shortest, grid.longest
    return periods_between(low, high)


def _dimmings(depths: Any, star: Star) -> Floats:
    """Return some depths in the unit of the values."""
    unit, level = unit_of(depths), level_of(star.curve)
    if unit is not None and not unit.is_equivalent(u.one):
        own = u.mag * level.magnitude**-1 if level.magnitude else star.curve.depth_unit
        return positive_values("depths", depths, u.Unit(own) if own else None)
    fractions = positive_values("depths", depths, u.one)
    if (level.flux or level.magnitude) and fractions.max() >= 1:
        raise ValueError(
            f"plain depths are fractions of the star's light, so under 1, not {fractions.max()}"
        )
    return np.asarray(dimming_of(level, fractions))


@one_blas_thread()
def completeness_table(
    star: Star, findings: Findings, periods: Any, depths: Any, workers: int | None
) -> QTable:
    if periods is not None:
        day = 1 if unit_of(periods) else Clock(0.0, star.unit).day
        periods = positive_values("periods", periods, u.day) / day
    dimmings = None if depths is None else _dimmings(depths, star)
    sensitivity, level = (
        Sensitivity(star.curve, findings, workers),
        level_of(star.curve),
    )
    periods = _usual_periods(sensitivity) if periods is None else periods
    trials = [sensitivity.trials(period) for period in periods]
    every = [one for own in trials for one in own]
    if dimmings is None:
        depths = dimmings = sensitivity.depths_spanning(every, _N_DEPTHS)
        if level.flux or level.magnitude:
            depths = np.clip([level.fraction(one) for one in dimmings], 1e-12, 0.9)
            depths = np.unique([float(f"{one:.2g}") for one in depths])
            dimmings = dimming_of(level, depths)
    needed = sensitivity.needed(every)
    fractions = [sensitivity.fractions(own, dimmings, needed) for own in trials]
    depths = u.Quantity(depths) if unit_of(depths) else np.asarray(depths, float)
    return QTable(
        {
            "period": star.intervals(np.repeat(periods, len(dimmings))),
            "depth": np.tile(depths, len(periods)),
            "fraction": np.concatenate(fractions),
        }
    )
