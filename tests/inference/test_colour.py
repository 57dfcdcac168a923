"""A depth that differs between filters is colour, and between telescopes it is dilution."""

import json

import numpy as np
import pytest
from astropy.table import Table

import sbls
import sbls.io
from sbls._result.result import rows_of
from sbls._spectrum.brief import brief_periods

from ..star import hard
from ..star.hard import SECTOR, eclipses

pytestmark = pytest.mark.compiled


def test_a_blend_fails_the_check_and_saves_its_depths():
    given, _ = hard.red_blend(np.random.default_rng(0))
    found = sbls.search(**given)
    (signal,) = found.signals
    assert list(signal.checks["name"][~signal.checks["passed"]]) == ["colour"]
    true = [{"G": 0.017, "BP": 0.004, "RP": 0.03}[x] for x in signal.depths["band"]]
    assert np.all(
        abs(signal.depths["depth"] - true) < 3 * signal.depths["depth_err"] + 1e-3
    )
    assert signal.fractional_depth == pytest.approx(signal.depth)
    saved = rows_of(found)
    assert json.loads(saved["band_depths"][0])["RP"][0] == pytest.approx(0.03, rel=0.15)
    assert saved["check_colour"][0] > 10


def test_limb_darkening_is_no_colour_at_any_snr():
    t = np.repeat(SECTOR, 2) + np.tile([0, 1e-4], len(SECTOR))
    is_blue = np.arange(len(t)) % 2 == 0
    dimming = eclipses(t, 3.1, 0.01, 0.12) * np.where(is_blue, 1.1, 0.95)
    flux = np.random.default_rng(0).normal(1 - dimming, 1e-4)
    assert sbls.search(t, flux, bands=np.where(is_blue, "u", "z")).kind == "transit"


def test_a_dip_in_one_band_alone_is_noise():
    t = hard.nights(np.random.default_rng(0), 900)
    bands = np.random.default_rng(1).choice(list("gri"), len(t))
    dimming = eclipses(t, 2.3, 0.02, 0.1) * (bands == "g")
    flux = np.random.default_rng(2).normal(1 - dimming, 2e-3)
    assert not sbls.search(t, flux, 2e-3, bands=bands, minimum_period=1).signals


def sectors(*dilutions):
    rng = np.random.default_rng(0)
    for k, dilution in enumerate(dilutions):
        t = SECTOR + 28 * k
        dimming = dilution * eclipses(t, 3.1, 0.02, 0.11, slope=0.14, roundness=0.55)
        yield Table({"time": t, "flux": rng.normal(1 - dimming, 5e-4)})


def test_the_radius_is_from_where_the_transit_is_least_diluted():
    plain, diluted = (
        sbls.search(list(sectors(*x))) for x in ((1, 1, 1), (0.33, 1, 0.33))
    )
    assert (diluted.kind, plain.warnings) == ("transit", [])
    assert "diluted" in diluted.warnings[0]
    ratio = plain.signals[0].radius_ratio
    assert diluted.signals[0].radius_ratio == pytest.approx(ratio, rel=0.05)


def test_the_sectors_of_one_telescope_are_one_band(tmp_path):
    for k, table in enumerate(sectors(1, 1, 1)):
        table["id"] = "star"
        table.write(tmp_path / f"{k}.csv")
    found = sbls.search(sorted(tmp_path.iterdir()))
    assert (
        list(found.signals[0].depths["band"])
        == ["star"]
        == list(set(found.samples["band"]))
    )
    assert len(str(found).splitlines()) == 6


def test_a_planet_larger_than_its_white_dwarf_is_a_transit():
    given, [(_, period)] = hard.white_dwarf_planet(np.random.default_rng(0))
    (signal,) = sbls.search(**given, radius=0.013, mass=0.6).signals
    assert (signal.kind, signal.period) == ("transit", pytest.approx(period, rel=1e-5))
    assert np.isnan(signal.radius_ratio)


def test_a_stated_exposure_gives_a_brief_eclipse_its_duration():
    rng = np.random.default_rng(0)
    t, exposure = np.sort(rng.uniform(0, 30, 4000)), 480 / 86400
    fine = t[:, None] + exposure * np.linspace(-0.475, 0.475, 20)
    dimming = eclipses(fine.ravel(), 0.31, 0.6, 0.004).reshape(fine.shape).mean(axis=1)
    table = Table(
        {"time": t, "flux": rng.normal(1 - dimming, 0.005), "exptime": 480 + 0 * t}
    )
    stated, unknown = (
        sbls.search(x).signals[0] for x in (table, table["time", "flux"])
    )
    assert stated.duration.value == pytest.approx(0.004, rel=0.1)
    assert unknown.duration.value > 0.005


def test_the_period_divides_the_times_between_samples_in_eclipse():
    rng = np.random.default_rng(0)
    times = 0.6173 * rng.integers(0, 5000, 6) + rng.uniform(-3e-3, 3e-3, 6)
    periods = brief_periods(np.append(times, rng.uniform(0, 3000, 2)), 0.1, 1000)
    assert abs(periods / 0.6173 - 1).min() * 3000 < 0.004
    assert len(periods) < 500
