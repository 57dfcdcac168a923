"""The search of a regular cadence finds what the definition does."""

from unittest.mock import Mock

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from sbls import SparseBoxLeastSquares
from sbls._kernels.cadence.lattice import lattice_of
from sbls._kernels.runs import Rule
from sbls._spectrum import power

from ... import brute_force
from ...spectrum.test_power import assert_boxes_give_the_power

STEP = 0.01
TIMINGS = st.sampled_from(["exact", "drifting", "jittery", "jumping"])
SHAPES = st.sampled_from(["noise", "sine", "transit", "flares", "ramp"])
SEEDS, OBJECTIVES = st.integers(0, 2**32), st.sampled_from(["likelihood", "snr"])


def cadence_curve(seed, n, timing, shape):
    """Return times with gaps, values, errors, periods and two durations."""
    rng, slots = np.random.default_rng(seed), np.arange(n)
    late = {
        "exact": 0 * slots,
        "drifting": 0.002 * n * np.sin(4 * slots / n),
        "jittery": rng.normal(0, 0.01, n),
        "jumping": 0.3 * (slots > 0.7 * n),
    }[timing]
    is_in_gap = abs(slots / n - rng.uniform(0.3, 0.6)) < rng.uniform(0, 0.2)
    t = (STEP * (slots + late))[~is_in_gap & (rng.random(n) > 0.05)]
    longest = rng.uniform(7, 31) * STEP
    durations = rng.uniform(6.1 * STEP, longest), longest
    # The last ones put the samples of many cycles at the same phases.
    periods = STEP * np.array(
        [*np.geomspace(33, 1.5 * n, 4) * rng.uniform(1, 1.05), 40, 40.25]
    )
    dy = rng.uniform(0.5, 3, len(t))
    signal = {
        "noise": 0,
        "sine": 300 * np.sin(t * rng.uniform(1, 20)),
        "transit": -9.0 * (t % periods[0] < longest * rng.uniform(0.1, 1.5)),
        "flares": 1e3 * rng.normal(size=len(t)) * (rng.random(len(t)) < 0.02),
        "ramp": 100 * t,
    }[shape]
    return t, signal + rng.normal(0, dy), dy, periods, durations


def searched(t, y, dy, *arguments, **options):
    """Return the model and its periodogram by this kernel, however few the samples."""
    model = SparseBoxLeastSquares(t, y, dy)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(power, "MOST_SAMPLES", 0)
        patch.setattr(power, "CadenceSearch", made := Mock(wraps=power.CadenceSearch))
        found = model.power(*arguments, **options)
    made.assert_called_once()
    return model, found


@settings(max_examples=min(settings().max_examples, 12))
@given(SEEDS, TIMINGS, SHAPES, OBJECTIVES, st.sampled_from([1, 3, 25]))
def test_equals_brute_force(seed, timing, shape, objective, minimum):
    t, y, dy, periods, durations = cadence_curve(seed, 90, timing, shape)
    model, found = searched(
        t, y, dy, periods, durations, objective, minimum_n_points=minimum
    )
    expected = [
        brute_force.power(t, y, dy, one, durations, objective, minimum)
        for one in periods
    ]
    assert_allclose(found.power, expected, rtol=1e-7, atol=1e-12)
    assert_boxes_give_the_power(model, found, durations)


@pytest.mark.compiled
@given(SEEDS, st.sampled_from([400, 2500]), TIMINGS, SHAPES, OBJECTIVES)
def test_many_cycles_equal_the_double_loop(seed, n, timing, shape, objective):
    t, y, dy, periods, durations = cadence_curve(seed, n, timing, shape)
    model, found = searched(t, y, dy, periods, durations, objective)
    expected = model.power(periods, durations, objective, method="slow")
    for name in "power", "duration", "n_points":
        assert_allclose(found[name], expected[name], rtol=1e-7, atol=1e-12)


@pytest.mark.compiled
def test_the_slope_that_one_period_leaves_does_not_change_the_next():
    t, y, dy, _, durations = cadence_curve(0, 3000, "drifting", "sine")
    periods = np.geomspace(0.4, 9, 300)
    forward = searched(t, y, dy, periods, durations, workers=1)[1]
    backward = searched(t, y, dy, periods[::-1], durations, workers=2)[1]
    assert_array_equal(forward.power, backward.power[::-1])


def test_samples_off_a_lattice_are_left_to_the_bounded_kernel():
    t, y, dy, periods, durations = cadence_curve(0, 500, "exact", "noise")
    rule = Rule(False, durations[0], 0.0, 3, True)

    def suits(t, rule=rule):
        return lattice_of(
            SparseBoxLeastSquares(t, y, dy)._curve.samples, rule, periods, 0.3
        )

    assert suits(t)
    assert not suits(t, rule._replace(shortest=STEP))
    assert not suits(t + np.random.default_rng(0).normal(0, 0.2 * STEP, len(t)))
    assert not suits(np.append(t[:-1], t[-2]))
    assert not suits(np.append(t[:-1], 1000))


@pytest.mark.compiled
def test_only_a_fold_that_ties_its_samples_is_given_up(monkeypatch):
    t, given_up = STEP * np.arange(4000), []
    search = power.BoundedSearch.__call__

    def spy(self, periods, *others):
        given_up.extend(periods)
        search(self, periods, *others)

    monkeypatch.setattr(power.BoundedSearch, "__call__", spy)
    y = np.sin(2 * np.pi * t) + np.random.default_rng(0).normal(0, 0.01, len(t))
    model, found = searched(t, y, None, [2.5, 2.5137], [0.1, 0.9], workers=1)
    assert given_up == [2.5]
    assert_allclose(
        found.power, model.power(found.period, [0.1, 0.9], method="slow").power
    )
