"""Sparse BLS as in the paper: fold, sort, and try every run of samples."""

import numpy as np

from .jit import kernel
from .runs import (
    Edges,
    Fits,
    Floats,
    Rule,
    Run,
    Samples,
    denominator,
    fits_a_box,
    fold,
    no_run,
    note_visit,
    record,
    sum_after,
    trial_at,
)


class PlainSearch:
    """The quadratic search that the tuned ones must equal."""

    def __init__(self, samples: Samples, rule: Rule) -> None:
        self._inputs = samples, rule

    def __call__(self, periods: Floats, longest: Floats, fits: Fits) -> None:
        _search(*self._inputs, periods, longest, fits)


@kernel
def _search(
    samples: Samples, rule: Rule, periods: Floats, longest: Floats, fits: Fits
) -> None:
    n = len(samples.time)
    seen = np.empty(rule.minimum_points, np.int32)
    folded = np.empty(n)
    # Two turns of the folded curve, so that a run can wrap round.
    size = 2 * n + 1
    phase, weight, signal = np.empty(size), np.empty(size), np.empty(size)
    weight_outside, signal_outside = np.empty(size), np.empty(size)

    for k in range(len(periods)):
        trial = trial_at(rule, periods[k], longest[k])
        for i in range(n):
            folded[i] = fold(samples.time[i], trial.frequency)
        order = np.argsort(folded, kind="mergesort")
        for i in range(size):
            phase[i] = folded[order[i % n]] + i // n
            weight[i] = samples.weight[order[i % n]]
            signal[i] = samples.signal[order[i % n]]

        best = no_run()
        for first in range(1, n + 1):
            s = r = 0.0
            n_visits = 0
            outside_known = False
            for last in range(first, first + n - 1):
                if phase[last] - phase[first] > trial.longest + trial.resolution:
                    break
                s += signal[last]
                r += weight[last]
                rest = 1.0 - r
                if (
                    rest < 1e-3
                ):  # Rounding swamps what is left: sum the outside instead.
                    if not outside_known:
                        sum_after(weight, last, first + n, weight_outside)
                        sum_after(signal, last, first + n, signal_outside)
                        outside_known = True
                    s, rest = -signal_outside[last], weight_outside[last]
                if n_visits < rule.minimum_points:
                    visit = samples.visit[order[last % n]]
                    n_visits = note_visit(seen, n_visits, visit)

                score = s * s / denominator(r, rest, rule.likelihood)
                if s > 0 and score > best.score and n_visits == rule.minimum_points:
                    edges = Edges(
                        phase[first - 1], phase[first], phase[last], phase[last + 1]
                    )
                    if fits_a_box(edges, trial):
                        best = Run(score, s, r, rest, last - first + 1, edges)
        record(fits, k, best, trial, periods[k])
