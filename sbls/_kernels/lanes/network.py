"""Fold and sort a light curve at one period per lane, with a sorting network.

A key is an int32: the leading bits of a phase above the sample's index, so that
sorting the keys sorts the samples.
"""

from collections.abc import Iterator
from functools import cache

import numpy as np

from ..jit import step
from ..runs import Floats, Indices, fold
from ..vector import (
    LANES,
    Vector,
    at,
    floor,
    lane_bits,
    load,
    lowest_bit,
    maximum,
    minimum,
    store,
    to_float32,
    to_int32,
)

MOST_SAMPLES = 1 << 9
INDEX_MASK = MOST_SAMPLES - 1
_KEY_SCALE = 2.0**31
# How far the phase in a key may be from the true one.
KEY_ERROR = 2 * MOST_SAMPLES / _KEY_SCALE


def _merge_pairs(start: int, size: int, stride: int) -> Iterator[tuple[int, int]]:
    """Yield the comparators of Batcher's odd-even merge of two sorted halves."""
    if 2 * stride >= size:
        yield start, start + stride
        return
    yield from _merge_pairs(start, size, 2 * stride)
    yield from _merge_pairs(start + stride, size, 2 * stride)
    for low in range(start + stride, start + size - stride, 2 * stride):
        yield low, low + stride


@cache
def _full_network(size: int) -> Indices:
    if size == 1:
        return np.zeros((0, 2), np.int32)
    half = _full_network(size // 2)
    merge = np.array(list(_merge_pairs(0, size, 1)), np.int32)
    return np.concatenate((half, half + size // 2, merge))


@cache
def sorting_network(n: int) -> Indices:
    """Return the offsets of the rows to compare, in pairs, to sort ``n`` rows."""
    pairs = _full_network(1 << (n - 1).bit_length())
    # Missing rows act as +inf, which no comparator would move.
    pairs = pairs[pairs[:, 1] < n]
    return np.asarray((pairs * LANES).ravel(), np.int32)


@step
def key_phase(keys: Vector) -> Vector:
    return to_float32(keys) * (1 / _KEY_SCALE)


@step
def exact_phase(time: Floats, frequency: float, key: int) -> float:
    return fold(time[at(key & INDEX_MASK)], frequency)


@step
def _order_exactly(time: Floats, frequency: float, keys: Indices, place: int) -> None:
    """Move a key back, in its lane, past those with the same bits but later phases."""
    key = keys[place]
    phase = exact_phase(time, frequency, key)
    while place >= LANES:
        other = keys[place - LANES]
        if other ^ key > INDEX_MASK or exact_phase(time, frequency, other) <= phase:
            break
        keys[place] = other
        place -= LANES
    keys[place] = key


@step
def fold_and_sort(
    time: Floats, frequencies: Floats, network: Indices, keys: Indices
) -> None:
    frequency = load(frequencies, 0)
    for i in range(len(time)):
        cycles = frequency * time[i]
        bits = to_int32((cycles - floor(cycles)) * _KEY_SCALE)
        store(keys, i * LANES, (bits & ~INDEX_MASK) | i)
    for k in range(0, len(network), 2):
        low, high = network[at(k)], network[at(k + 1)]
        left, right = load(keys, low), load(keys, high)
        store(keys, low, minimum(left, right))
        store(keys, high, maximum(left, right))
    for row in range(LANES, len(time) * LANES, LANES):
        close = lane_bits(load(keys, row) ^ load(keys, row - LANES) < MOST_SAMPLES)
        while close:
            lane = lowest_bit(close)
            close &= close - 1
            _order_exactly(time, frequencies[lane], keys, row + lane)
