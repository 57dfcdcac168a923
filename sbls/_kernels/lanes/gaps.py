"""Running sums along a vector of sorted folds, kept at the gaps between samples.

The terms are rounded in a run's favour to whole units of `_UNIT`. Their sums over two
turns, and the differences of those, are then exact in float32.
"""

from typing import NamedTuple

import numpy as np

from ..jit import float32, step
from ..runs import Floats, Indices, Rule, Samples, Singles
from ..vector import (
    LANES,
    Vector,
    aligned_zeros,
    any_lane,
    at,
    evens,
    gather,
    lane_bits,
    load,
    lowest_bit,
    odds,
    splat,
    store,
    where,
)
from .network import INDEX_MASK, KEY_ERROR, empty_keys, exact_phase, key_phase

# Rows that may be read past the last gap in reach.
SPARE_ROWS = 4
# Makes a brightening of every run with an edge in a gap too narrow for one.
_NO_EDGE = 1e6
_UNIT = 2.0**-23


class Folds(NamedTuple):
    """A light curve sorted at one period per lane."""

    time: Floats
    visit: Indices
    frequencies: Floats
    keys: Indices
    terms: Floats  # each element is a sample's weight and signal, as two float32
    sorted_terms: Floats
    sorted_singles: Singles  # the same memory


class Gaps(NamedTuple):
    """Row ``k`` describes the gap before the ``k``-th sample, on into a second turn."""

    end_signal: Singles  # the sum before the gap, as the end of a run
    start_signal: Singles  # and as the start
    weight: Singles
    left: Singles  # the phase that the longest duration is measured to
    right: Singles  # the phase of the sample after the gap
    changes: Singles  # of visit between samples before the gap; empty if all differ


def empty_folds(samples: Samples) -> Folds:
    size = len(samples.time) * LANES
    units = np.floor(samples.weight / _UNIT), np.ceil(samples.signal / _UNIT)
    terms = (np.column_stack(units) * _UNIT).astype(np.float32)
    sorted_terms = aligned_zeros(size, np.float64)
    return Folds(
        samples.time,
        samples.visit,
        aligned_zeros(LANES, np.float64),
        empty_keys(len(samples.time)),
        terms.view(np.float64).ravel(),
        sorted_terms,
        sorted_terms.view(np.float32),
    )


def empty_gaps(samples: Samples) -> Gaps:
    n = len(samples.time)
    size = (2 * n + SPARE_ROWS) * LANES
    changes = aligned_zeros(size if samples.visit[-1] + 1 < n else 0, np.float32)
    gaps = Gaps._make([*aligned_zeros(5 * size, np.float32).reshape(5, size), changes])
    gaps.start_signal[n * LANES :] = _NO_EDGE  # No run starts in the second turn.
    return gaps


@step
def count_changes(folds: Folds, gaps: Gaps, n_gaps: int) -> None:
    """Count changes of visit along the fold: a run has at most one visit more."""
    n = len(folds.time)
    total = splat(float32(0))
    previous = gather(folds.visit, load(folds.keys, (n - 1) * LANES) & INDEX_MASK)
    for row in range(0, n * LANES, LANES):
        store(gaps.changes, row, total)
        visit = gather(folds.visit, load(folds.keys, row) & INDEX_MASK)
        total = where(visit ^ previous > 0, total + 1, total)
        previous = visit
    for row in range(0, (n_gaps + 1 - n) * LANES, LANES):
        store(gaps.changes, n * LANES + row, load(gaps.changes, row) + total)


@step
def _bar_ties(
    folds: Folds, gaps: Gaps, resolution: float, row: int, narrow: int
) -> None:
    """Keep edges out of the gaps that are surely too narrow, among some lanes."""
    while narrow:
        lane = lowest_bit(narrow)
        narrow &= narrow - 1
        place, frequency = row + lane, folds.frequencies[lane]
        left = exact_phase(folds.time, frequency, folds.keys[place - LANES])
        right = exact_phase(folds.time, frequency, folds.keys[place])
        if right - left < 0.5 * resolution * frequency:
            gaps.end_signal[place] -= _NO_EDGE
            gaps.start_signal[place] += _NO_EDGE


@step
def accumulate(folds: Folds, gaps: Gaps, rule: Rule, reach: Vector) -> int:
    """Fill in one turn and as much of the next as a run can reach; count the rows."""
    n, keys = len(folds.time), folds.keys
    for place in range(n * LANES):
        folds.sorted_terms[place] = folds.terms[at(keys[place] & INDEX_MASK)]

    signal = weight = splat(float32(0))
    previous = key_phase(load(keys, (n - 1) * LANES)) - 1.0
    for row in range(0, n * LANES, LANES):
        phase = key_phase(load(keys, row))
        store(gaps.end_signal, row, signal)
        store(gaps.start_signal, row, signal)
        store(gaps.weight, row, weight)
        store(gaps.left, row, (previous + phase) * 0.5 if rule.midpoint else previous)
        store(gaps.right, row, phase)
        if row:
            narrow = lane_bits(phase - previous < KEY_ERROR)
            _bar_ties(folds, gaps, rule.time_resolution, row, narrow)
        low = load(folds.sorted_singles, 2 * row)
        high = load(folds.sorted_singles, 2 * row + LANES)
        weight, signal = weight + evens(low, high), signal + odds(low, high)
        previous = phase

    # Rows go on to the first that is out of reach, and then some more.
    n_gaps = n
    while n_gaps < 2 * n and any_lane(load(gaps.left, (n_gaps - n) * LANES) < reach):
        n_gaps += 1
    for again in range(n * LANES, (n_gaps + SPARE_ROWS) * LANES, LANES):
        row = again - n * LANES
        store(gaps.end_signal, again, load(gaps.end_signal, row) + signal)
        store(gaps.weight, again, load(gaps.weight, row) + weight)
        store(gaps.left, again, load(gaps.left, row) + 1.0)
        store(gaps.right, again, load(gaps.right, row) + 1.0)
    return n_gaps
