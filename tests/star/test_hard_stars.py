"""Planets under noise that defeats a filter. Right means that planet, and nothing else."""

import numpy as np
import pytest

import sbls

from ..noise.stars import red_noise
from .test_kinds import eclipses

pytestmark = pytest.mark.compiled

SECTOR = np.arange(0, 27, 1 / 48)
SECTOR = SECTOR[abs(SECTOR - 13.5) > 0.6]


def planet(t, period, depth, duration):
    return eclipses(t, period, depth, duration, 0.37 * period, roundness=0.5)


def young_star(rng):
    t = SECTOR
    angle = 2 * np.pi * t / 0.83 + 0.3 * red_noise(rng, t, 4)
    spots = (
        0.01
        * (1 + 0.2 * red_noise(rng, t, 3))
        * (np.sin(angle) + 0.4 * np.sin(2 * angle + 1))
    )
    return t, spots + planet(t, 4.37, 2.5e-3, 0.12) + rng.normal(0, 6e-4, len(t)), 4.37


def red_giant(rng):
    t = np.arange(0, 90, 1 / 48)
    granulation = 3e-4 * (red_noise(rng, t, 0.04) + red_noise(rng, t, 0.4))
    return (
        t,
        granulation + planet(t, 9.3, 1.2e-3, 0.5) + rng.normal(0, 1e-4, len(t)),
        9.3,
    )


def ramps_at_gaps(rng):
    t = np.arange(0, 54, 1 / 48)
    t = t[t % 6.75 < 6]
    run, since = (t // 6.75).astype(int), t % 6.75
    after, before = rng.normal(0, 5e-3, (2, 8))[:, run]
    ramps = after * np.exp(-since / 0.2) + before * np.exp((since - 6) / 0.1)
    return t, ramps + planet(t, 5.3, 1e-3, 0.13) + rng.normal(0, 5e-4, len(t)), 5.3


def nightly_offsets(rng):
    nights = np.sort(rng.choice(120, 60, replace=False))
    t = np.add.outer(nights, np.arange(0, 0.3, 0.006)).ravel()
    levels = rng.normal(0, 0.01, 60).repeat(50)
    return t, levels + planet(t, 2.87, 8e-3, 0.1) + rng.normal(0, 3e-3, len(t)), 2.87


def one_quiet_sector(rng):
    t = np.concatenate([SECTOR + 28 * k for k in range(3)])
    sigma = np.where(t // 28 == 1, 2e-4, 2e-3)
    return t, planet(t, 4.37, 6e-4, 0.12) + rng.normal(0, sigma), 4.37


def long_transits(rng):
    t = np.arange(0, 280, 1 / 48)
    t = t[t % 31 < 30.4]
    steps = rng.normal(0, 1e-3, 10)[(t // 31).astype(int)]
    return t, steps + planet(t, 57.1, 5e-4, 0.65) + rng.normal(0, 3e-4, len(t)), 57.1


def brief_orbit_of_an_active_star(rng):
    t = np.arange(0, 27, 1 / 240)
    spots = 3e-3 * red_noise(rng, t, 1.2)
    return t, spots + planet(t, 0.31, 5e-4, 0.04) + rng.normal(0, 7e-4, len(t)), 0.31


STARS = [
    young_star,
    red_giant,
    ramps_at_gaps,
    nightly_offsets,
    one_quiet_sector,
    long_transits,
    brief_orbit_of_an_active_star,
]


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("star", STARS)
def test_the_planet_is_found_and_nothing_else(star, seed):
    t, dimming, period = star(np.random.default_rng(seed))
    table = sbls.search(t, 1 - dimming).candidates
    assert (table["kind"][0], table["signal"].max()) == ("transit", 1)
    assert table["period"][0] == pytest.approx(period, rel=2e-3)


def test_a_deep_binary_is_not_taken_for_noise():
    rng, t = np.random.default_rng(0), SECTOR
    light = {"slope": 0.9, "secondary": 0.2, "ellipsoidal": 0.01}
    dimming = eclipses(t, 2.3, 0.4, 0.15, roundness=0.6, **light)
    flux = (1 - dimming) * (1 + 0.02 * red_noise(rng, t, 0.5))
    found = sbls.search(t, rng.normal(flux, 1e-4), 1e-4)
    assert (found.kind, found.candidates["signal"].max()) == ("binary", 1)
    assert found.candidates["period"][0] == pytest.approx(2.3, rel=1e-3)


@pytest.mark.parametrize("star", [young_star, nightly_offsets])
def test_the_answer_keeps_under_any_unit_origin_and_workers(star):
    t, dimming, _ = star(np.random.default_rng(0))
    first = sbls.search(t, 1 - dimming, workers=1).candidates
    assert np.array_equal(
        sbls.search(t, 1 - dimming, workers=2).candidates["log_odds"], first["log_odds"]
    )
    moved = sbls.search(t + 2459000, 3e-14 * (1 - dimming)).candidates
    assert moved["period"][0] == pytest.approx(first["period"][0], rel=1e-5)
    assert moved["depth"][0] == pytest.approx(
        3e-14 * first["depth"][0], rel=1e-2, abs=0
    )
    assert moved["log_odds"][0] == pytest.approx(first["log_odds"][0], abs=0.5)


def with_a_spot_that_sets(seed):
    t = np.arange(0, 27, 1 / 48)
    facing = np.maximum(np.cos(2 * np.pi * t / 1.3) + 0.8, 0)
    dimming = 0.01 * facing * (1 + 0.3 * np.sin(t / 5 + seed))
    return t, np.random.default_rng(seed).normal(1 - dimming, 7e-4)


@pytest.mark.parametrize("seed", range(6))
def test_the_harmonics_of_a_spot_are_no_planet(seed):
    assert not sbls.search(*with_a_spot_that_sets(seed)).signals


@pytest.mark.parametrize("seed", [2, 3, 4])
def test_a_spot_does_not_hide_a_weaker_planet(seed):
    t, flux = with_a_spot_that_sets(seed)
    (signal,) = sbls.search(t, flux - 1e-3 * ((t - seed) % 3.17 < 0.11)).signals
    assert signal.period == pytest.approx(3.17, abs=0.01)


def test_a_planet_in_step_with_a_spot_is_found():
    rng, t = np.random.default_rng(0), np.arange(0, 27, 1 / 48)
    spot = 0.01 * np.cos(2 * np.pi * t / 3.3) * (1 + 0.3 * np.sin(t / 5))
    transits = 0.004 * (abs((t + 0.5) % 3.3 - 1.65) < 0.055)
    (signal,) = sbls.search(t, rng.normal(1 - spot - transits, 7e-4)).signals
    assert signal.kind == "transit"
    assert signal.period == pytest.approx(3.3, abs=0.01)


@pytest.mark.parametrize(
    ("seed", "days", "minutes", "has_spots"),
    [
        (34, 33, 30, True),  # The noise learns the transits as four harmonics.
        (53, 27, 10, True),
        (329, 27, 10, True),  # Those harmonics lack the first.
        (371, 27, 10, True),  # The spots are fitted as a binary.
        (101, 27, 10, True),  # A spot's trough is taken for a deep dip.
        (3, 75, 30, False),
    ],
)
def test_strong_brief_transits_get_their_own_period(seed, days, minutes, has_spots):
    rng, cadence, noise = np.random.default_rng(seed), minutes / 1440, 5e-5
    period = np.exp(rng.uniform(*np.log([0.2, 1.5])))
    depth, turn = noise * np.exp(rng.uniform(*np.log([0.7, 25]))), rng.uniform(3, 15)
    t, duration = (
        np.arange(0, days, cadence),
        0.045 * np.cbrt(period) * rng.uniform(0.7, 1.5),
    )
    fine = t[:, None] + cadence * np.linspace(-0.45, 0.45, 9)
    x = ((fine - 0.1 + period / 2) % period - period / 2) / (duration / 2)
    dimming = depth * (abs(x) < 1) * (0.6 + 0.4 * np.sqrt(np.clip(1 - x * x, 0, 1)))
    angle = 2 * np.pi * t / turn
    spots = (
        0.004
        * (1 + 0.3 * np.sin(t / 9))
        * (np.sin(angle) + 0.4 * np.sin(2 * angle + 1))
    )
    flux = 1 - dimming.mean(axis=1) + has_spots * spots + rng.normal(0, noise, len(t))
    (signal,) = sbls.search(t, flux).signals
    assert signal.kind == "transit"
    assert signal.period == pytest.approx(period, rel=0.002)
