import numpy as np
import pytest

import sbls

from ..curves import hard_curve
from .test_kinds import DENSE, SPARSE, eclipses, search

pytestmark = pytest.mark.compiled

ABOUT = {"minimum_period": 3.91, "maximum_period": 3.93}
TRENDS = {
    "spots": (
        DENSE[::3],
        0.01 * np.sin(DENSE[::3] * 1.2),
        "rotation or pulsation at 5.2",
    ),
    "step": (DENSE[::3], 0.02 * (DENSE[::3] > 13.5), "a level for each night or run"),
    "seasons": (
        SPARSE / 3 + 200 * (SPARSE > 150),
        0.02 * (SPARSE > 150),
        "a level for each season",
    ),
    "pulsation": (SPARSE, 0.03 * np.sin(SPARSE * 11), "a wave of 0.571"),
    "nothing": (DENSE[::3], 0 * DENSE[::3], "white noise."),
}


@pytest.mark.parametrize("name", TRENDS)
def test_what_the_star_needs_is_modelled_and_the_depth_is_kept(name):
    t, trend, words = TRENDS[name]
    dimming = 1 - (1 - trend) * (1 - eclipses(t, 3.92, 0.01, 0.15))
    found = search(t, dimming, 5e-4, **ABOUT)
    assert found.kind == "transit"
    assert found.candidates["depth"][0] == pytest.approx(
        0.01 * np.median(1 - trend), rel=0.05
    )
    assert words in str(found)


@pytest.mark.parametrize(
    ("detrend", "words"),
    [(False, []), (0.7, ["a trend, with a window of 0.7 d"])],
)
def test_the_trend_can_be_overruled(detrend, words):
    t, trend, _ = TRENDS["step"]
    model = str(search(t, trend, detrend=detrend, **ABOUT)).split("Noise model")[1]
    assert model.split(" Searched")[0].rstrip(".").split("; ")[1:2] == words


def test_every_planet_is_listed_before_the_alternatives():
    planets = {3.1: 0.004, 7.7: 0.003, 1.3: 0.001}
    dimming = sum(
        eclipses(DENSE, p, depth, 0.075 * p ** (1 / 3), p / 3)
        for p, depth in planets.items()
    )
    found = search(DENSE, dimming + 0.005 * np.sin(DENSE))
    table = found.candidates
    assert list(table["period"][:3]) == pytest.approx(list(planets), rel=2e-3)
    assert (list(table["signal"][:3]), list(table["rank"])) == (
        [1, 2, 3],
        [1, 2, 3, 4, 5],
    )
    assert table["signal"].max() == 3
    assert str(found).count("Also found a transit") == 2
    assert search(DENSE, dimming, max_signals=2).candidates["signal"].max() == 2
    assert len(search(DENSE, dimming, n_candidates=2).candidates) == 3


def test_the_first_pass_and_the_workers_do_not_change_the_answer():
    dimming = eclipses(SPARSE, 2.7, 0.003, 0.1)
    default, exhaustive, single = (
        search(SPARSE, dimming, **options).candidates
        for options in ({"workers": 2}, {"exhaustive": True}, {"workers": 1})
    )
    assert default["period"][0] == pytest.approx(exhaustive["period"][0], rel=1e-5)
    assert list(default["probability"]) == list(single["probability"])


def test_a_transit_briefer_than_a_cell_of_the_first_pass_is_found_beside_its_peak():
    rng = np.random.default_rng([11, 191])
    t = np.sort(rng.uniform(0, 300, 300))
    period = np.exp(rng.uniform(np.log(0.6), np.log(8)))
    inside = (t - rng.uniform(0, period)) % period < 0.025 * np.cbrt(period)
    z = rng.normal(0, 1, 300) + inside * rng.uniform(5.5, 8) / inside.sum() ** 0.5
    found = sbls.search(t, 1 - 1e-3 * z, 1e-3, minimum_period=0.5, detrend=False)
    assert found.candidates["period"][0] == pytest.approx(period, rel=1e-3)


def test_an_objective_keeps_its_own_order():
    dimming = eclipses(SPARSE, 1.7321, 0.4, 0.1, slope=0.9, secondary=0.3)
    by_snr = search(SPARSE, dimming, 0.01, objective="snr", max_signals=1).candidates
    assert by_snr["period"][0] == pytest.approx(1.7321 / 2, rel=1e-4)


def test_a_stray_time_is_named_and_mixed_origins_are_refused():
    t = SPARSE / 5 + 58000
    flux = 1 - eclipses(t, 3.92, 0.01, 0.15)
    with pytest.warns(UserWarning, match=r"far from the rest \(row 7, from 0\)"):
        found = sbls.search(np.where(np.arange(len(t)) == 7, 0, t), flux, **ABOUT)
    assert found.candidates["transit_time"][0] > 58000
    with pytest.raises(ValueError, match="as if some were Julian dates"):
        sbls.search(t + 2400000.5 * (t > 58030), flux)


@pytest.mark.parametrize("n", [4, 6, 12, 40])
@pytest.mark.parametrize("robust", [True, False])
def test_tiny_flat_and_noiseless_curves_get_an_answer(n, robust):
    t = SPARSE[:n]
    for y in (
        np.ones(n),
        np.cos(t),
        1e-18 * (1 - 0.1 * (t % 3 < 0.4)),
        1e20 * (2 + t % 1),
    ):
        found = sbls.search(t, y, robust=robust)
        assert np.all(found.candidates["probability"] <= 1)
        assert str(found).startswith("Found")


def test_a_flat_top_with_a_gap_in_its_middle_still_has_a_box():
    t, y, dy, _ = hard_curve(771289850, 8, "campaigns", "integers", "one dominant")
    dwarf = sbls.KeplerianDuration(0.2, 0.2, margin=0.5)
    for errors in dy, None:
        found = sbls.search(t, y + 5, errors, duration=dwarf, minimum_n_points=2)
        assert np.all(found.candidates["duration"] > 0)
