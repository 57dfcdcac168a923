import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from numba import njit
from numpy.testing import assert_array_equal

from sbls._kernels.lanes.network import (
    INDEX_MASK,
    MOST_SAMPLES,
    empty_keys,
    fold_and_sort,
    sorting_network,
)
from sbls._kernels.vector import LANES

from ...curves import hard_curves


@njit
def run_network(time, frequencies, network, keys):
    fold_and_sort(time, frequencies, network, keys)


@given(hard_curves(st.integers(2, MOST_SAMPLES)))
def test_the_network_sorts_every_lane_by_exact_phase(curve):
    time, frequencies = curve[0], np.resize(1 / curve[3], LANES)
    keys = empty_keys(len(time))
    run_network(time, frequencies, sorting_network(len(time)), keys)
    phases = np.outer(time, frequencies) % 1
    order = keys.reshape(-1, LANES)[: len(time)] & INDEX_MASK
    assert_array_equal(order, np.argsort(phases, axis=0, kind="stable"))
