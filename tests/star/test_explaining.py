"""Stars that are less simple than one planet. Right means these signals, and no others."""

import numpy as np
import pytest

import sbls

from .test_kinds import eclipses

pytestmark = pytest.mark.compiled

SECTORS = np.arange(0, 54, 1 / 48)
SECTORS = SECTORS[SECTORS % 13.5 < 12.6]


def nights(rng, n):
    return np.sort(rng.integers(0, 700, n) + rng.uniform(0, 0.25, n))


def resonant_pair(rng):
    t, inner = SECTORS, rng.uniform(3, 5)
    outer, epoch = inner * rng.uniform(2.002, 2.004), rng.uniform(0, 3)
    dimming = eclipses(t, inner, 2e-3, 0.1, epoch)
    dimming += eclipses(t, outer, 3e-3, 0.125, epoch + inner / 2)
    return (
        t,
        dimming + rng.normal(0, 5e-4, len(t)),
        [("transit", inner), ("transit", outer)],
    )


def wandering_times(rng):
    t, period = np.arange(0, 200, 1 / 48), rng.uniform(6, 9)
    late = 0.12 * np.sin(np.rint((t - 1.2) / period) * period / 17 + rng.uniform(0, 6))
    dimming = eclipses(t - late, period, 2e-3, 0.13)
    return t, dimming + rng.normal(0, 3e-4, len(t)), [("transit", period)]


def diluted_sector(rng):
    t, period = SECTORS, rng.uniform(9.5, 11)
    dimming = eclipses(t, period, 6e-3, 0.15, 8.5) * np.where(t < 27, 1, 0.5)
    return t, dimming + rng.normal(0, 4e-4, len(t)), [("transit", period)]


def white_dwarfs(rng):
    t, period = nights(rng, 500), rng.uniform(0.04, 0.09)
    dimming = eclipses(t, period, 0.7, 0.05 * period, slope=0.2)
    return t, dimming + rng.normal(0, 0.04, len(t)), [("binary", period)]


def reflection(rng):
    t, period = nights(rng, 400), rng.uniform(0.105, 0.2)
    dimming = eclipses(t, period, 0.4, 0.06 * period, slope=0.6, reflection=0.12)
    return t, dimming + rng.normal(0, 0.015, len(t)), [("binary", period)]


def deep_eclipses_on_strong_tides(rng):
    t, period = np.arange(0, 33, 1 / 49), rng.uniform(2, 4)
    light = {"secondary": 0.07, "ellipsoidal": 0.02, "roundness": 0.7}
    dimming = eclipses(t, period, 0.55, 0.09 * period, slope=0.7, **light)
    return t, dimming + rng.normal(0, 5e-5, len(t)), [("binary", period)]


def many_modes(rng):
    t = SECTORS
    modes = rng.uniform(1, 20, 14)[:, None] * 2 * np.pi * t + rng.uniform(0, 7, (14, 1))
    return (
        t,
        rng.exponential(1e-3, 14) @ np.sin(modes) + rng.normal(0, 1e-4, len(t)),
        [],
    )


def dips_at_random_times(rng):
    t = nights(rng, 350)
    dips = rng.uniform(0.2, 0.7, len(t)) * (rng.random(len(t)) < 0.07)
    return t, dips + rng.normal(0, 0.04, len(t)), []


STARS = [
    resonant_pair,
    wandering_times,
    diluted_sector,
    white_dwarfs,
    reflection,
    deep_eclipses_on_strong_tides,
    many_modes,
    dips_at_random_times,
]


def is_right(star, seed):
    t, dimming, expected = star(np.random.default_rng(seed))
    found = sbls.search(t, 1 - dimming, workers=1)
    signals = sorted((one.period, one.kind) for one in found.signals)
    wanted = [(pytest.approx(period, rel=3e-3), kind) for kind, period in expected]
    return signals == wanted and ("times vary" in str(found)) == (
        star is wandering_times
    )


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("star", STARS)
def test_a_star_gets_its_own_signals(star, seed):
    assert is_right(star, seed)


def test_a_deep_transit_of_a_small_star_is_a_planets():
    t = SECTORS[:600]
    flux = np.random.default_rng(0).normal(
        1 - eclipses(t, 2.1, 0.2, 0.06, slope=0.3), 2e-3
    )
    small = sbls.search(t, flux, duration=sbls.KeplerianDuration(0.25, 0.25, margin=3))
    assert (sbls.search(t, flux).kind, small.kind) == ("binary", "transit")
    assert small.signals[0].planet_radius == pytest.approx(12.3, abs=1)
