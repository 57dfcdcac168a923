"""The best box of whole cells in one fold.

Boxes are 1 to 4 cells wide, and then 3 or 4 cells that are ever twice as coarse.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..jit import float32, step
from ..runs import Floats, Indices, Singles
from ..vector import (
    LANES,
    Vector,
    as_bits,
    evens,
    from_bits,
    largest,
    load,
    maximum,
    odds,
    one_on,
    splat,
    store,
    three_on,
    two_on,
)

_BITS_OF_ONE = 0x3F800000


class Planes(NamedTuple):
    """A fold that goes on into its second turn."""

    signal: Singles
    weight: Singles


class Boxes(NamedTuple):
    widest: int  # in cells
    lightest: float  # a lighter box has too few samples, and is scored as if this heavy
    shifts: Indices  # of the score's bits, for each width in turn


def widths_up_to(widest: int) -> NDArray[np.intp]:
    """Return the widths that `best_box` may try, in cells."""
    doublings = 2 ** np.arange(max(widest, 1).bit_length())
    return np.append([1, 2], np.outer(doublings, [3, 4]))


def shifts_for(factors: Floats) -> Indices:
    """Return the `Boxes.shifts` that divide the scores by some factors."""
    return (np.log2(factors) * -(1 << 23)).astype(np.int32)


@step
def _score(s: Vector, r: Vector, boxes: Boxes, shift: int) -> Vector:
    """Divide by subtracting bits, which are nearly a log: good to 6%, and far quicker."""
    s = maximum(s, 0.0)
    return as_bits(s * s) - as_bits(maximum(r - r * r, boxes.lightest)) + shift


@step
def _coarsen(plane: Singles, size: int) -> None:
    for j in range(0, size, 2 * LANES):
        low, high = load(plane, j), load(plane, j + LANES)
        store(plane, j >> 1, evens(low, high) + odds(low, high))


@step
def best_box(planes: Planes, n_cells: int, size: int, boxes: Boxes) -> float:
    """Return the highest ``s**2 / (r (1 - r))``, overwriting the ``size`` cells given."""
    signal, weight = planes
    best, zero = splat(np.int32(-_BITS_OF_ONE)), splat(float32(0))
    scale, place = 1, 2
    one, two = boxes.shifts[0], boxes.shifts[1]
    while True:
        store(signal, size, zero)
        store(weight, size, zero)
        three, four = boxes.shifts[place], boxes.shifts[place + 1]
        for j in range(0, n_cells, LANES):
            s1, s_next = load(signal, j), load(signal, j + LANES)
            r1, r_next = load(weight, j), load(weight, j + LANES)
            s, r = s1 + one_on(s1, s_next), r1 + one_on(r1, r_next)
            if scale == 1:
                best = maximum(best, _score(s1, r1, boxes, one))
                best = maximum(best, _score(s, r, boxes, two))
            s, r = s + two_on(s1, s_next), r + two_on(r1, r_next)
            best = maximum(best, _score(s, r, boxes, three))
            if 4 * scale <= boxes.widest:
                s, r = s + three_on(s1, s_next), r + three_on(r1, r_next)
                best = maximum(best, _score(s, r, boxes, four))
        scale, place = 2 * scale, place + 2
        if 3 * scale > boxes.widest:
            return largest(from_bits(best + _BITS_OF_ONE))
        _coarsen(signal, size)
        _coarsen(weight, size)
        n_cells, size = (n_cells + 1) >> 1, ((size + LANES) >> 1) & -LANES
