"""Cells of equal count, for a fold that crowds the samples into a few phases.

Cells of equal width bound nothing when each holds hundreds of samples, as with a
regular cadence at a multiple of itself. Then all the samples are sorted, and those
of one phase are merged.
"""

import numpy as np

from ..jit import step
from ..runs import Singles
from ..vector import at
from .cells import BASE, DIM, NO_TALLY, SIGNAL, TALLY, WEIGHT, Cells, Members, Terms

_GROUPS_PER_CELL = 4


@step
def group_into_cells(
    terms: Terms, resolution: float, cells: Cells, members: Members, edge: Singles
) -> int:
    """Make open cells of a few groups each from sorted members; count the cells."""
    n, phase = len(members.sample), members.phase
    n_cells = k = 0
    while k < n:
        cells.start[n_cells] = k
        edge[n_cells] = phase[k]
        weight = signal = dim_signal = dim_chi2 = 0.0
        for _ in range(_GROUPS_PER_CELL):
            group = k
            r = s = 0.0
            while k == group or (
                k < n and phase[at(k)] - phase[at(k - 1)] <= resolution
            ):
                r += terms.values[at(4 * members.sample[at(k)] + WEIGHT)]
                s += terms.values[at(4 * members.sample[at(k)] + SIGNAL)]
                members.head_weight[at(k)] = weight + r
                members.head_signal[at(k)] = signal + s
                k += 1
            members.weight[group], members.signal[group] = r, s
            members.group[k - 1] = group
            for member in range(at(group), at(k)):
                members.following[member] = k
            weight += r
            signal += s
            dim_signal += max(s, 0.0)
            dim_chi2 += max(s, 0.0) ** 2 / r
            if k == n:
                break
        cells.stop[n_cells] = k
        cells.sums[4 * n_cells + WEIGHT] = weight
        cells.sums[4 * n_cells + SIGNAL] = signal
        cells.sums[4 * n_cells + TALLY] = NO_TALLY + BASE * (k - cells.start[n_cells])
        high = np.ceil(dim_signal / terms.signal_unit)
        cells.sums[4 * n_cells + DIM] = high * BASE + np.ceil(
            dim_chi2 / terms.chi2_unit
        )
        n_cells += 1
    return n_cells
