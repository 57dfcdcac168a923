"""What lightkurve hands over is searched as the user sees it."""

import numpy as np
import pytest
from astropy import units as u
from astropy.time import Time

import sbls
from sbls._star.inputs import star_of_source
from sbls._star.options import SearchOptions
from sbls.io._columns.choices import Choices

pytestmark = pytest.mark.filterwarnings("ignore")


@pytest.fixture(scope="module")
def lightkurve():
    return pytest.importorskip("lightkurve")


@pytest.fixture(params=["kepler", "tess"])
def curve(request, lightkurve):
    """A curve like an archive's, with flags that its default mask lets through, and others."""
    rng, days = np.random.default_rng(0), 1400 + np.arange(0, 8, 1 / 144)
    flux = rng.normal(1000, 1, len(days)) * u.electron / u.s
    quality = rng.choice([0, 0, 0, 0, 0, 128, 8192], len(days)).astype(np.int32)
    columns = {"sap_flux": 1.1 * flux, "pdcsap_flux": flux, "quality": quality}
    columns |= {f"{name}_err": flux / 1000 for name in ("sap_flux", "pdcsap_flux")}
    columns["cadenceno"] = np.arange(len(days), dtype=np.int32)
    columns |= dict.fromkeys(
        ("centroid_col", "centroid_row"), rng.normal(size=len(days))
    )
    kind, form = lightkurve.TessLightCurve, "btjd"
    if request.param == "kepler":
        kind, form, columns["sap_quality"] = (
            lightkurve.KeplerLightCurve,
            "bkjd",
            quality,
        )
    meta = {"RA_OBJ": 70.0, "DEC_OBJ": 20.0, "TARGETID": 7, "MISSION": request.param}
    meta |= {"CHANNEL": 1, "RA": 70.0, "DEC": 20.0}
    time = Time(days, format=form, scale="tdb")
    return kind(columns, time=time, flux=flux, flux_err=flux / 1000, meta=meta)


def star_of(source):
    return star_of_source(source, Choices(), SearchOptions())[0]


METHODS = {
    "copy": lambda one: one.copy(),
    "bin": lambda one: one.bin(time_bin_size=0.03),
    "normalize": lambda one: one.normalize("ppm"),
    "flatten": lambda one: one.flatten(),
    "remove_nans": lambda one: one.remove_nans(),
    "remove_outliers": lambda one: one.remove_outliers(sigma=2),
    "fill_gaps": lambda one: one[np.arange(len(one)) % 90 > 0].fill_gaps(),
    "truncate": lambda one: one.truncate(1402, 1406),
    "select_flux": lambda one: one.select_flux("sap_flux"),
    "append": lambda one: one[:300].append(one[600:]),
    "arithmetic": lambda one: one * 2,
    "fold": lambda one: one.fold(2.1),
}


@pytest.mark.parametrize("method", METHODS)
def test_every_sample_of_every_method_is_kept(curve, method):
    made = METHODS[method](curve)
    star, time = star_of(made), getattr(made, "time_original", made.time)
    assert star.curve.value == pytest.approx(np.asarray(made.flux)[np.argsort(time.jd)])
    assert star.curve.time + star.curve.clock.origin == pytest.approx(
        np.sort(time.jd), abs=1e-7
    )
    assert star.time_system == "BJD_TDB"


@pytest.mark.parametrize("form", ["fits", "binned csv"])
def test_what_it_saves_keeps_its_rows(curve, form, tmp_path):
    if form == "fits":
        curve.to_fits(tmp_path / "saved")
    else:
        (curve := curve.bin(time_bin_size=0.03)).to_csv(tmp_path / "saved")
    (read,) = sbls.io.read(tmp_path / "saved")
    assert read.t.jd == pytest.approx(curve.time.jd, abs=1e-7)
    assert read.time_system == "BJD_TDB"


def test_a_collection_is_one_star_whose_times_are_not_moved_again(curve, lightkurve):
    bare = lightkurve.LightCurve(
        time=curve.time[600:], flux=curve.flux[600:], meta=curve.meta
    )
    star = star_of(lightkurve.LightCurveCollection([curve[:600], bare]))
    assert star.curve.time + star.curve.clock.origin == pytest.approx(
        curve.time.jd, abs=1e-7
    )


@pytest.mark.compiled
@pytest.mark.parametrize("column", ["pdcsap_flux", "sap_flux"])
def test_hat_p_7_b_is_found_in_bins(lightkurve, real_data, column):
    whole = lightkurve.read(
        real_data / "planets/hat-p-7_kepler.fits", flux_column=column
    )
    binned = whole.bin(time_bin_size=30 * u.min).remove_nans()
    found = sbls.search(binned)
    assert len(found.samples) == len(binned)
    assert found.signals[0].period.value == pytest.approx(2.2047, abs=1e-3)
