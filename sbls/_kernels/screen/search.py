"""Score each period by the nearest row of its tile."""

import math
from typing import Any

import numpy as np

from ..jit import int64, kernel, step
from ..runs import Floats, Indices, Singles
from ..vector import LANES, aligned_zeros, at, load, store
from .boxes import Boxes, best_box
from .tree import (
    Group,
    Points,
    Tiling,
    Tree,
    frequency_step,
    group_at,
    grow_halves,
    next_vector,
    piece_starts,
    size_of_rows,
)


class Screen:
    """Gives the best binned ``s / sqrt(r (1 - r))`` at each period, for one thread."""

    def __init__(self, n_points: int, tilings: list[Tiling]) -> None:
        """Make room for so many points, under any of some tilings."""
        self._rows = aligned_zeros(max(map(size_of_rows, tilings)), np.int32)
        self._homes = aligned_zeros(n_points + LANES, np.int32)
        most = max(one.n_cells for one in tilings)
        self._fold = aligned_zeros(2 * most + 3 * LANES, np.int32)

    @staticmethod
    def seconds_per_row(n_points: Any, n_cells: Any, n_pieces: Any) -> Any:
        """Guess what a tile's tree costs, for each of its rows."""
        spill = 1 + n_pieces * n_cells / 6e5  # out of the cache
        merging = 5e-11 * np.log2(n_pieces) * (n_cells + 32) * spill
        return 1.4e-9 * n_points / n_pieces + merging

    @staticmethod
    def seconds_per_scan(n_cells: Any) -> Any:
        return 3e-8 + 4e-10 * n_cells

    def __call__(
        self,
        points: Points,
        tiling: Tiling,
        boxes: Boxes,
        periods: Floats,
        scores: Singles,
    ) -> None:
        tree = Tree(self._rows, piece_starts(points, tiling), self._homes)
        _screen(points, tiling, boxes, tree, self._fold, periods, scores)


@step
def _join_halves(
    rows: Indices,
    n_cells: int,
    early: Group,
    late: Group,
    k: int,
    fold: Indices,
    size: int,
) -> None:
    """Do the tree's last addition for row ``k``."""
    first = early.start + (k >> 1) * early.stride
    second = late.start + (k >> 1) * late.stride
    back = (k + 1) >> 1
    if back > n_cells:
        back = (back - 1) % n_cells + 1
    p, q = int64(0), n_cells - back if back else int64(0)
    for j in range(0, size, LANES):
        store(fold, j, load(rows, first + p) + load(rows, second + q))
        p, q = next_vector(p, n_cells), next_vector(q, n_cells)


@kernel
def _screen(
    points: Points,
    tiling: Tiling,
    boxes: Boxes,
    tree: Tree,
    fold: Indices,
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
        _join_halves(tree.rows, n_cells, early, late, row - first_row, fold, size)
        scores[k] = math.sqrt(best_box(fold, n_cells, size, boxes)) * points.unit
