import numpy as np
import pytest

import sbls
from sbls._models.transit import hidden_light

pytestmark = pytest.mark.compiled
CADENCE = 29.4 / 1440


def by_pixels(ratio, distance, first=0.4, second=0.26):
    """Return the light that a disc hides, summed over a spiral of points on it."""
    number = np.arange(4000) + 0.5
    points = ratio * np.sqrt(number / 4000) * np.exp(2.39996j * number)
    squares = abs(distance[..., None] + points) ** 2
    limb = 1 - np.sqrt(np.maximum(1 - squares, 0))
    light = (squares < 1) * (1 - first * limb - second * limb**2)
    return ratio**2 * light.mean(axis=-1) / (1 - first / 3 - second / 6)


@pytest.mark.parametrize("ratio", [0.02, 0.1, 0.4])
def test_the_hidden_light_is_the_sum_over_the_disc(ratio):
    distance = np.linspace(0, 1 + ratio, 60)[None]
    plain, linear, square = hidden_light(np.array([[ratio]]), distance)
    light = (plain - 0.4 * linear - 0.26 * square) / (1 - 0.4 / 3 - 0.26 / 6)
    assert light == pytest.approx(by_pixels(ratio, distance), abs=3e-3 * ratio**2)


def planet_of(impact, ratio, noise, days, seed, **star):
    """Search a planet of the Sun at 9.3 d in Kepler's long cadence."""
    t, speed = np.arange(0, days, CADENCE), 2 * np.pi * 4.21 * 9.3 ** (-1 / 3)
    along = np.linspace(0, 1.2, 600)
    profile = by_pixels(ratio, np.hypot(impact, along))
    since = (t[:, None] + CADENCE * np.linspace(-0.47, 0.47, 15)) % 9.3 - 4
    dimming = np.interp(abs(since) * speed, along, profile).mean(axis=1)
    flux = np.random.default_rng(seed).normal(1 - dimming, noise)
    near = {"minimum_period": 9.2, "maximum_period": 9.4, "max_signals": 1}
    return sbls.search(t, flux, noise, **near, **star).signals[0]


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("ratio", [0.023, 0.1])
@pytest.mark.parametrize("impact", [0.05, 0.5, 0.85])
def test_sizes_are_within_their_errors_at_a_high_snr(impact, ratio, seed):
    found = planet_of(impact, ratio, 6e-5, 1400, seed)
    true = {"impact": impact, "radius_ratio": ratio, "stellar_density": 1.41}
    for name, value in true.items():
        assert abs(getattr(found, name) - value) < 3 * getattr(found, f"{name}_err")
    assert found.radius_ratio_err < 0.1 * ratio


def test_a_large_companion_has_its_size_too():
    found = planet_of(0.3, 0.35, 2e-3, 90, 0, radius=0.4)
    assert abs(found.radius_ratio - 0.35) < 3 * found.radius_ratio_err < 0.03


def test_a_given_star_informs_the_fit():
    alone = planet_of(0.8, 0.025, 2e-4, 90, 0)
    given = planet_of(0.8, 0.025, 2e-4, 90, 0, radius=(1, 0.02), mass=(1, 0.03))
    assert abs(given.impact - 0.8) < 0.08 < abs(alone.impact - 0.8)
    assert abs(given.planet_radius - 2.73) < 2.5 * given.planet_radius_err < 0.5
