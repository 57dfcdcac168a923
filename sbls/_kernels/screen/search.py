"""Score each period by the nearest row of its tile."""

import math
from typing import Any

import numpy as np

from ..jit import int64, kernel, step
from ..runs import Floats, Indices, Singles
from ..vector import LANES, aligned_zeros, at, lowest_bit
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
        self._grown: tuple[Points, Tiling, Tree] | None = None
        self._tile = -1  # whose rows that tree holds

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
        # A tile of a long baseline may serve several calls.
        if not (self._grown and self._grown[0] is points and self._grown[1] == tiling):
            tree = Tree(self._rows, piece_starts(points, tiling), self._homes)
            self._grown, self._tile = (points, tiling, tree), -1
        self._tile = _screen(
            *self._grown, self._tile, boxes, self._twos, periods, scores
        )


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
    tree: Tree,
    tile: int,
    boxes: Boxes,
    twos: Indices,
    periods: Floats,
    scores: Singles,
) -> int:
    """Fill in the scores. Given the tile that the tree holds, return that which it is left with."""
    rows_per_frequency, n_cells = 1 / frequency_step(tiling), tiling.n_cells
    levels = lowest_bit(tiling.n_pieces)
    early = group_at(tree, tiling, levels - 1, int64(0))
    late = group_at(tree, tiling, levels - 1, int64(1))
    for k in range(len(periods)):
        row = int64(rows_per_frequency / periods[at(k)] + 0.5)
        if row >> levels != tile:
            tile = row >> levels
            grow_halves(points, tree, tiling, tile)
        halves = _halves(n_cells, early, late, row - (tile << levels))
        best = best_box(tree.rows, halves, n_cells, boxes, twos)
        scores[at(k)] = math.sqrt(best) * points.unit
    return tile
