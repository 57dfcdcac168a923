"""What defines a search, apart from the light curve and the periods."""

from dataclasses import dataclass

from ._curve import Curve
from ._durations import CubeRootLimit, Durations
from ._kernels.runs import Rule

# The first of each is the default.
OBJECTIVES = ("likelihood", "snr", "sr", "evidence")
METHODS = ("fast", "slow")


@dataclass(frozen=True)
class Settings:
    """Checked arguments of ``power``."""

    durations: Durations
    objective: str
    minimum_points: int
    method: str = "fast"

    def rule(self, curve: Curve) -> Rule:
        return Rule(
            isinstance(self.durations, CubeRootLimit),
            self.durations.shortest,
            curve.clock.resolution(curve.baseline),
            self.minimum_points,
            self.objective == "likelihood",
        )
