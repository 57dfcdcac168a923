"""Fold the pieces of a baseline, and add them into the folds of a tile.

A row is one fold, and then a vector of its second turn, so that a shifted load can
wrap round. A cell is one integer, whose high bits are its signal and low bits its weight.
A group of ``h`` pieces has ``h`` rows: in row ``k`` its last piece is ``k`` cells later
than its first.
"""

from typing import NamedTuple

import numpy as np

from ..jit import int64, step
from ..runs import Floats, Indices
from ..vector import (
    LANES,
    aligned_zeros,
    at,
    floor,
    load,
    minimum,
    splat,
    store,
    to_int32,
    whole_vectors,
)

_WEIGHT_BITS = 14
WHOLE_WEIGHT = (1 << _WEIGHT_BITS) - 1
_MOST_SIGNAL = 0.9 * 2 ** (31 - _WEIGHT_BITS)  # The rest is room for rounding.


class Tiling(NamedTuple):
    n_cells: int  # more than a vector
    n_pieces: int  # a power of 2
    baseline: float  # a little more than the last time


class Points(NamedTuple):
    """Samples, or sums of neighbouring ones, in order of time."""

    time: Floats  # padded to whole vectors
    terms: Indices  # as for a cell
    unit: float  # the signal of a term of 1


def points_of(time: Floats, weight: Floats, signal: Floats) -> Points:
    """Round the running sums, so that the errors of neighbours cancel."""
    padded = aligned_zeros(whole_vectors(len(time)), np.float64)
    padded[: len(time)] = time
    unit = (abs(signal).sum() + abs(signal.sum())) / (2 * _MOST_SIGNAL) or 1.0
    totals = np.rint(signal.cumsum() / unit).astype(np.int64) << _WEIGHT_BITS
    totals += np.rint(weight.cumsum() * WHOLE_WEIGHT).astype(np.int64)
    totals[1:] -= totals[:-1].copy()
    return Points(padded, totals.astype(np.int32), unit / (1 << _WEIGHT_BITS))


class Tree(NamedTuple):
    rows: Indices  # one of zeros, then two groups of each size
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
def row_size(n_cells: int) -> int:
    return (n_cells + 2 * LANES - 1) & -LANES


@step
def next_vector(place: int, n_cells: int) -> int:
    place += LANES
    return place - n_cells if place >= n_cells else place


@step
def _place(tiling: Tiling, level: int, number: int) -> int:
    """Return where the rows of the so-manieth group of ``2**level`` pieces are kept."""
    return (((2 + (number & 1)) << level) - 1) * row_size(tiling.n_cells)


@step
def group_at(tree: Tree, tiling: Tiling, level: int, number: int) -> Group:
    if tree.starts[at(number << level)] == tree.starts[at((number + 1) << level)]:
        return Group(int64(0), int64(0))
    return Group(_place(tiling, level, number), row_size(tiling.n_cells))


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
    rows, row, n_cells = tree.rows, _place(tiling, int64(0), piece), tiling.n_cells
    size = row_size(n_cells)
    for j in range(0, size, LANES):
        store(rows, row + j, splat(np.int32(0)))
    for i in range(tree.starts[at(piece)], tree.starts[at(piece + 1)]):
        rows[at(row + tree.homes[at(i)])] += points.terms[at(i)]
    store(rows, row + n_cells, load(rows, row))


@step
def _merge(
    rows: Indices, n_cells: int, early: Group, late: Group, count: int, out: int
) -> None:
    """Make rows ``2 k`` and ``2 k + 1`` of two rows ``k``, ``k`` and ``k + 1`` cells apart."""
    size, far = row_size(n_cells), int64(0)
    for k in range(count):
        place = far = (far if far else n_cells) - 1
        first, second = early.start + k * early.stride, late.start + k * late.stride
        even = out + 2 * k * size
        for j in range(0, size, LANES):
            fixed = load(rows, first + j)
            store(rows, even + j, fixed + load(rows, second + place + 1))
            store(rows, even + size + j, fixed + load(rows, second + place))
            place = next_vector(place, n_cells)


@step
def grow_halves(points: Points, tree: Tree, tiling: Tiling, tile: int) -> None:
    """Make the rows of both halves of the baseline.

    Groups are merged as soon as they are whole, while they are still in the cache.
    """
    n_pieces = tiling.n_pieces
    middle = (tile * n_pieces + 0.5 * (n_pieces - 1)) * frequency_step(tiling)
    _find_homes(points, tiling, middle, tree.homes)
    for j in range(0, row_size(tiling.n_cells), LANES):
        store(tree.rows, j, splat(np.int32(0)))
    for piece in range(n_pieces):
        level, number = int64(0), piece
        if group_at(tree, tiling, level, number).stride:
            _fold_piece(points, tree, tiling, piece)
        while number & 1 and 2 << level < n_pieces:
            early = group_at(tree, tiling, level, number - 1)
            late = group_at(tree, tiling, level, number)
            if early.stride or late.stride:
                out = _place(tiling, level + 1, number >> 1)
                _merge(tree.rows, tiling.n_cells, early, late, 1 << level, out)
            level, number = level + 1, number >> 1


def size_of_rows(tiling: Tiling) -> int:
    return 2 * tiling.n_pieces * (tiling.n_cells + 2 * LANES)


def piece_starts(points: Points, tiling: Tiling) -> Indices:
    places = points.time[: len(points.terms)] * (tiling.n_pieces / tiling.baseline)
    return places.searchsorted(np.arange(tiling.n_pieces + 1)).astype(np.int32)
