"""Grids of trial periods."""

from typing import Any, NamedTuple

import numpy as np
from astropy.timeseries import BoxLeastSquares
from numpy.typing import NDArray

from .._samples.curve import Curve
from .._support.arguments import positive_number
from .._support.types import Floats
from .durations import BoxRange, Durations
from .memory import check_results_fit

_DEFAULT_SHORTEST_DAYS = 0.5


class Grid(NamedTuple):
    """Increasing periods, evenly spaced in their cube root of frequency or their log."""

    shortest: float
    longest: float
    size: int
    is_logarithmic: bool

    def _even(self, periods: Any) -> Any:
        return np.log(periods) if self.is_logarithmic else periods ** (-1 / 3)

    def _step(self) -> float:
        span = self._even(self.longest) - self._even(self.shortest)
        return float(span / max(self.size - 1, 1))

    def periods(self, places: NDArray[np.intp]) -> Floats:
        even = places * self._step()
        even += self._even(self.shortest)
        if self.is_logarithmic:
            periods = np.exp(even, out=even)
        else:
            even *= even * even
            periods = np.reciprocal(even, out=even)
        periods[places == 0] = self.shortest
        periods[places == self.size - 1] = self.longest
        return periods

    def ladder(self, n_steps: int) -> Floats:
        """Return periods from end to end, in steps of equal ratio."""
        powers = np.arange(n_steps + 1) / n_steps
        return np.asarray(self.shortest * (self.longest / self.shortest) ** powers)

    def places_of(self, periods: Floats) -> NDArray[np.intp]:
        """Return the nearest places."""
        places = (self._even(periods) - self._even(self.shortest)) / (self._step() or 1)
        return np.clip(np.rint(places), 0, self.size - 1).astype(np.intp)

    def log_widths(self, periods: Floats) -> Floats:
        """Return the log of the range of log period that each stands for."""
        step = np.full(len(periods), abs(self._step()) or 1.0)
        return np.log(step if self.is_logarithmic else 3 * step * np.cbrt(periods))


def even_grid(
    baseline: float,
    durations: Durations,
    shortest: float,
    longest: float,
    factor: float = 1,
) -> Grid:
    """Return the grid whose step drifts the last transit by a third of a duration.

    A step df drifts it by baseline * P * df. For a duration that grows as P**(1/3), that
    makes the step in f**(1/3) constant (Ofir 2014); for a fixed one, that in log P.
    """
    if isinstance(durations, BoxRange):
        steps = (
            np.log(longest / shortest) * 3 * baseline / (factor * durations.shortest)
        )
    else:
        step = factor * durations.transit / (9 * baseline)
        steps = (shortest ** (-1 / 3) - longest ** (-1 / 3)) / step
    size = int(min(np.ceil(steps), 1e18)) + 1
    return Grid(shortest, longest, size, isinstance(durations, BoxRange))


def ordered_limits(
    given: tuple[float | None, float | None],
    defaults: tuple[float, float],
    baseline: float,
) -> tuple[float, float]:
    """Fill in the shortest and longest period. Two given limits may be in any order."""
    shortest, longest = given[0] or defaults[0], given[1] or defaults[1]
    if longest < shortest and None in given:
        raise ValueError(
            f"No periods to search: minimum_period is {shortest:.6g} and maximum_period "
            f"is {longest:.6g}, at least one of them a default for this baseline of "
            f"{baseline:.6g}. Give both"
        )
    return min(shortest, longest), max(shortest, longest)


def period_grid(
    curve: Curve,
    durations: Durations,
    minimum_period: Any,
    maximum_period: Any,
    minimum_n_transit: float,
    frequency_factor: float,
) -> Floats:
    """Return astropy's grid for a range of boxes, and Ofir's for the paper's rule."""
    factor, clock = positive_number("frequency_factor", frequency_factor), curve.clock
    if minimum_period is not None:
        minimum_period = positive_number("minimum_period", minimum_period, clock.unit)
    longest = np.inf
    if maximum_period is not None:
        maximum_period = positive_number("maximum_period", maximum_period, clock.unit)
    elif minimum_n_transit > 1:
        longest = curve.baseline / (minimum_n_transit - 1)
    else:
        raise ValueError(
            f"minimum_n_transit is {minimum_n_transit}, which sets no longest period: "
            "give 2 or more, or give maximum_period"
        )
    given = minimum_period, maximum_period
    if isinstance(durations, BoxRange):
        limits = ordered_limits(given, (2 * durations.limit, longest), curve.baseline)
        return _astropy_grid(curve, durations, *limits, factor)
    defaults = _DEFAULT_SHORTEST_DAYS * clock.day, longest
    limits = ordered_limits(given, defaults, curve.baseline)
    grid = even_grid(curve.baseline, durations, *limits, factor)
    check_results_fit(grid.size, clock)
    return grid.periods(np.arange(grid.size))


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
