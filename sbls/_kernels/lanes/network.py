"""Fold and sort a light curve at one period per lane, with a sorting network.

A key is an int32: the leading bits of a phase above the sample's index, so that
sorting the keys sorts the samples. The network's elements are sorted blocks of four
rows, which it merges in registers: that takes half the loads and stores.
"""

from collections.abc import Iterator
from functools import cache

import numpy as np

from ..jit import int64, step
from ..runs import Floats, Indices, fold
from ..vector import (
    LANES,
    Vector,
    aligned_zeros,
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
_BLOCK = 4 * LANES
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
    """Return the offsets of the blocks to merge, in pairs, to sort ``n`` rows."""
    n_blocks = (n + 3) // 4
    pairs = _full_network(1 << (n_blocks - 1).bit_length())
    # Missing blocks act as +inf, which no comparator would move.
    pairs = pairs[pairs[:, 1] < n_blocks]
    return np.asarray((pairs * _BLOCK).ravel(), np.int32)


def empty_keys(n: int) -> Indices:
    """Make whole blocks, whose spare rows stay last."""
    keys = aligned_zeros((n + 3) // 4 * _BLOCK, np.int32)
    keys[:] = np.iinfo(np.int32).max
    return keys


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
def _ordered(left: Vector, right: Vector) -> tuple[Vector, Vector]:
    return minimum(left, right), maximum(left, right)


@step
def _store_block(
    keys: Indices, start: int, a: Vector, b: Vector, c: Vector, d: Vector
) -> None:
    store(keys, start, a)
    store(keys, start + LANES, b)
    store(keys, start + 2 * LANES, c)
    store(keys, start + 3 * LANES, d)


@step
def _sort_block(keys: Indices, start: int) -> None:
    a, b = _ordered(load(keys, start), load(keys, start + LANES))
    c, d = _ordered(load(keys, start + 2 * LANES), load(keys, start + 3 * LANES))
    a, c = _ordered(a, c)
    b, d = _ordered(b, d)
    b, c = _ordered(b, c)
    _store_block(keys, start, a, b, c, d)


@step
def _merge_blocks(keys: Indices, low: int, high: int) -> None:
    a, e = _ordered(load(keys, low), load(keys, high))
    b, f = _ordered(load(keys, low + LANES), load(keys, high + LANES))
    c, g = _ordered(load(keys, low + 2 * LANES), load(keys, high + 2 * LANES))
    d, h = _ordered(load(keys, low + 3 * LANES), load(keys, high + 3 * LANES))
    c, e = _ordered(c, e)
    d, f = _ordered(d, f)
    b, c = _ordered(b, c)
    d, e = _ordered(d, e)
    f, g = _ordered(f, g)
    _store_block(keys, low, a, b, c, d)
    _store_block(keys, high, e, f, g, h)


@step
def fold_and_sort(
    time: Floats, frequencies: Floats, network: Indices, keys: Indices
) -> None:
    frequency = load(frequencies, 0)
    for i in range(len(time)):
        cycles = frequency * time[i]
        bits = to_int32((cycles - floor(cycles)) * _KEY_SCALE)
        store(keys, i * LANES, (bits & ~INDEX_MASK) | i)
    for start in range(0, len(keys), _BLOCK):
        _sort_block(keys, start)
    for k in range(0, len(network), 2):
        _merge_blocks(keys, int64(network[at(k)]), int64(network[at(k + 1)]))
    for row in range(LANES, len(time) * LANES, LANES):
        close = lane_bits(load(keys, row) ^ load(keys, row - LANES) < MOST_SAMPLES)
        while close:
            lane = lowest_bit(close)
            close &= close - 1
            _order_exactly(time, frequencies[lane], keys, row + lane)
