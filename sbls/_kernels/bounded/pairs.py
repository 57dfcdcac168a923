"""Score exactly the runs that start in one cell and end in another."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..jit import int64, step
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
from ..vector import LANES, absolute, at, lane_bits, load, maximum
from .cells import SIGNAL, WEIGHT, Cells, Members, Terms, newest, open_cell
from .pyramid import MARGIN

# Entries of `Fold.state`. When no effort is left the cells are too crowded to go on.
N_CELLS, N_OPENED, EFFORT_LEFT, TOTALS_READY = range(4)
_SHORT_CORE = 24  # So few cells are quicker to add up than all their totals.


class Fold(NamedTuple):
    """A light curve at one period, sorted only where the search has looked."""

    terms: Terms
    cells: Cells
    members: Members
    totals: Floats  # weight and signal before each cell; made when first needed
    seen: Indices
    state: NDArray[np.int64]


@step
def _unwrap(folded: Fold, cell: int) -> tuple[int, int]:
    """Return a cell's place in the first turn, and the turn it is in."""
    n_cells = folded.state[N_CELLS]
    turn = int(cell >= n_cells) + int(cell >= 2 * n_cells) - int(cell < 0)
    return cell - turn * n_cells, turn


@step
def open_and_try(
    folded: Fold,
    trial: Trial,
    a: int,
    b: int,
    core_s: float,
    core_r: float,
    score: float,
) -> int:
    """Open two cells, and tell from the pyramid's sums which starts may beat a score.

    Bit ``k`` of the answer is for the ``k``-th start from the end of cell ``a``.
    """
    cells, members, state = folded.cells, folded.members, folded.state
    home, turn = _unwrap(folded, b)
    for cell in (a, home):
        if cells.start[at(cell)] < 0:
            state[N_OPENED] = open_cell(
                folded.terms, trial.frequency, cells, members, cell, state[N_OPENED]
            )
            if state[N_OPENED] < 0:
                state[EFFORT_LEFT] = -1
                return 0
    a_start, first = cells.start[at(a)], cells.stop[at(a)]
    b_start = int64(cells.start[at(home)])
    n_ends = cells.stop[at(home)] - b_start
    if state[N_OPENED]:  # Cells made by sorting come opened, and cannot be crowded.
        state[EFFORT_LEFT] -= int64(first - a_start) * n_ends
    if a == b or n_ends > LANES:
        return -1

    head_s = load(members.head_signal, b_start)
    head_r = load(members.head_weight, b_start)
    after = load(members.phase, b_start + 1) + turn
    s, r = np.float64(core_s), core_r * (1 - MARGIN)
    last_end = 1 << int(n_ends - 1)
    starts = k = 0
    while first > a_start:
        first = members.group[at(first - 1)]
        s += members.signal[at(first)]
        r += members.weight[at(first)]
        signal, weight = head_s + s, head_r + r
        rest = maximum((1 - 2 * MARGIN) - weight, 0.0)
        below = denominator(weight, rest, trial.likelihood)
        high = lane_bits(signal * absolute(signal) > below * score)
        # Short runs score high. Rule out those whose neighbours are both known.
        before = members.phase[at(first - 1)] if first > a_start else -2.0
        long_enough = lane_bits(after > before + trial.shortest) | last_end
        starts |= int(high & long_enough & (2 * last_end - 1) != 0) << k
        k += 1
    return starts


@step
def _core_sums(folded: Fold, a: int, b: int) -> tuple[float, float]:
    """Return ``s`` and ``r`` of the cells between ``a`` and ``b``."""
    sums, totals, n_cells = folded.cells.sums, folded.totals, folded.state[N_CELLS]
    if b - a > _SHORT_CORE:
        if not folded.state[TOTALS_READY]:
            s = r = 0.0
            for cell in range(n_cells):
                r += sums[at(4 * cell + WEIGHT)]
                s += sums[at(4 * cell + SIGNAL)]
                totals[at(2 * cell + 2)], totals[at(2 * cell + 3)] = r, s
            folded.state[TOTALS_READY] = True
        stop, turn = _unwrap(folded, b)
        r = turn * totals[2 * n_cells] - totals[2 * a + 2] + totals[2 * stop]
        s = turn * totals[2 * n_cells + 1] - totals[2 * a + 3] + totals[2 * stop + 1]
        if r > 1e-6:  # or else the difference has lost too many digits
            return s, r
    s = r = 0.0
    for cell in range(a + 1, b):
        place = 4 * (cell - n_cells if cell >= n_cells else cell)
        r += sums[at(place + WEIGHT)]
        s += sums[at(place + SIGNAL)]
    return s, r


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
        index = cells.older[at(index)]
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
                index = cells.older[at(index)]
    return False


@step
def scan_pair(
    folded: Fold, trial: Trial, a: int, b: int, starts: int, best: Run
) -> Run:
    """Return the best of a run and those from opened cell ``a`` to opened cell ``b``.

    ``starts`` is from `open_and_try`. A new run's count is left at 1: cells do
    not know how many samples they hold.
    """
    cells, members = folded.cells, folded.members
    home, turn = _unwrap(folded, b)
    a_start, a_stop = cells.start[a], cells.stop[a]
    b_start, b_stop = cells.start[home], cells.stop[home]
    core_s, core_r = _core_sums(folded, a, b)
    before = after = np.nan  # Found only if a run at the cell's edge needs them.
    first = a_stop
    while first > a_start and starts:
        first = members.group[at(first - 1)]
        if a != b:
            core_s += members.signal[at(first)]
            core_r += members.weight[at(first)]
        is_hopeless, starts = not starts & 1, starts >> 1
        if is_hopeless:
            continue
        s, r = core_s, core_r
        stop = first if a == b else b_start
        while stop < b_stop:
            s += members.signal[at(stop)]
            r += members.weight[at(stop)]
            stop = members.following[at(stop)]
            if not may_beat(best.score, s, r, trial.likelihood):
                continue
            if first == a_start and np.isnan(before):
                before = _neighbour(folded, trial.frequency, a, int64(-1))
            if stop == b_stop and np.isnan(after):
                after = _neighbour(folded, trial.frequency, b, int64(1))
            edges = Edges(
                before if first == a_start else members.phase[at(first - 1)],
                members.phase[at(first)],
                members.phase[at(stop - 1)] + turn,
                after if stop == b_stop else members.phase[at(stop)] + turn,
            )
            # A run of all the samples is its own neighbour, so spans over a turn.
            leaves_some_out = edges.after - edges.before < 1 + 0.5 * trial.resolution
            if (
                leaves_some_out
                and fits_a_box(edges, trial)
                and _has_enough_visits(folded, a, first, b, stop)
            ):
                best = better_run(best, s, r, 1, edges, trial.likelihood)
    return best
