"""An exposure counts once, and a lost frame not at all."""

import numpy as np
import pytest
from astropy.table import Table, vstack

from sbls._star.inputs import star_of_arrays, star_of_source
from sbls._star.options import SearchOptions
from sbls.io._columns.choices import Choices

from .hard import SECTOR, nights

FAST = np.arange(0, 9, 1 / 1440)


def table(t, flux, error=None):
    columns = {"btjd": 1400 + t, "flux": flux}
    return Table(columns if error is None else columns | {"flux_err": error + 0 * t})


def n_kept(*tables, how):
    if how == "joined":
        star, _ = star_of_source(list(tables), Choices(), SearchOptions())
        return len(star.curve.time)
    whole = vstack(tables)
    if how == "sorted":
        whole.sort("btjd")
    if how == "shuffled":
        whole = whole[np.random.default_rng(0).permutation(len(whole))]
    errors = whole["flux_err"] if "flux_err" in whole.colnames else None
    star = star_of_arrays(whole["btjd"], whole["flux"], errors, False, None, True)
    return len(star.curve.time)


WAYS = pytest.mark.parametrize("how", ["joined", "appended", "sorted", "shuffled"])
SAMPLINGS = pytest.mark.parametrize(
    "t", [SECTOR, nights(np.random.default_rng(0), 60)], ids=["dense", "sparse"]
)


@WAYS
@SAMPLINGS
@pytest.mark.parametrize("own_noise", [0, 0.4])
@pytest.mark.parametrize("error", [None, 1e-3])
def test_two_versions_of_an_exposure_are_one(t, how, own_noise, error):
    rng = np.random.default_rng(1)
    flux = rng.normal(1, 1e-3, len(t))
    other = table(t + own_noise * 1e-4, rng.normal(flux, own_noise * 1e-3), error)
    assert n_kept(table(t, flux, error), other, how=how) == pytest.approx(len(t), abs=8)


@WAYS
@SAMPLINGS
def test_two_telescopes_at_one_moment_stay(t, how):
    rng, star = np.random.default_rng(2), 1 + 0.02 * np.sin(2 * t)
    both = [table(t, rng.normal(star, 1e-3), 1e-3) for _ in range(2)]
    assert n_kept(*both, how=how) == 2 * len(t)


def test_two_bands_stay_whatever_they_share():
    flux = np.tile(np.random.default_rng(3).normal(1, 1e-3, len(SECTOR)), 2)
    bands = np.repeat(["g", "r"], len(SECTOR))
    star = star_of_arrays(np.tile(SECTOR, 2), flux, None, False, bands, True)
    assert (len(star.curve.time), star.cautions) == (len(flux), [])


@WAYS
def test_a_long_cadence_is_kept_only_where_the_short_one_is_not(how):
    flux = np.random.default_rng(4).normal(1, 1e-3, len(FAST))
    slow = table(
        *(x.reshape(-1, 30).mean(axis=1) for x in (FAST, flux)), 1e-3 / 30**0.5
    )
    fast = table(FAST, flux, 1e-3)[: len(FAST) // 2]
    assert n_kept(slow, fast, how=how) == len(fast) + len(slow) // 2


@pytest.mark.parametrize(
    ("level", "floor", "n_lost"), [(5000, 5000, 20), (5000, 0, 0), (0, 0, 0)]
)
def test_zeros_are_lost_frames_unless_the_star_comes_near_them(level, floor, n_lost):
    rng, is_eclipsed = np.random.default_rng(5), SECTOR % 3 < 0.2
    flux = rng.normal(np.where(is_eclipsed, floor, level), 4)
    flux[np.flatnonzero(is_eclipsed)[:20]] = 0
    star = star_of_arrays(SECTOR, flux, None, False, None, True)
    assert len(SECTOR) - len(star.curve.time) == n_lost
    assert star.cautions == ["Left out 20 with a value of exactly 0"] * bool(n_lost)
