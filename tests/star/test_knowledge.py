"""What the caller can tell a search: a mask, known planets and regressors."""

import numpy as np
import pytest
from astropy import units as u
from astropy.table import Table
from astropy.time import Time

import sbls
from sbls._cli import main

from .test_kinds import DENSE, eclipses, search

pytestmark = pytest.mark.compiled

T = DENSE[::3]
STRONG, WEAK = eclipses(T, 3.1, 0.006, 0.11), eclipses(T, 7.7, 0.003, 0.15, 2.5)
FLUX = np.random.default_rng(0).normal(1 - STRONG - WEAK, 7e-4)
ORDER = np.random.default_rng(1).permutation(len(T))
TABLE = Table({"btjd": 1400 + T[ORDER], "flux": FLUX[ORDER]})
NEAR = abs((T - 1.2 + 1.55) % 3.1 - 1.55) < 0.1
RANGES = 1.2 + 3.1 * np.arange(9)[:, None] + [-0.1, 0.1]
RANGES = RANGES[abs(RANGES[:, 0] - 13.5) > 1]


def periods(found):
    return [round(float(np.asarray(one.period)), 1) for one in found.signals]


@pytest.mark.parametrize(
    ("star", "mask"),
    [
        ((T, FLUX), NEAR),
        ((T, FLUX), RANGES),
        ((24 * T * u.hour, FLUX), 24 * RANGES),
        ((TABLE,), list(NEAR[ORDER])),
        ((TABLE,), 1400 + RANGES),
        ((TABLE,), 2458400 + RANGES),
        ((TABLE,), Time(2458400 + RANGES, format="jd", scale="tdb").utc),
    ],
)
def test_a_mask_leaves_out_its_samples(star, mask):
    found = sbls.search(*star, mask=mask)
    assert len(found.samples) == np.count_nonzero(~NEAR)
    assert [one.n_transits for one in found.signals] == [4]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"mask": NEAR[1:]}, f"the light curve has {len(T)} rows"),
        ({"mask": NEAR | True}, "leaves 0 of"),
        ({"mask": NEAR.astype(int)}, "True or False for each"),
        ({"mask": [(5, 4)]}, "start before it stops"),
        ({"mask": [Time([59000, 59001], format="mjd")]}, "cannot be a Time"),
        ({"known": [(0, 1.2)]}, "positive period"),
        ({"known": [(-3.1, 1.2)]}, "positive period"),
        ({"known": [3.1]}, "list of pairs"),
        ({"known": [(3.1, np.nan)]}, "single numbers"),
        ({"regressors": T[1:]}, f"the light curve has {len(T)} rows"),
        ({"regressors": np.ones((len(T), 2, 2))}, "must be columns"),
    ],
)
def test_bad_knowledge_is_refused(options, words):
    with pytest.raises(ValueError, match=words):
        sbls.search(T, FLUX, **options)


def test_an_empty_mask_changes_nothing_and_one_that_misses_says_so():
    plain = str(sbls.search(T, FLUX))
    assert str(sbls.search(T, FLUX, mask=[], known=[], regressors=[])) == plain
    with pytest.warns(Warning, match="holds no sample"):
        assert str(sbls.search(T, FLUX, mask=(100, 101))) == plain


def test_a_known_planet_is_refined_and_listed_first():
    found = sbls.search(T, FLUX, known=[(7.72, 2.56 - 77)])
    assert periods(found) == [7.7, 3.1]
    assert [one.known for one in found.signals] == [True, False]
    assert found.signals[0].period == pytest.approx(7.7, abs=0.005)
    assert periods(sbls.search(T, FLUX, known=(3.1 * u.day, 1.2), max_signals=1)) == [
        3.1
    ]


def test_a_known_planet_that_is_not_there_gets_the_depth_ruled_out():
    found = sbls.search(T, FLUX, known=[(5.3, 0.4)])
    unseen = found.signals[0]
    assert (found.kind, unseen.kind, periods(found)) == (
        "transit",
        "none",
        [5.3, 3.1, 7.7],
    )
    error = 7e-4 / np.sqrt(unseen.n_points)
    assert 2.5 * error < unseen.depth_limit < 6.5 * error
    assert "no transit of the known planet at 5.3 d" in str(found)
    assert list(unseen.predict(0, 6)["time"]) == pytest.approx([0.4, 5.7])


def test_a_known_planet_with_no_samples_says_so():
    found = sbls.search(T, FLUX, known=[(100, 13.5)], max_signals=1)
    assert (found.kind, found.signals[0].depth_limit) == ("none", np.inf)
    assert "no sample falls in one" in str(found)


def test_one_transit_of_a_known_planet_keeps_its_period():
    found = search(T, eclipses(T, 40, 0.01, 0.25, 6), known=[(40, 6)], max_signals=1)
    assert (found.kind, found.signals[0].period) == ("single event", pytest.approx(40))


def test_a_known_planet_may_turn_out_a_binary_at_twice_its_period():
    dimming = eclipses(T, 3.4, 0.03, 0.1, slope=0.9, secondary=0.02)
    found = search(T, dimming, known=[(1.7, 1.2)], max_signals=1)
    assert (found.kind, periods(found)) == ("binary", [3.4])


def test_regressors_uncover_a_planet_by_array_by_name_and_by_flag(tmp_path, capsys):
    rng = np.random.default_rng(2)
    x, y = rng.normal(size=(2, len(T)))
    flux = rng.normal(1 - WEAK + 0.01 * x - 0.004 * y, 7e-4)
    table = Table({"time": T, "flux": flux, "x": x, "y": y})
    assert sbls.search(T, flux).kind == "none"
    for found in (
        sbls.search(T, flux, regressors=np.column_stack((x, y))),
        sbls.search(T, flux, regressors=[x, y]),
        sbls.search(table[ORDER], regressors=["x", "y"]),
    ):
        assert periods(found) == [7.7]
        samples = found.samples
        assert np.std(samples["flat"] - samples["model"]) == pytest.approx(
            7e-4, rel=0.1
        )
        assert np.std(samples["trend"]) == pytest.approx(0.0108, rel=0.1)
    table.write(path := tmp_path / "star.csv")
    flags = "--regressor x --regressor y --mask 0 1 --known 7.7 2.5".split()  # noqa: SIM905
    assert main(["search", str(path), *flags]) == 0
    printed = capsys.readouterr().out
    assert all(
        words in printed for words in ("as known", "2 regressors", "mask left out 49")
    )
    with pytest.raises(ValueError, match="no such column 'z'"):
        sbls.search(table, regressors="z")


@pytest.mark.parametrize(
    ("star", "time"),
    [((1400 + T, FLUX), 2458401.2), ((58400 + T, FLUX), 1401.2), ((TABLE,), 58400.7)],
)
def test_a_known_time_on_another_origin_is_refused(star, time):
    with pytest.raises(ValueError, match="years from the light curve"):
        sbls.search(*star, known=(3.1, time))
