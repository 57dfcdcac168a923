import math

import numpy as np
import pytest

from sbls._shapes.fitting import ECCENTRIC, PLAIN, Limits, Measured
from sbls._shapes.shape import Shape

TRUE = Shape(0, 20, 50.3, 0.4, 0.06, 0.6, 8, 0.7, 1.5, -0.4, 0.43, 1.2)


def measured_with(shape, seed=0, outliers=0.0, n=600):
    rng = np.random.default_rng(seed)
    t = np.sort(rng.uniform(0, 100, n))
    noise = rng.normal(size=n) + 100 * (rng.random(n) < outliers)
    return Measured(t, shape.dimming(t) + noise, np.ones(n))


def test_the_kernel_evaluates_the_shape_and_its_likelihood():
    measured = measured_with(TRUE, outliers=0.02)
    shape = TRUE.scaled(1 / measured.unit)
    fit = measured.fit(shape, ECCENTRIC, scale=0.7, most_steps=0)
    assert measured.values_of(fit) == pytest.approx(
        shape.dimming(measured.time), abs=1e-3
    )
    z = (measured.dimming - measured.values_of(fit)) / 0.7
    density = 3 / 8 * (1 + z**2 / 4) ** -2.5 / 0.7
    assert fit.log_likelihood == pytest.approx(
        np.log(density).sum() - math.log(2), abs=0.02
    )


@pytest.mark.compiled
def test_fits_past_outliers_miss_by_their_errors():
    pulls = []
    for seed in range(20):
        measured = measured_with(TRUE, seed, outliers=0.02)
        start = TRUE._replace(
            depth=12, epoch=50.32, frequency=0.4001, width=0.08, phase=0.42
        )
        fit = measured.fit(start.scaled(1 / measured.unit), ECCENTRIC)
        found, errors = (
            one.scaled(measured.unit) for one in (fit.shape, measured.errors_of(fit))
        )
        pulls.append(np.subtract(found, TRUE)[1:] / errors[1:])
    spread = np.sqrt(np.mean(np.square(pulls), axis=0))
    assert np.all((spread > 0.5) & (spread < 1.8))


def test_a_fit_keeps_to_the_periods_and_durations_allowed():
    shape = Shape(0, 20, 50.3, 0.4, 0.06, 0.3)
    limits = Limits((2.501, 3), (0.1, 0.12))
    start = shape._replace(frequency=1 / 2.502, width=0.045)
    found = measured_with(shape).fit(start, PLAIN, limits).shape
    assert (found.period, found.duration) == pytest.approx((2.501, 0.12), rel=1e-3)


def test_swapping_the_eclipses_keeps_the_curve():
    t, shape = np.linspace(0, 5, 500), TRUE._replace(phase=0.5)
    assert shape.swapped().dimming(t) == pytest.approx(shape.dimming(t))
