"""Sparse BLS as in the paper: fold, sort, and try every run of samples."""

import numpy as np

from .jit import allocating_kernel, step
from .runs import (
    Fits,
    Floats,
    Indices,
    Rule,
    Run,
    Samples,
    Trial,
    denominator,
    edges_of,
    fits_a_box,
    fold,
    no_run,
    note_visit,
    record,
    trial_at,
)
from .sums import Sums, Turns, empty_turns, extend, lay_out


class PlainSearch:
    """The quadratic search that the tuned ones must equal, for use by one thread."""

    def __init__(self, samples: Samples, rule: Rule) -> None:
        self._inputs = samples, rule, empty_turns(len(samples.time))

    @staticmethod
    def seconds_per_period(n: int) -> float:
        return 1e-8 * n + 5e-10 * n * n

    def __call__(self, periods: Floats, longest: Floats, fits: Fits) -> None:
        _search(*self._inputs, periods, longest, fits)


@step
def _best_run(
    phase: Floats, visit: Indices, turns: Turns, trial: Trial, seen: Indices
) -> Run:
    """Try every run. ``seen`` has room for as many visits as a run needs."""
    n, best = len(phase) // 2, no_run()
    for first in range(1, n + 1):
        sums, n_visits = Sums(0.0, 0.0, 1.0), 0
        for last in range(first, first + n - 1):
            if phase[last] - phase[first] > trial.longest + trial.resolution:
                break
            s, r, rest = sums = extend(sums, turns, first, last)
            n_visits = note_visit(seen, n_visits, visit[last])
            score = s * s / denominator(r, rest, trial.likelihood)
            if s > 0 and score > best.score and n_visits == len(seen):
                edges = edges_of(phase, first, last)
                if fits_a_box(edges, trial):
                    best = Run(score, s, r, rest, last - first + 1, edges)
    return best


@allocating_kernel
def _search(
    samples: Samples,
    rule: Rule,
    turns: Turns,
    periods: Floats,
    longest: Floats,
    fits: Fits,
) -> None:
    n = len(samples.time)
    seen = np.empty(rule.minimum_points, np.int32)
    folded, phase = np.empty(n), np.empty(2 * n + 1)
    sample, visit = np.empty(2 * n + 1, np.int32), np.empty(2 * n + 1, np.int32)

    for k in range(len(periods)):
        trial = trial_at(rule, periods[k], longest[k])
        for i in range(n):
            folded[i] = fold(samples.time[i], trial.frequency)
        order = np.argsort(folded, kind="mergesort")
        for i in range(2 * n + 1):  # Two turns, so that a run can wrap round.
            sample[i] = order[i % n]
            phase[i], visit[i] = folded[sample[i]] + i // n, samples.visit[sample[i]]
        lay_out(samples, sample, turns)
        record(fits, k, _best_run(phase, visit, turns, trial, seen), trial, periods[k])
