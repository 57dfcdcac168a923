import pytest
from astropy import units as u
from astropy.coordinates import EarthLocation, SkyCoord
from astropy.time import Time
from astropy.utils import iers

from sbls.io import read


def test_times_at_the_earth_are_moved_to_the_barycentre(tmp_path):
    path = tmp_path / "a.csv"
    path.write_text(
        "MasterID,Mag,Magerr,RA,Dec,MJD,Blend\n1,13,0.1,111,36,53479,0\n1,13,0.1,111,36,53750,0\n"
    )
    (curve,) = read(path)
    time = Time(
        [53479, 53750],
        format="mjd",
        location=EarthLocation.from_geocentric(0, 0, 0, "m"),
    )
    with iers.conf.set_temp("auto_download", False):
        expected = time.tdb + time.light_travel_time(SkyCoord(111, 36, unit="deg"))
    assert (curve.survey, curve.time_system) == ("Catalina", "BJD_TDB")
    assert abs(curve.t - expected).max() < 0.01 * u.s


@pytest.mark.parametrize(
    ("name", "value", "system", "jd"),
    [
        ("BJD-2457000", 1500, "BJD_TDB", 2458500),
        ("btjd", 1500, "BJD_TDB", 2458500),
        ("HJD", 2458500, "HJD_UTC", 2458500),
        ("time_BJDUTC", 2458500, "BJD_UTC", 2458500),
        ("HJD", 8500, "days", 8500),
        ("Time (h)", 36, "days", 1.5),
    ],
)
def test_time_systems_come_from_the_name(saved, name, value, system, jd):
    (curve,) = read(saved(f"{name},flux\n{value},1\n"))
    assert curve.time_system == system
    assert (
        curve.t.jd if isinstance(curve.t, Time) else curve.t.value
    ) == pytest.approx([jd], abs=1e-9)
