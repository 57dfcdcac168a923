"""When the samples were taken: their runs, seasons, visits and exposures."""

from collections.abc import Callable
from dataclasses import dataclass, fields
from functools import cached_property, wraps
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from .._kernels.runs import Indices
from .._samples.curve import Curve, median
from .._support.types import Floats, Mask

# All times are in days. A run is a night, or the time between a spacecraft's downlinks.
_RUN_GAP = 0.125  # shorter than a downlink, and longer than between Gaia's two fields
_SEASON_GAP = 40.0  # longer than the Moon hides a star
_LONGEST_EXPOSURE = 0.0215  # a full frame of TESS, or Kepler's long cadence
_CONTINUOUS = 20  # samples
_TICK = 1e-6  # Steps are rounded to this, so that a regular cadence has few of them.

Value = TypeVar("Value")


@dataclass(frozen=True)
class Sampling:
    """A column for each property of the samples, in order of time."""

    time: Floats
    band: Indices
    visit: Indices
    run: Indices
    season: Indices
    since_start: Floats  # of the run
    until_end: Floats
    cadence: Floats  # if that is regular, or else 0
    exposure: Floats

    def only(self, kept: Any) -> "Sampling":
        """Return some of the samples. Leaving others out makes no new gaps."""
        return Sampling(*(getattr(self, field.name)[kept] for field in fields(self)))

    @cached_property
    def span(self) -> float:
        return float(self.time[-1] - self.time[0])

    @cached_property
    def spacing(self) -> float:
        """The mean step between visits, without the longest tenth."""
        steps = np.sort(np.diff(self.time)[np.diff(self.visit) > 0])
        usual = steps[: len(steps) - len(steps) // 10]
        return max(float(usual.mean()) if len(usual) else self.span, _TICK)

    @cached_property
    def is_continuous(self) -> Mask:
        """Whether each sample's run has enough to follow what happens within it."""
        return np.bincount(self.run)[self.run] >= _CONTINUOUS

    @cached_property
    def derived(self) -> dict[Any, Any]:
        """What later stages have worked out from these times alone, for them to use again."""
        return {}

    @cached_property
    def intervals(self) -> tuple[Floats, Indices]:
        """The distinct time steps, and which of them leads to each sample."""
        steps = np.rint(self.time / _TICK)
        steps[1:], steps[0] = steps[1:] - steps[:-1], 0
        ordered = np.sort(steps)
        distinct = ordered[starts_of(ordered)]
        return distinct * _TICK, distinct.searchsorted(steps).astype(np.int32)


def once_for_a_sampling(derive: Callable[..., Value]) -> Callable[..., Value]:
    """Keep what a function finds with its first argument, under the others."""

    @wraps(derive)
    def remembered(sampling: Sampling, *others: Any) -> Value:
        if (key := (derive, *others)) not in sampling.derived:
            sampling.derived[key] = derive(sampling, *others)
        return sampling.derived[key]

    return remembered


def starts_of(labels: NDArray[Any]) -> NDArray[np.intp]:
    """Return where each stretch of equal labels begins."""
    is_new = np.empty(max(len(labels), 1), bool)
    is_new[0], is_new[1:] = True, labels[1:] != labels[:-1]
    return is_new.nonzero()[0]


def _numbered(time: Floats, gap: float) -> Indices:
    numbers = np.zeros(len(time), np.int32)
    np.cumsum(time[1:] - time[:-1] > gap, out=numbers[1:])
    return numbers


def _cadence(time: Floats) -> float:
    """Return a regular cadence, which stands for the exposure if no other is known."""
    if len(time) < 2:
        return 0.0
    steps = np.diff(time)
    cadence = median(steps)
    is_regular = np.mean(abs(steps - cadence) < 0.1 * cadence) > 0.8
    return cadence if is_regular and cadence < _LONGEST_EXPOSURE else 0.0


def sampling_of(curve: Curve) -> Sampling:
    time = curve.time
    run = _numbered(time, _RUN_GAP)
    starts = starts_of(run)
    cadence = np.array([_cadence(time[own]) for own in curve.in_each_band])[curve.band]
    stated = cadence if curve.exposure is None else curve.exposure
    return Sampling(
        time,
        curve.band,
        curve.samples.visit,
        run,
        _numbered(time, _SEASON_GAP),
        time - time[starts][run],
        time[np.append(starts[1:], 0) - 1][run] - time,
        cadence,
        np.where(stated > 0, stated, cadence),
    )
