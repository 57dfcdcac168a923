"""Fold the pieces of a baseline, and add them into the folds of a tile.

A row is one fold: a signal and a weight for each cell, in turn, and then its first
vector again, so that a shifted load can wrap round. A group of ``h`` pieces has ``h``
rows: in row ``k`` its last piece is ``k`` cells later than its first.
"""

from typing import NamedTuple

import numpy as np

from ..jit import float32, int64, step
from ..runs import Floats, Indices, Singles
from ..vector import (
    LANES,
    at,
    floor,
    load,
    load_two,
    minimum,
    splat,
    store,
    to_int32,
)


class Tiling(NamedTuple):
    n_cells: int  # a multiple of half a vector
    n_pieces: int  # a power of 2
    baseline: float  # a little more than the last time


class Points(NamedTuple):
    """Samples, or sums of neighbouring ones, in order of time."""

    time: Floats  # padded to whole vectors
    terms: Singles  # a signal and a weight for each


class Tree(NamedTuple):
    rows: Singles  # one of zeros, then two groups of each size
    starts: Indices  # of each piece among the points, and their number
    homes: Indices  # the cell of each point


class Group(NamedTuple):
    start: int
    stride: int  # 0 for a group with no samples, which is the row of zeros


@step
def frequency_step(tiling: Tiling) -> float:
    """Return the step that moves the last piece by one cell against the first."""
    between = tiling.baseline * (1 - 1 / tiling.n_pieces)
    return 1 / (tiling.n_cells * between)


@step
def _place(tiling: Tiling, level: int, number: int) -> int:
    """Return where the rows of the so-manieth group of ``2**level`` pieces are kept."""
    return (((2 + (number & 1)) << level) - 1) * (2 * tiling.n_cells + LANES)


@step
def group_at(tree: Tree, tiling: Tiling, level: int, number: int) -> Group:
    if tree.starts[at(number << level)] == tree.starts[at((number + 1) << level)]:
        return Group(int64(0), int64(0))
    return Group(_place(tiling, level, number), 2 * tiling.n_cells + LANES)


@step
def _find_homes(points: Points, tiling: Tiling, middle: float, homes: Indices) -> None:
    """Fold at a tile's middle frequency, and move each piece back to its first."""
    per_day, back = tiling.n_pieces / tiling.baseline, 0.5 / tiling.n_cells
    for i in range(0, len(points.time), LANES):
        time = load(points.time, i)
        cycles = time * middle - floor(time * per_day) * back
        cell = to_int32((cycles - floor(cycles)) * tiling.n_cells)
        store(homes, i, minimum(cell, tiling.n_cells - 1))


@step
def _fold_piece(points: Points, tree: Tree, tiling: Tiling, piece: int) -> None:
    rows, row, size = tree.rows, _place(tiling, int64(0), piece), 2 * tiling.n_cells
    for j in range(0, size, LANES):
        store(rows, row + j, splat(float32(0)))
    for i in range(tree.starts[at(piece)], tree.starts[at(piece + 1)]):
        cell = row + 2 * tree.homes[at(i)]
        store(rows, cell, load_two(rows, cell) + load_two(points.terms, 2 * i))
    store(rows, row + size, load(rows, row))


@step
def _merge(
    rows: Singles, size: int, early: Group, late: Group, count: int, out: int
) -> None:
    """Make rows ``2 k`` and ``2 k + 1`` of two rows ``k``, ``k`` and ``k + 1`` cells apart."""
    near = int64(0)
    for k in range(count):
        far = (near if near else size) - 2
        first, second = early.start + k * early.stride, late.start + k * late.stride
        even, odd = out + 2 * k * (size + LANES), out + (2 * k + 1) * (size + LANES)
        for j in range(0, size + LANES, LANES):
            fixed = load(rows, first + j)
            p, q = near + j, far + j
            store(
                rows,
                even + j,
                fixed + load(rows, second + (p - size if p >= size else p)),
            )
            store(
                rows,
                odd + j,
                fixed + load(rows, second + (q - size if q >= size else q)),
            )
        near = far


@step
def grow_halves(points: Points, tree: Tree, tiling: Tiling, tile: int) -> int:
    """Make the rows of both halves of the baseline, and return their level.

    Groups are merged as soon as they are whole, while they are still in the cache.
    """
    n_pieces = tiling.n_pieces
    middle = (tile * n_pieces + 0.5 * (n_pieces - 1)) * frequency_step(tiling)
    _find_homes(points, tiling, middle, tree.homes)
    level = int64(0)
    for piece in range(n_pieces):
        level, number = int64(0), piece
        if group_at(tree, tiling, level, number).stride:
            _fold_piece(points, tree, tiling, piece)
        while number & 1 and 2 << level < n_pieces:
            early = group_at(tree, tiling, level, number - 1)
            late = group_at(tree, tiling, level, number)
            if early.stride or late.stride:
                out = _place(tiling, level + 1, number >> 1)
                _merge(tree.rows, 2 * tiling.n_cells, early, late, 1 << level, out)
            level, number = level + 1, number >> 1
    return level


def size_of_rows(tiling: Tiling) -> int:
    return 2 * tiling.n_pieces * (2 * tiling.n_cells + LANES)


def piece_starts(points: Points, tiling: Tiling) -> Indices:
    places = points.time[: len(points.terms) // 2] * (tiling.n_pieces / tiling.baseline)
    return places.searchsorted(np.arange(tiling.n_pieces + 1)).astype(np.int32)
