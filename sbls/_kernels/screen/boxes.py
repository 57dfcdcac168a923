"""The best box of whole cells in one fold.

Boxes are 1 to 4 cells wide, and then 3 or 4 cells that are ever twice as coarse. Boxes of
one width weigh about the same, so each lane scores only the one with the most signal.
"""

from typing import NamedTuple

import numpy as np

from ..jit import int64, step
from ..runs import Indices, Singles
from ..vector import (
    LANES,
    Vector,
    evens,
    lane_numbers,
    largest,
    load,
    maximum,
    one_on,
    splat,
    store,
    three_on,
    to_float32,
    two_on,
    where,
)
from .tree import WHOLE_WEIGHT, next_vector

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
def _sums(one: Vector, following: Vector) -> tuple[Vector, Vector, Vector]:
    """Return those of two, three and four cells from each one."""
    two = one + one_on(one, following)
    three = two + two_on(one, following)
    return two, three, three + three_on(one, following)


@step
def _best_of_fine(
    rows: Indices,
    halves: tuple[int, int, int],
    n_cells: int,
    boxes: Boxes,
    twos: Indices,
) -> Vector:
    """Score the boxes of up to four cells, and keep the sums of each two."""
    first, second, place = halves
    one = load(rows, first) + load(rows, second + place)
    ones = most_two = most_three = most_four = splat(np.int32(0))
    own = int64(0)
    for j in range(0, n_cells, LANES):
        own, place = next_vector(own, n_cells), next_vector(place, n_cells)
        following = load(rows, first + own) + load(rows, second + place)
        two, three, four = _sums(one, following)
        store(twos, j, two)
        ones, most_two, one = maximum(ones, one), maximum(most_two, two), following
        most_three, most_four = maximum(most_three, three), maximum(most_four, four)
    best = maximum(_score(ones, boxes, int64(0)), _score(most_two, boxes, int64(1)))
    best = maximum(best, _score(most_three, boxes, int64(2)))
    return (
        maximum(best, _score(most_four, boxes, int64(3))) if boxes.widest >= 4 else best
    )


@step
def best_box(
    rows: Indices,
    halves: tuple[int, int, int],
    n_cells: int,
    boxes: Boxes,
    twos: Indices,
) -> float:
    """Return the highest ``s**2 / (r (1 - r))`` in the sum of two rows.

    ``halves`` says where each row starts, and which cell of the second comes first.
    """
    best, zero = _best_of_fine(rows, halves, n_cells, boxes, twos), splat(np.int32(0))
    size, scale, place = n_cells, 2, int64(4)
    while size < n_cells + boxes.widest - 1:  # A box may reach into the second turn.
        store(twos, size, load(twos, size - n_cells))
        size += LANES
    while 3 * scale <= boxes.widest:
        for k in range(4):
            store(twos, size + k * LANES, zero)
        one, most_three, most_four = evens(load(twos, 0), load(twos, LANES)), zero, zero
        size = (size + 1) >> 1
        for j in range(0, size, LANES):
            following = evens(
                load(twos, 2 * j + 2 * LANES), load(twos, 2 * j + 3 * LANES)
            )
            two, three, four = _sums(one, following)
            store(twos, j, two)
            # A later box may be cut short, and the factor for its width would flatter it.
            is_whole = (lane_numbers() + j) * scale < n_cells
            most_three = maximum(most_three, where(is_whole, three, zero))
            most_four = maximum(most_four, where(is_whole, four, zero))
            one = following
        size = (size + LANES - 1) & -LANES
        best = maximum(best, _score(most_three, boxes, place))
        if 4 * scale <= boxes.widest:
            best = maximum(best, _score(most_four, boxes, place + 1))
        scale, place = 2 * scale, place + 2
    return largest(best)
