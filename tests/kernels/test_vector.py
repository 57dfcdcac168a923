"""Compiled vector operations must do what their NumPy bodies say."""

import numpy as np
import pytest
from numba import njit
from numpy.testing import assert_allclose

from sbls._kernels import vector as v


def everything(source, out):
    a, b = v.load(source, 1), v.load(source, 17)
    index = v.to_int32(v.absolute(a) * 3)
    mask = v.lane_bits((a >= v.maximum(a, b)) | (a < -1))
    results = (
        (a + b) * 2 - 1 / b,
        v.where((a < b) & (b > 0), v.minimum(a, 0.5), v.maximum(a, b)),
        v.floor(a) + v.sqrt(v.absolute(b)),
        v.evens(a, b)
        - 2 * v.odds(a, b)
        + v.one_on(a, b) * v.two_on(a, b)
        + v.three_on(a, b),
        v.gather(source, index) + v.to_float32(((index << 3) >> 1 | 1) ^ 6),
        v.from_bits(v.as_bits(a) & -4096) + v.to_float32(v.splat(0.1) / 3),
        v.running_sum(a) + v.lane_numbers() * v.largest(b) + v.last_lane(a),
        v.splat(np.float32(mask + v.any_lane(a > 9) + 2 * v.any_lane(a > 0))),
        v.splat(
            np.float32(
                v.count_bits(mask) + 20 * v.lowest_bit(mask) + 400 * v.highest_bit(mask)
            )
        ),
    )
    for row in range(len(results)):
        v.store(out, row * v.LANES, results[row])
    pack = v.load_eight(source, v.at(3))
    pack = v.where(pack < 0, v.sqrt(v.absolute(pack)), v.total(pack))
    v.store(
        out, 9 * v.LANES, pack + 2 * v.pairs_swapped(pack) + 3 * v.any_lane(pack > 1)
    )
    v.store(out, 9 * v.LANES + 8, v.load_four(source, 5) * 3)


@pytest.mark.compiled
def test_compiled_operations_equal_numpys():
    compiled = njit(everything)
    for seed in range(10):
        source = np.random.default_rng(seed).normal(size=40).astype(np.float32)
        expected, actual = np.zeros((2, 9 * v.LANES + 12), np.float32)
        everything(source, expected)
        compiled(source, actual)
        assert_allclose(actual, expected, rtol=1e-5, atol=1e-5)


def test_arrays_start_on_a_cache_line():
    assert all(
        v.aligned_zeros(n, np.float32).ctypes.data % 64 == 0 for n in range(1, 9)
    )
