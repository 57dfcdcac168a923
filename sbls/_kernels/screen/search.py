"""Score each period by the nearest row of its tile."""

import math
from typing import Any

import numpy as np

from ..jit import int64, kernel, step
from ..runs import Floats, Indices, Singles
from ..vector import LANES, aligned_zeros, at
from .boxes import Boxes, best_box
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
    """Gives the best binned ``s / sqrt(r (1 - r))`` at each period, for one thread."""

    def __init__(self, n_points: int, tilings: list[Tiling]) -> None:
        """Make room for so many points, under any of some tilings."""
        self._rows = aligned_zeros(max(map(size_of_rows, tilings)), np.int32)
        self._homes = aligned_zeros(n_points + LANES, np.int32)
        most = max(one.n_cells for one in tilings)
        self._twos = aligned_zeros(2 * most + 6 * LANES, np.int32)

    @staticmethod
    def seconds_per_row(n_points: Any, n_cells: Any, n_pieces: Any) -> Any:
        """Guess what a tile's tree costs, for each of its rows."""
        spill = 1 + n_pieces * n_cells / 1e6  # out of the cache
        merging = 7e-11 * np.log2(n_pieces) * (n_cells + 32) * spill
        return 1.8e-9 * n_points / n_pieces + merging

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
        _screen(points, tiling, boxes, tree, self._twos, periods, scores)


@step
def _halves(n_cells: int, early: Group, late: Group, k: int) -> tuple[int, int, int]:
    """Return the two rows whose sum is row ``k``, and the first cell of the later."""
    back = (k + 1) >> 1
    if back > n_cells:
        back = (back - 1) % n_cells + 1
    first = early.start + (k >> 1) * early.stride
    return (
        first,
        late.start + (k >> 1) * late.stride,
        n_cells - back if back else int64(0),
    )


@kernel
def _screen(
    points: Points,
    tiling: Tiling,
    boxes: Boxes,
    tree: Tree,
    twos: Indices,
    periods: Floats,
    scores: Singles,
) -> None:
    rows_per_frequency, n_cells = 1 / frequency_step(tiling), tiling.n_cells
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
        halves = _halves(n_cells, early, late, row - first_row)
        best = best_box(tree.rows, halves, n_cells, boxes, twos)
        scores[at(k)] = math.sqrt(best) * points.unit
