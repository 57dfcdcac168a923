"""A queue of rows: each is one starting block against a vector of ending blocks."""

from typing import NamedTuple

import numpy as np

from ..highest import highest_of, place_of
from ..jit import float32, int64, step
from ..runs import Indices, Singles, Trial
from ..vector import (
    LANES,
    Vector,
    aligned_zeros,
    at,
    lane_numbers,
    largest,
    load,
    load_four,
    minimum,
    running_sum,
    splat,
    store,
    where,
)
from .ceilings import (
    long_run_ceiling,
    may_fit,
    origin_of,
    score_ceiling,
    stretched_ratio,
    tight_ratio_ceiling,
)
from .pyramid import MOST_LEVELS, Pyramid

# Rows beyond the queue's room: a split row may stay, under its halves.
_SPARE = 2 * (MOST_LEVELS + LANES)


class Rows(NamedTuple):
    highest: Singles  # of each row's ceilings
    places: Indices  # four a row: level, starting block, first ending block, unused
    vectors: Singles  # three a row: ceilings, and s and r of the cores


class Row(NamedTuple):
    level: int
    start: int
    first_end: int
    last_end: int
    s: float  # of the blocks between the start and the first end
    r: float


def empty_rows(n: int) -> Rows:
    height = 8 * LANES + n // 100 + _SPARE
    return Rows(
        aligned_zeros(height, np.float32),
        aligned_zeros(4 * height, np.int32),
        aligned_zeros(3 * LANES * height, np.float32),
    )


@step
def room_in(rows: Rows) -> int:
    """Return how many rows can wait their turn. Past it, the search is depth first."""
    return len(rows.highest) - _SPARE


@step
def level_of(rows: Rows, slot: int) -> int:
    return int64(rows.places[at(4 * slot)])


@step
def ceilings_of(rows: Rows, slot: int) -> Vector:
    return load(rows.vectors, 3 * LANES * slot)


@step
def set_ceilings(rows: Rows, slot: int, ceilings: Vector) -> None:
    store(rows.vectors, 3 * LANES * slot, ceilings)
    rows.highest[at(slot)] = largest(ceilings)


@step
def part_of(rows: Rows, slot: int, low: int, high: int) -> Row:
    """Return a stored row's lanes from ``low`` to ``high``."""
    first_end = rows.places[at(4 * slot + 2)]
    return Row(
        level_of(rows, slot),
        int64(rows.places[at(4 * slot + 1)]),
        first_end + low,
        first_end + high,
        rows.vectors[at((3 * slot + 1) * LANES + low)],
        rows.vectors[at((3 * slot + 2) * LANES + low)],
    )


@step
def _bounded(
    blocks: Pyramid, trial: Trial, a: int, b: int, s: Vector, r: Vector
) -> Vector:
    """Bound the runs from a block to each of a vector of them, given their cores."""
    is_later = lane_numbers() + (b - a) > 0
    end_signal = load(blocks.head, b) + blocks.tail[at(a)]
    ratio = tight_ratio_ceiling(
        s,
        r,
        end_signal,
        where(is_later, load(blocks.chi2, b), 0.0) + blocks.chi2[at(a)],
    )
    if not trial.midpoint:
        origin = origin_of(blocks, a, trial, is_one=True)
        stretched = minimum(stretched_ratio(blocks, origin, b, s, r), ratio)
        ratio = where(is_later, stretched, ratio)
    most_weight = r + blocks.weight[at(a)] + load(blocks.weight, b)
    return minimum(
        score_ceiling(ratio, most_weight, trial.likelihood),
        long_run_ceiling(s + end_signal, r, most_weight, trial.likelihood),
    )


@step
def lowered(rows: Rows, slot: int, blocks: Pyramid, trial: Trial) -> Vector:
    """Return the ceilings of a row of cells, some of which may have been opened since."""
    a, b = LANES + rows.places[at(4 * slot + 1)], LANES + rows.places[at(4 * slot + 2)]
    s = load(rows.vectors, (3 * slot + 1) * LANES)
    r = load(rows.vectors, (3 * slot + 2) * LANES)
    return minimum(_bounded(blocks, trial, a, b, s, r), ceilings_of(rows, slot))


@step
def push(
    rows: Rows, top: int, blocks: Pyramid, trial: Trial, row: Row, score: float
) -> int:
    """Bound a row's runs, and keep it if one may beat a score; return the new top."""
    a = int64(blocks.offset[at(row.level)] + row.start)
    b = int64(blocks.offset[at(row.level)] + row.first_end)
    lane, zero = lane_numbers(), splat(float32(0))
    lag = lane + (row.first_end - row.start)
    in_core = (lane > 0) & (lag > 1)
    s = running_sum(where(in_core, load(blocks.signal, b - 1), zero)) + row.s
    r = running_sum(where(in_core, load(blocks.weight, b - 1), zero)) + row.r
    in_row = (lag > -1) & (lane < row.last_end - row.first_end + 1)
    is_filled = minimum(load(blocks.weight, b), blocks.weight[at(a)]) > 0
    fits = may_fit(blocks, origin_of(blocks, a, trial, is_one=True), b)
    allowed, ceilings = in_row & is_filled & fits, _bounded(blocks, trial, a, b, s, r)

    slot = top + 1
    rows.places[at(4 * slot)] = row.level
    rows.places[at(4 * slot + 1)] = row.start
    rows.places[at(4 * slot + 2)] = row.first_end
    set_ceilings(rows, slot, where(allowed, ceilings, zero))
    store(rows.vectors, (3 * slot + 1) * LANES, s)
    store(rows.vectors, (3 * slot + 2) * LANES, r)
    return top + int(rows.highest[at(slot)] > score)


@step
def raise_highest(rows: Rows, top: int) -> None:
    """Swap the row with the highest ceiling to the top."""
    store(rows.highest, top + 1, splat(float32(0)))
    value = highest_of(rows.highest, top + 1)
    highest = place_of(rows.highest, value)
    rows.highest[at(highest)], rows.highest[at(top)] = rows.highest[at(top)], value
    places = load_four(rows.places, 4 * top)
    store(rows.places, 4 * top, load_four(rows.places, 4 * highest))
    store(rows.places, 4 * highest, places)
    for k in range(3):
        here, there = (3 * top + k) * LANES, (3 * highest + k) * LANES
        vector = load(rows.vectors, here)
        store(rows.vectors, here, load(rows.vectors, there))
        store(rows.vectors, there, vector)
