"""The priors as densities within the range of one search. Each integrates to one."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from .._candidates.plan import Plan
from .._priors import companions as prior
from .._priors import margins
from .._priors.companions import COMPACT, PLANET, STAR, Companion
from .._spectrum.box import Box
from .._spectrum.durations import BoxRange, Durations
from .._support.mixtures import Mixture
from .shape import Shape

_COMPANIONS = PLANET, STAR, COMPACT
_NARROWEST_RANGE = 1e-4  # in the log
_FAINTEST_COMPACT = 0.05  # This depth only saves time.


def _log(values: Any) -> Any:
    """Keep a single value a plain float, whose arithmetic is far quicker than NumPy's."""
    return np.log(values) if isinstance(values, np.ndarray) else float(np.log(values))


def is_period_of(period: float, known: Box) -> bool:
    return abs(period / known.period - 1) < margins.PLAY_OF_A_KNOWN_PERIOD


def is_on_time(shape: Shape, known: Box) -> bool:
    """Tell whether its event nearest a known one is at that time."""
    epoch = shape.epoch
    if shape.period < 1.5 * known.period or shape.period < abs(known.epoch - epoch):
        epoch += shape.period * round((known.epoch - epoch) / shape.period)
    late = min(abs(float(known.offset(epoch))), abs(epoch - known.epoch))
    return bool(
        late < margins.PLAY_OF_A_KNOWN_TIME * max(known.duration, shape.duration)
    )


@dataclass(frozen=True)
class Priors:
    """The priors within the range of one search."""

    shortest: float
    longest: float
    durations: Durations
    baseline: float
    taken: tuple[float, ...] = ()  # the periods of earlier signals
    radius: float = 1.0  # of the star, in solar radii
    known: tuple[Box, ...] = ()  # the caller's ephemerides

    @cached_property
    def _periods(self) -> dict[Companion, Mixture]:
        low = math.log(self.shortest)
        high = max(math.log(self.longest), low + _NARROWEST_RANGE)
        periods = {}
        for one in _COMPANIONS:
            lowest = min(
                math.log(max(one.shortest, self.shortest)), high - _NARROWEST_RANGE
            )
            periods[one] = one.log_period.within(lowest, high)
        return periods

    def _weighted(
        self, weights: dict[Companion, Any], period: Any, duration: Any
    ) -> Any:
        """Return a sum of the companions' densities, as precise as the durations are."""
        durations, log_period, total = self.durations, _log(period), 0.0
        like = duration.dtype.type if isinstance(duration, np.ndarray) else float
        if isinstance(durations, BoxRange):
            even = 1 / max(math.log(durations.limit / durations.shortest), 0.3)
        else:
            log_ratio = _log(duration) - like(
                log_period / 3 + math.log(durations.transit)
            )
        for companion, weight in weights.items():
            periods = self._periods[companion]
            own = (
                weight * periods.density(log_period) * (log_period > periods.low - 1e-9)
            )
            if isinstance(durations, BoxRange):
                total = total + like(own * even)
            else:
                total = total + like(own) * companion.log_duration.density(log_ratio)
        for other in self.taken:
            is_close = abs(log_period - math.log(other)) < math.log(
                prior.CLOSEST_ORBITS
            )
            total = total * like(np.where(is_close, prior.SHARE_THAT_LAST, 1))
        excess = (
            np.maximum(duration / like(period) - prior.WIDEST, 0) / prior.WIDEST_SPREAD
        )
        return total * np.exp(-0.5 * excess * excess)

    def density(self, companion: Companion, period: Any, duration: Any) -> Any:
        """Return it in the logs of the period and the duration."""
        return self._weighted({companion: 1.0}, period, duration)

    def of_any_companion(self, fraction: float, period: Any, duration: Any) -> Any:
        """Return that density for events of some depth, and for each e-fold of it."""
        companions = _COMPANIONS if fraction > _FAINTEST_COMPACT else (PLANET, STAR)
        weights = {one: self.depth_density(one, fraction) for one in companions}
        return self._weighted(weights, period, duration)

    @cached_property
    def _planet_depths(self) -> Mixture:
        """A planet hides more of a smaller star."""
        shift = -2 * math.log(self.radius)
        parts = (
            (share, mean + shift, width)
            for share, mean, width in PLANET.log_depth.parts
        )
        return Mixture(*parts, high=0)

    def depth_density(self, companion: Companion, fraction: Any) -> Any:
        """Return how common a companion is, for each e-fold of its relative depth."""
        depths = self._planet_depths if companion is PLANET else companion.log_depth
        return companion.share * depths.density(_log(fraction))

    def of_a_single_event(self, fraction: float, duration: float) -> float:
        """Return how common single events are, for each e-fold of depth and of duration."""
        depth = sum(self.depth_density(one, fraction) for one in (PLANET, STAR))
        durations = prior.LOG_SINGLE_DURATION.density(math.log(duration))
        return float(prior.SINGLE_SHARE * depth * durations)

    def log_hint(self, shape: Shape, repeats: bool) -> float:
        """Return the log of the factor by which the caller's ephemerides raise a prior.

        Half of the time the known period is right, and half of those times its epoch too.
        """
        factor, usual = 1.0, margins.ECLIPSE_LOG_ODDS["eclipse" if self.taken else ""]
        quarter = 0.25 * math.exp(-usual)  # A known planet has even odds.
        for box in self.known:
            window = 2 * margins.PLAY_OF_A_KNOWN_TIME * box.duration / box.period
            on_time = is_on_time(shape, box) / min(window, 1)
            if not repeats:
                factor += quarter * on_time / prior.SINGLE_SHARE
            elif is_period_of(shape.period, box):
                density = self._periods[PLANET].density(math.log(box.period))
                share = min(2 * margins.PLAY_OF_A_KNOWN_PERIOD * density, 1)
                factor += quarter * (1 + on_time) / share / PLANET.share
        return math.log(factor)


_priors = lru_cache(16)(Priors)  # which keep what they have worked out


def priors_for(plan: Plan, baseline: float) -> Priors:
    radius = plan.host.radius if plan.host.has_radius else 1.0
    durations = plan.durations
    return _priors(*plan.periods, durations, baseline, plan.taken, radius, plan.known)
