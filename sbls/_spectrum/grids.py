"""Grids of trial periods."""

from typing import Any

import numpy as np
from astropy.timeseries import BoxLeastSquares

from .._samples.curve import Curve
from .._support.arguments import positive_number
from .._support.types import Floats
from .durations import BoxRange, CubeRootLimit, Durations
from .memory import check_results_fit

_DEFAULT_SHORTEST_DAYS = 0.5


def period_grid(
    curve: Curve,
    durations: Durations,
    minimum_period: Any,
    maximum_period: Any,
    minimum_n_transit: float,
    frequency_factor: float,
) -> Floats:
    """Return astropy's grid for a range of boxes, and Ofir's for the paper's rule."""
    factor = positive_number("frequency_factor", frequency_factor)
    if minimum_period is not None:
        shortest = positive_number("minimum_period", minimum_period, curve.clock.unit)
    elif isinstance(durations, BoxRange):
        shortest = 2 * durations.limit
    else:
        shortest = _DEFAULT_SHORTEST_DAYS * curve.clock.day
    if maximum_period is not None:
        longest = positive_number("maximum_period", maximum_period, curve.clock.unit)
    elif minimum_n_transit > 1:
        longest = curve.baseline / (minimum_n_transit - 1)
    else:
        raise ValueError(
            f"minimum_n_transit is {minimum_n_transit}, which sets no longest period: "
            "give 2 or more, or give maximum_period"
        )

    if longest < shortest and (minimum_period is None or maximum_period is None):
        raise ValueError(
            f"No periods to search: minimum_period is {shortest:.6g} and maximum_period "
            f"is {longest:.6g}, at least one of them a default for this baseline of "
            f"{curve.baseline:.6g}. Give both"
        )
    limits = min(shortest, longest), max(shortest, longest)
    if isinstance(durations, BoxRange):
        return _astropy_grid(curve, durations, *limits, factor)
    return _ofir_grid(curve, durations, *limits, factor)


def _astropy_grid(
    curve: Curve, durations: BoxRange, shortest: float, longest: float, factor: float
) -> Floats:
    step = factor * durations.shortest / curve.baseline**2
    check_results_fit((1 / shortest - 1 / longest) / step + 1, curve.clock)
    model = BoxLeastSquares(np.array([0, curve.baseline]), np.zeros(2))
    periods = model.autoperiod(
        durations.shortest, shortest, longest, frequency_factor=factor
    )
    # Astropy rounds its count of steps, so a coarse grid can pass through frequency 0.
    return np.asarray(np.where((periods > 0) & (periods < np.inf), periods, longest))


def _ofir_grid(
    curve: Curve,
    durations: CubeRootLimit,
    shortest: float,
    longest: float,
    factor: float,
) -> Floats:
    # A step df drifts the last transit by baseline * P * df, which should be a third of
    # transit * P**(1/3). That makes the step in f**(1/3) constant (Ofir 2014).
    step = factor * durations.transit / (9 * curve.baseline)
    first, last = shortest ** (-1 / 3), longest ** (-1 / 3)
    size = np.ceil((first - last) / step) + 1
    check_results_fit(size, curve.clock)
    periods = np.linspace(first, last, int(size))
    periods *= periods * periods
    np.reciprocal(periods, out=periods)
    periods[0], periods[-1] = shortest, longest
    return periods
