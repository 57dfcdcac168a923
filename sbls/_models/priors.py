"""What transits and eclipses are like. Every density here integrates to one.

Each `Mixture` lists the share, mean and width of some normal distributions.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from .._spectrum.durations import BoxRange, Durations
from .._support.mixtures import Mixture


class Companion(NamedTuple):
    """The prior of one kind of eclipse."""

    share: float  # of all eclipses
    log_depth: Mixture  # as a part of the star's light
    log_period: Mixture  # in days
    log_duration: Mixture  # over that of a central transit of the star
    slope: Mixture
    roundness: Mixture


# Hot Jupiters at 1.2% and 3.5 d, Kepler's small planets at 600 ppm and 8 d, and a broad
# rest that includes faint stars in front of white dwarfs. A Sun-like star's linear limb
# darkening is 0.6 in visible light.
PLANET = Companion(
    0.6,
    Mixture(
        (0.35, math.log(0.012), 0.55),
        (0.59, math.log(6e-4), 1.4),
        (0.06, -3.5, 2),
        high=0,
    ),
    Mixture((0.5, math.log(3.5), 0.55), (0.35, math.log(8), 1.4), (0.15, 0.5, 3.5)),
    Mixture((0.8, -0.05, 0.38), (0.2, -0.2, 1.0)),
    Mixture((0.95, 0.12, 0.12), (0.25, 0.7, 0.3), low=0, high=1),
    Mixture((1.0, 0.5, 0.25), low=0, high=1),
)
# Set on the tuning half of the detached binaries of ASAS and Catalina.
STAR = Companion(
    0.35,
    Mixture((0.85, math.log(0.45), 0.8), (0.15, math.log(0.06), 1.5), high=0),
    Mixture((0.85, math.log(2), 1.15), (0.15, 1.5, 3.0)),
    Mixture((0.85, 0.1, 0.5), (0.15, 0.0, 1.2)),
    Mixture((1.5, 1.0, 0.25), (0.25, 0.55, 0.2), low=0, high=1),
    Mixture((1.0, 0.3, 0.4), low=0, high=1),
)
SECONDARY_RATIO = Mixture(
    (0.2, 0.0, 0.1), (0.45, 0.3, 0.22), (0.95, 1.0, 0.09), low=0, high=1
)
ECCENTRIC_SHARE = 0.15
SECONDARY_PHASE = Mixture((0.6, 0.5, 0.02), (0.4, 0.5, 0.15), low=0, high=1)
LOG_WIDTH_RATIO = Mixture((1.0, 0.0, 0.25))
# What is left for orbits longer than the data.
SINGLE_SHARE = 1 - PLANET.share - STAR.share
LOG_SINGLE_DURATION = Mixture((1.0, math.log(0.25), 1.0))

# Stars in contact eclipse for this part of a cycle.
_WIDEST, _WIDEST_SPREAD = 0.16, 0.03
# Two orbits within this ratio of periods rarely last.
_CLOSEST, _SHARE_THAT_LAST = 1.2, 0.01
_NARROWEST_RANGE = 1e-4  # in the log


@dataclass(frozen=True)
class Priors:
    """The priors within the range of one search."""

    shortest: float
    longest: float
    durations: Durations
    baseline: float
    taken: tuple[float, ...] = ()  # the periods of earlier signals

    @cached_property
    def _periods(self) -> dict[Companion, Mixture]:
        low = math.log(self.shortest)
        high = max(math.log(self.longest), low + _NARROWEST_RANGE)
        return {one: one.log_period.within(low, high) for one in (PLANET, STAR)}

    def density(self, companion: Companion, period: Any, duration: Any) -> Any:
        """Return it in the logs of the period and the duration."""
        durations, log_period = self.durations, np.log(period)
        density = self._periods[companion].density(log_period)
        for other in self.taken:
            is_close = abs(log_period - math.log(other)) < math.log(_CLOSEST)
            density = density * np.where(is_close, _SHARE_THAT_LAST, 1)
        if isinstance(durations, BoxRange):
            density = density / max(math.log(durations.limit / durations.shortest), 0.3)
        else:
            log_ratio = np.log(duration / durations.transit) - log_period / 3
            density = density * companion.log_duration.density(log_ratio)
        excess = np.maximum(duration / period - _WIDEST, 0) / _WIDEST_SPREAD
        return density * np.exp(-0.5 * excess**2)

    def of_any_companion(self, fraction: float, period: Any, duration: Any) -> Any:
        """Return that density for events of some depth, and for each e-fold of it."""
        return sum(
            depth_density(one, fraction) * self.density(one, period, duration)
            for one in (PLANET, STAR)
        )


def depth_density(companion: Companion, fraction: Any) -> Any:
    """Return how common a companion is, for each e-fold of its relative depth."""
    return companion.share * companion.log_depth.density(np.log(fraction))


def single_density(fraction: float, duration: float) -> float:
    """Return how common single events are, for each e-fold of depth and of duration."""
    depth = depth_density(PLANET, fraction) + depth_density(STAR, fraction)
    return float(SINGLE_SHARE * depth * LOG_SINGLE_DURATION.density(math.log(duration)))
