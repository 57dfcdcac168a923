"""The dimming of an eclipsing star."""

from typing import NamedTuple

import numpy as np

from .._spectrum.box import Box
from .._support.types import Floats, Mask


class Shape(NamedTuple):
    """The parameters of `_kernels.shape.model`, in its order."""

    level: float = 0.0
    depth: float = 0.0
    epoch: float = 0.0
    frequency: float = 1.0
    width: float = 0.1  # at half depth, in cycles
    slope: float = 0.5  # the ingress over the width: 0 for a box, 1 for a V
    secondary: float = 0.0  # its depth
    reflection: float = 0.0  # of cos(phase)
    ellipsoidal: float = 0.0  # of cos(2 phase)
    asymmetry: float = 0.0  # of sin(phase)
    phase: float = 0.5  # of the secondary
    width_ratio: float = 1.0  # of the secondary to the primary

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
        cycles = (time - self.epoch) * self.frequency - about
        return np.asarray(cycles - np.rint(cycles))

    def _trapezoid(self, phase: Floats, width: float) -> Floats:
        return np.clip(0.5 + (0.5 - abs(phase) / width) / self.slope, 0, 1)

    def tides(self, time: Floats) -> Floats:
        if not (self.reflection or self.ellipsoidal or self.asymmetry):
            return np.zeros(len(time))
        angle = 2 * np.pi * self.phases(time)
        even = self.reflection * np.cos(angle) + self.ellipsoidal * np.cos(2 * angle)
        return np.asarray(even + self.asymmetry * np.sin(angle))

    def dimming(self, time: Floats) -> Floats:
        """Return the dimming from the level."""
        away, width = self.phases(time, self.phase), self.width * self.width_ratio
        primary = self.depth * self._trapezoid(self.phases(time), self.width)
        return (
            primary + self.secondary * self._trapezoid(away, width) + self.tides(time)
        )

    def covers(self, time: Floats, margin: float = 1.0) -> Mask:
        """Tell which times are between the first and last contact of either eclipse."""
        half = 0.5 * margin * self.width * (1 + self.slope)
        inside = abs(self.phases(time)) < half
        if self.secondary > 0:
            inside |= abs(self.phases(time, self.phase)) < half * self.width_ratio
        return inside
