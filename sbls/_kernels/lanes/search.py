"""Drive the lanes, and confirm each one's best run exactly."""

from typing import NamedTuple

import numpy as np

from ..jit import int64, kernel, step
from ..runs import (
    Edges,
    Fits,
    Floats,
    Indices,
    Rule,
    Run,
    Samples,
    Trial,
    better_run,
    fits_a_box,
    may_beat,
    no_run,
    note_visit,
    record,
    trial_at,
)
from ..vector import LANES, at, load, to_float32
from .gaps import Folds, Gaps, accumulate, count_changes, empty_folds, empty_gaps
from .network import INDEX_MASK, exact_phase, fold_and_sort, sorting_network
from .screen import PHASE_MARGIN, Ceilings, Window, empty_ceilings, screen


class _Workspace(NamedTuple):
    network: Indices
    folds: Folds
    gaps: Gaps
    ceilings: Ceilings
    reach: Floats
    seen: Indices


class LaneSearch:
    """A search of up to `network.MOST_SAMPLES` samples, for use by one thread."""

    def __init__(self, samples: Samples, rule: Rule) -> None:
        n = len(samples.time)
        workspace = _Workspace(
            sorting_network(n),
            empty_folds(samples),
            empty_gaps(samples),
            empty_ceilings(n),
            np.zeros(LANES),
            np.zeros(rule.minimum_points, np.int32),
        )
        self._inputs = samples, rule, workspace

    @staticmethod
    def seconds_per_period(n: int) -> float:
        return 7e-9 * n

    def __call__(self, periods: Floats, longest: Floats, fits: Fits) -> None:
        _search(*self._inputs, periods, longest, fits)


@step
def _key(folds: Folds, lane: int, k: int) -> tuple[int, int]:
    """Return the key and turn of the ``k``-th sample, from -1 to ``2 n - 1``."""
    n = len(folds.time)
    turn = int(k >= n) - int(k < 0)
    return folds.keys[at((k - turn * n) * LANES + lane)], turn


@step
def _phase(folds: Folds, lane: int, k: int) -> float:
    key, turn = _key(folds, lane, k)
    return exact_phase(folds.time, folds.frequencies[lane], key) + turn


@step
def _scan(
    samples: Samples,
    trial: Trial,
    work: _Workspace,
    lane: int,
    start: int,
    floor: float,
    best: Run,
) -> Run:
    """Score exactly the runs from one start, ignoring any below a floor."""
    folds, phases = work.folds, work.gaps.right
    latest = phases[start * LANES + lane] + work.reach[lane]
    s = r = 0.0
    n_visits = int64(0)
    for k in range(start, start + len(samples.time) - 1):
        if phases[at(k * LANES + lane)] > latest:
            break
        index = at(_key(folds, lane, k)[0] & INDEX_MASK)
        s += samples.signal[index]
        r += samples.weight[index]
        n_visits = note_visit(work.seen, n_visits, samples.visit[index])
        if may_beat(floor, s, r, trial.likelihood) and n_visits == len(work.seen):
            edges = Edges(
                _phase(folds, lane, start - 1),
                _phase(folds, lane, start),
                _phase(folds, lane, k),
                _phase(folds, lane, k + 1),
            )
            if fits_a_box(edges, trial):
                best = better_run(best, s, r, k - start + 1, edges, trial.likelihood)
                floor = max(floor, best.score)
    return best


@step
def _confirm(samples: Samples, trial: Trial, work: _Workspace, lane: int) -> Run:
    """Return the best run among the starts whose ceilings leave them a chance."""
    ceilings, best = work.ceilings, no_run()
    highest = ceilings.highest[lane]
    if highest > 0:
        # The floor spares a test of the edges for each early run that is soon beaten.
        start = int(ceilings.leading_start[lane])
        best = _scan(samples, trial, work, lane, start, 0.9 * highest, best)
        if best.n_points == 0 or ceilings.second_highest[lane] > best.score:
            for start in range(len(samples.time)):
                if ceilings.of_starts[start * LANES + lane] > best.score:
                    best = _scan(samples, trial, work, lane, start, best.score, best)
    return best


@kernel
def _search(
    samples: Samples,
    rule: Rule,
    work: _Workspace,
    periods: Floats,
    longest: Floats,
    fits: Fits,
) -> None:
    folds = work.folds
    for batch in range(0, len(periods), LANES):
        for lane in range(LANES):
            k = min(batch + lane, len(periods) - 1)
            trial = trial_at(rule, periods[k], longest[k])
            folds.frequencies[lane] = trial.frequency
            work.reach[lane] = trial.longest + trial.resolution + PHASE_MARGIN
        shortest = load(folds.frequencies, 0) * rule.shortest - PHASE_MARGIN
        window = Window(to_float32(shortest), to_float32(load(work.reach, 0)))

        fold_and_sort(folds.time, folds.frequencies, work.network, folds.keys)
        n_gaps = accumulate(folds, work.gaps, rule, window.longest)
        if len(work.gaps.changes):
            count_changes(folds, work.gaps, n_gaps)
        # If the highest ceiling proves to be a run that does not count, the screen
        # may have passed over the best one: do it again, passing over nothing.
        for fraction in (0.95, 0.0):
            screen(
                work.gaps,
                len(folds.time),
                n_gaps,
                rule,
                window,
                fraction,
                work.ceilings,
            )
            settled = True
            for k in range(batch, min(batch + LANES, len(periods))):
                trial = trial_at(rule, periods[k], longest[k])
                best = _confirm(samples, trial, work, k - batch)
                record(fits, k, best, trial, periods[k])
                settled &= best.score >= fraction * work.ceilings.highest[k - batch]
            if settled:
                break
