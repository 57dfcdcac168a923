"""What every kernel shares: which runs count, their score, and the box they give.

Equation numbers are those of Panahi & Zucker (2021). Phases are in cycles, and go
on past 1 when a run wraps round.
"""

import math
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from .jit import step
from .vector import floor

Floats = NDArray[np.float64]
Singles = NDArray[np.float32]
Indices = NDArray[np.int32]
Real = TypeVar("Real", float, Floats)

# Far above the rounding of a phase between 0 and 2.
_PHASE_RESOLUTION = 2.0**-46
# A lighter sample is lost in the rounding of the tuned kernels' sums.
LIGHTEST_WEIGHT = 1e-26
# Below this, 1 - r has lost too many digits: only the plain kernel may score the run.
_SMALLEST_REST = 1e-7
# The most that rounding can move 1 - r, and s when it is all but cancelled.
_REST_ERROR = 1e-13
_SIGNAL_ERROR = 1e-15


class Samples(NamedTuple):
    """A light curve as kernels see it (eqs. 1-2), in order of time."""

    time: Floats  # from the earliest sample
    weight: Floats  # sums to 1
    signal: Floats  # weight * dimming; sums to 0, and the weighted variance is 1
    visit: Indices  # samples with the same number count once


class Rule(NamedTuple):
    """Which runs count and how they are ranked, apart from the longest duration."""

    midpoint: bool  # the paper's rule, or else "some allowed box selects the run"
    shortest: float
    time_resolution: float
    minimum_points: int
    likelihood: bool


class Trial(NamedTuple):
    """The rule at one period, with its durations in cycles."""

    frequency: float
    midpoint: bool
    shortest: float
    longest: float
    resolution: float
    likelihood: bool


class Edges(NamedTuple):
    """Phases of a run's end samples and of their neighbours outside it."""

    before: float
    first: float
    last: float
    after: float


class Run(NamedTuple):
    score: float
    s: float
    r: float
    rest: float  # 1 - r
    n_points: int
    edges: Edges


class Fits(NamedTuple):
    """The best run at each period. Kernels fill it in."""

    s: Floats
    r: Floats
    rest: Floats  # 0 where a tuned kernel leaves the period to a slower one
    duration: Floats
    centre: Floats  # time from the earliest sample to the first mid-transit
    n_points: NDArray[np.int64]


def empty_fits(size: int) -> Fits:
    return Fits._make([*np.empty((5, size)), np.empty(size, np.int64)])


@step
def no_run() -> Run:
    return Run(0.0, 0.0, 0.0, 1.0, 0, Edges(0.0, 0.0, 0.0, 0.0))


@step
def fold(time: float, frequency: float) -> float:
    """Return the phase of a time (eq. 3)."""
    cycles = time * frequency
    return float(cycles - floor(cycles))


@step
def trial_at(rule: Rule, period: float, longest: float) -> Trial:
    frequency = 1.0 / period
    return Trial(
        frequency,
        rule.midpoint,
        rule.shortest * frequency,
        longest * frequency,
        rule.time_resolution * frequency + _PHASE_RESOLUTION,
        rule.likelihood,
    )


@step
def edges_of(phase: Floats, first: int, last: int) -> Edges:
    return Edges(phase[first - 1], phase[first], phase[last], phase[last + 1])


@step
def fits_a_box(edges: Edges, trial: Trial) -> bool:
    """Tell whether an allowed box selects the run, however the times round."""
    if min(edges.first - edges.before, edges.after - edges.last) <= trial.resolution:
        return False
    span = edges.last - edges.first
    outer = edges.after - edges.before
    if trial.midpoint:
        return 0.5 * (span + outer) <= trial.longest + trial.resolution
    return (
        span < trial.longest - trial.resolution
        and outer > trial.shortest + trial.resolution
    )


@step
def denominator(r: Real, rest: Real, likelihood: bool) -> Real:
    """Return what ``s**2`` is divided by to score a run (eq. 4)."""
    return r * rest * rest if likelihood else r * rest


@step
def may_beat(score: float, s: float, r: float, likelihood: bool) -> bool:
    """Tell, without dividing, whether a run could be a dimming above a score."""
    rest = max(1.0 - r - _REST_ERROR, 0.0)
    s += _SIGNAL_ERROR
    return s * abs(s) > score * denominator(r, rest, likelihood)


@step
def better_run(
    best: Run, s: float, r: float, count: int, edges: Edges, likelihood: bool
) -> Run:
    """Return the better of two runs, scoring one that rounding spoils as infinite."""
    rest = 1.0 - r
    score = math.inf
    if rest >= _SMALLEST_REST:
        score = s * abs(s) / denominator(r, rest, likelihood)
    return Run(score, s, r, rest, count, edges) if score > best.score else best


@step
def note_visit(seen: Indices, n_seen: int, visit: int) -> int:
    """Add a visit to ``seen[:n_seen]`` if it is new and there is room."""
    if n_seen == len(seen):
        return n_seen
    for k in range(n_seen):
        if seen[k] == visit:
            return n_seen
    seen[n_seen] = visit
    return n_seen + 1


@step
def record(fits: Fits, k: int, run: Run, trial: Trial, period: float) -> None:
    """Store a run with its box: eqs. 7-9, clipped to the allowed durations."""
    before, first, last, after = run.edges
    duration = 0.5 * (last - first + after - before)
    if run.n_points > 0 and not trial.midpoint:
        duration = min(max(duration, trial.shortest), trial.longest)
    half = 0.5 * duration
    earliest = max(before + half, last - half)
    latest = min(first + half, after - half)
    fits.s[k] = run.s
    fits.r[k] = run.r
    fits.rest[k] = run.rest if run.score < math.inf else 0.0
    fits.duration[k] = duration * period
    fits.centre[k] = fold(0.5 * (earliest + latest), 1.0) * period
    fits.n_points[k] = run.n_points
