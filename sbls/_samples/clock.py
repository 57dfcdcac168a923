"""The caller's kind of time (numbers, quantities or `Time`) as floats, and back."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from astropy import units as u
from astropy.time import Time, TimeDelta

from .._support.arguments import as_floats, mask_of, unit_of, with_unit
from .._support.types import Floats


@dataclass(frozen=True)
class Clock:
    """Measures time from an origin, in the unit of the light curve's times."""

    origin: Any  # a Time, or a float in `unit`
    unit: u.UnitBase | None

    @classmethod
    def starting_at(cls, times: Any, row: int) -> "Clock":
        if isinstance(times, Time):
            first = times[row]
            return cls(getattr(first, "unmasked", first), u.day)
        return cls(float(ordinals(times)[row]), unit_of(times))

    @property
    def is_absolute(self) -> bool:
        return isinstance(self.origin, Time)

    @property
    def day(self) -> float:
        """The length of a day. Times without a unit are days."""
        if self.unit is None or self.unit is u.day or self.unit == u.one:
            return 1.0
        return float(u.day.to(self.unit))

    def resolution(self, baseline: float) -> float:
        """Return the gap below which two times may differ by rounding alone."""
        # A Time is more precise, but was usually made from one float Julian date.
        origin = self.origin.jd if self.is_absolute else self.origin
        return float(np.finfo(float).eps * (4 * abs(origin) + 20 * baseline))

    def elapsed(self, name: str, times: Any) -> Floats:
        if isinstance(times, Time) != self.is_absolute:
            given = "a relative" if self.is_absolute else "an absolute"
            own = "absolute" if self.is_absolute else "relative"
            raise TypeError(  # In the words that astropy's own tests expect.
                f"{name} was provided as {given} time but the BoxLeastSquares "
                f"class was initialized with {own} times."
            )
        if self.is_absolute:
            return as_floats(name, times - self.origin, u.day)
        return np.asarray(as_floats(name, times, self.unit) - self.origin)

    def times(self, elapsed: Any) -> Any:
        """Invert `elapsed`, overwriting an array of plain times to save memory."""
        if self.is_absolute:
            return self.origin + TimeDelta(elapsed, format="jd")
        elapsed += self.origin
        return with_unit(elapsed, self.unit)


def ordinals(times: Any) -> Floats:
    """Return floats in the order of the times, and NaN where those are masked."""
    if not isinstance(times, Time):
        return as_floats("t", times, unit_of(times))
    whole, fraction = np.asarray(times.jd1), np.asarray(times.jd2)
    days = np.where(mask_of(times), np.nan, whole)
    return np.asarray(days - np.fmin.reduce(days, axis=None, initial=np.inf) + fraction)
