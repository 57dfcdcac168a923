import numpy as np
import pytest

from sbls import SparseBoxLeastSquares

from ..curves import transit_curve

PERIODS = np.append(np.linspace(1, 5, 12), 2.7)


def faint_outliers(t, y, dy):
    return t, np.where(np.arange(len(t)) % 67 == 5, y - 0.5, y), dy


def bright_outlier(t, y, dy):
    return t, np.where(np.arange(len(t)) == 9, 30, y), dy


def false_precision(t, y, dy):
    chosen = np.arange(len(t)) % 40 == 7
    return t, y - 0.02 * chosen, np.where(chosen, dy / 300, dy)


def bad_night(t, y, dy):
    night = 30 + np.linspace(0, 0.05, 40)
    return np.append(t, night), np.append(y, np.full(40, 0.97)), np.append(dy, dy[:40])


@pytest.mark.filterwarnings("ignore:.*will dominate the search")
@pytest.mark.parametrize(
    "spoil", [faint_outliers, bright_outlier, false_precision, bad_night]
)
def test_the_transit_and_its_full_depth_survive(spoil):
    curve = spoil(*transit_curve(n=200))
    naive = SparseBoxLeastSquares(*curve)
    stats = naive.compute_stats(2.7, 0.16, 1)
    assert (
        naive.power(PERIODS).power.argmax() != 12
        or abs(stats["depth"][0] - 0.02) > 0.003
    )

    model = SparseBoxLeastSquares(*curve, robust=True)
    assert model.power(PERIODS).power.argmax() == 12
    assert model.compute_stats(2.7, 0.16, 1)["depth"][0] == pytest.approx(
        0.02, abs=0.003
    )


@pytest.mark.parametrize("error_scale", [None, 0.01, 100])
def test_errors_are_measured_for_each_band(error_scale):
    t, y, dy = transit_curve(n=400)
    y[::2] += np.random.default_rng(0).normal(0, 0.015, 200)
    dy = error_scale and dy * error_scale
    model = SparseBoxLeastSquares(
        t, y, dy, bands=np.resize(["noisy", "good"], 400), robust=True
    )
    by_band = model.compute_stats(2.7, 0.16, 1)["depth_by_band"]
    assert by_band["noisy"][1] == pytest.approx(0.015 / np.sqrt(12), rel=0.4)
    assert by_band["good"][1] == pytest.approx(0.0015 / np.sqrt(12), rel=0.4)


def test_a_constant_curve_has_no_power():
    assert (
        SparseBoxLeastSquares(np.arange(30), np.ones(30), robust=True).power(2.01).power
        == 0
    )
