"""The search of a whole star."""

import numpy as np
import pytest
from astropy import units as u

import sbls

from ..star import hard
from ..star.hard import SECTOR, SECTORS, eclipses

pytestmark = pytest.mark.compiled


def search(t, dimming, noise=5e-4, seed=0, **options):
    flux = np.random.default_rng(seed).normal(1 - dimming, noise)
    return sbls.search(t, flux, noise, **options)


def test_the_length_and_order_of_the_table_change_nothing_else():
    t = hard.nights(np.random.default_rng(0), 120)
    dimming = eclipses(t, 3.3, 3e-3, 0.1)
    short, long, by_power = (
        search(t, dimming, **options)
        for options in ({"n_candidates": 1}, {"n_candidates": 12}, {"objective": "sr"})
    )
    assert short.candidates["probability"][0] == long.candidates["probability"][0]
    assert len(long.candidates) > 5
    assert sorted(by_power.candidates["probability"]) == sorted(
        long.candidates["probability"][:5]
    )
    assert list(by_power.candidates["rank"]) == [1, 2, 3, 4, 5]
    assert [x.period for x in by_power.signals] == [x.period for x in long.signals]


def test_a_search_that_is_cut_short_says_so():
    given, _ = hard.seven_planets(np.random.default_rng(0))
    whole, short = (
        sbls.search(**given, n_candidates=1),
        sbls.search(**given, max_signals=2),
    )
    assert (len(whole.signals), whole.warnings) == (7, [])
    assert len(short.signals) == 2
    assert "stopped at max_signals=2" in short.warnings[0] in str(short)


def test_transits_that_overlap_keep_their_depths():
    both = eclipses(SECTORS, 3.0, 3e-3, 0.12, 1.2) + eclipses(
        SECTORS, 7.51, 4e-3, 0.16, 1.2
    )
    signals = sorted(search(SECTORS, both, 2e-4).signals, key=lambda one: one.period)
    for signal, depth in zip(signals, (3e-3, 4e-3), strict=True):
        assert np.asarray(signal.events["depth"]) == pytest.approx(depth, rel=0.15)
        assert all(signal.checks["passed"])


def test_a_large_glitch_hides_no_planet():
    glitch = 0.02 * np.exp(-abs(SECTORS - 20) / 0.3) * (SECTORS > 20)
    dimming = glitch + eclipses(SECTORS, 5.3, 6e-4, 0.13)
    planets = [
        [
            x.period
            for x in search(SECTORS, dimming, seed=k).signals
            if x.kind == "transit"
        ]
        for k in range(10)
    ]
    assert planets.count([pytest.approx(5.3, rel=2e-3)]) >= 9


def test_every_alias_of_two_events_years_apart_has_its_share():
    t, gap = np.append(SECTOR, SECTOR + 730), 735.0
    found = search(t, eclipses(t, gap / 25, 4e-3, 0.2, 10.0), n_candidates=60)
    counts = gap / found.candidates["period"][found.candidates["probability"] > 1e-3]
    assert counts == pytest.approx(counts.round(), abs=0.01)
    assert set(counts.round()) >= set(range(15, 43))
    assert found.candidates["probability"][0] < 0.15
    (signal,) = found.signals
    assert abs(signal.predict(760, 790)["time"] - 10 - gap * 26 / 25).min() < 0.02


@pytest.mark.parametrize("seed", range(4))
def test_the_cycles_between_a_sector_and_a_sparse_survey_are_weighed(seed):
    rng = np.random.default_rng(seed)
    t, period = np.append(hard.nights(rng, 60), SECTOR + 2500), rng.uniform(2, 5)
    errors = np.where(t < 2000, 3e-3, 2e-3)
    table = search(
        t, eclipses(t, period, 0.01, 0.1), errors, seed, n_candidates=30
    ).candidates
    is_true = abs(table["period"] - period) < 4 * table["period_err"]
    assert table["probability"][is_true].sum() > 0.02


@pytest.mark.parametrize("seed", range(3))
def test_plain_rotation_is_variable(seed):
    angle = 2 * np.pi * SECTOR / (2.3 + seed)
    found = search(
        SECTOR, 0.01 * np.sin(angle) + 0.008 * np.sin(2 * angle + seed), seed=seed
    )
    assert found.kind == "variable"


def test_wandering_times_are_said_to_vary():
    given, _ = hard.wandering_times(np.random.default_rng(0))
    assert "times vary" in str(sbls.search(**given))


def test_a_few_percent_between_quarters_is_no_change_of_depth():
    t = np.arange(0, 720, 1 / 48)
    t = t[t % 90 < 88]
    dilution = np.random.default_rng(0).normal(1, 0.025, 8)[(t // 90).astype(int)]
    near = {"minimum_period": 3.4, "maximum_period": 3.6, "max_signals": 1}
    (signal,) = search(
        t, dilution * eclipses(t, 3.52, 9e-3, 0.13), 2e-4, **near
    ).signals
    assert all(signal.checks["passed"])


def test_a_deep_transit_of_a_small_star_is_a_planets():
    t = SECTORS[:600]
    flux = np.random.default_rng(0).normal(
        1 - eclipses(t, 2.1, 0.2, 0.06, slope=0.3), 2e-3
    )
    small = sbls.search(t, flux, radius=0.25, mass=0.25)
    assert (sbls.search(t, flux).kind, small.kind) == ("binary", "transit")


def test_a_star_is_known_by_being_given_and_its_size_by_its_error():
    t = SECTOR
    dimming = eclipses(t, 2.1, 0.06, 0.1)
    radii = None, np.nan, 1, 1.001, (1, 0.1), 1 * u.R_sun
    kinds = [search(t, dimming, radius=radius).kind for radius in radii]
    assert kinds == ["transit", "transit", "binary", "binary", "transit", "binary"]


@pytest.mark.parametrize("radius", [0, -1, (1, -0.1), (1, 2, 3), 1 * u.kg, "large"])
def test_a_bad_radius_is_named(radius):
    with pytest.raises((ValueError, TypeError), match="radius"):
        search(SECTOR, 0 * SECTOR, radius=radius)
