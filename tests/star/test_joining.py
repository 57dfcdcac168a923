import numpy as np
import pytest
from astropy import units as u
from astropy.coordinates import EarthLocation, SkyCoord
from astropy.table import Table
from astropy.time import Time
from astropy.utils import iers

import sbls
from sbls._star.joining import joined
from sbls.io._columns.choices import Choices
from sbls.io._read import read_source
from sbls.io._sampling.light_curve import reading_of

from .test_kinds import DENSE, SPARSE, eclipses

pytestmark = pytest.mark.compiled

ABOUT = {"minimum_period": 2.699, "maximum_period": 2.701}
RNG = np.random.default_rng(0)


def flux_at(t):
    return RNG.normal(1 - eclipses(t, 2.7, 0.02, 0.2), 1e-3)


def test_two_sectors_at_different_levels_are_one_star():
    sectors = [
        Table(
            {
                "time": t,
                "flux": RNG.normal(
                    level * (1 - eclipses(t, 16.3, 0.004, 0.16, 4)), 1e-3
                ),
            }
        )
        for t, level in ((DENSE, 1), (DENSE + 736, 1.02))
    ]
    found = sbls.search(sectors)
    assert found.kind == "transit"
    best = found.candidates[0]
    assert (best["period"].value, best["n_transits"]) == (
        pytest.approx(16.3, abs=1e-3),
        4,
    )


def test_magnitudes_join_fluxes_on_one_time_system():
    t = SPARSE / 5
    tables = [
        Table(
            {
                "BTJD": t[::2],
                "flux": 5e4 * flux_at(t[::2]),
                "flux_err": np.full(175, 50.0),
            }
        ),
        Table({"hjd": t[1::2] + 2457000, "mag": 12 - 2.5 * np.log10(flux_at(t[1::2]))}),
    ]
    best = sbls.search(tables, **ABOUT).candidates[0]
    assert best["depth"] == pytest.approx(0.02, rel=0.05)
    assert best["transit_time"].scale == "tdb"
    assert best["transit_time"].jd == pytest.approx(2457001.2, abs=0.01)


def test_dates_at_the_earth_need_a_position_from_any_file():
    mjd, ones = 59000 + SPARSE, np.ones(len(SPARSE))
    earth = Table({"mjd": mjd, "flux": ones})
    space = Table(
        {"bjd": mjd + 2400000.5, "flux": ones}, meta={"RA_OBJ": 80.0, "DEC_OBJ": 20.0}
    )

    def join():
        return joined(
            [reading_of(read_source(x, Choices())[0]) for x in (earth, space)], False
        )

    time = Time(mjd, format="mjd", location=EarthLocation(0, 0, 0, unit=u.m))
    with iers.conf.set_temp("auto_download", False):
        expected = time.tdb + time.light_travel_time(SkyCoord(80, 20, unit="deg"))
    assert not join().cautions
    assert join().days[: len(mjd)] == pytest.approx(expected.jd, abs=0.1 / 86400, rel=0)
    space.meta.clear()
    assert "No file gives the star's position" in join().cautions[0]


def test_what_cannot_be_joined_is_refused(tmp_path):
    t = SPARSE / 5 + 1700
    dated = Table({"bjd": t + 2455197.5, "mag": 15 - flux_at(t + 0.9)})
    with pytest.raises(ValueError, match="no stated origin"):
        sbls.search([dated, Table({"time": t, "flux": flux_at(t)})])
    with pytest.raises(ValueError, match="flux about 0"):
        sbls.search([dated, Table({"btjd": t, "flux": RNG.normal(size=len(t))})])
    np.savetxt(
        path := tmp_path / "star-gaia.dat", np.column_stack((t + 0.01, dated["mag"]))
    )
    with pytest.warns(UserWarning, match="taken as Gaia's"):
        assert sbls.search([dated, path], magnitudes=True, **ABOUT).kind == "transit"


def test_cameras_get_their_own_levels():
    t, camera = SPARSE / 5, np.resize(["ba", "bb", "bF"], len(SPARSE))
    mag = 14 - flux_at(t) + 0.05 * (camera == "bb")
    table = Table(
        {"hjd": t + 2458000, "mag": mag, "mag_err": 0 * t + 1e-3, "camera": camera}
    )
    found = sbls.search(table, **ABOUT)
    assert found.candidates["depth"][0] == pytest.approx(0.02, rel=0.05)
    assert "offsets between 3 cameras." in str(found)
