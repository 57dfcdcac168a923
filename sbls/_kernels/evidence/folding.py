"""A light curve sorted by phase and unrolled, as both evidence kernels read it."""

from typing import NamedTuple

import numpy as np

from ..jit import step
from ..runs import Floats, Indices, Samples, Trial
from ..sorting import SortingSpace, sort_by_phase, sorting_space
from ..vector import LANES, at

# Entries that may be read past the last one that a run can reach.
PADDING = 2 * LANES


class Unrolled(NamedTuple):
    """Entry 0 is the last sample, one turn early. Entries 1 to n are the first turn."""

    phase: Floats
    sample: Indices
    fewest: Indices  # samples that a run from the entry needs, to have enough visits
    in_run: Indices  # how many samples of each visit a run holds
    sorting: SortingSpace


def empty_unrolled(samples: Samples, minimum_points: int) -> Unrolled:
    n = len(samples.time)
    size = 2 * n + 1 + PADDING
    return Unrolled(
        np.zeros(size),
        np.zeros(size, np.int32),
        np.full(n + 1 + PADDING, minimum_points, np.int32),
        np.zeros(samples.visit[-1] + 1, np.int32),
        sorting_space(n),
    )


@step
def _count_fewest(visit: Indices, minimum_points: int, unrolled: Unrolled) -> None:
    """Slide a window along the fold that holds just enough visits."""
    n, index, in_run = len(visit), unrolled.sample, unrolled.in_run
    for k in range(len(in_run)):
        in_run[k] = 0
    stop, n_visits = 1, 0
    for first in range(1, n + 1):
        while n_visits < minimum_points:
            joining = at(visit[at(index[at(stop - n if stop > n else stop)])])
            n_visits += in_run[joining] == 0
            in_run[joining] += 1
            stop += 1
        unrolled.fewest[at(first)] = stop - first
        leaving = at(visit[at(index[at(first)])])
        in_run[leaving] -= 1
        n_visits -= in_run[leaving] == 0


@step
def unroll(
    samples: Samples, trial: Trial, minimum_points: int, unrolled: Unrolled
) -> int:
    """Sort, go on into the next turn as far as a run can reach, and count the entries."""
    n, phase, index = len(samples.time), unrolled.phase, unrolled.sample
    sort_by_phase(
        samples.time,
        trial.frequency,
        trial.resolution,
        phase[1:],
        index[1:],
        unrolled.sorting,
    )
    phase[0], index[0] = phase[n] - 1, index[n]
    if len(unrolled.in_run) < n:
        _count_fewest(samples.visit, minimum_points, unrolled)
    size = n + 1
    while size <= 2 * n and phase[at(size - 1)] <= 1 + trial.longest + trial.resolution:
        phase[at(size)], index[at(size)] = phase[at(size - n)] + 1, index[at(size - n)]
        size += 1
    return size
