import numpy as np
import pytest

from sbls._kernels.shape import model
from sbls._models.planet import PLANET
from sbls._models.shape import Shape

from ..noise.stars import white_fitter
from .test_fitting import TRUE


def test_swapping_the_eclipses_keeps_the_curve():
    t, shape = np.linspace(0, 5, 500), TRUE._replace(phase=0.5)
    assert shape.swapped().dimming(t) == pytest.approx(shape.dimming(t))


def test_an_exposure_averages_the_curve():
    t, offsets = np.linspace(50, 50.6, 40), (np.arange(50) - 24.5) / 50 * 0.04
    shape = TRUE.without_tides()
    sharp = shape.dimming(np.add.outer(t, offsets).ravel()).reshape(len(t), -1)
    assert shape.dimming(t, 0.04) == pytest.approx(sharp.mean(axis=1), abs=2e-3)


def test_the_derivatives_are_those_of_the_curve():
    t, size = np.linspace(0, 3, 90), model.N_PARAMETERS
    points = model.Points(t, np.full(len(t), 0.02), np.ones(len(t)))

    def evaluated(parameters):
        dimming, rows = np.empty(len(t)), np.empty((len(t), size))
        near, columns = model.empty_near(len(t)), np.arange(size, dtype=np.int32)
        model.evaluate(points, parameters, True, near, dimming, columns, rows.ravel())
        return dimming, rows.T

    for nudge, row in zip(
        1e-6 * np.eye(size), evaluated(np.array(TRUE))[1], strict=True
    ):
        change = (evaluated(TRUE + nudge)[0] - evaluated(TRUE - nudge)[0]) / 2e-6
        assert row == pytest.approx(change, abs=1e-3 * abs(change).max())


@pytest.mark.compiled
@pytest.mark.parametrize("cadence", [2 / 1440, 30 / 1440])
@pytest.mark.parametrize(("ratio", "impact"), [(0.03, 0), (0.1, 0.5), (0.14, 0.8)])
def test_a_fitted_planet_follows_batman(cadence, ratio, impact):
    batman = pytest.importorskip("batman")
    orbit, t = batman.TransitParams(), np.arange(0, 30, cadence)
    orbit.t0, orbit.per, orbit.rp, orbit.a, orbit.ecc, orbit.w = (
        16,
        3.1,
        ratio,
        9,
        0,
        90,
    )
    orbit.inc = np.degrees(np.arccos(impact / orbit.a))
    orbit.u, orbit.limb_dark = [0.4, 0.26], "quadratic"
    transit = batman.TransitModel(orbit, t, supersample_factor=15, exp_time=cadence)
    true = 1 - transit.light_curve(orbit)
    noise = np.random.default_rng(0).normal(0, 0.005 * true.max(), len(t))
    fitter = white_fitter(t, true + noise)
    start = Shape(0, true.max(), 16, 1 / 3.1, 0.03, 0.3, roundness=0.5)
    shape = fitter.fit(start.scaled(1 / fitter.data.unit), PLANET).shape
    misses = (fitter.signal(shape) * fitter.data.unit - true)[true > 0]
    assert np.sqrt(np.mean(misses**2)) < 0.015 * true.max()
