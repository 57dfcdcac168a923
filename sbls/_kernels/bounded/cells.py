"""Phase cells: sums that bound a search, and members that are sorted on demand.

A cell is a range of phase. Cells are numbered on past the first turn, so cell
``n_cells + c`` is cell ``c`` one cycle later.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..jit import int64, step
from ..runs import Floats, Indices, Samples, Singles, fold
from ..vector import (
    LANES,
    Vector,
    aligned_zeros,
    at,
    count_bits,
    floor,
    from_bits,
    gather,
    lane_bits,
    load,
    load_four,
    splat,
    store,
    to_int32,
    whole_vectors,
)

# The four terms of a cell, which one vector operation brings up to date. The last two
# hold two whole numbers each, as digits in `BASE`. `DIM` has the signal and the
# chi-squared of the dim samples, rounded up. `TALLY` has the count, and a link that is
# replaced instead of summed: 1 more than the index of the newest member.
WEIGHT, SIGNAL, DIM, TALLY = range(4)
BASE = 1 << 26
# On top of this, a whole number stands in the lowest bits of a float.
NO_TALLY = 2.0**52
# A fuller cell would take quadratic time to sort and scan, and outgrow a bit mask.
_MOST_MEMBERS = 62
_BATCH = 256
_JUST_UNDER_1 = 1.0 - 2.0**-50  # No phase may round up into the next cell.


class Terms(NamedTuple):
    """The samples, laid out for vector loads."""

    time: Floats  # padded to whole vectors
    values: Floats  # four terms a sample
    visit: Indices
    signal_unit: float  # of the two numbers in `DIM`
    chi2_unit: float


class Cells(NamedTuple):
    sums: Floats  # four terms a cell
    bits: NDArray[np.int64]  # the same memory
    empty: Floats  # the terms of a vector of empty cells
    unlinked: NDArray[np.int64]  # a mask that clears a cell's link
    older: Indices  # the low bits of `TALLY` before each sample joined its cell
    start: Indices  # where an opened cell lies in `Members`; -1 while unopened
    stop: Indices
    batch: Indices


class Members(NamedTuple):
    """The samples of opened cells, each cell in order of phase.

    Samples of one phase may be merged into a group, whose first member holds the
    weight and signal of all.
    """

    phase: Floats
    weight: Floats
    signal: Floats
    head_weight: Floats  # sums from the cell's start to the member
    head_signal: Floats
    sample: Indices
    following: Indices  # the first member of the next group
    group: Indices  # at a group's last member, its first


def terms_of(samples: Samples) -> Terms:
    n = len(samples.time)
    time = aligned_zeros(whole_vectors(n), np.float64)
    time[:n] = samples.time
    values = aligned_zeros(4 * n, np.float64)
    values[WEIGHT::4] = samples.weight
    values[SIGNAL::4] = samples.signal
    dim = np.maximum(samples.signal, 0)
    dims = dim, dim * dim / samples.weight
    # No sum of either, with each term rounded up, reaches the base.
    units = [max(float(one.sum()), 1e-20) / max(BASE - 2 * n, 1) for one in dims]
    values[DIM::4] = np.ceil(dims[0] / units[0]) * BASE + np.ceil(dims[1] / units[1])
    values[TALLY::4] = BASE + np.arange(1, n + 1) % BASE
    return Terms(time, values, samples.visit, *units)


@step
def count_cells(n: int, shortest: float) -> int:
    """Return how many cells to use, given the shortest duration in cycles.

    Finer cells cost more to screen but leave fewer to open, which matters most while
    there are few, and least when every run is long.
    """
    size = min(max(3.0, n**0.16, 3.3 * (n * shortest) ** 0.1), 8.0)
    return (int64(n / size) + LANES) & -LANES


def empty_cells(n: int) -> Cells:
    n_cells = whole_vectors(n // 3 + 1)
    sums = aligned_zeros(4 * n_cells, np.float64)
    is_tally = np.arange(LANES) % 4 == TALLY
    return Cells(
        sums,
        sums.view(np.int64),
        np.where(is_tally, NO_TALLY, 0.0),
        np.where(is_tally[:4], -BASE, -1).astype(np.int64),
        np.zeros(n, np.int32),
        aligned_zeros(n_cells, np.int32),
        np.zeros(n_cells, np.int32),
        aligned_zeros(_BATCH, np.int32),
    )


@step
def newest(cells: Cells, cell: int) -> int:
    """Return the first of a cell's list of members, or -1."""
    return int64(cells.bits[at(4 * int64(cell) + TALLY)] & (BASE - 1)) - 1


@step
def next_older(cells: Cells, index: int) -> int:
    return int64(cells.older[at(index)] & (BASE - 1)) - 1


@step
def _without_link(cells: Cells, cell: int, unlinked: Vector) -> Vector:
    return from_bits(load_four(cells.bits, 4 * cell) & unlinked)


@step
def sums_of(cells: Cells, cell: int) -> Vector:
    """Return a cell's four terms, with only `BASE` times the count in the last."""
    terms = _without_link(cells, int64(cell), load_four(cells.unlinked, 0))
    return terms - load_four(cells.empty, 0)


def empty_members(n: int) -> Members:
    return Members._make([*np.zeros((5, n + LANES)), *np.zeros((3, n), np.int32)])


@step
def fill_cells(
    terms: Terms, frequency: float, cells: Cells, n_cells: int, parts: int
) -> None:
    """Drop every sample into its cell.

    The cells are of equal width. With ``parts`` above 1 they are instead those that
    `divide_occupied` planned.
    """
    n, unlinked = len(cells.older), load_four(cells.unlinked, 0)
    empty = load(cells.empty, 0)
    for cell in range(0, n_cells, LANES):
        store(cells.start, cell, splat(np.int32(-1)))
        for k in range(4):
            store(cells.sums, 4 * cell + k * LANES, empty)

    for start in range(0, n, _BATCH):
        size = min(_BATCH, n - start)
        for k in range(0, size, LANES):
            cycles = load(terms.time, start + k) * frequency
            position = (cycles - floor(cycles)) * (n_cells * _JUST_UNDER_1)
            homes = to_int32(position)
            if parts > 1:
                part = (position - floor(position)) * (parts * _JUST_UNDER_1)
                homes = gather(cells.stop, homes) + to_int32(part)
            store(cells.batch, k, homes)
        for k in range(size):
            i, home = start + k, int64(cells.batch[at(k)])
            cells.older[at(i)] = np.int32(cells.bits[at(4 * home + TALLY)])
            kept = _without_link(cells, home, unlinked)
            store(cells.sums, 4 * home, kept + load_four(terms.values, 4 * i))


@step
def occupancy(weight: Singles, n_cells: int) -> tuple[int, int]:
    """Count the cells that hold a sample, and the unbroken stretches they form."""
    n_occupied = n_stretches = previous = 0
    for cell in range(0, n_cells, LANES):
        occupied = lane_bits(load(weight, cell) > 0)
        n_occupied += count_bits(occupied)
        n_stretches += count_bits(occupied & ~(occupied << 1 | previous))
        previous = occupied >> (LANES - 1)
    return n_occupied, n_stretches


@step
def divide_occupied(cells: Cells, n_cells: int, parts: int, edge: Singles) -> None:
    """Plan cells that leave out the empty ones and divide the others into parts."""
    place = 0
    for cell in range(n_cells):
        if newest(cells, cell) >= 0:
            cells.stop[cell] = place  # Free until cells are opened.
            for part in range(parts):
                edge[place + part] = (cell + part / parts) * (1 / n_cells)
            place += parts


@step
def ends_of(cells: Cells, members: Members, cell: int) -> tuple[float, float]:
    """Return the most signal from an opened cell's start, and the most up to its end."""
    highest = lowest = total = 0.0
    for k in range(at(cells.start[at(cell)]), at(cells.stop[at(cell)])):
        total = members.head_signal[k]
        highest, lowest = max(highest, total), min(lowest, total)
    return highest, total - lowest


@step
def open_cell(
    terms: Terms, frequency: float, cells: Cells, members: Members, cell: int, used: int
) -> int:
    """Sort a cell into ``members[used:]``; return the new end, or -1 if crowded."""
    stop = used
    index = newest(cells, cell)
    while index >= 0:
        if stop - used == _MOST_MEMBERS:
            return -1
        # Carry the later of each two samples along: no branch to mispredict.
        phase, carried = fold(terms.time[at(index)], frequency), np.int32(index)
        for k in range(at(used), at(stop)):
            other_phase, other = members.phase[k], members.sample[k]
            swap = (other ^ carried) & -np.int32(phase < other_phase)
            members.sample[k], carried = other ^ swap, carried ^ swap
            members.phase[k], phase = min(phase, other_phase), max(phase, other_phase)
        members.phase[at(stop)], members.sample[at(stop)] = phase, carried
        stop += 1
        index = next_older(cells, index)

    weight = signal = 0.0
    for k in range(at(used), at(stop)):
        members.weight[k] = terms.values[at(4 * members.sample[k] + WEIGHT)]
        members.signal[k] = terms.values[at(4 * members.sample[k] + SIGNAL)]
        weight += members.weight[k]
        signal += members.signal[k]
        members.head_weight[k], members.head_signal[k] = weight, signal
        members.following[k], members.group[k] = k + 1, k
    cells.start[at(cell)], cells.stop[at(cell)] = used, stop
    return stop
