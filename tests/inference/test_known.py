"""A known ephemeris is a hint, and the data decide."""

import numpy as np
import pytest

import sbls

from ..star.hard import SECTORS, eclipses, nights

pytestmark = pytest.mark.compiled


def search(dimming, t=SECTORS, noise=5e-4, **options):
    flux = np.random.default_rng(0).normal(1 - dimming, noise)
    return sbls.search(t, flux, noise, **options)


@pytest.mark.parametrize("max_signals", [None, 1])
@pytest.mark.parametrize("factor", [1 / 3, 1 / 2, 2, 3])
def test_a_harmonic_gives_the_true_period_and_a_word(factor, max_signals):
    known = [(4.3 * factor, 1.2)]
    found = search(
        eclipses(SECTORS, 4.3, 2e-3, 0.12), known=known, max_signals=max_signals
    )
    (signal,) = found.signals
    assert (signal.kind, signal.known) == ("transit", True)
    assert signal.period == pytest.approx(4.3, rel=1e-3)
    assert f"where {4.3 * factor:.7g} d was given" in found.warnings[0] in str(found)


def test_a_brief_deep_transit_is_confirmed():
    t = nights(np.random.default_rng(1), 1800)
    dimming = eclipses(t, 1.4079, 0.55, 8 / 1440, slope=0.5)
    (signal,) = search(dimming, t, 0.03, known=[(1.4079, 1.2)], max_signals=1).signals
    assert signal.kind != "none"
    assert signal.depth == pytest.approx(0.55, abs=0.15)


def test_a_planet_that_is_not_there_takes_nothing_from_its_neighbour():
    dimming = eclipses(SECTORS, 4.3, 5e-4, 0.12)
    (alone,) = search(dimming).signals
    absent, beside = search(dimming, known=[(4.5, 3.0)]).signals
    assert (absent.kind, beside.known) == ("none", False)
    assert beside.log_odds == pytest.approx(alone.log_odds, abs=0.5)


def test_a_weak_planet_is_confirmed_beside_strong_ones_in_any_order():
    planets = {11.7: (6e-4, 5.0), 3.1: (4e-3, 1.0), 7.3: (6e-3, 2.0)}
    dimming = sum(
        eclipses(SECTORS, x, depth, 0.15, t) for x, (depth, t) in planets.items()
    )
    found = search(
        dimming, known=[(x, t) for x, (_, t) in planets.items()], max_signals=3
    )
    assert [one.kind for one in found.signals] == ["transit"] * 3
    assert [one.period for one in found.signals] == pytest.approx(
        list(planets), rel=3e-3
    )
