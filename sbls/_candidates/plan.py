"""What to search a star for, and what is known of it."""

import math
from typing import Any, NamedTuple

import numpy as np

from .._spectrum.box import Box
from .._spectrum.durations import BoxRange, Durations
from .._spectrum.grids import Grid
from .._spectrum.settings import Settings


class Host(NamedTuple):
    """The star, in solar units. What is not known is NaN."""

    radius: float = math.nan
    radius_err: float = 0.0
    mass: float = math.nan
    mass_err: float = 0.0

    @property
    def has_radius(self) -> bool:
        return not math.isnan(self.radius)


class Plan(NamedTuple):
    grid: Grid
    settings: Settings
    durations: Durations  # of the star's transits, which the search's may exceed
    periods: tuple[float, float]  # that a fit may reach, which may be beyond the grid
    exhaustive: bool
    workers: int
    progress: bool
    host: Host
    known: tuple[Box, ...] = ()  # the caller's ephemerides that no signal has yet
    taken: tuple[float, ...] = ()  # the periods of the signals found so far
    is_coarse: bool = False  # whether a coarse pass is enough, whatever it finds
    is_fine: bool = False  # whether it is not, whatever it finds
    is_blind: bool = True  # or else only the known ephemerides are tried

    def usual_duration(self, period: Any) -> Any:
        """Return that of a central transit, or the middle of the caller's range."""
        if isinstance(durations := self.durations, BoxRange):
            return math.sqrt(durations.shortest * durations.limit) + 0 * period
        return durations.transit * np.cbrt(period)
