"""Ceilings on the score of the runs that start in one block and end in another.

Every pair of cells lies in a pair of blocks that are ``near`` to ``2 * near - 1``
apart on some level of the pyramid, or closer on the lowest level screened. So the
number of pairs to bound is linear in the number of cells.
"""

from typing import NamedTuple

from ..jit import float32, step
from ..runs import Trial
from ..vector import (
    LANES,
    Vector,
    any_lane,
    largest,
    load,
    maximum,
    minimum,
    splat,
    store,
    where,
)
from .pyramid import FAR, MARGIN, PHASE_MARGIN, Pyramid

NO_WEIGHT = 1e-32  # The weight of an empty core, which must be possible to divide by.


class Plan(NamedTuple):
    """Which pairs of blocks are screened."""

    lowest: int
    near: int


class Origin(NamedTuple):
    """What runs from a vector of blocks must do to have a right duration."""

    end_before: Vector
    span_past: Vector  # with the gap after them


@step
def plan_for(shortest_in_cells: float) -> Plan:
    # With a shortest duration the best run is long and its rivals many, so that
    # tighter ceilings pay; and levels on which all runs are too short can be skipped.
    near = LANES // 2 if shortest_in_cells >= 8 else 4
    lowest = 0
    while (near + 3) << (lowest + 1) <= shortest_in_cells:
        lowest += 1
    return Plan(lowest, near)


@step
def reach_of(trial: Trial) -> float:
    return trial.longest + trial.resolution + PHASE_MARGIN


@step
def ratio_ceiling(s: Vector, r: Vector, end_signal: Vector, end_chi2: Vector) -> Vector:
    """Bound ``s**2 / r`` of the runs made of a core and parts of two end blocks.

    The ends add at most ``end_signal`` to ``s``, and can only add to ``r``. And by
    Cauchy-Schwarz they add at most the chi-squared of their dim samples to the
    core's own ``s**2 / r``.
    """
    core = maximum(s, 0.0)
    most = maximum(s + end_signal, 0.0)
    inverse = 1 / r  # Multiplying the chi-squared by r instead could underflow.
    return minimum(most * most * inverse, core * core * inverse + end_chi2)


@step
def tight_ratio_ceiling(
    s: Vector, r: Vector, end_signal: Vector, end_chi2: Vector
) -> Vector:
    """Bound the same as `ratio_ceiling`, more tightly but with a second division.

    Ends that add ``x`` to ``s`` add at least ``x**2 / end_chi2`` to ``r``. The ratio
    grows with ``x`` until it meets the Cauchy-Schwarz limit.
    """
    shallowness = maximum(end_signal / end_chi2, 0.0)
    weight, is_past = shallowness * end_signal, shallowness * s > r
    most = where(is_past, s, maximum(s + end_signal, 0.0))
    return most * most / where(is_past, r, r + weight) + where(is_past, end_chi2, 0.0)


@step
def score_ceiling(ratio: Vector, most_weight: Vector, likelihood: bool) -> Vector:
    """Bound the score, given a bound on ``s**2 / r``. It may be infinite."""
    rest = maximum((1 - MARGIN) - most_weight, 0.0)
    below = rest * maximum(rest, float32(not likelihood))
    return maximum(ratio * (1 + MARGIN) / below, 0.0)  # which makes 0 of 0 / 0


@step
def origin_of(
    next_edge: Vector, previous_edge: Vector, previous_weight: Vector, trial: Trial
) -> Origin:
    # A run's neighbours lie no farther out than the next blocks, if those hold any.
    before = where(previous_weight > 0, previous_edge, -FAR)
    return Origin(next_edge + reach_of(trial), before + (trial.shortest - PHASE_MARGIN))


@step
def may_fit(blocks: Pyramid, origin: Origin, b: int) -> Vector:
    """Tell whether runs that end in the blocks from ``b`` can have a right duration."""
    after = where(load(blocks.weight, b + 1) > 0, load(blocks.edge, b + 2), FAR)
    return (load(blocks.edge, b) < origin.end_before) & (after > origin.span_past)


@step
def _ratio_to(
    blocks: Pyramid, b: int, s: Vector, r: Vector, tail: Vector, chi2: Vector
) -> Vector:
    return ratio_ceiling(s, r, tail + load(blocks.head, b), chi2 + load(blocks.chi2, b))


@step
def screen_level(
    blocks: Pyramid, level: int, n_starts: int, plan: Plan, trial: Trial
) -> tuple[float, bool]:
    """Set a level's ceilings; return the highest, and whether longer runs remain."""
    nearest = 1 if level == plan.lowest else plan.near
    may_be_short = level == plan.lowest and not trial.midpoint
    reach = float32(reach_of(trial))
    highest = zero = splat(float32(0))
    goes_on = False
    for a in range(blocks.offset[level], blocks.offset[level] + n_starts, LANES):
        tail, chi2 = load(blocks.tail, a), load(blocks.chi2, a)
        s, r, ratio = zero, zero + NO_WEIGHT, zero
        for b in range(a + 1, a + nearest):
            s, r = s + load(blocks.signal, b), r + load(blocks.weight, b)
        latest, beyond = load(blocks.edge, a + 1), load(blocks.edge, a + 2 * plan.near)
        longer = any_lane(beyond < minimum(latest + reach, FAR))
        goes_on |= longer
        # Most blocks are far from any limit on the duration: spare them the test.
        if longer and not may_be_short:
            for b in range(a + nearest, a + 2 * plan.near):
                ratio = maximum(_ratio_to(blocks, b, s, r, tail, chi2), ratio)
                s, r = s + load(blocks.signal, b), r + load(blocks.weight, b)
        else:
            origin = origin_of(
                latest, load(blocks.edge, a - 1), load(blocks.weight, a - 1), trial
            )
            for b in range(a + nearest, a + 2 * plan.near):
                allowed = may_fit(blocks, origin, b)
                if any_lane(allowed):
                    bound = _ratio_to(blocks, b, s, r, tail, chi2)
                    ratio = maximum(where(allowed, bound, 0.0), ratio)
                s, r = s + load(blocks.signal, b), r + load(blocks.weight, b)
        ceiling = score_ceiling(ratio, r + load(blocks.weight, a), trial.likelihood)
        store(blocks.ceiling, a, ceiling)
        highest = maximum(highest, ceiling)
    return largest(highest), goes_on
