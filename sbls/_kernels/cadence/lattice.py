"""Lay the samples of a regular cadence out on whole steps, with zeros in the gaps."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..runs import Floats, Indices, Rule, Samples, Singles
from ..vector import LANES, aligned_zeros, whole_vectors

BLOCK = 32  # slots, for which the earliest and latest sample are kept
# Sums are whole numbers of this, so that a run's do not depend on how it was reached.
UNIT = 2.0**-50
# Beyond these, the bounded kernel is quicker. They are in steps.
_SHORTEST_BOX, _LONGEST_BOX, _SHORTEST_PERIOD = 6, 2000, 32
_MOST_JITTER, _MOST_DRIFT = 0.02, 64
_MOST_SLOTS_FOR_A_SAMPLE, _MOST_ROWS_FOR_A_CELL = 4, 4
# With more, the barycentric correction mixes up the order of too many rows.
_MOST_SAMPLES = 100_000
_LIGHTEST = 1e-3  # of the mean weight: a lighter sample is lost in a running sum


class Lattice(NamedTuple):
    """A sample in slot ``k`` is ``k - origin`` steps from the first, and a little late."""

    time: Floats  # of the samples, between two infinite ones
    step: float
    origin: int
    signal: Singles  # of each slot
    weight: Singles
    n_before: Indices  # the samples before each slot
    earliest: Floats  # the least lateness in each block, in steps
    latest: Floats
    drift: float  # the most of either, whatever its sign
    lightest: float  # sample's weight
    sums: NDArray[np.int64]  # of signal and weight before each sample, in `UNIT`
    mass: float  # the sum of the signals, whatever their signs


def _slots(time: Floats) -> tuple[Floats, float] | None:
    """Return each sample's slot and the step, unless two samples would share one."""
    steps = np.diff(time)
    if not (step := float(np.partition(steps, len(steps) // 2)[len(steps) // 2])):
        return None
    counts = np.rint(steps / step)
    slots = np.append(0, counts.cumsum())
    return (slots, time[-1] / slots[-1]) if counts.min() > 0 else None


def lattice_of(
    samples: Samples, rule: Rule, periods: Floats, limit: float
) -> Lattice | None:
    """Return one with room for some periods, if the samples and a duration limit suit it."""
    time, weight, signal, visit = samples
    if not len(periods) or len(time) > _MOST_SAMPLES:
        return None
    if not (found := _slots(time)):
        return None
    (slots, step), n = found, len(time)
    shortest, longest = periods.min(), periods.max()
    if (
        rule.shortest < _SHORTEST_BOX * step
        or limit > _LONGEST_BOX * step
        or shortest < _SHORTEST_PERIOD * step
        or slots[-1] > _MOST_SLOTS_FOR_A_SAMPLE * n
        or time[-1] / shortest > _MOST_ROWS_FOR_A_CELL * shortest / step
        or longest > 2 * time[-1]
        or weight.min() < _LIGHTEST / n
        or np.any(visit[1:] <= visit[:-1])
    ):
        return None
    lateness = time / step - slots
    drift = float(abs(lateness).max())
    if drift > _MOST_DRIFT or abs(np.diff(lateness)).mean() > _MOST_JITTER:
        return None
    # Room for a row that holds a sample at one end alone, and for two turns of cells.
    origin = whole_vectors(int(2 * longest / step) + 4 * _MOST_DRIFT + 16 * LANES)
    places = slots.astype(np.intp) + origin
    size = (places[-1] + origin) // BLOCK * BLOCK
    laid = aligned_zeros(2 * size, np.float32).reshape(2, size)
    laid[0, places], laid[1, places] = signal, weight
    n_before, late = np.zeros(size, np.int32), np.full(size, np.nan)
    n_before[places + 1], late[places] = 1, lateness
    blocks = late.reshape(-1, BLOCK)
    sums = np.zeros((n + 1, 2), np.int64)
    sums[1:, 0], sums[1:, 1] = (np.rint(x.cumsum() / UNIT) for x in (signal, weight))
    return Lattice(
        np.concatenate(([-np.inf], time, [np.inf])),
        step,
        origin,
        laid[0],
        laid[1],
        n_before.cumsum(dtype=np.int32),
        np.fmin.reduce(blocks, axis=1, initial=np.inf),
        np.fmax.reduce(blocks, axis=1, initial=-np.inf),
        drift,
        float(weight.min()),
        sums.ravel(),
        float(abs(signal).sum()),
    )
