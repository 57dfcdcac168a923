"""Sums over blocks of cells: level 0 is the cells, and each level merges twos.

The sums are float32, rounded so that a ceiling made from them can only err upwards.
"""

from typing import NamedTuple

import numpy as np

from ..jit import float32, int64, step
from ..runs import Floats, Indices, Singles
from ..vector import (
    LANES,
    Vector,
    absolute,
    aligned_zeros,
    at,
    evens,
    floor,
    lane_numbers,
    load,
    maximum,
    odds,
    splat,
    store,
    to_float32,
)
from .cells import BASE, Terms

MOST_LEVELS = 32
# Relative; above the rounding of the hundred or so operations behind a ceiling.
MARGIN = 1e-5
PHASE_MARGIN = 1e-6
FAR = 8.0  # A phase that no run reaches: the edge of the padding.
_PADDING = 4 * LANES
# Added to every head and tail. At 0, a run inside one block would get a ceiling of 0.
_LEAST_END = 1e-12


class Pyramid(NamedTuple):
    """All levels end to end: level ``l`` starts at ``offset[l]``."""

    weight: Singles
    signal: Singles
    head: Singles  # the most signal in a stretch from the block's start
    tail: Singles  # the most signal in a stretch up to the block's end
    chi2: Singles  # of the dim samples
    edge: Singles  # the phase at which the block starts
    ceiling: Singles  # of the screened runs that start in the block
    offset: Indices


def empty_pyramid(n_cells: int) -> Pyramid:
    # Two turns at level 0, and as much again above it.
    size = 4 * n_cells + (n_cells.bit_length() + 3) * (_PADDING + 2 * LANES)
    arrays = (aligned_zeros(size, np.float32) for _ in range(7))
    offset = np.zeros(MOST_LEVELS, np.int32)
    offset[0] = LANES
    return Pyramid._make([*arrays, offset])


@step
def space_evenly(blocks: Pyramid, n_cells: int) -> None:
    for cell in range(0, n_cells, LANES):
        store(blocks.edge, LANES + cell, (lane_numbers() + cell) * (1 / n_cells))


@step
def _pad(blocks: Pyramid, end: int) -> None:
    zero = splat(float32(0))
    for k in range(end, end + _PADDING, LANES):
        store(blocks.weight, k, zero)
        store(blocks.signal, k, zero)
        store(blocks.head, k, zero)
        store(blocks.tail, k, zero)
        store(blocks.chi2, k, zero)
        store(blocks.edge, k, zero + FAR)


@step
def lay_base(blocks: Pyramid, terms: Terms, sums: Floats, n_cells: int) -> None:
    """Copy the cells."""
    for cell in range(0, n_cells, LANES):
        # Each cell's four terms lie together: two rounds of evens and odds part them.
        a, b = load(sums, 4 * cell), load(sums, 4 * cell + LANES)
        c, d = load(sums, 4 * cell + 2 * LANES), load(sums, 4 * cell + 3 * LANES)
        signal = to_float32(evens(odds(a, b), odds(c, d)))
        dim = odds(evens(a, b), evens(c, d))
        high = floor(dim * (1 / BASE))
        dim_signal = to_float32(high) * (terms.signal_unit * (1 + MARGIN)) + _LEAST_END
        k = LANES + cell
        store(blocks.weight, k, to_float32(evens(evens(a, b), evens(c, d))))
        store(blocks.signal, k, signal + absolute(signal) * MARGIN)
        store(blocks.head, k, dim_signal)
        store(blocks.tail, k, dim_signal)
        store(blocks.chi2, k, to_float32(dim - high * BASE) * terms.chi2_unit)


@step
def wrap_base(blocks: Pyramid, n_cells: int, reach: float) -> int:
    """Add the cells of the next turn that a run can reach, and count all."""
    size = n_cells
    while size < 2 * n_cells and blocks.edge[LANES + size - n_cells] < reach:
        k, again = LANES + size - n_cells, LANES + size
        store(blocks.weight, again, load(blocks.weight, k))
        store(blocks.signal, again, load(blocks.signal, k))
        store(blocks.head, again, load(blocks.head, k))
        store(blocks.tail, again, load(blocks.tail, k))
        store(blocks.chi2, again, load(blocks.chi2, k))
        store(blocks.edge, again, load(blocks.edge, k) + 1.0)
        size = min(size + min(LANES, n_cells), 2 * n_cells)
    _pad(blocks, LANES + size)
    return size


@step
def _halves(array: Singles, start: int) -> tuple[Vector, Vector]:
    low, high = load(array, start), load(array, start + LANES)
    return evens(low, high), odds(low, high)


@step
def add_level(blocks: Pyramid, level: int, size: int) -> int:
    """Build on a level of ``size`` blocks, and return the size of the new one."""
    below = blocks.offset[level]
    above = below + (size + _PADDING + 2 * LANES - 1) // LANES * LANES
    blocks.offset[level + 1] = above
    size = (size + 1) // 2
    for block in range(0, size, LANES):
        k, child = above + block, below + 2 * block
        left, right = _halves(blocks.weight, child)
        store(blocks.weight, k, left + right)
        left, right = _halves(blocks.chi2, child)
        store(blocks.chi2, k, left + right)
        store(blocks.edge, k, _halves(blocks.edge, child)[0])
        left_signal, right_signal = _halves(blocks.signal, child)
        store(blocks.signal, k, left_signal + right_signal)
        left, right = _halves(blocks.head, child)
        store(blocks.head, k, maximum(left, left_signal + right))
        left, right = _halves(blocks.tail, child)
        store(blocks.tail, k, maximum(right, right_signal + left))
    blocks.weight[above - 1] = 0
    _pad(blocks, above + size)
    return size


@step
def tighten(
    blocks: Pyramid, cell: int, head: float, tail: float, n_levels: int
) -> None:
    """Lower the head and tail of a cell whose order is known, and those of the blocks above."""
    k = at(LANES + cell)
    blocks.head[k] = min(blocks.head[k], float32(head * (1 + MARGIN) + _LEAST_END))
    blocks.tail[k] = min(blocks.tail[k], float32(tail * (1 + MARGIN) + _LEAST_END))
    for level in range(1, n_levels):
        cell >>= 1
        left = at(blocks.offset[at(level - 1)] + 2 * cell)
        right, k = at(int64(left) + 1), at(blocks.offset[at(level)] + cell)
        blocks.head[k] = max(
            blocks.head[left], blocks.signal[left] + blocks.head[right]
        )
        blocks.tail[k] = max(
            blocks.tail[right], blocks.signal[right] + blocks.tail[left]
        )


@step
def n_blocks(n_cells: int, level: int) -> int:
    """Return how many blocks of a level start in the first turn."""
    return ((n_cells - 1) >> level) + 1
