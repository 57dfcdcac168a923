"""Curves that reach the parts of the bounded search which small ones do not."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from sbls import SparseBoxLeastSquares

from ...curves import SAMPLINGS, hard_curve


def assert_equals_the_double_loop(curve, periods, duration):
    model = SparseBoxLeastSquares(*curve)
    fast, slow = (model.power(periods, duration, method=m) for m in ("fast", "slow"))
    assert_allclose(fast.power, slow.power, rtol=1e-7)


@pytest.mark.parametrize("sampling", SAMPLINGS)
@pytest.mark.parametrize("duration", [None, [0.1, 0.2]])
def test_bounds_hold_on_every_level_of_the_pyramid(sampling, duration):
    *curve, periods = hard_curve(1, 700, sampling, "sine")
    assert_equals_the_double_loop(curve, periods[:3], duration)


@pytest.mark.parametrize("duration", [None, [0.001, 0.1]])
def test_one_crowded_cell_among_ordinary_ones(duration):
    rng = np.random.default_rng(0)
    t = np.append(rng.uniform(0, 50, 600), 20.3 + rng.uniform(0, 1e-4, 100))
    y = rng.normal(size=700) - 3 * (abs(t - 20.3) < 5e-5)
    assert_equals_the_double_loop((t, y), [1.0, 1.3], duration)


@pytest.mark.parametrize("duration", [None, [0.001, 0.1]])
def test_more_rival_runs_than_the_queue_holds(duration):
    t = np.arange(900) / 900
    y = np.random.default_rng(0).normal(-1.0 * (np.arange(900) % 6 < 3), 0.01)
    assert_equals_the_double_loop((t, y), [1.0], duration)


@pytest.mark.compiled
@pytest.mark.parametrize("sampling", ["random", "nightly", "regular"])
@pytest.mark.parametrize("shape", ["noise", "outliers"])
def test_a_shortest_duration_of_any_number_of_cells(sampling, shape):
    # The best run is often only just long enough, and then takes in whole cells.
    *curve, _ = hard_curve(2, 600, sampling, shape)
    assert_equals_the_double_loop(curve, np.geomspace(0.5, 40, 300), [0.1, 0.2])


@pytest.mark.compiled
@pytest.mark.parametrize("seed", range(40))
def test_a_run_inside_a_lone_clump_that_ends_bright(seed):
    rng = np.random.default_rng(seed)
    phase, y = rng.uniform(0.4, 1, 2000), rng.normal(0, 1, 2000)
    start, width = rng.uniform(0.19, 0.21), rng.uniform(0.002, 0.01)
    phase = np.append(phase, start + np.sort(rng.uniform(0, width, 20)))
    y = np.append(y, np.where(np.arange(20) < 8, -3.0, 3.0))
    t = phase + rng.integers(0, 300, len(phase))
    assert_equals_the_double_loop((t, y), [1.0], [0.1, 0.15])
