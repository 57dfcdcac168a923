"""Each kind of star gets its answer."""

import numpy as np
import pytest

import sbls

from .hard import eclipses

pytestmark = pytest.mark.compiled

DENSE = np.arange(0, 27, 10 / 1440)
DENSE = DENSE[abs(DENSE - 13.5) > 0.6]
SPARSE = np.sort(np.random.default_rng(1).uniform(0, 300, 350))


def search(t, dimming, noise=1e-3, seed=0, **options):
    flux = np.random.default_rng(seed).normal(1 - dimming, noise)
    return sbls.search(t, flux, noise, **options)


def test_unequal_eclipses_give_the_orbit_and_the_deeper_one():
    t = SPARSE[SPARSE < 120] / 6
    dimming = eclipses(t, 1.7321, 0.4, 0.1, slope=0.9, secondary=0.25, ellipsoidal=0.01)
    found = search(t, dimming, 0.01)
    best = found.candidates[0]
    assert (found.kind, best["secondary"]) == ("binary", True)
    expected = {
        "period": 1.7321,
        "transit_time": 1.2,
        "depth": 0.4,
        "secondary_depth": 0.25,
    }
    for name, value in expected.items():
        assert abs(best[name] - value) < 4 * best[f"{name}_err"] < 0.2 * value
    assert str(found).startswith("Found an eclipsing binary")


def test_an_eccentric_binary_is_timed_by_its_short_deep_eclipse():
    dimming = eclipses(
        DENSE, 4.1, 0.3, 0.06, secondary=0.1, phase=0.36, width_ratio=1.7
    )
    table = search(DENSE, dimming).candidates
    best = table[
        "period", "transit_time", "depth", "secondary_depth", "secondary_phase"
    ][0]
    assert tuple(best) == pytest.approx((4.1, 1.2, 0.3, 0.1, 0.36), rel=0.01)
    assert set(table["signal"]) == {1}


def test_shape_sets_the_odds_between_one_eclipse_and_twins():
    odds = []
    for slope in 0.03, 1.0:
        dimming = eclipses(SPARSE, 0.2803, 0.3, 0.03, slope=slope)
        table = search(SPARSE, dimming, 0.01).candidates[:2]
        table.sort("period")
        assert list(table["period"]) == pytest.approx([0.2803, 0.5606], rel=1e-4)
        assert 0.99 < table["probability"].sum() <= 1
        odds.append(table["probability"][1] / table["probability"][0])
    assert odds[0] < 0.2
    assert odds[1] > 3 * odds[0]


def test_a_lone_event_gets_the_shortest_period_that_the_data_allow():
    t = DENSE[::6]
    found = search(
        t,
        eclipses(t, 99, 0.02, 0.25, epoch=6.2),
        minimum_period=10.5,
        maximum_period=10.9,
    )
    best = found.candidates[0]
    assert (found.kind, best["period_err"]) == ("single event", np.inf)
    assert best["transit_time"] == pytest.approx(6.2, abs=0.02)
    assert best["period"] == pytest.approx(t[-1] - 6.2, abs=0.2)
    assert "is at least 2" in str(found)


def test_flat_data_count_against_half_the_period():
    table = search(DENSE, eclipses(DENSE, 16.3, 0.004, 0.16, epoch=4)).candidates
    assert (table["period"][0], table["kind"][0]) == (
        pytest.approx(16.3, abs=0.02),
        "transit",
    )


@pytest.mark.parametrize("period", [0.567, 0.07, 41.0])
def test_a_pulsator_is_variable_and_keeps_its_rows(period):
    t = SPARSE[::3]
    angle = 2 * np.pi * t / period
    dimming = 0.2 * np.sin(angle) + 0.08 * np.sin(2 * angle) + 0.04 * np.sin(3 * angle)
    found = search(t, dimming, 0.01, minimum_period=5, maximum_period=5.02)
    assert found.kind == "variable"
    assert set(found.candidates["kind"]) == {"variable"}
    assert found.candidates["wave_period"][0] == pytest.approx(period, rel=2e-3)
    assert found.candidates["probability"].sum() < 0.05


def test_a_narrow_eclipse_is_found_on_its_own_reflection():
    dimming = eclipses(SPARSE, 0.35, 0.4, 0.015, slope=0.3, reflection=0.1)
    found = search(SPARSE, dimming, 0.01)
    assert found.kind == "binary"
    assert found.candidates["period"][0] == pytest.approx(0.35, 1e-4)


@pytest.mark.parametrize("seed", range(4))
def test_noise_with_outliers_or_red_noise_is_nothing(seed):
    rng = np.random.default_rng(seed)
    outliers = rng.exponential(0.1, len(SPARSE)) * (rng.random(len(SPARSE)) < 0.1)
    found = search(SPARSE, outliers, seed=seed)
    assert found.kind == "none"
    assert str(found).startswith("Found nothing")
    red = np.convolve(rng.normal(0, 3e-4, len(DENSE)), np.ones(12), "same")
    found = search(DENSE, red, seed=seed)
    assert found.kind == "none"
    assert "red noise" in str(found)
    # The highest of this many trials in white noise is about 5 sigma.
    assert max(found.candidates["significance", "depth_snr"][0]) < 6


def test_a_dip_where_dense_data_begin_is_the_instruments():
    ramps = sum(0.004 * np.exp(-abs(DENSE - start) / 0.06) for start in (0, 14.1))
    assert search(DENSE, ramps * (abs(DENSE - 12) > 1)).kind == "none"


def test_each_band_has_its_own_depth():
    t, is_blue = SPARSE / 10, np.arange(len(SPARSE)) % 2 == 0
    dimming = eclipses(t, 2.7, 0.02, 0.15) * np.where(is_blue, 1.5, 0.5)
    bands = np.where(is_blue, "g", "r")
    found = search(t, dimming, bands=bands, minimum_period=2.69, maximum_period=2.71)
    depths = found.signals[0].depths
    assert list(depths["band"]) == ["g", "r"]
    assert np.all(abs(depths["depth"] - [0.03, 0.01]) < 3 * depths["depth_err"] + 5e-4)
    assert (found.kind, "Depth by band: g " in str(found)) == ("binary", True)


def test_a_brightening_that_repeats_is_no_transit():
    t = np.arange(0, 25, 2 / 1440)
    slow = 3e-4 * np.sin(t * 9) * np.sin(t)
    assert search(t, slow - eclipses(t, 3.9, 1e-3, 0.06), 6e-4).kind in (
        "none",
        "variable",
    )


@pytest.mark.parametrize("seed", range(4))
def test_a_binarys_values_at_random_times_are_nothing(seed):
    dimming = eclipses(SPARSE, 1.7321, 0.3, 0.08, slope=0.9, secondary=0.25)
    shuffled = np.random.default_rng(seed).permutation(dimming)
    assert search(SPARSE, shuffled, 0.03, seed).kind == "none"
