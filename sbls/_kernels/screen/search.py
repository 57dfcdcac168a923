"""Score each period by the nearest row of its tile."""

import numpy as np

from ..jit import int64, kernel, step
from ..runs import Floats, Singles
from ..vector import LANES, aligned_zeros, at, evens, load, odds, store
from .boxes import Boxes, Planes, best_box
from .tree import (
    Group,
    Points,
    Tiling,
    Tree,
    frequency_step,
    group_at,
    grow_halves,
    piece_starts,
    size_of_rows,
)


class Screen:
    """Gives the best binned ``s**2 / (r (1 - r))`` at each period, for one thread."""

    def __init__(self, points: Points, tiling: Tiling, boxes: Boxes) -> None:
        tree = Tree(
            aligned_zeros(size_of_rows(tiling), np.float32),
            piece_starts(points, tiling),
            aligned_zeros(len(points.time), np.int32),
        )
        size = tiling.n_cells + boxes.widest + 2 * LANES
        planes = Planes(
            aligned_zeros(size, np.float32), aligned_zeros(size, np.float32)
        )
        self._inputs = points, tiling, boxes, tree, planes

    @staticmethod
    def seconds_per_row(n_points: int, n_cells: int, n_pieces: int) -> float:
        """Guess what a tile's tree costs, for each of its rows."""
        levels = n_pieces.bit_length() - 1
        spill = 1 + n_pieces * n_cells / 3e5  # out of the cache
        return 1.6e-9 * n_points / n_pieces + 1e-10 * levels * (n_cells + 16) * spill

    @staticmethod
    def seconds_per_scan(n_cells: int) -> float:
        return 4e-8 + 9e-10 * n_cells

    def __call__(self, periods: Floats, scores: Singles) -> None:
        _screen(*self._inputs, periods, scores)


@step
def _join_halves(
    rows: Singles,
    n_cells: int,
    early: Group,
    late: Group,
    k: int,
    planes: Planes,
    size: int,
) -> None:
    """Do the tree's last addition for row ``k``, and part signal from weight."""
    turn = 2 * n_cells
    first = early.start + (k >> 1) * early.stride
    second = late.start + (k >> 1) * late.stride
    back = (k + 1) >> 1
    if back > n_cells:
        back = (back - 1) % n_cells + 1
    p, q = int64(0), turn - 2 * back if back else int64(0)
    for j in range(0, size, LANES):
        low = load(rows, first + p) + load(rows, second + q)
        p, q = _next_vector(p, turn), _next_vector(q, turn)
        high = load(rows, first + p) + load(rows, second + q)
        p, q = _next_vector(p, turn), _next_vector(q, turn)
        store(planes.signal, j, evens(low, high))
        store(planes.weight, j, odds(low, high))


@step
def _next_vector(place: int, turn: int) -> int:
    place += LANES
    return place - turn if place >= turn else place


@kernel
def _screen(
    points: Points,
    tiling: Tiling,
    boxes: Boxes,
    tree: Tree,
    planes: Planes,
    periods: Floats,
    scores: Singles,
) -> None:
    rows_per_frequency, n_cells = 1 / frequency_step(tiling), tiling.n_cells
    size = (n_cells + boxes.widest + LANES - 1) & -LANES
    first_row = -tiling.n_pieces
    early = late = Group(int64(0), int64(0))
    for k in range(len(periods)):
        row = int64(rows_per_frequency / periods[at(k)] + 0.5)
        if not 0 <= row - first_row < tiling.n_pieces:
            tile = row // tiling.n_pieces
            level, first_row = (
                grow_halves(points, tree, tiling, tile),
                tile * tiling.n_pieces,
            )
            early = group_at(tree, tiling, level, int64(0))
            late = group_at(tree, tiling, level, int64(1))
        _join_halves(tree.rows, n_cells, early, late, row - first_row, planes, size)
        scores[k] = best_box(planes, n_cells, size, boxes)
