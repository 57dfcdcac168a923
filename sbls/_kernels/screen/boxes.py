"""The best box of whole cells in one fold.

Boxes are 1 to 4 cells wide, and then 3 or 4 cells that are ever twice as coarse. Boxes of
one width weigh about the same, so each lane scores only the one with the most signal.
"""

from typing import NamedTuple

import numpy as np

from ..jit import float32, step
from ..runs import Indices, Singles
from ..vector import (
    LANES,
    Vector,
    evens,
    largest,
    load,
    maximum,
    odds,
    one_on,
    splat,
    store,
    three_on,
    to_float32,
    two_on,
)
from .tree import WHOLE_WEIGHT

WIDTHS = np.append([1, 2], np.outer(2 ** np.arange(24), [3, 4]))


class Boxes(NamedTuple):
    widest: int  # in cells
    lightest: float  # a lighter box has too few samples, and is scored as if this heavy
    factors: Singles  # on the score, for each of `WIDTHS` in turn


@step
def _score(sums: Vector, boxes: Boxes, place: int) -> Vector:
    s, r = to_float32(sums), to_float32(sums & WHOLE_WEIGHT) * (1 / WHOLE_WEIGHT)
    return s * s * boxes.factors[place] / maximum(r - r * r, boxes.lightest)


@step
def best_box(fold: Indices, n_cells: int, size: int, boxes: Boxes) -> float:
    """Return the highest ``s**2 / (r (1 - r))``, overwriting the ``size`` cells given.

    The fold goes on into its second turn.
    """
    best, zero = splat(float32(0)), splat(np.int32(0))
    scale, place = 1, 2
    while True:
        store(fold, size, zero)
        ones = twos = threes = fours = zero
        for j in range(0, n_cells, LANES):
            one, following = load(fold, j), load(fold, j + LANES)
            two = one + one_on(one, following)
            three = two + two_on(one, following)
            ones, twos = maximum(ones, one), maximum(twos, two)
            threes = maximum(threes, three)
            fours = maximum(fours, three + three_on(one, following))
        if scale == 1:
            best = maximum(
                _score(ones, boxes, place - 2), _score(twos, boxes, place - 1)
            )
        best = maximum(best, _score(threes, boxes, place))
        if 4 * scale <= boxes.widest:
            best = maximum(best, _score(fours, boxes, place + 1))
        scale, place = 2 * scale, place + 2
        if 3 * scale > boxes.widest:
            return largest(best)
        for j in range(0, size, 2 * LANES):
            low, high = load(fold, j), load(fold, j + LANES)
            store(fold, j >> 1, evens(low, high) + odds(low, high))
        n_cells, size = (n_cells + 1) >> 1, ((size + LANES) >> 1) & -LANES
