"""The two rules for which durations a search allows."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from astropy import units as u

from .._samples.clock import Clock
from .._support.arguments import positive_number, positive_values
from .._support.types import Floats

# A central transit of a Sun-like star at a period of one day, in days.
_SOLAR_TRANSIT = 0.075


class _Default(float):
    """A value that the caller did not give."""


_SOLAR = _Default(1.0)


class KeplerianDuration:
    """Allow durations up to a limit that grows as the cube root of the period.

    The limit is ``margin`` times the duration of a central transit on a circular
    orbit, 0.075 d * radius * (period / 1 d / mass)**(1/3), and never over half the
    period. The star also sets the step of the period grid.

    Parameters
    ----------
    radius, mass : float or `~astropy.units.Quantity`, optional
        Of the star, in solar units if they have none. For an eclipsing binary, give
        the sums of the two radii and of the two masses.
    margin : float, optional
        Room for eccentric orbits, large companions and gaps between samples. It
        does not change the grid.

    Examples
    --------
    >>> from sbls import KeplerianDuration
    >>> KeplerianDuration(radius=0.3, mass=0.3)
    KeplerianDuration(radius=0.3, mass=0.3, margin=2.0)
    """

    _has_radius = _has_mass = False  # in older pickles

    def __init__(
        self, radius: Any = _SOLAR, mass: Any = _SOLAR, *, margin: float = 2.0
    ) -> None:
        self._radius = positive_number("radius", radius, u.R_sun)
        self._has_radius = not isinstance(radius, _Default)
        self._mass = positive_number("mass", mass, u.M_sun)
        self._has_mass = not isinstance(mass, _Default)
        self._margin = positive_number("margin", margin)

    def __repr__(self) -> str:
        return f"KeplerianDuration(radius={self._radius}, mass={self._mass}, margin={self._margin})"


def parameters_of(duration: KeplerianDuration) -> dict[str, float]:
    """Return the margin, and the radius and mass if the caller gave them."""
    star = {name: getattr(duration, f"_{name}") for name in ("radius", "mass")}
    given = {
        name: value
        for name, value in star.items()
        if getattr(duration, f"_has_{name}") or value != 1
    }
    return given | {"margin": duration._margin}


@dataclass(frozen=True)
class CubeRootLimit:
    """The paper's rule, in the light curve's unit of time."""

    transit: float  # the central transit at a period of 1
    margin: float
    shortest = 0.0

    def longest(self, periods: Floats) -> Floats:
        return np.minimum(self.margin * self.transit * np.cbrt(periods), 0.5 * periods)

    def resolved(self, periods: Floats) -> Floats:
        """Return the duration that a first pass is made for."""
        return min(self.margin, 1) * self.transit * np.cbrt(periods)


@dataclass(frozen=True)
class BoxRange:
    """Astropy's rule, with every duration between its shortest and longest."""

    shortest: float
    limit: float

    def longest(self, periods: Floats) -> Floats:
        return np.full(len(periods), self.limit)

    def resolved(self, periods: Floats) -> Floats:
        return np.full(len(periods), self.shortest)


Durations = CubeRootLimit | BoxRange


def durations_from(duration: Any, clock: Clock) -> Durations:
    """Interpret the ``duration`` argument of a search."""
    if duration is None:
        duration = KeplerianDuration()
    if isinstance(duration, KeplerianDuration):
        days = _SOLAR_TRANSIT * duration._radius / duration._mass ** (1 / 3)
        return CubeRootLimit(days * clock.day ** (2 / 3), duration._margin)
    values = positive_values("duration", duration, clock.unit)
    return BoxRange(float(values.min()), float(values.max()))
