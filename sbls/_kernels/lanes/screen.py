"""A float32 ceiling on the score of the runs from each start, in every lane.

Starts go in groups of four. Their first few ends are scored one by one. Longer runs
are bounded in blocks, of the group against four ends, and scored only where a block
may be near the top.
"""

from typing import NamedTuple

import numpy as np

from ..jit import float32, int64, step
from ..runs import Rule, Singles
from ..vector import (
    LANES,
    Vector,
    aligned_zeros,
    any_lane,
    load,
    maximum,
    minimum,
    splat,
    store,
    where,
)
from .gaps import SPARE_ROWS, Gaps
from .network import KEY_ERROR

PHASE_MARGIN = 2 * KEY_ERROR + 2.0**-20
_MARGIN = 1e-6  # Relative; above the rounding of the operations behind a score.
_HUGE = 1e30  # Stands for an infinite score where that is multiplied.
_SHORT_RUNS = 4  # At least 3, or a block would hold runs of too few samples.
_GROUP = 4 * LANES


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


class _Scoring(NamedTuple):
    rule: Rule
    window: Window
    total: Vector  # of the rounded weights
    least_factor: Vector  # 0 makes ``rest`` count twice, as in the likelihood; or 1


class _Start(NamedTuple):
    """What the runs from one start are measured from."""

    signal: Vector
    weight: Vector
    earliest: Vector  # limits on `Gaps.right` and `Gaps.left` of the end
    latest: Vector
    changes: Vector  # what `Gaps.changes` must exceed for enough visits


def empty_ceilings(n: int) -> Ceilings:
    rows = n + SPARE_ROWS, 1, 1, 1, 2 * n + SPARE_ROWS
    return Ceilings._make(aligned_zeros(count * LANES, np.float32) for count in rows)


@step
def _start_at(gaps: Gaps, scoring: _Scoring, row: int) -> _Start:
    rule, window = scoring.rule, scoring.window
    weight = load(gaps.weight, row)
    changes = load(gaps.changes, row + LANES) if len(gaps.changes) else weight
    return _Start(
        load(gaps.start_signal, row),
        weight,
        load(gaps.left, row) + window.shortest,
        load(gaps.left if rule.midpoint else gaps.right, row) + window.longest,
        changes + (rule.minimum_points - 1.5),
    )


@step
def _signal(gaps: Gaps, rule: Rule, start: _Start, end: int) -> Vector:
    """Return ``s`` of a run, or 0 if it is no dimming or cannot count."""
    s = maximum(load(gaps.end_signal, end) - start.signal, 0.0)
    s = where(load(gaps.left, end) < start.latest, s, 0.0)
    if len(gaps.changes) or not rule.midpoint:
        s = where(load(gaps.right, end) > start.earliest, s, 0.0)
        if len(gaps.changes):
            s = where(load(gaps.changes, end) > start.changes, s, 0.0)
    return s


@step
def _denominator(scoring: _Scoring, r: Vector, rest: Vector) -> Vector:
    return r * rest * maximum(rest, scoring.least_factor)


@step
def _raised(
    ceiling: Vector, gaps: Gaps, scoring: _Scoring, start: _Start, end: int, s: Vector
) -> Vector:
    r = load(gaps.weight, end) - start.weight
    # In this order, the maximum passes over 0 / 0.
    return maximum(s * s / _denominator(scoring, r, scoring.total - r), ceiling)


@step
def _score_group(
    gaps: Gaps,
    scoring: _Scoring,
    ceilings: Singles,
    row: int,
    ends: tuple[int, int],
    slant: int,
) -> Vector:
    """Raise the ceilings of a group of starts, and return the highest.

    ``ends`` is the range of the first start's. Each next start's is ``slant`` on.
    """
    rule = scoring.rule
    a, b = _start_at(gaps, scoring, row), _start_at(gaps, scoring, row + LANES)
    c = _start_at(gaps, scoring, row + 2 * LANES)
    d = _start_at(gaps, scoring, row + 3 * LANES)
    of_a, of_b = load(ceilings, row), load(ceilings, row + LANES)
    of_c, of_d = load(ceilings, row + 2 * LANES), load(ceilings, row + 3 * LANES)
    for end in range(ends[0], ends[1], LANES):
        s_a, s_b = _signal(gaps, rule, a, end), _signal(gaps, rule, b, end + slant)
        s_c = _signal(gaps, rule, c, end + 2 * slant)
        s_d = _signal(gaps, rule, d, end + 3 * slant)
        if any_lane((s_a + s_b) + (s_c + s_d) > 0):
            of_a = _raised(of_a, gaps, scoring, a, end, s_a)
            of_b = _raised(of_b, gaps, scoring, b, end + slant, s_b)
            of_c = _raised(of_c, gaps, scoring, c, end + 2 * slant, s_c)
            of_d = _raised(of_d, gaps, scoring, d, end + 3 * slant, s_d)
    store(ceilings, row, of_a)
    store(ceilings, row + LANES, of_b)
    store(ceilings, row + 2 * LANES, of_c)
    store(ceilings, row + 3 * LANES, of_d)
    return maximum(maximum(of_a, of_b), maximum(of_c, of_d))


@step
def _screen_blocks(
    gaps: Gaps,
    scoring: _Scoring,
    ceilings: Ceilings,
    row: int,
    ends: tuple[int, int],
    fraction: float,
    top: Vector,
) -> Vector:
    """Score the blocks of a group of starts that may be near the top; return the top."""
    first = _start_at(gaps, scoring, row)
    last = _start_at(gaps, scoring, row + _GROUP - LANES)
    least = minimum(first.signal, last.signal)
    least = minimum(least, load(gaps.start_signal, row + LANES))
    least = minimum(least, load(gaps.start_signal, row + 2 * LANES))
    full_weight = first.weight + scoring.total
    bar = minimum(top, _HUGE) * fraction
    for end in range(ends[0], ends[1], _GROUP):
        in_reach = load(gaps.left, end) < last.latest
        if not any_lane(in_reach):
            break
        last_end = end + _GROUP - LANES
        s = maximum(load(ceilings.group_signal, end) - least, 0.0)
        r = maximum(load(gaps.weight, end) - last.weight, 0.0)
        rest = maximum(full_weight - load(gaps.weight, last_end), 0.0)
        allowed = in_reach & (load(gaps.right, last_end) > first.earliest)
        if any_lane(allowed & (s * s > bar * _denominator(scoring, r, rest))):
            block, of_starts = (end, end + _GROUP), ceilings.of_starts
            top = maximum(
                top, _score_group(gaps, scoring, of_starts, row, block, int64(0))
            )
            bar = minimum(top, _HUGE) * fraction
    return top


@step
def _rank_starts(ceilings: Ceilings, n: int) -> None:
    leader = second = leading_start = number = splat(float32(0))
    for row in range(0, n * LANES, LANES):
        ceiling = load(ceilings.of_starts, row) * (1 + _MARGIN)
        store(ceilings.of_starts, row, ceiling)
        second = maximum(second, minimum(leader, ceiling))
        leading_start = where(ceiling > leader, number, leading_start)
        leader, number = maximum(leader, ceiling), number + 1
    store(ceilings.highest, 0, leader)
    store(ceilings.leading_start, 0, leading_start)
    store(ceilings.second_highest, 0, second)


@step
def screen(
    gaps: Gaps,
    n: int,
    n_gaps: int,
    rule: Rule,
    window: Window,
    fraction: float,
    ceilings: Ceilings,
) -> None:
    """Set the ceilings. They hold for all runs above ``fraction`` of the highest."""
    top = zero = splat(float32(0))
    total = load(gaps.weight, n * LANES)
    scoring = _Scoring(rule, window, total, zero + float32(not rule.likelihood))
    fewest, of_starts = rule.minimum_points * LANES, ceilings.of_starts
    short = min(rule.minimum_points + _SHORT_RUNS, n) * LANES
    for row in range(0, n * LANES, _GROUP):
        for k in range(4):
            store(of_starts, row + k * LANES, zero)
        ends = row + fewest, min(row + short, n_gaps * LANES)
        top = maximum(
            top, _score_group(gaps, scoring, of_starts, row, ends, int64(LANES))
        )

    for end in range(short, n_gaps * LANES, _GROUP):
        most = load(gaps.end_signal, end)
        for k in range(1, 4):
            most = maximum(most, load(gaps.end_signal, end + k * LANES))
        store(ceilings.group_signal, end, most)
    for row in range(0, n * LANES if short < n * LANES else 0, _GROUP):
        ends = row + short, min(row + _GROUP + (n - 1) * LANES, n_gaps * LANES)
        top = _screen_blocks(gaps, scoring, ceilings, row, ends, fraction, top)
    _rank_starts(ceilings, n)
