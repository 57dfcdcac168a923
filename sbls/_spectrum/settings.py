"""What defines a search, apart from the light curve and the periods."""

from dataclasses import dataclass
from typing import Any

from .._kernels.runs import Rule
from .._samples.curve import Curve
from .._support.arguments import choice, positive_integer
from .._support.types import Floats
from .durations import BoxRange, CubeRootLimit, Durations, durations_from

# The first of each is the default.
OBJECTIVES = ("likelihood", "snr", "sr", "evidence")
_METHODS = ("fast", "slow")


@dataclass(frozen=True)
class Settings:
    """Checked arguments of ``power``."""

    durations: Durations
    objective: str
    minimum_points: int
    method: str

    def rule(self, curve: Curve) -> Rule:
        return Rule(
            midpoint=isinstance(self.durations, CubeRootLimit),
            shortest=self.durations.shortest,
            time_resolution=curve.clock.resolution(curve.baseline),
            minimum_points=self.minimum_points,
            likelihood=self.objective == "likelihood",
        )


def checked_settings(
    curve: Curve,
    periods: Floats,
    duration: Any,
    objective: str | None,
    method: str | None,
    oversample: Any,
    minimum_n_points: int,
) -> Settings:
    """Check the arguments of ``power``, and that they suit the curve and periods."""
    durations = durations_from(duration, curve.clock)
    settings = Settings(
        durations,
        choice("objective", objective, OBJECTIVES),
        positive_integer("minimum_n_points", minimum_n_points),
        choice("method", method, _METHODS),
    )
    try:  # Astropy takes whatever int() does.
        positive_integer("oversample", int(oversample))
    except (TypeError, ValueError, OverflowError):
        raise ValueError(
            f"oversample must be an integer of 1 or more, not {oversample!r}"
        ) from None
    if isinstance(durations, BoxRange) and durations.limit >= periods.min():
        raise ValueError(
            f"A duration of {durations.limit} does not fit in a period of "
            f"{periods.min()}: give shorter durations or longer periods"
        )
    n_visits = curve.samples.visit[-1] + 1
    if len(curve.time) <= minimum_n_points or n_visits < minimum_n_points:
        raise ValueError(
            f"Too few usable samples: {len(curve.time)} at {n_visits} visits, for "
            f"minimum_n_points={minimum_n_points} in transit and one outside"
        )
    return settings
