"""What transits and eclipses are like. The manual states every number here.

A *dark* companion is a planet, or a faint star that hides a white dwarf: it has no
secondary. A *bright* one has a secondary, and raises tides.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from .._spectrum.durations import BoxRange, Durations
from .shape import Shape

# Each is a mixture of normal distributions: shares, means and widths.
Mixture = tuple[tuple[float, float, float], ...]
_LOG_PERIOD = {
    "dark": ((0.5, math.log(3.5), 0.55), (0.35, math.log(8), 1.4), (0.15, 0.5, 3.5)),
    "bright": ((0.85, math.log(2), 1.15), (0.15, 1.5, 3.0)),
}
# Over a central transit of the star.
_LOG_DURATION = {
    "dark": ((0.8, -0.05, 0.38), (0.2, -0.2, 1.0)),
    "bright": ((0.85, 0.1, 0.5), (0.15, 0.0, 1.2)),
}
# Shares add up to more than 1 where a part of a curve is outside the range.
_SLOPE = {
    "dark": ((0.95, 0.12, 0.12), (0.25, 0.7, 0.3)),
    "bright": ((1.5, 1.0, 0.25), (0.25, 0.55, 0.2)),
}
_DEPTH_RATIO = (0.2, 0.0, 0.1), (0.45, 0.3, 0.22), (0.95, 1.0, 0.09)
_LOG_WIDTH_RATIO = ((1.0, 0.0, 0.25),)
_SECONDARY_PHASE = (0.6, 0.5, 0.02), (0.4, 0.5, 0.15)
_LOG_SINGLE_DURATION = ((1.0, math.log(0.25), 1.0),)
_ECCENTRIC_SHARE = 0.15
_SINGLE_SHARE = 0.1
_WIDEST = 0.16  # Stars in contact eclipse for this part of a cycle, at half depth.
_CLOSEST = 1.2  # ratio of two periods
_ROOT_TWO_PI = math.sqrt(2 * math.pi)


def _density(mixture: Mixture, x: Any, blur: float = 0.0) -> Any:
    exp = np.exp if isinstance(x, np.ndarray) else math.exp
    total = 1e-300
    for share, mean, width in mixture:
        width = math.hypot(width, blur)
        total += share / (_ROOT_TWO_PI * width) * exp(-0.5 * ((x - mean) / width) ** 2)
    return total


def _log_share(mixture: Mixture, value: float, error: float) -> float:
    """Return the log of the part of a prior that a measurement leaves."""
    return math.log(
        min(_density(mixture, value, error) * _ROOT_TWO_PI * error, 1) + 1e-12
    )


def depth_density(companion: str, fraction: float) -> float:
    """Return how common a companion is, for each e-fold of its relative depth."""
    if companion == "bright":
        return 0.5 * max(fraction, 1e-4)
    return 0.06 / (1 + (fraction / 0.025) ** 3) + 0.002


@dataclass(frozen=True)
class Priors:
    """The priors within the range of one search."""

    shortest: float
    longest: float
    durations: Durations
    baseline: float
    taken: tuple[float, ...] = ()  # the periods of earlier signals

    @cached_property
    def _share_searched(self) -> dict[str, float]:
        low, high = math.log(self.shortest), math.log(self.longest)
        nodes = low + (np.arange(32) + 0.5) / 32 * (high - low)
        return {
            companion: _density(mixture, nodes).mean() * max(high - low, 1e-4)
            for companion, mixture in _LOG_PERIOD.items()
        }

    def period_density(self, companion: str, period: Any) -> Any:
        log_period = np.log(period) if np.ndim(period) else math.log(period)
        return (
            _density(_LOG_PERIOD[companion], log_period)
            / self._share_searched[companion]
        )

    def log_period(self, period: Any, fraction: float) -> Any:
        """Return the log density in log period, for events of some relative depth."""
        shares = {name: depth_density(name, fraction) for name in _LOG_PERIOD}
        total = sum(shares[name] * self.period_density(name, period) for name in shares)
        return np.log(total / sum(shares.values()))

    def duration_density(self, companion: str, period: float, duration: float) -> float:
        durations = self.durations
        if isinstance(durations, BoxRange):
            density = 1 / max(math.log(durations.limit / durations.shortest), 0.3)
        else:
            log_ratio = math.log(duration / (durations.transit * period ** (1 / 3)))
            density = _density(_LOG_DURATION[companion], log_ratio)
        excess = max(duration / period - _WIDEST, 0) / 0.03
        return density * math.exp(-0.5 * excess**2)

    def box_duration_density(self, period: float, duration: float) -> float:
        """Return the density in log duration that the evidence of a box assumes."""
        if isinstance(self.durations, BoxRange):
            return self.duration_density("dark", math.inf, duration)
        share = duration / (2 * float(self.durations.longest(np.array(period))))
        return 4 * share * max(1 - share, 0.1) ** 3

    def log_event(
        self, companion: str, shape: Shape, fraction: float, snr: float, n_points: float
    ) -> float:
        """Return the log of the part of the prior that fits an event, its period apart."""
        slope_error = max(math.sqrt(6 * shape.slope) / snr, 1 / n_points)
        return (
            math.log(depth_density(companion, fraction) * 2.5 / snr)
            + _log_share(_SLOPE[companion], shape.slope, slope_error)
            + math.log(3 / snr)  # of the log duration
        )

    def stability(self, period: float) -> float:
        """Make it unlikely that two orbits are so close that they would not last."""
        is_close = any(1 / _CLOSEST < period / other < _CLOSEST for other in self.taken)
        return 0.01 if is_close else 1.0

    def log_repeating(self, companion: str, shape: Shape, snr: float) -> float:
        play = 1.5 * shape.duration / snr  # how far a mid-time can move
        density = self.period_density(companion, shape.period)
        density *= self.duration_density(companion, shape.period, shape.duration)
        density *= self.stability(shape.period)
        return math.log(
            density * play / shape.period * 3.5 * play / self.baseline + 1e-300
        )

    def log_single(self, shape: Shape, snr: float) -> float:
        density = _density(_LOG_SINGLE_DURATION, math.log(shape.duration))
        return math.log(
            _SINGLE_SHARE * density * 1.5 * shape.duration / snr / self.baseline
        )


def log_companion_light(shape: Shape, errors: Shape, fraction: float) -> float:
    """Return the log of the part of the prior that fits a secondary and tides."""
    ratio = shape.secondary / shape.depth
    ratio_error = math.hypot(errors.secondary, ratio * errors.depth) / shape.depth
    total = _log_share(_DEPTH_RATIO, ratio, ratio_error)
    # Two eclipses cannot hide more than all the light between them.
    other = 1 - max(1 - fraction, 0.01) ** max(ratio - ratio_error, 0)
    total -= min(0.5 * (max(fraction + other - 1.05, 0) / 0.05) ** 2, 20)

    whole = shape.depth / fraction  # the star's light
    tide = 35 * min(shape.width, 0.15) ** 3 * whole * min(3 * fraction, 1)
    floor = 0.01 * shape.depth
    for value, error, mean, width in (
        (shape.ellipsoidal, errors.ellipsoidal, 0.6 * tide, 0.5 * tide + floor),
        (shape.reflection, errors.reflection, 0.0, 0.15 * tide + floor),
        (shape.asymmetry, errors.asymmetry, 0.0, 0.1 * tide + floor),
    ):
        spotted = (
            (0.8, mean, width),
            (0.17, mean, 4 * width),
            (0.03, 0.0, shape.depth / 3),
        )
        total += _log_share(spotted, value, error)
    if not errors.phase:
        return total + math.log(1 - _ECCENTRIC_SHARE)
    ratio_error = errors.width_ratio / shape.width_ratio
    return (
        total
        + math.log(_ECCENTRIC_SHARE)
        + _log_share(_SECONDARY_PHASE, shape.phase % 1, errors.phase)
        + _log_share(_LOG_WIDTH_RATIO, math.log(shape.width_ratio), ratio_error)
    )
