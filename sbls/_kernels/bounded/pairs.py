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
from ..vector import (
    LANES,
    absolute,
    at,
    lane_bits,
    lane_numbers,
    load,
    load_four,
    maximum,
    store,
    where,
)
from .cells import (
    BASE,
    SIGNAL,
    TALLY,
    WEIGHT,
    Cells,
    Members,
    Terms,
    newest,
    next_older,
    open_cell,
    sums_of,
)
from .pyramid import FAR, MARGIN, PHASE_MARGIN, Pyramid

# Entries of `Fold.state`. When no effort is left the cells are too crowded to go on.
N_CELLS, N_OPENED, EFFORT_LEFT, N_ADDED = range(4)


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
def open_and_try(
    folded: Fold,
    blocks: Pyramid,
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
    # A run's neighbours lie no farther out than the next cells, if those hold any.
    earliest, latest = -FAR, FAR
    if blocks.weight[at(LANES + a - 1)] > 0:
        earliest = blocks.edge[at(LANES + a - 1)] - PHASE_MARGIN
    if blocks.weight[at(LANES + b + 1)] > 0:
        latest = blocks.edge[at(LANES + b + 2)] + PHASE_MARGIN
    after = load(members.phase, b_start + 1) + turn
    after = where(lane_numbers() < n_ends - 1, after, latest)
    s, r = np.float64(core_s), core_r * (1 - MARGIN)
    ends = (1 << int(n_ends)) - 1
    starts = k = 0
    while first > a_start:
        first = members.group[at(first - 1)]
        s += members.signal[at(first)]
        r += members.weight[at(first)]
        signal, weight = head_s + s, head_r + r
        rest = maximum((1 - 2 * MARGIN) - weight, 0.0)
        below = denominator(weight, rest, trial.likelihood)
        high = lane_bits(signal * absolute(signal) > below * score)
        before = members.phase[at(first - 1)] if first > a_start else earliest
        starts |= (
            int(high & lane_bits(after > before + trial.shortest) & ends != 0) << k
        )
        k += 1
    return starts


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
def scan_pair(
    folded: Fold, trial: Trial, a: int, b: int, starts: int, best: Run
) -> Run:
    """Return the best of a run and those from opened cell ``a`` to opened cell ``b``.

    ``starts`` is from `open_and_try`.
    """
    cells, members = folded.cells, folded.members
    home, turn = _unwrap(folded, b)
    a_start, a_stop = cells.start[a], cells.stop[a]
    b_start, b_stop = cells.start[home], cells.stop[home]
    _sum_core(folded, a, b)
    core_s, core_r = folded.core[SIGNAL], folded.core[WEIGHT]
    # What a run's count has over the difference of its ends' places in `Members`.
    extra = 0 if a == b else a_stop - b_start + int64(folded.core[TALLY] / BASE)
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
                count = stop - first + extra
                best = better_run(best, s, r, count, edges, trial.likelihood)
    return best
