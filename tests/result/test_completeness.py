import pickle
import re

import numpy as np
import pytest
from astropy import units as u

import sbls

from ..star.test_kinds import DENSE, eclipses

pytestmark = pytest.mark.compiled

T = DENSE[::4]
FLUX = np.random.default_rng(0).normal(50, 0.05, len(T)) * u.Jy


@pytest.fixture(scope="module")
def quiet():
    return pickle.loads(pickle.dumps(sbls.search(T, FLUX)))


def share_found(period, depth, flux=FLUX):
    found = 0
    for epoch in np.linspace(0, period, 12, endpoint=False):
        dimming = eclipses(T, period, depth, 0.063 * period ** (1 / 3), epoch)
        signals = sbls.search(T, flux * (1 - dimming), max_signals=1).signals
        found += any(abs(one.period / period - 1) < 0.01 for one in signals)
    return found / 12


def test_the_usual_grid_runs_from_none_found_to_all(quiet):
    table = quiet.completeness()
    shares = np.reshape(table["fraction"], (8, -1))
    assert np.all(np.diff(shares) >= 0)
    assert shares[:, 0].max() < 0.2
    assert shares[:4, -1].min() > 0.95
    plot = pytest.importorskip("sbls.plot")
    assert plot.completeness(table).collections[0].get_array().shape == shares.T.shape


def test_it_agrees_with_whole_searches(quiet):
    table = quiet.completeness([2.3], [6e-4, 1.2e-3, 2e-3])
    for row in table:
        assert row["fraction"] == pytest.approx(
            share_found(2.3, row["depth"]), abs=0.25
        )


@pytest.mark.parametrize("turn", [0.7, 1.3])
def test_it_agrees_on_a_star_with_uneven_spots(turn):
    angle = 2 * np.pi * T / turn + 0.5 * np.sin(T / 7)
    spots = (1 + 0.3 * np.sin(T / 4)) * (np.cos(angle) + 0.4 * np.cos(2 * angle))
    flux = FLUX * (1 + 0.02 * spots)
    table = sbls.search(T, flux).completeness([3.7], np.geomspace(5e-4, 2e-2, 100))
    for aim in 0.15, 0.85:
        row = table[np.argmax(table["fraction"] > aim)]
        assert share_found(3.7, row["depth"], flux) == pytest.approx(aim, abs=0.25)


def test_depths_may_have_units_and_periods_that_were_not_searched_get_0(quiet):
    plain = quiet.completeness([2.3, 100], 1.2e-3)["fraction"]
    for depth in 0.12 * u.percent, 60 * u.mJy:
        table = quiet.completeness([55.2, 2400] * u.hour, depth)
        assert table["depth"].unit == depth.unit
        assert table["fraction"] == pytest.approx(plain, abs=0.02)
    assert plain[1] == 0
    for bad in {"depths": [5]}, {"depths": [-0.1]}, {"periods": [0]}:
        with pytest.raises(ValueError, match=next(iter(bad))):
            quiet.completeness(**bad)


def test_a_quiet_star_says_what_would_have_been_found(quiet):
    depth = float(re.search(r"A transit ([\d.]+)% deep", str(quiet))[1]) / 100
    assert share_found(3.3, depth) >= 0.7
    assert share_found(3.3, depth / 2) <= 0.3


def test_a_sparse_star_says_how_many_it_would_find():
    rng = np.random.default_rng(0)
    t = np.sort(rng.uniform(0, 1000, 150))
    found = sbls.search(t, rng.normal(1, 2e-3, 150), 2e-3)
    assert re.search(r"about (seven|eight) times in ten; the others fall", str(found))
