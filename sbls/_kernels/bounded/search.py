"""Drive the bounded search, one period at a time."""

from typing import NamedTuple

import numpy as np

from ..jit import int64, kernel, passage, step
from ..runs import (
    Fits,
    Floats,
    Rule,
    Run,
    Samples,
    Trial,
    no_run,
    record,
    trial_at,
)
from ..sorting import SortingSpace, sort_by_phase, sorting_space
from ..vector import LANES
from .ceilings import Plan, plan_for, reach_of, screen_level
from .cells import (
    BASE,
    count_cells,
    divide_occupied,
    empty_cells,
    empty_members,
    ends_of,
    fill_cells,
    occupancy,
    terms_of,
)
from .crowded import group_into_cells
from .descent import descend, enqueue
from .pairs import EFFORT_LEFT, N_ADDED, N_CELLS, N_LEVELS, N_OPENED, N_WRAPPED, Fold
from .pyramid import (
    Pyramid,
    add_level,
    empty_pyramid,
    lay_base,
    n_blocks,
    space_evenly,
    tighten,
    wrap_base,
)
from .rows import Rows, empty_rows, room_in


class _Workspace(NamedTuple):
    folded: Fold
    blocks: Pyramid
    rows: Rows
    sorting: SortingSpace


class BoundedSearch:
    """A search of any number of samples in linear time, for use by one thread."""

    def __init__(self, samples: Samples, rule: Rule) -> None:
        n = len(samples.time)
        cells = empty_cells(n)
        n_cells = len(cells.start)
        folded = Fold(
            terms_of(samples),
            cells,
            empty_members(n),
            np.zeros(4 * n_cells + 4),
            np.zeros(4),
            np.zeros(rule.minimum_points, np.int32),
            np.zeros(6, np.int64),
        )
        blocks, sorting = empty_pyramid(n_cells), sorting_space(n)
        self._inputs = rule, _Workspace(folded, blocks, empty_rows(n), sorting)

    @staticmethod
    def seconds_per_period(n: int) -> float:
        return 5e-6 + 4e-9 * n

    def __call__(self, periods: Floats, longest: Floats, fits: Fits) -> None:
        _search(*self._inputs, periods, longest, fits)


@step
def _make_cells(folded: Fold, blocks: Pyramid, trial: Trial) -> tuple[int, int]:
    """Fill cells of equal width; return their number, and the number in a cycle.

    The first is 0 if the samples bunch so that only sorting them will do.
    """
    n = len(folded.terms.visit)
    if n >= BASE:  # too many to link
        return 0, 0
    n_cells = used = count_cells(n, trial.shortest)
    parts = int64(1)
    while True:
        fill_cells(folded.terms, trial.frequency, folded.cells, n_cells, parts)
        lay_base(blocks, folded.terms, folded.cells.sums, n_cells)
        n_occupied, n_stretches = occupancy(blocks.weight[LANES:], n_cells)
        # Many cells empty, and the others in short stretches: a comb of phases.
        if n_occupied < 0.7 * used and n_occupied < 4 * n_stretches:
            return 0, 0
        if parts > 1:
            return used, n_cells * parts
        # Nightly or seasonal samples may fill only part of the cycle.
        parts = n_cells // n_occupied
        if parts == 1:
            space_evenly(blocks, n_cells)
            return n_cells, n_cells
        divide_occupied(folded.cells, n_cells, parts, blocks.edge[LANES:])
        used = n_occupied * parts


@passage
def _sort_into_cells(work: _Workspace, trial: Trial) -> int:
    """Sort all the samples, make cells of equal count, and return their number."""
    terms, cells, members = work.folded.terms, work.folded.cells, work.folded.members
    phase, sample, resolution = members.phase, members.sample, trial.resolution
    sort_by_phase(terms.time, trial.frequency, resolution, phase, sample, work.sorting)
    count = group_into_cells(
        terms, resolution, cells, members, work.blocks.edge[LANES:]
    )
    lay_base(work.blocks, terms, cells.sums, count)
    for cell in range(count):
        head, tail = ends_of(cells, members, cell)
        tighten(work.blocks, cell, head, tail, int64(1))
    return count


@step
def _build_and_screen(
    blocks: Pyramid, n_cells: int, size: int, plan: Plan, trial: Trial
) -> tuple[int, float]:
    """Return the number of levels needed, and the highest ceiling on them."""
    level, highest = int64(0), 0.0
    while True:
        if level >= plan.lowest:
            top, goes_on = screen_level(
                blocks, level, n_blocks(n_cells, level), plan, trial
            )
            highest = max(highest, top)
            if not goes_on:
                return level + 1, highest
        size = add_level(blocks, level, size)
        level += 1


@passage
def _search_cells(
    work: _Workspace, trial: Trial, n_cells: int, per_cycle: int, best: Run
) -> Run:
    """Lower a bar from the highest ceiling until the best score meets it.

    It stops early, with no effort left, if the cells prove too crowded.
    """
    folded, blocks, rows, state = work.folded, work.blocks, work.rows, work.folded.state
    state[N_CELLS], state[N_OPENED], state[N_ADDED] = n_cells, 0, 0
    state[EFFORT_LEFT] = 10 * len(folded.terms.visit) + 3000  # about one sort
    plan = plan_for(trial.shortest * per_cycle)
    size = wrap_base(blocks, n_cells, reach_of(trial))
    n_levels, highest = _build_and_screen(blocks, n_cells, size, plan, trial)
    state[N_LEVELS], state[N_WRAPPED] = n_levels, size

    top, fraction = int64(-1), 0.9
    bar = fraction * min(highest, 1.0)  # Few scores are above the variance.
    while state[EFFORT_LEFT] >= 0:
        score = best.score
        bar = max(bar, score)
        top = enqueue(rows, top, blocks, trial, plan, n_levels, n_cells, bar, score)
        is_full = top >= room_in(rows) - 1
        lowest = 0.0 if is_full else bar  # A full queue is emptied, to take the rest.
        top, best = descend(folded, blocks, rows, top, trial, lowest, best)
        if not is_full:
            if bar <= best.score:
                break
            fraction *= 0.98  # In ever longer steps, and then all the way.
            bar = bar * fraction if fraction > 0.4 else 0.0
    return best


@kernel
def _search(
    rule: Rule, work: _Workspace, periods: Floats, longest: Floats, fits: Fits
) -> None:
    folded = work.folded
    for k in range(len(periods)):
        trial = trial_at(rule, periods[k], longest[k])
        best = no_run()
        n_cells, per_cycle = _make_cells(folded, work.blocks, trial)
        while True:  # A second time, after sorting, if the cells prove too crowded.
            if n_cells == 0:
                n_cells = per_cycle = _sort_into_cells(work, trial)
            best = _search_cells(work, trial, n_cells, per_cycle, best)
            if folded.state[EFFORT_LEFT] >= 0:
                break
            n_cells = 0

        record(fits, k, best, trial, periods[k])
