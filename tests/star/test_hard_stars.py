"""Stars that defeat a search. Right means their own signals, and nothing else."""

import numpy as np
import pytest

import sbls

from ..noise.stars import red_noise
from . import hard
from .hard import SECTOR, eclipses

pytestmark = pytest.mark.compiled


def is_right(star, seed):
    given, wanted = star(np.random.default_rng(seed))
    found = sbls.search(**given)
    signals = sorted((one.period, one.kind) for one in found.signals)
    return len(signals) == len(wanted) and all(
        kind in (own, None)
        and (period is None or abs(measured / period - 1) < hard.TOLERANCE)
        for (measured, own), (kind, period) in zip(signals, wanted, strict=True)
    )


@pytest.mark.filterwarnings("ignore:Left out")
@pytest.mark.parametrize("star", hard.STARS)
def test_a_star_gets_its_own_signals_on_two_of_the_first_three_draws(star):
    """The scoreboard counts more draws: no kind of star is right on all of them."""
    first, second = is_right(star, 0), is_right(star, 1)
    assert (first and second) or (first != second and is_right(star, 2))


def test_a_deep_binary_is_not_taken_for_noise():
    rng, t = np.random.default_rng(0), SECTOR
    light = {"slope": 0.9, "secondary": 0.2, "ellipsoidal": 0.01}
    dimming = eclipses(t, 2.3, 0.4, 0.15, roundness=0.6, **light)
    flux = (1 - dimming) * (1 + 0.02 * red_noise(rng, t, 0.5))
    found = sbls.search(t, rng.normal(flux, 1e-4), 1e-4)
    assert (found.kind, found.candidates["signal"].max()) == ("binary", 1)
    assert found.candidates["period"][0] == pytest.approx(2.3, rel=1e-3)


@pytest.mark.parametrize("star", [hard.young_star, hard.nightly_offsets])
def test_the_answer_keeps_under_any_unit_origin_and_workers(star):
    given, _ = star(np.random.default_rng(0))
    t, dimming = given["t"], 1 - given["y"]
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


@pytest.mark.parametrize("seed", [1, 2])
def test_a_long_transit_in_red_noise_does_not_lose_to_a_brief_fluke(seed):
    assert is_right(hard.red_giant, seed)
