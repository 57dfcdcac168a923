"""Ceilings on the score of the runs that start in one block and end in another.

Every pair of cells lies in a pair of blocks that are ``near`` to ``2 * near - 1``
apart on some level of the pyramid, or closer on the lowest level screened. So the
number of pairs to bound is linear in the number of cells.
"""

import math
from typing import NamedTuple

from ..jit import float32, step
from ..runs import Singles, Trial
from ..vector import (
    LANES,
    Vector,
    any_lane,
    at,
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
    """A vector of blocks, and what runs from them must do to have a right duration."""

    weight: Vector
    signal: Vector
    tail: Vector
    end_before: Vector
    span_past: Vector  # with the gap after them
    part_span_past: Vector  # the same, if they leave out the block's first sample


@step
def plan_for(shortest_in_cells: float) -> Plan:
    # With a shortest duration the best run is long and its rivals many, so that
    # tighter ceilings pay; and levels on which all runs are too short can be skipped.
    near = LANES // 2 if shortest_in_cells >= 4 else 4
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
def _rest(weight: Vector, likelihood: bool) -> Vector:
    """Return no more than what divides ``s**2 / r`` to make a score."""
    rest = maximum((1 - MARGIN) - weight, 0.0)
    return rest * maximum(rest, float32(not likelihood))


@step
def score_ceiling(ratio: Vector, most_weight: Vector, likelihood: bool) -> Vector:
    """Bound the score, given a bound on ``s**2 / r``. It may be infinite."""
    ceiling = ratio * (1 + MARGIN) / _rest(most_weight, likelihood)
    return maximum(ceiling, 0.0)  # which makes 0 of 0 / 0


@step
def long_run_ceiling(
    most_signal: Vector, r: Vector, most_weight: Vector, likelihood: bool
) -> Vector:
    """Bound the score where a run holds much of the weight.

    Its denominator rises with ``r`` and then falls, so it is least at one of the extremes.
    """
    most = maximum(most_signal, 0.0)
    below = minimum(
        r * _rest(r, likelihood), most_weight * _rest(most_weight, likelihood)
    )
    return maximum(most * most * (1 + MARGIN) / below, 0.0)


@step
def _read(array: Singles, k: int, is_one: bool) -> Vector:
    return splat(array[at(k)]) if is_one else load(array, k)


@step
def origin_of(blocks: Pyramid, a: int, trial: Trial, is_one: bool) -> Origin:
    """Describe the blocks from ``a`` on, or that one in every lane."""
    # A run's neighbours lie no farther out than the next blocks, if those hold any.
    has_previous = _read(blocks.weight, a - 1, is_one) > 0
    before = where(has_previous, _read(blocks.edge, a - 1, is_one), -FAR)
    shortest = trial.shortest - PHASE_MARGIN
    return Origin(
        _read(blocks.weight, a, is_one),
        _read(blocks.signal, a, is_one),
        _read(blocks.tail, a, is_one),
        _read(blocks.edge, a + 1, is_one) + reach_of(trial),
        before + shortest,
        _read(blocks.edge, a, is_one) + shortest,
    )


@step
def _after(blocks: Pyramid, b: int) -> Vector:
    return where(load(blocks.weight, b + 1) > 0, load(blocks.edge, b + 2), FAR)


@step
def may_fit(blocks: Pyramid, origin: Origin, b: int) -> Vector:
    """Tell whether runs that end in the blocks from ``b`` can have a right duration."""
    is_in_reach = load(blocks.edge, b) < origin.end_before
    return is_in_reach & (_after(blocks, b) > origin.span_past)


@step
def stretched_ratio(
    blocks: Pyramid, origin: Origin, b: int, s: Vector, r: Vector
) -> Vector:
    """Bound ``s**2 / r`` where only whole end blocks make a run long enough.

    That may take one of the two, or both. Elsewhere the bound is infinite.
    """
    signal, weight = load(blocks.signal, b), load(blocks.weight, b)
    end = load(blocks.edge, b + 1)
    both = (end < origin.span_past) & (_after(blocks, b) < origin.part_span_past)
    either = maximum(origin.signal + load(blocks.head, b), origin.tail + signal)
    s = maximum(s + where(both, origin.signal + signal, either), 0.0)
    r = r + where(both, origin.weight + weight, minimum(origin.weight, weight))
    return where(end < origin.part_span_past, s * s / r, math.inf)


@step
def _ratio_to(
    blocks: Pyramid, b: int, s: Vector, r: Vector, tail: Vector, chi2: Vector
) -> Vector:
    return ratio_ceiling(s, r, tail + load(blocks.head, b), chi2 + load(blocks.chi2, b))


@step
def _barely_long_enough(
    blocks: Pyramid, a: int, stop: int, trial: Trial
) -> tuple[Vector, Vector, Vector, int]:
    """Bound ``s**2 / r`` for the ends that are so near that a run may be too short.

    Also return ``s`` and ``r`` of the core up to the first end past them, and that end.
    """
    origin, chi2 = origin_of(blocks, a, trial, is_one=False), load(blocks.chi2, a)
    s = ratio = splat(float32(0))
    r, b = s + NO_WEIGHT, a + 1
    while b < stop and any_lane(load(blocks.edge, b + 1) < origin.part_span_past):
        allowed = may_fit(blocks, origin, b)
        if any_lane(allowed):
            bound = _ratio_to(blocks, b, s, r, origin.tail, chi2)
            if b > a + 1:  # The first bound also stands for the runs within a block.
                bound = minimum(stretched_ratio(blocks, origin, b, s, r), bound)
            ratio = maximum(where(allowed, bound, 0.0), ratio)
        s, r = s + load(blocks.signal, b), r + load(blocks.weight, b)
        b += 1
    return ratio, s, r, b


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
        ratio, s, r = zero, zero, zero + NO_WEIGHT
        first, stop = a + nearest, a + 2 * plan.near
        for b in range(a + 1, first):
            s, r = s + load(blocks.signal, b), r + load(blocks.weight, b)
        if may_be_short:
            ratio, s, r, first = _barely_long_enough(blocks, a, stop, trial)
        end_before = minimum(load(blocks.edge, a + 1) + reach, FAR)
        goes_on |= any_lane(load(blocks.edge, stop) < end_before)
        while stop > a + 2 and not any_lane(load(blocks.edge, stop - 1) < end_before):
            stop -= 1
        for b in range(first, stop):
            ratio = maximum(_ratio_to(blocks, b, s, r, tail, chi2), ratio)
            s, r = s + load(blocks.signal, b), r + load(blocks.weight, b)
        ceiling = score_ceiling(ratio, r + load(blocks.weight, a), trial.likelihood)
        store(blocks.ceiling, a, ceiling)
        highest = maximum(highest, ceiling)
    return largest(highest), goes_on
