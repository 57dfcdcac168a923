"""Exactness: every kernel against the definition, the authors and astropy."""

from pathlib import Path

import numpy as np
import pytest
from astropy.timeseries import BoxLeastSquares
from hypothesis import example, given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from sbls import SparseBoxLeastSquares
from sbls._kernels.lanes.network import MOST_SAMPLES
from sbls._spectrum.power import choose_kernel

from .. import brute_force
from ..curves import (
    durations,
    hard_curve,
    hard_curves,
    objectives,
    transit_curve,
)

pytestmark = pytest.mark.filterwarnings("ignore:.*will dominate the search")
# A best run with no depth at all is decided by rounding.
ZERO = 1e-12


def assert_boxes_give_the_power(model, results, duration):
    for k, period in enumerate(results.period):
        box = period, results.duration[k], results.transit_time[k]
        inside = model.transit_mask(model.t, *box)
        assert inside.sum() == results.n_points[k]
        score = brute_force.score(model.y, model.dy, inside, results.objective)
        assert_allclose(results.power[k], score, rtol=1e-7, atol=ZERO)
        assert 0 <= results.transit_time[k] - model.t.min() <= period
        if inside.any():
            limits = (
                [0, brute_force.keplerian_limit(period)]
                if duration is None
                else duration
            )
            assert np.min(limits) - 1e-9 <= results.duration[k] <= np.max(limits) + 1e-9


@given(hard_curves(st.integers(6, 60)), durations, objectives, st.integers(1, 5))
@example(
    hard_curve(396740, 7, "random", "noise", "one dominant"), None, "likelihood", 1
)
@example(hard_curve(6, 6, "random", "noise", "extreme"), [0.001, 0.49], "likelihood", 1)
def test_equals_brute_force(kernel, curve, duration, objective, minimum):
    t, y, dy, periods = curve
    model = SparseBoxLeastSquares(t, y, dy)
    results = model.power(periods, duration, objective, minimum_n_points=minimum)
    expected = [
        brute_force.power(t, y, dy, p, duration, objective, minimum) for p in periods
    ]
    assert_allclose(results.power, expected, rtol=1e-7, atol=ZERO)
    assert_boxes_give_the_power(model, results, duration)


@pytest.mark.compiled
@pytest.mark.parametrize("n", [MOST_SAMPLES, MOST_SAMPLES + 1])
@pytest.mark.parametrize("duration", [None, [0.04, 0.1]])
def test_equals_brute_force_on_both_sides_of_the_switch(kernel, n, duration):
    t, y, dy, periods = hard_curve(n, n)
    results = SparseBoxLeastSquares(t, y, dy).power(periods[3:], duration)
    expected = [brute_force.power(t, y, dy, p, duration) for p in periods[3:]]
    assert_allclose(results.power, expected, rtol=1e-7)


@pytest.mark.compiled
@given(
    hard_curves(
        st.sampled_from([100, 257, MOST_SAMPLES, MOST_SAMPLES + 1, 1999, 2000, 3500])
    ),
    durations,
    objectives,
    st.sampled_from([1, 3, 3, 20]),
)
@example(
    hard_curve(312, 257, "nightly", "noise", "one dominant"),
    [0.001, 0.49],
    "likelihood",
    1,
)
def test_many_samples_equal_the_double_loop(
    kernel, curve, duration, objective, minimum
):
    t, y, dy, periods = curve
    model = SparseBoxLeastSquares(t, y, dy)
    results = model.power(periods, duration, objective, minimum_n_points=minimum)
    assert_boxes_give_the_power(model, results, duration)
    if kernel != "plain":
        slow = model.power(
            periods, duration, objective, "slow", minimum_n_points=minimum
        )
        assert_allclose(results.power, slow.power, rtol=1e-7, atol=ZERO)


@given(hard_curves(st.integers(8, 40)), durations, st.integers(1, 3))
@example(hard_curve(3, 8, "nightly", "integers", "one dominant"), [0.001, 0.49], 1)
def test_a_visit_counts_once(kernel, curve, duration, minimum):
    t, y, dy, periods = curve
    t = 0.01 * np.unique(np.round(t * 100))
    if len(t) < 4:
        return
    keep = np.random.default_rng(len(y)).random(3 * len(t)) < 0.7
    keep[::3] = True
    visit = np.repeat(np.arange(len(t)), 3)[keep]
    t = (t[:, None] + [0, 3.1e-4, 4.3e-4]).ravel()[keep]
    y, dy = np.resize(y, len(t)), np.resize(dy, len(t))
    model = SparseBoxLeastSquares(t, -y, dy, magnitudes=True, bands="G")
    results = model.power(periods, duration, "snr", minimum_n_points=minimum)
    expected = [
        brute_force.power(t, y, dy, p, duration, "snr", minimum, visit) for p in periods
    ]
    assert_allclose(results.power, expected, rtol=1e-7, atol=ZERO)


@pytest.mark.compiled
@pytest.mark.parametrize("n", [40, 100, 200])
def test_equals_the_authors_program(kernel, n):
    data = Path(__file__).parents[1] / "data"
    curve = np.loadtxt(data / f"n{n}_curve.csv", delimiter=",", skiprows=1).T
    periods, expected = np.loadtxt(
        data / f"n{n}_spectrum.csv", delimiter=",", skiprows=1
    ).T
    results = SparseBoxLeastSquares(*curve, magnitudes=True).power(
        periods, objective="sr"
    )
    assert_allclose(results.power, expected, rtol=1e-7)


@pytest.mark.filterwarnings("ignore::RuntimeWarning")  # astropy's, for empty boxes
@pytest.mark.parametrize("objective", ["likelihood", "snr"])
@pytest.mark.parametrize("duration", [0.16, [0.08, 0.12, 0.3]])
def test_never_below_astropy(kernel, objective, duration):
    curve, periods = transit_curve(n=60), np.linspace(0.9, 2.7, 7)
    theirs = BoxLeastSquares(*curve).power(periods, duration, objective, "slow")
    ours = SparseBoxLeastSquares(*curve).power(
        periods, duration, objective, minimum_n_points=1
    )
    assert np.all(ours.power >= theirs.power * (1 - 1e-9))
    assert_allclose(ours.power[-1], theirs.power[-1])


@pytest.mark.compiled
@pytest.mark.parametrize("shape", ["integers", "transit"])
@pytest.mark.parametrize("sampling", ["duplicated", "regular", "nightly"])
def test_independent_of_order_workers_and_other_periods(kernel, shape, sampling):
    t, y, dy, _ = hard_curve(3, 150, sampling, shape, "equal")
    rng = np.random.default_rng(0)
    periods = np.round(rng.uniform(0.5, 9, 3000), 2)
    whole = SparseBoxLeastSquares(t, y, dy).power(periods, workers=1)
    rows, some = rng.permutation(len(t)), rng.permutation(len(periods))[:2000]
    part = SparseBoxLeastSquares(t[rows], y[rows], dy[rows]).power(
        periods[some], workers=3
    )
    for key in whole.keys() - {"objective"}:
        assert_array_equal(part[key], whole[key][some])


@pytest.mark.parametrize("origin", [0, 2459000.123])
@pytest.mark.parametrize("duration", [None, 0.1])
def test_no_edge_splits_samples_of_one_phase(kernel, origin, duration):
    t, y, dy, _ = hard_curve(5, 200, "regular")
    periods = 0.02 * np.array([25, 31, 50])
    model = SparseBoxLeastSquares(t + origin, y, dy)
    results = model.power(periods, duration)
    assert_allclose(
        results.power, [brute_force.power(t, y, dy, p, duration) for p in periods]
    )
    for box, count in zip(
        zip(periods, results.duration, results.transit_time, strict=True),
        results.n_points,
        strict=True,
    ):
        assert model.transit_mask(model.t, *box).sum() == count


def test_box_is_the_papers_ingress_and_egress(kernel):
    t = np.array([0, 0.3, 0.40, 0.44, 0.46, 0.48, 0.52, 0.9])
    y = -np.isin(t, [0.44, 0.46, 0.48]).astype(float)
    model = SparseBoxLeastSquares(t - 7, y)
    results = model.power(1.0)
    assert_allclose([results.duration, results.transit_time + 7], [[0.08], [0.46]])
    assert_allclose([results.depth, results.n_points], [[1], [3]])
    assert_allclose(model.power(1.0, [0.1, 0.2]).duration, 0.1)


def test_all_is_zero_where_no_run_counts(kernel):
    model = SparseBoxLeastSquares(np.arange(10.0), np.arange(10.0))
    results = model.power(100.0)
    assert (results.power, results.depth, results.n_points, results.depth_snr) == (
        0,
        0,
        0,
        0,
    )
    assert results.depth_err == np.inf
    assert not model.transit_mask(
        model.t, 100, results.duration, results.transit_time
    ).any()


def test_the_kernel_follows_the_size():
    def chosen(n, method="fast"):
        samples = SparseBoxLeastSquares(*transit_curve(n=n))._curve.samples
        return choose_kernel(samples, method).__name__

    assert chosen(MOST_SAMPLES) == "LaneSearch"
    assert chosen(MOST_SAMPLES + 1) == "BoundedSearch"
    assert chosen(50, "slow") == "PlainSearch"
