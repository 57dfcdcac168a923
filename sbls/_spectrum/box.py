"""One box on one light curve: which samples it selects, and how deep it is."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._samples.clock import Clock
from .._samples.curve import Curve
from .._samples.robust import for_measuring
from .._support.arguments import as_floats, one_number, positive_number
from .._support.types import Floats, Mask


class Box(NamedTuple):
    """An ephemeris, in the plain times of a `Clock`."""

    period: float
    duration: float
    epoch: float

    @classmethod
    def from_arguments(
        cls, clock: Clock, period: Any, duration: Any, transit_time: Any
    ) -> "Box":
        box = cls(
            positive_number("period", period, clock.unit),
            one_number("duration", as_floats("duration", duration, clock.unit)),
            one_number("transit_time", clock.elapsed("transit_time", transit_time)),
        )
        # 0 is what a search reports where it found nothing.
        if not 0 <= box.duration < box.period:
            raise ValueError(
                f"duration must be from 0 to below the period ({box.period}), not {box.duration}"
            )
        return box

    @classmethod
    def from_candidate(cls, clock: Clock, candidate: Any) -> "Box":
        keys = "period", "duration", "transit_time"
        return cls.from_arguments(clock, *(candidate[key] for key in keys))

    def offset(self, time: Floats | float) -> Floats:
        """Return the time from the nearest mid-transit."""
        with np.errstate(invalid="ignore"):
            since = time - self.epoch
            return np.asarray(since - np.rint(since / self.period) * self.period)

    def covers(self, time: Floats | float) -> Mask:
        return np.abs(self.offset(time)) < 0.5 * self.duration

    def event(self, time: Floats) -> NDArray[np.int64]:
        """Return the number of the nearest transit."""
        return np.rint((time - self.epoch) / self.period).astype(np.int64)


def weighted_for(curve: Curve, box: Box) -> Curve:
    """Return the curve on which to measure a box."""
    return for_measuring(curve, box.covers(curve.time))


def mean_dimming(curve: Curve, chosen: Mask) -> float:
    """Return the weighted mean of some samples, or 0 (that of all) if there are none."""
    weight = curve.weight[chosen]
    if not len(weight):
        return 0.0
    return float(np.sum(weight * curve.dimming[chosen]) / weight.sum())


def depth_of(curve: Curve, inside: Mask, outside: Mask) -> tuple[float, float]:
    """Return a depth and its error, which is infinite if either side is empty."""
    if not (inside.any() and outside.any()):
        return 0.0, np.inf
    variance = 1 / curve.weight[inside].sum() + 1 / curve.weight[outside].sum()
    depth = mean_dimming(curve, inside) - mean_dimming(curve, outside)
    return depth, curve.mean_error * float(np.sqrt(variance))


def depths_of(curve: Curve, box: Box) -> dict[str, tuple[float, float]]:
    """Return the depth of a box, and of the boxes that a vetter compares it with."""
    inside = box.covers(curve.time)
    is_odd = box.event(curve.time) % 2 == 1
    opposite = box._replace(epoch=box.epoch + box.period / 2).covers(curve.time)
    halved = box._replace(period=box.period / 2).covers(curve.time)
    return {
        "depth": depth_of(curve, inside, ~inside),
        "depth_phased": depth_of(curve, opposite, ~opposite & ~inside),
        "depth_half": depth_of(curve, halved, ~halved),
        "depth_odd": depth_of(curve, inside & is_odd, ~inside),
        "depth_even": depth_of(curve, inside & ~is_odd, ~inside),
    }


def box_dimming(curve: Curve, box: Box, time: Floats) -> Floats:
    """Evaluate the best-fitting box, as a dimming from the mean."""
    inside = box.covers(curve.time)
    depth = depth_of(curve, inside, ~inside)[0]
    return np.asarray(mean_dimming(curve, ~inside) + depth * box.covers(time))


def box_values(curve: Curve, box: Box, time: Floats) -> Floats:
    """Evaluate the best-fitting box on the scale of `Curve.value`."""
    curve = weighted_for(curve, box)
    sign = 1 if curve.is_magnitude else -1
    mean = np.sum(curve.weight * curve.value)
    values = mean + sign * box_dimming(curve, box, time)
    return np.where(np.isfinite(time), values, np.nan)


def coherence(curve: Curve, box: Box) -> float:
    """Return the relative change of period that drifts the transits by one duration."""
    some = curve.time[:: len(curve.time) // 10_000 | 1]
    cycles = (some - box.epoch) / box.period
    inside = some[abs(cycles - np.rint(cycles)) < 0.5 * box.duration / box.period]
    return box.duration / max(
        inside[-1] - inside[0] if len(inside) else 0.0, box.period
    )
