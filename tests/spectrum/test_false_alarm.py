import numpy as np
import pytest
from numpy.testing import assert_array_equal

from sbls import SparseBoxLeastSquares

from ..curves import transit_curve


@pytest.mark.parametrize("objective", ["snr", "evidence"])
def test_a_clear_transit_gets_the_least_value_not_zero(objective, capsys):
    model = SparseBoxLeastSquares(*transit_curve())
    results = model.power([1.1, 2.7], objective=objective)
    assert model.false_alarm_probability(results, n_trials=9, progress=True) == 0.1
    assert "9/9" in capsys.readouterr().err


@pytest.mark.compiled
def test_the_seed_decides():
    model = SparseBoxLeastSquares(*transit_curve(depth=0))
    results = model.power(np.linspace(1, 5, 300))
    values = [
        model.false_alarm_probability(results, 200, seed, workers=w)
        for seed, w in [(1, 1), (1, 2), (2, 1)]
    ]
    assert values[0] == values[1] != values[2]


@pytest.mark.compiled
def test_uniform_on_noise():
    values = []
    for seed in range(200):
        model = SparseBoxLeastSquares(*transit_curve(seed, n=40, depth=0))
        results = model.power(np.linspace(1, 5, 64), [0.1, 0.3], minimum_n_points=2)
        values.append(model.false_alarm_probability(results, 19, seed))
    for level in 0.1, 0.25, 0.5, 0.75:
        assert np.mean(np.array(values) <= level) == pytest.approx(level, abs=0.1)


def test_a_constant_curve_is_certainly_a_false_alarm():
    model = SparseBoxLeastSquares(np.arange(9), np.ones(9))
    assert model.false_alarm_probability(model.power(1.1), 3) == 1


def test_shuffling_keeps_errors_with_values_and_samples_in_their_band():
    t, y, dy = transit_curve()
    curve = SparseBoxLeastSquares(t, y, dy, bands=np.resize(["g", "r"], len(t)))._curve
    shuffled = curve.shuffled(np.random.default_rng(0))
    assert np.mean(shuffled.value == curve.value) < 0.1
    for own in curve.in_each_band:
        assert_array_equal(
            *(np.sort(c.value[own] + 1j * c.error[own]) for c in (curve, shuffled))
        )
