import pickle

import numpy as np
import pytest
from astropy import units as u
from astropy.time import Time

import sbls

from ..star.test_kinds import DENSE, SPARSE, eclipses, search

pytestmark = pytest.mark.compiled

TIME = Time(59000 + DENSE, format="mjd", scale="tdb")
TREND = 0.004 * np.sin(DENSE)
DIMMING = eclipses(DENSE, 3.1, 0.004, 0.11) + eclipses(DENSE, 7.7, 0.003, 0.15, 2.5)
FLUX = np.random.default_rng(0).normal(900 * (1 - DIMMING - TREND), 0.45) * u.mJy


@pytest.fixture(scope="module")
def found():
    return pickle.loads(pickle.dumps(sbls.search(TIME, FLUX, 0.45 * u.mJy)))


def test_a_signal_has_the_columns_of_its_best_candidate(found):
    second = pickle.loads(pickle.dumps(found.signals[1]))
    assert [one.kind for one in found.signals] == ["transit", "transit"]
    assert second.period == found.candidates["period"][1]
    assert second.transit_time.mjd == pytest.approx(59002.5, abs=0.01)
    assert "radius_ratio" in dir(second)
    with pytest.raises(AttributeError, match="perod"):
        _ = second.perod


def test_each_signal_has_the_periodogram_that_found_it(found):
    for one in found.signals:
        top = one.periodogram[one.periodogram["snr"].argmax()]
        assert top["period"].value == pytest.approx(one.period.value, rel=3e-3)


def test_the_samples_are_parted_into_trend_signals_and_noise(found):
    table = found.samples
    assert table.colnames == "time value error band trend flat model".split()  # noqa: SIM905
    assert abs(table["time"] - TIME).max() < 1 * u.ms
    assert np.array_equal(table["value"], FLUX)
    assert np.std(table["trend"].value - 900 * (1 - TREND)) < 0.1
    assert np.std(table["flat"] - table["model"]).value == pytest.approx(0.45, rel=0.05)
    model = table["model"] / table["model"].max()
    assert np.std(model - 1 + DIMMING) < 5e-5


def test_the_samples_keep_the_callers_order_and_each_bands_values():
    rng = np.random.default_rng(0)
    t, bands = rng.permutation(SPARSE / 10), rng.choice(["g", "r"], len(SPARSE))
    level = np.where(bands == "g", 50.0, 2000.0)
    flux = level * rng.normal(1 - eclipses(t, 2.7, 0.02, 0.15), 1e-3)
    flux[5] = np.nan
    with pytest.warns(Warning, match="Left out 1"):
        table = sbls.search(t, flux, 1e-3 * level, bands=bands).samples
    for name, given in ("time", t), ("value", flux), ("error", 1e-3 * level):
        assert table[name] == pytest.approx(np.delete(given, 5))
    assert list(table["band"]) == list(np.delete(bands, 5))
    assert table["trend"] == pytest.approx(np.delete(level, 5), rel=1e-3)
    assert np.std(table["flat"] / table["model"]) == pytest.approx(1e-3, rel=0.15)


def test_each_event_is_timed_and_measured(found):
    events = found.signals[0].events
    assert list(events["number"]) == [0, 1, 2, 3, 5, 6, 7, 8]
    late = (events["time"].mjd - 59001.2 - 3.1 * events["number"]) * u.day
    assert np.all(abs(late) < 3.5 * events["time_err"])
    assert np.all(events["time_err"] < 5 * u.min)
    assert np.all(abs(events["depth"] - 3.6 * u.mJy) < 3.5 * events["depth_err"])


def test_the_checks_say_why_a_binary_is_no_planet(found):
    assert found.signals[0].checks["passed"].all()
    binary = search(DENSE, eclipses(DENSE, 2.3, 0.02, 0.1, slope=0.9, secondary=0.008))
    checks = binary.signals[0].checks
    assert set(checks["name"][~checks["passed"]]) == {"secondary", "shape"}
    assert all(meaning.endswith(".") for meaning in checks["meaning"])


def test_transits_are_predicted_with_errors_that_grow(found):
    times = found.signals[0].predict(TIME[0] + 100 * u.day, 59400)
    true = 59001.2 + 3.1 * np.arange(32, 129)
    assert np.all(abs(times["time"].mjd - true) < 3 * times["time_err"].value)
    assert np.all(np.diff(times["time_err"]) > 0)
    assert len(found.signals[0].predict(2459101, 2459102)) == 0
    with pytest.raises(ValueError, match="before stop"):
        found.signals[0].predict(59400, 59300)


def test_every_likely_period_of_few_transits_is_predicted():
    t = np.random.default_rng(4).uniform(0, 1000, 90)
    in_transit = 1.2 + 3.3 * np.array([20, 110, 170, 290]) + [0.03, -0.02, 0.0, -0.04]
    t = np.sort(np.append(t[eclipses(t, 3.3, 1, 0.2) == 0], in_transit))
    signal = search(t, eclipses(t, 3.3, 0.012, 0.12), 1.5e-3).signals[0]
    times = signal.predict(1000, 1030)
    assert len(set(times["period"])) > 1
    own = times[abs(times["period"] - 3.3) < 1e-3]
    assert np.all(abs((own["time"] - 1.2 + 1.65) % 3.3 - 1.65) < 3 * own["time_err"])
    assert len(own) == 9


def test_a_single_event_predicts_nothing_and_noise_has_no_signal():
    lone = search(DENSE, eclipses(DENSE, 99, 0.02, 0.3, epoch=6)).signals[0]
    assert list(lone.events["number"]) == [0]
    with pytest.raises(ValueError, match="no measured period"):
        lone.predict(30, 60)
    assert search(DENSE, 0 * DENSE).signals == []


def test_the_summary_shows_every_signal_and_each_has_a_page(found):
    pyplot = pytest.importorskip("matplotlib.pyplot")
    for figure, count in (found.plot(), 2), (found.signals[1].plot(), 1):
        figure.canvas.draw()
        titles = [ax.get_title() for ax in figure.axes]
        assert titles.count("Odd events") == titles.count("Secondary") == count
        pyplot.close(figure)


def test_negligible_aliases_are_listed_but_not_printed(found):
    assert len(found.candidates) == 5
    assert str(found).splitlines()[4].split()[:2] == ["1", "1"]
    assert found._repr_html_().count("<tr>") == 3


@pytest.mark.parametrize("impact", [0.2, 0.6])
def test_batmans_planet_gets_its_size(impact):
    batman = pytest.importorskip("batman")
    orbit, t = batman.TransitParams(), np.arange(0, 11, 2 / 1440)
    orbit.t0, orbit.per, orbit.rp, orbit.a, orbit.ecc, orbit.w = 1, 3, 0.1, 8.76, 0, 90
    orbit.inc, orbit.u = np.degrees(np.arccos(impact / 8.76)), [0.4, 0.26]
    orbit.limb_dark = "quadratic"
    dimming = 1 - batman.TransitModel(orbit, t).light_curve(orbit)
    planet = search(t, dimming, 3e-4, minimum_period=2, max_signals=1).signals[0]
    assert planet.radius_ratio == pytest.approx(0.1, rel=0.03)
    assert abs(planet.impact - impact) < 2.5 * planet.impact_err
    density = planet.stellar_density - 1.41
    assert abs(density) < 2.5 * planet.stellar_density_err
