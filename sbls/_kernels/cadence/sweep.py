"""Bound the running sum of the signal, less a slope times the weight, in every cell.

A row's samples are each somewhere between its earliest and latest place in their cells.
So a row has two *events* in a cell. The upper bound takes a sample at the first if it is
positive and at the second if it is negative, and the lower bound does the opposite.
"""

import math
from typing import NamedTuple

import numpy as np

from ..jit import float32, float64, int64, step
from ..runs import Indices, Singles
from ..vector import (
    LANES,
    Vector,
    aligned_zeros,
    at,
    count_bits,
    lane_bits,
    last_lane,
    load,
    maximum,
    minimum,
    running_sum,
    splat,
    store,
    whole_vectors,
)
from .lattice import BLOCK, Lattice

EARLY_ROWS = 3  # that start before the first sample, and hold its later turns
_TICK_BITS, _EVENT_BITS = 12, 19  # of a place in a cell, and of an event's number
_ROUNDING = 1.2e-7  # twice that of one addition


class Fold(NamedTuple):
    """The rows at one period. Each starts a cycle after the last."""

    frequency: float
    per_cycle: float  # cells
    n_swept: int  # the cells of the first turn and a vector more, in pairs of vectors
    n_cells: int  # with those of the second turn that a run can reach
    n_rows: int


class Rows(NamedTuple):
    """The rows that hold samples have two events each, in turn."""

    keys: Indices  # of each event: its place in a cell, and then its number
    slots: Indices  # that each event takes in cell 0
    events: Indices  # in order of place
    number: Indices  # of each such row
    additions: Indices  # to either bound in turn, as `parts` for cell 0
    parts: Singles  # of each slot: the positive ones, the negative ones, and the whole


class Bounds(NamedTuple):
    """On the running sums, anywhere in each cell."""

    high: Singles
    low: Singles
    heavy: Singles  # on that of the weight alone
    light: Singles


def empty_rows(lattice: Lattice, n_rows: int) -> Rows:
    events = whole_vectors(2 * n_rows) + LANES
    indices = (aligned_zeros(k * events, np.int32) for k in (1, 1, 1, 1, 2))
    return Rows._make([*indices, aligned_zeros(3 * len(lattice.signal), np.float32)])


def empty_bounds(size: int) -> Bounds:
    return Bounds._make(aligned_zeros(size, np.float32) for _ in Bounds._fields)


@step
def find_events(
    lattice: Lattice, fold: Fold, rows: Rows, order: Indices, firsts: Indices
) -> int:
    """Find and count them. The rows that hold no samples go to the end of ``order``.

    ``firsts`` gets the slot that each row most likely has in cell 0.
    """
    count, size, ticks, end = (
        int64(0),
        len(lattice.signal),
        1 << _TICK_BITS,
        fold.n_rows,
    )
    for row in range(fold.n_rows):
        start = lattice.origin + (row - EARLY_ROWS) * fold.per_cycle
        first = max(int64(start - lattice.drift) - 2, 0) // BLOCK
        last = min(int64(start + lattice.drift) + fold.n_swept + 2, size - 1) // BLOCK
        earliest, latest = math.inf, -math.inf
        for block in range(first, last + 1):
            earliest = min(earliest, lattice.earliest[at(block)])
            latest = max(latest, lattice.latest[at(block)])
        usual = 0.5 * (earliest + latest) if earliest <= latest else 0.0
        firsts[at(row)] = -math.floor(usual - start)
        if earliest > latest:
            end -= 1
            order[at(end)] = row
            continue
        rows.number[at(count >> 1)] = row
        for lateness in earliest - 2 / ticks, latest + 2 / ticks:
            tick = math.floor((lateness - start) * ticks)
            rows.slots[at(count)] = -(tick >> _TICK_BITS)
            rows.keys[at(count)] = (tick & (ticks - 1)) << _EVENT_BITS | count
            count += 1
    return count


@step
def order_events(rows: Rows, count: int, order: Indices) -> tuple[int, int]:
    """List the additions, and the rows by their first events.

    Return the number of additions, and the most rows that are between their events at once.
    """
    store(rows.keys, count, splat(np.int32(2**31 - 1)))
    for event in range(count):
        key, rank = rows.keys[at(event)], 0
        for others in range(0, count, LANES):
            rank += count_bits(lane_bits(load(rows.keys, others) < key))
        rows.events[at(rank)] = event
    size, n_additions, n_listed, last, last_slot = len(rows.parts) // 3, 0, 0, -1, 0
    n_open = fewest = most = 0
    for rank in range(count):
        own = int64(rows.events[at(rank)])
        slot, is_second = int64(rows.slots[at(own)]), own & 1
        # With no other event between a row's two, its samples are added whole.
        is_whole = is_second & (last == own - 1) & (slot == last_slot)
        n_additions -= is_whole
        place = 2 * n_additions
        rows.additions[at(place)] = slot + size * (is_second + is_whole)
        rows.additions[at(place + 1)] = slot + size * (1 - is_second + 2 * is_whole)
        n_additions, last, last_slot = n_additions + 1, own, slot
        n_open += 1 - 2 * is_second
        fewest, most = min(fewest, n_open), max(most, n_open)
        if not is_second:
            order[at(n_listed)] = rows.number[at(own >> 1)]
            n_listed += 1
    return n_additions, most - fewest


@step
def split_parts(lattice: Lattice, slope: float, rows: Rows) -> None:
    size = len(lattice.signal)
    for slot in range(lattice.origin, size - lattice.origin + BLOCK, LANES):
        term = load(lattice.signal, slot) - load(lattice.weight, slot) * slope
        store(rows.parts, slot, maximum(term, 0.0))
        store(rows.parts, size + slot, minimum(term, 0.0))
        store(rows.parts, 2 * size + slot, term)


@step
def _carry(
    out: Singles, cell: int, own: Vector, within: Vector, before: float
) -> float:
    """Store a bound within some cells on top of the sum before each; return the next sum."""
    totals = running_sum(own)
    store(out, cell, (totals - own + within) + before)
    return before + float64(last_lane(totals))


@step
def bound_sums(
    lattice: Lattice,
    fold: Fold,
    rows: Rows,
    n_events: int,
    n_additions: int,
    slope: float,
    out: Bounds,
) -> None:
    """Fill in the bounds of the first turn, for the `split_parts` of some slope."""
    parts, weights, zero = rows.parts, lattice.weight, splat(float32(0))
    rounding = _ROUNDING * (n_events + 16) * (fold.n_swept / fold.per_cycle + 1)
    high, heavy, lag = rounding * (lattice.mass + abs(slope)), rounding, 1
    low = -high
    for event in range(0, n_events, 2):  # Some samples are between their two events.
        lag = max(lag, 1 + rows.slots[at(event)] - rows.slots[at(event + 1)])
        for slot in range(rows.slots[at(event + 1)], rows.slots[at(event)]):
            high, heavy = high + parts[at(slot)], heavy + weights[at(slot)]
            low += parts[at(len(weights) + slot)]
    # Each addition waits for the last, so two vectors of cells take turns.
    for cell in range(0, fold.n_swept, 2 * LANES):
        up = up2 = down = down2 = top = top2 = bottom = bottom2 = weight = weight2 = (
            zero
        )
        for k in range(0, 2 * n_additions, 2):
            upper, lower = (
                cell + rows.additions[at(k)],
                cell + rows.additions[at(k + 1)],
            )
            up, up2 = up + load(parts, upper), up2 + load(parts, upper + LANES)
            down, down2 = down + load(parts, lower), down2 + load(parts, lower + LANES)
            top, top2 = maximum(top, up), maximum(top2, up2)
            bottom, bottom2 = minimum(bottom, down), minimum(bottom2, down2)
        for k in range(0, n_events, 2):
            first = cell + rows.slots[at(k)]
            weight, weight2 = (
                weight + load(weights, first),
                weight2 + load(weights, first + LANES),
            )
        high = _carry(out.high, cell, up, top, high)
        high = _carry(out.high, cell + LANES, up2, top2, high)
        low = _carry(out.low, cell, down, bottom, low)
        low = _carry(out.low, cell + LANES, down2, bottom2, low)
        heavy = _carry(out.heavy, cell, weight, weight, heavy)
        heavy = _carry(out.heavy, cell + LANES, weight2, weight2, heavy)
    # What may have come by the end of one cell has surely come a little later.
    for cell in range(0, lag, LANES):
        store(out.light, cell, zero)
    for cell in range(0, fold.n_swept - lag, LANES):
        store(out.light, cell + lag, load(out.heavy, cell) - 2 * rounding)


@step
def wrap_bounds(fold: Fold, slope: float, out: Bounds) -> None:
    """Bound each cell of the second turn by the two of the first that it overlaps."""
    back = int64(fold.per_cycle) + 1
    for cell in range(fold.n_swept, fold.n_cells, LANES):
        one, other = cell - back, cell - back + 1
        store(
            out.high, cell, maximum(load(out.high, one), load(out.high, other)) - slope
        )
        store(out.low, cell, minimum(load(out.low, one), load(out.low, other)) - slope)
        store(out.heavy, cell, load(out.heavy, other) + 1)
        store(out.light, cell, load(out.light, one) + 1)
