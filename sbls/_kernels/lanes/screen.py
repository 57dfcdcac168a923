"""A float32 ceiling on the score of the runs from each start, in every lane."""

from typing import NamedTuple

import numpy as np

from ..jit import float32, int64, step
from ..runs import Rule, Singles
from ..vector import (
    LANES,
    Vector,
    absolute,
    aligned_zeros,
    any_lane,
    as_bits,
    from_bits,
    load,
    maximum,
    minimum,
    splat,
    store,
    where,
)
from .gaps import SPARE_ROWS, Gaps
from .network import KEY_ERROR

_EPSILON = 2.0**-23
PHASE_MARGIN = 2 * KEY_ERROR + 8 * _EPSILON
_SMALLEST = 1e-30  # Stands for a denominator that rounding may have taken to 0.
# A start's first few ends are scored one by one. Longer runs are bounded in blocks, of
# a group of starts against a group of ends.
_SHORT_RUNS = 8
_GROUP = 4


class Window(NamedTuple):
    """The durations that may count in each lane, in cycles, with room for rounding."""

    shortest: Vector
    longest: Vector


class Ceilings(NamedTuple):
    of_starts: Singles
    highest: Singles  # one row each
    leading_start: Singles
    second_highest: Singles
    group_signal: Singles  # the most `Gaps.end_signal` in the group from each gap


class _Start(NamedTuple):
    """What the runs from one start are measured from, rounded in their favour."""

    signal: Vector
    weight: Vector
    full_weight: Vector  # the sum of weights one turn later
    earliest: Vector  # limits on `Gaps.right` and `Gaps.left` of the end
    latest: Vector
    changes: Vector  # what `Gaps.changes` must exceed for enough visits


def empty_ceilings(n: int) -> Ceilings:
    rows = n, 1, 1, 1, 2 * n + SPARE_ROWS
    return Ceilings._make(aligned_zeros(count * LANES, np.float32) for count in rows)


@step
def _start_at(gaps: Gaps, n: int, k: int, rule: Rule, window: Window) -> _Start:
    error = (n + 8) * _EPSILON  # The worst for a difference of sums, neither above 2.
    row = k * LANES
    weight = load(gaps.weight, row)
    changes = load(gaps.changes, row + LANES) if len(gaps.changes) else weight
    return _Start(
        load(gaps.start_signal, row) - error,
        weight + error,
        weight + (1.0 - error),
        load(gaps.left, row) + window.shortest,
        load(gaps.left if rule.midpoint else gaps.right, row) + window.longest,
        changes + (rule.minimum_points - 1.5),
    )


@step
def _denominator(r: Vector, rest: Vector, likelihood: bool) -> Vector:
    """Like `runs.denominator`, but negative if rounding made either factor so."""
    return r * rest * absolute(rest) if likelihood else r * rest


@step
def _ceiling(
    gaps: Gaps, rule: Rule, start: _Start, first_end: int, stop: int, stride: int
) -> Vector:
    """Bound the scores of the runs from a start to a range of ends."""
    # Floats that are not negative are in the order of their bits, and integer
    # comparisons leave the floating-point adders free.
    ceiling, smallest = splat(np.int32(0)), as_bits(splat(float32(_SMALLEST)))
    for end in range(first_end * LANES, stop * LANES, stride * LANES):
        allowed = load(gaps.left, end) < start.latest
        if not rule.midpoint:
            allowed = allowed & (load(gaps.right, end) > start.earliest)
        if len(gaps.changes):
            allowed = allowed & (load(gaps.changes, end) > start.changes)
        s, weight = load(gaps.end_signal, end) - start.signal, load(gaps.weight, end)
        r, rest = weight - start.weight, start.full_weight - weight
        below = maximum(as_bits(_denominator(r, rest, rule.likelihood)), smallest)
        score = s * absolute(s) / from_bits(below)
        ceiling = where(allowed, maximum(ceiling, as_bits(score)), ceiling)
    return from_bits(ceiling)


@step
def _reach(gaps: Gaps, latest: Vector, stop: int, limit: int) -> int:
    """Move on to the first end that is too late in every lane."""
    while stop < limit and any_lane(load(gaps.left, stop * LANES) < latest):
        stop += 1
    return stop


@step
def _screen_blocks(
    gaps: Gaps,
    ceilings: Ceilings,
    rule: Rule,
    window: Window,
    starts: tuple[int, int],
    ends: tuple[int, int],
    fraction: float,
    top: Vector,
) -> Vector:
    """Raise the ceilings of a group of starts, where a block may be near the top."""
    n, short = len(ceilings.of_starts) // LANES, ends[0] - starts[0]
    earliest = _start_at(gaps, n, starts[0], rule, window)
    latest = _start_at(gaps, n, starts[1] - 1, rule, window)
    least = earliest.signal
    for k in range(starts[0] + 1, starts[1]):
        least = minimum(least, _start_at(gaps, n, k, rule, window).signal)
    for end in range(ends[0], ends[1], _GROUP):
        stop = min(end + _GROUP, ends[1])
        first, last = end * LANES, (stop - 1) * LANES
        allowed = load(gaps.left, first) < latest.latest
        if not rule.midpoint:
            allowed = allowed & (load(gaps.right, last) > earliest.earliest)
        s = load(ceilings.group_signal, first) - least
        r = maximum(load(gaps.weight, first) - latest.weight, 0.0)
        rest = earliest.full_weight - load(gaps.weight, last)
        below = _denominator(r, rest, rule.likelihood) * fraction
        if any_lane(allowed & (s * absolute(s) > top * below)):
            for k in range(starts[0], starts[1]):
                start = _start_at(gaps, n, k, rule, window)
                own = max(end, k + short), min(stop, k + n)
                ceiling = _ceiling(gaps, rule, start, own[0], own[1], int64(1))
                ceiling = maximum(ceiling, load(ceilings.of_starts, k * LANES))
                store(ceilings.of_starts, k * LANES, ceiling)
                top = maximum(top, ceiling)
    return top


@step
def screen(
    gaps: Gaps,
    n_gaps: int,
    rule: Rule,
    window: Window,
    fraction: float,
    ceilings: Ceilings,
) -> None:
    """Set the ceilings. They hold for all runs above ``fraction`` of the highest."""
    n = len(ceilings.of_starts) // LANES
    short = min(rule.minimum_points + _SHORT_RUNS, n)
    top = zero = splat(float32(0))
    stop = long_stop = skip = int64(0)
    for k in range(n):
        start = _start_at(gaps, n, k, rule, window)
        stop = _reach(gaps, start.latest, max(stop, k), min(k + short, n_gaps))
        skip = max(skip, k + rule.minimum_points)
        while skip < stop and not (
            rule.midpoint or any_lane(load(gaps.right, skip * LANES) > start.earliest)
        ):
            skip += 1
        ceiling = _ceiling(gaps, rule, start, skip, stop, int64(1))
        if k % _GROUP == 0:  # A sample of the long runs sets a high bar for the rest.
            long_stop = _reach(gaps, start.latest, long_stop, min(k + n, n_gaps))
            ceiling = maximum(
                ceiling,
                _ceiling(gaps, rule, start, k + short, long_stop, int64(_GROUP)),
            )
        store(ceilings.of_starts, k * LANES, ceiling)
        top = maximum(top, ceiling)

    for end in range(short * LANES, n_gaps * LANES, _GROUP * LANES):
        most = load(gaps.end_signal, end)
        for k in range(1, _GROUP):
            most = maximum(most, load(gaps.end_signal, end + k * LANES))
        store(ceilings.group_signal, end, most)
    stop = int64(0)
    for k in range(0, n, _GROUP):
        after = min(k + _GROUP, n)
        latest = _start_at(gaps, n, after - 1, rule, window).latest
        stop = _reach(gaps, latest, stop, min(after - 1 + n, n_gaps))
        if k + short < stop:
            starts, ends = (k, after), (k + short, stop)
            top = _screen_blocks(
                gaps, ceilings, rule, window, starts, ends, fraction, top
            )

    leader = second = leading_start = zero
    for k in range(n):
        ceiling = load(ceilings.of_starts, k * LANES)
        second = maximum(second, minimum(leader, ceiling))
        leading_start = where(ceiling > leader, splat(float32(k)), leading_start)
        leader = maximum(leader, ceiling)
    store(ceilings.highest, 0, leader)
    store(ceilings.leading_start, 0, leading_start)
    store(ceilings.second_highest, 0, second)
