"""The dimming of an eclipsing star."""

from typing import NamedTuple

import numpy as np

from .._kernels.shape.model import Points, empty_near, evaluate
from .._spectrum.box import Box
from .._support.types import Floats, Mask

_WHOLE = np.arange(1.0, 7.0)
_MULTIPLES = np.append(_WHOLE, 1 / _WHOLE)
_SIMPLE_RATIOS = np.outer(_MULTIPLES, [0.5, 1, 2])
_NO_DERIVATIVES = np.zeros(0, np.int32), np.zeros(0)
_LEAST_DRIFT = 0.05  # in cycles, that a smooth wave shows


class Shape(NamedTuple):
    """The parameters of `_kernels.shape.model`, in its order."""

    level: float = 0.0
    depth: float = 0.0
    epoch: float = 0.0
    frequency: float = 1.0
    width: float = 0.1  # from mid-ingress to mid-egress, in cycles
    slope: float = 0.5  # the ingress over the width: 0 for a box, 1 for a V
    secondary: float = 0.0  # its depth
    reflection: float = 0.0  # of cos(phase)
    ellipsoidal: float = 0.0  # of cos(2 phase)
    asymmetry: float = 0.0  # of sin(phase)
    phase: float = 0.5  # of the secondary
    width_ratio: float = 1.0  # of the secondary to the primary
    roundness: float = 0.0  # by limb darkening: 0 for a flat bottom

    @property
    def period(self) -> float:
        return 1 / self.frequency

    @property
    def duration(self) -> float:
        return self.width / self.frequency

    @property
    def box(self) -> Box:
        return Box(self.period, self.duration, self.epoch)

    def scaled(self, factor: float) -> "Shape":
        names = "level", "depth", "secondary", "reflection", "ellipsoidal", "asymmetry"
        return self._replace(**{name: getattr(self, name) * factor for name in names})

    def at_harmonic(self, k: float) -> "Shape":
        """Return eclipses as long as these, at k times the frequency."""
        return self._replace(frequency=k * self.frequency, width=k * self.width)

    def swapped(self) -> "Shape":
        """Return nearly the same curve, with the secondary for its primary."""
        turn = np.cos(2 * np.pi * self.phase)
        return self._replace(
            depth=self.secondary,
            secondary=self.depth,
            epoch=self.epoch + self.phase * self.period,
            phase=1 - self.phase,
            width=self.width * self.width_ratio,
            width_ratio=1 / self.width_ratio,
            reflection=self.reflection * turn,
            asymmetry=self.asymmetry * turn,
        )

    def phases(self, time: Floats, about: float = 0.0) -> Floats:
        """Return phases from -0.5 to 0.5."""
        cycles = time - (self.epoch + about / self.frequency)
        cycles *= self.frequency
        cycles -= np.rint(cycles)
        return cycles

    def dimming(self, time: Floats, exposure: Floats | float = 0.0) -> Floats:
        """Return the dimming from the level, averaged over an exposure."""
        n = len(time)
        return self.dimming_of(
            Points(np.array(time, float), exposure + np.zeros(n), np.ones(n))
        )

    def dimming_of(self, points: Points) -> Floats:
        """Return that of some samples, each with its own response."""
        parameters, dimming = np.array((0.0, *self[1:])), np.empty(len(points.time))
        is_full = any(
            (self.secondary, self.reflection, self.ellipsoidal, self.asymmetry)
        )
        near = empty_near(len(dimming))
        evaluate(points, parameters, is_full, near, dimming, *_NO_DERIVATIVES)
        return dimming

    def without_tides(self) -> "Shape":
        return self._replace(reflection=0.0, ellipsoidal=0.0, asymmetry=0.0)

    def primary(self) -> "Shape":
        """Return the primary eclipse alone."""
        return self.without_tides()._replace(secondary=0.0)

    @property
    def filled(self) -> float:
        """The part of the cycle in eclipse. A secondary counts even if it is faint."""
        both = 1 + self.width_ratio * (self.secondary > 0.2 * self.depth)
        return self.width * (1 + self.slope) * max(both, 1.5)

    def follows_wave(self, frequency: float, span: float) -> bool:
        """Tell whether it stays in phase with a wave over a span, at a simple ratio."""
        drift = abs(self.frequency - _SIMPLE_RATIOS * frequency) * span
        return bool(np.any(drift < max(2 * self.width, _LEAST_DRIFT)))

    def follows_orbit(self, frequency: float, span: float, play: float) -> bool:
        """Tell whether it keeps a whole ratio to an orbit, to some part of a duration."""
        drift = abs(self.frequency - _MULTIPLES * frequency) * span
        return bool(np.any(drift < play * self.width))

    def covers(self, time: Floats, margin: Floats | float = 1.0) -> Mask:
        """Tell which times are between the first and last contact of either eclipse."""
        half = 0.5 * margin * self.width * (1 + self.slope)
        inside = abs(self.phases(time)) < half
        if self.secondary > 0:
            inside |= abs(self.phases(time, self.phase)) < half * self.width_ratio
        return inside
