"""How a dimming compares with the star's light."""

from typing import Any, NamedTuple

import numpy as np
from astropy import units as u

from .curve import Curve, rough_median

# Stands for a depth that cannot be compared, as that of a difference flux.
_USUAL_DEPTH = 0.01


class Level(NamedTuple):
    magnitude: float  # in the unit of the values; 0 for a flux
    flux: float  # 0 for magnitudes, and where it does not stand clear of 0

    def fraction(self, dimming: float) -> float:
        """Return the part of the light that is lost."""
        if self.magnitude:
            return 1 - 10 ** (-0.4 * max(dimming / self.magnitude, -20))
        return min(dimming / self.flux, 1.0) if self.flux else _USUAL_DEPTH


def level_of(curve: Curve) -> Level:
    if curve.is_magnitude:
        unit = curve.depth_unit
        return Level(u.mag.to(unit) if unit in (u.mmag, u.umag) else 1.0, 0.0)
    flux = rough_median(curve.value)
    return Level(0.0, flux if flux > rough_median(abs(curve.value - flux)) else 0.0)


def dimming_of(level: Level, fraction: Any) -> Any:
    """Invert `Level.fraction`. With no level, a depth is in the unit of the values."""
    if level.magnitude:
        return -2.5 * level.magnitude * np.log10(1 - np.minimum(fraction, 1 - 1e-6))
    return fraction * (level.flux or 1.0)
