"""Score exactly the runs that start in one cell and end in another."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..jit import float64, int64, step
from ..runs import (
    Edges,
    Floats,
    Indices,
    Run,
    Trial,
    better_run,
    denominator,
    fits_a_box,
    fold,
    may_beat,
    note_visit,
)
from ..vector import (
    LANES,
    absolute,
    at,
    lane_bits,
    load,
    load_four,
    lowest_bit,
    maximum,
    store,
)
from .cells import (
    BASE,
    SIGNAL,
    TALLY,
    WEIGHT,
    Cells,
    Members,
    Terms,
    ends_of,
    newest,
    next_older,
    open_cell,
    sums_of,
)
from .pyramid import FAR, MARGIN, PHASE_MARGIN, Pyramid, tighten
from .rows import Row

# Entries of `Fold.state`. When no effort is left the cells are too crowded to go on.
N_CELLS, N_OPENED, EFFORT_LEFT, N_ADDED, N_LEVELS, N_WRAPPED = range(6)
_HEAD_ERROR = 1e-13  # in the difference of two sums from a cell's start


class Fold(NamedTuple):
    """A light curve at one period, sorted only where the search has looked."""

    terms: Terms
    cells: Cells
    members: Members
    totals: Floats  # the terms before each cell, once `N_ADDED` has passed `N_CELLS`
    core: Floats  # four terms
    seen: Indices
    state: NDArray[np.int64]


@step
def _unwrap(folded: Fold, cell: int) -> tuple[int, int]:
    """Return a cell's place in the first turn, and the turn it is in."""
    n_cells = folded.state[N_CELLS]
    turn = int(cell >= n_cells) + int(cell >= 2 * n_cells) - int(cell < 0)
    return cell - turn * n_cells, turn


@step
def are_open(
    folded: Fold, blocks: Pyramid, frequency: float, pair: Row, is_long: bool
) -> bool:
    """Open a pair of cells, and tell whether it is ready to be scanned.

    A long pair stops at the first, whose lower bounds may spare the second.
    """
    cells, state = folded.cells, folded.state
    for cell in (pair.start, _unwrap(folded, pair.first_end)[0]):
        if cells.start[at(cell)] < 0:
            state[N_OPENED] = open_cell(
                folded.terms, frequency, cells, folded.members, cell, state[N_OPENED]
            )
            if state[N_OPENED] < 0:
                state[EFFORT_LEFT] = -1
                return False
            if is_long:
                head, tail = ends_of(cells, folded.members, cell)
                for place in range(cell, state[N_WRAPPED], state[N_CELLS]):
                    tighten(blocks, place, head, tail, state[N_LEVELS])
                return False
    return True


@step
def _sum_core(folded: Fold, a: int, b: int) -> None:
    """Add up the cells between ``a`` and ``b``.

    When that has cost as much as running totals of all the cells, those are made.
    """
    cells, totals, state = folded.cells, folded.totals, folded.state
    n_cells, total = state[N_CELLS], load_four(totals, 0)
    had_totals = state[N_ADDED] > n_cells
    state[N_ADDED] += max(b - a - 1, 0)
    if state[N_ADDED] > n_cells:
        if not had_totals:
            for cell in range(n_cells):
                total = total + sums_of(cells, cell)
                store(totals, 4 * cell + 4, total)
        stop, turn = _unwrap(folded, max(b, a + 1))
        total = load_four(totals, 4 * n_cells) * turn - load_four(totals, 4 * a + 4)
        store(folded.core, 0, total + load_four(totals, 4 * stop))
        if (
            folded.core[WEIGHT] > 1e-6
        ):  # or else the difference has lost too many digits
            return
        total = load_four(totals, 0)
    for cell in range(a + 1, b):
        total = total + sums_of(cells, cell - n_cells if cell >= n_cells else cell)
    store(folded.core, 0, total)


@step
def _neighbour(folded: Fold, frequency: float, cell: int, direction: int) -> float:
    """Return the phase of the nearest sample beyond a cell."""
    cells = folded.cells
    while True:
        cell += direction
        home, turn = _unwrap(folded, cell)
        if cells.sums[at(4 * home + WEIGHT)] > 0:
            break
    if cells.start[home] >= 0:
        place = cells.start[home] if direction > 0 else cells.stop[home] - 1
        return float(folded.members.phase[place] + turn)
    nearest = 2.0
    index = newest(cells, home)
    while index >= 0:
        phase = fold(folded.terms.time[at(index)], frequency)
        nearest = min(nearest, direction * phase)
        index = next_older(cells, index)
    return direction * nearest + turn


@step
def _has_enough_visits(folded: Fold, a: int, first: int, b: int, stop: int) -> bool:
    """Tell whether a run, from member ``first`` to before ``stop``, counts."""
    cells, seen, visit = folded.cells, folded.seen, folded.terms.visit
    n_seen = 0
    for cell in range(a, b + 1):
        home = at(_unwrap(folded, cell)[0])
        if cells.start[home] >= 0:
            begin = first if cell == a else cells.start[home]
            for k in range(at(begin), at(stop if cell == b else cells.stop[home])):
                n_seen = note_visit(seen, n_seen, visit[at(folded.members.sample[k])])
                if n_seen == len(seen):
                    return True
        else:
            index = newest(cells, home)
            while index >= 0:
                n_seen = note_visit(seen, n_seen, visit[at(index)])
                if n_seen == len(seen):
                    return True
                index = next_older(cells, index)
    return False


@step
def _score(
    folded: Fold,
    trial: Trial,
    a: int,
    first: int,
    b: int,
    last: int,
    edges: Edges,
    best: Run,
) -> Run:
    """Return the better of a run and that between two members, if it has the visits."""
    cells, members = folded.cells, folded.members
    home = _unwrap(folded, b)[0]
    s, r = folded.core[SIGNAL], folded.core[WEIGHT]
    count, stop = last + 1 - first, last + 1
    if a != b:
        s += members.head_signal[at(last)]
        r += members.head_weight[at(last)]
        stop = cells.stop[at(a)]
        count += stop - cells.start[at(home)] + int64(folded.core[TALLY] / BASE)
    k = first
    while k < stop:
        s += members.signal[at(k)]
        r += members.weight[at(k)]
        k = members.following[at(k)]
    if (
        count >= len(folded.seen)
        and may_beat(best.score, s, r, trial.likelihood)
        and _has_enough_visits(folded, a, first, b, last + 1)
    ):
        return better_run(best, s, r, count, edges, trial.likelihood)
    return best


@step
def _outer_phases(blocks: Pyramid, a: int, b: int) -> tuple[float, float]:
    """Bound where the samples next to two cells lie: in the next cells, if any do."""
    a, b = LANES + a, LANES + b
    before = blocks.edge[at(a - 1)] if blocks.weight[at(a - 1)] > 0 else -FAR
    after = blocks.edge[at(b + 2)] if blocks.weight[at(b + 1)] > 0 else FAR
    return before - PHASE_MARGIN, after + PHASE_MARGIN


@step
def search_pair(
    folded: Fold, blocks: Pyramid, trial: Trial, pair: Row, best: Run
) -> Run:
    """Return the best of a run and those from one opened cell to another.

    A start is tried against a vector of ends, with the pyramid's sums for the core.
    Only the runs that pass are scored.
    """
    cells, members, a, b = folded.cells, folded.members, pair.start, pair.first_end
    home, turn = _unwrap(folded, b)
    a_start, first = int64(cells.start[at(a)]), int64(cells.stop[at(a)])
    b_start, b_stop = int64(cells.start[at(home)]), int64(cells.stop[at(home)])
    # Cells made by sorting come opened, and cannot be crowded.
    if folded.state[N_OPENED]:
        folded.state[EFFORT_LEFT] -= (first - a_start) * (b_stop - b_start)
    earliest, latest = _outer_phases(blocks, a, b)
    s, r = float64(pair.s), float64(pair.r) * (1 - MARGIN)
    has_core = has_latest = False
    while first > a_start:
        first = int64(members.group[at(first - 1)])
        before = members.phase[at(first - 1)] if first > a_start else earliest
        if a == b:  # The run is what one head of the cell has over another.
            b_start, s, r = first, _HEAD_ERROR, -_HEAD_ERROR
            if first > a_start:
                s -= members.head_signal[at(first - 1)]
                r -= members.head_weight[at(first - 1)]
        else:
            s += members.signal[at(first)]
            r += members.weight[at(first)]
        shortest = before + trial.shortest
        stop = b_start
        while stop < b_stop:
            end = members.following[at(stop)] - 1
            stop = min(end + LANES, b_stop)
            signal = load(members.head_signal, end) + s
            weight = load(members.head_weight, end) + r
            rest = maximum((1 - 2 * MARGIN) - weight, 0.0)
            below = denominator(weight, rest, trial.likelihood)
            ends = lane_bits(signal * absolute(signal) > below * best.score)
            ends &= (1 << (stop - end)) - 1
            if ends:
                long_enough = lane_bits(load(members.phase, end + 1) > shortest - turn)
                ends &= long_enough | int(stop == b_stop) << (stop - end - 1)
            # Finding a neighbour is slow, so until now its bound has stood for it.
            if ends and first == a_start and latest > shortest:
                before = _neighbour(folded, trial.frequency, a, int64(-1))
                shortest = before + trial.shortest
            while ends and latest > shortest:
                last = end + lowest_bit(ends)
                ends &= ends - 1
                after = members.phase[at(last + 1)] + turn
                if last + 1 == b_stop:
                    if not has_latest:
                        has_latest = True
                        latest = _neighbour(folded, trial.frequency, b, int64(1))
                    after = latest
                inner = members.phase[at(first)], members.phase[at(last)] + turn
                edges = Edges(before, inner[0], inner[1], after)
                # A run of all the samples is its own neighbour, so spans over a turn.
                leaves_some_out = after - before < 1 + 0.5 * trial.resolution
                ends_group = members.following[at(last)] == last + 1
                if fits_a_box(edges, trial) & leaves_some_out & ends_group:
                    if not has_core:
                        has_core = True
                        _sum_core(folded, a, b)
                    best = _score(folded, trial, a, first, b, last, edges, best)
    return best
