import numpy as np
import pandas as pd
import pyarrow.parquet as pq
import pytest
from astropy import units as u
from astropy.coordinates import EarthLocation, SkyCoord
from astropy.table import QTable
from astropy.time import Time
from astropy.utils import iers
from astropy.utils.exceptions import AstropyUserWarning

from sbls.survey import _stars, catalogue, run
from sbls.survey._folder import Folder
from sbls.survey._side_table import read_stars
from sbls.survey._store import Store

from .inputs import FIRST_ID, NARROW, long_form, save

IDS = FIRST_ID + np.arange(3)


@pytest.fixture
def survey(tmp_path, threads):
    source = save(long_form(3), tmp_path / "in", "long")

    def listed(**options):
        run(source, tmp_path / "out", client=threads, **NARROW, **options)
        return catalogue(tmp_path / "out")

    return listed


def by_id(listed):
    return listed.signals[np.argsort(listed.signals["id"])]


def test_each_star_gets_its_own_radius_planet_and_columns(survey):
    stars = pd.DataFrame(
        {"id": IDS, "radius": [0.5, 1, np.nan], "period": ["a", None, "c"]}
    )
    stars = stars.assign(
        known_period=[np.nan, 2.7, np.nan], known_time=[np.nan, 0.1, np.nan]
    )
    signals = by_id(listed := survey(stars=stars[::-1]))
    radii = (signals["planet_radius"] / signals["radius_ratio"]).to_value(u.R_sun)
    np.testing.assert_allclose(radii, [0.5, 1, np.nan], rtol=1e-3)
    assert signals["known"].tolist() == [False, True, False]
    assert signals["star_period"].tolist() == ["a", "", "c"]
    again = listed.result(IDS[0]).signals[0]
    assert again.planet_radius == signals["planet_radius"][0]


def test_ids_that_match_nothing_are_counted_on_both_sides(survey):
    with pytest.warns(AstropyUserWarning) as caught:
        survey(stars={"id": [str(IDS[0]), "x"], "colour": [1, 2]})
    unlisted, unseen = (str(one.message) for one in caught)
    assert unlisted.startswith("2 of the survey's ids have no row")
    assert unseen == "1 ids in the table of stars match no light curve ('x')"


def test_columns_can_be_added_to_a_finished_survey_but_radii_cannot_change(survey):
    survey(stars={"id": IDS, "radius": [1.0] * 3})
    with pytest.raises(ValueError, match="table of stars had other"):
        survey(stars={"id": IDS, "radius": [2.0] * 3})
    survey(stars={"id": IDS, "signal": [1, 2, 1], "mark": ["a", "b", "old"]})
    signals = by_id(
        survey(stars={"id": IDS, "signal": [1, 2, 1], "mark": ["a", "b", "c"]})
    )
    assert signals["mark"].tolist() == ["a", "", "c"]
    assert (signals["radius"] == 1 * u.R_sun).all()


@pytest.mark.parametrize(("name", "is_moved"), [("jd", True), ("time", False)])
def test_a_position_moves_dates_at_the_earth(tmp_path, threads, name, is_moved):
    frame = long_form(1).eval("time = time + 2459000").sort_values("time")
    frame.rename(columns={"time": name}).to_csv(tmp_path / "a.csv", index=False)
    stars = {"id": IDS[:1], "ra": [10.0], "dec": [5.0]}
    run(tmp_path / "a.csv", tmp_path / "out", stars=stars, client=threads, **NARROW)
    found = catalogue(tmp_path / "out").result(IDS[0]).samples["time"].jd
    given = Time(frame["time"], format="jd", location=EarthLocation(0, 0, 0, unit="m"))
    with iers.conf.set_temp("auto_download", False):
        moved = given.tdb + given.light_travel_time(SkyCoord(10, 5, unit="deg"))
    np.testing.assert_allclose(found, (moved if is_moved else given).jd, 0, 1e-6)


@pytest.mark.parametrize("suffix", ["csv", "ecsv", "fits", "parquet", "vot"])
def test_every_format_gives_the_same_table(tmp_path, suffix):
    table = QTable(
        {
            "ID": ["007", "10"],
            "Radius": [2.0, 0.5],
            "other": IDS[:2],
            "zip": ["01", "2"],
        }
    )
    if suffix != "csv":
        table["Radius"] = (table["Radius"] * u.R_sun).to(u.km)
    table.write(tmp_path / f"a.{suffix}", format="votable" if suffix == "vot" else None)
    read = read_stars(tmp_path / f"a.{suffix}", Store()).to_pydict()
    assert read.pop("radius") == pytest.approx([2, 0.5])
    assert read == {"id": ["007", "10"], "other": IDS[:2].tolist(), "zip": ["01", "2"]}


@pytest.mark.parametrize(
    "text",
    [
        "id,radius,team\nA,,x\nB 1,1.5,\nmean,,y\n",
        "\ufeffid,radius,team\r\nA,,x\r\nB 1,1.5\r\n\r\nmean,,y\r\n,,\r\n",
        "Our targets\nteam;ID;radius;\nx;A;;\n;B 1;1,5;\ny;mean;;\n",
        "# The id is ours\nid,radius,team\nA,,x\nB 1,1.5,\nmean,,y\n",
        "# The id is ours\n# id\tradius\tteam\nA\t\tx\nB 1\t1.5\t\nmean\t\ty",
        '"id", "radius", "team"\n"A", NA, "x"\n"B 1", 1.5, ""\n"mean", NA, "y"\n',
        'id  radius team\nA   nan    x\n"B 1" 1.5  ""\nmean nan   y\n',
    ],
)
def test_rows_of_text_need_hold_no_numbers(tmp_path, text):
    (tmp_path / "a.csv").write_bytes(text.encode())
    read = read_stars(tmp_path / "a.csv", Store()).to_pydict()
    np.testing.assert_equal(read.pop("radius"), [np.nan, 1.5, np.nan])
    assert read == {"id": ["A", "B 1", "mean"], "team": ["x", None, "y"]}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,radius\nA,1,5\nB,2\n", "line 2 has 3 fields"),
        ("name,radius\nA,1\n", "no line names the column 'id'"),
        ("id radius mass\nA 1 1\nB 2\n", "line 3 has 2 fields"),
        ('id,team\nA,"x\nB,y\n', "quote"),
        ("id,radius\n", "no rows"),
    ],
)
def test_text_that_is_no_table_of_stars_is_refused(tmp_path, text, message):
    (tmp_path / "a.csv").write_text(text)
    with pytest.raises(ValueError, match=message):
        read_stars(tmp_path / "a.csv", Store())


@pytest.mark.parametrize(
    ("stars", "message"),
    [
        ({"name": ["a"]}, "no id column"),
        ({"id": ["a", "a"], "radius": [1, 1]}, "'a' has several rows"),
        (
            {"id": ["a"], "known_period": [3.0]},
            "only one of known_period and known_time",
        ),
        ({"id": ["a"], "radius": ["big"]}, "not a number"),
        ({"id": ["a"], "radius": [1] * u.kg}, "give it in solRad"),
        ({"id": [6.237015550067390593e18]}, "has lost digits"),
        (
            {
                "id": ["a"] * 2,
                "known_period": [1, 2],
                "known_time": [0, 0],
                "mass": [1, 2],
            },
            "two values of mass",
        ),
    ],
)
def test_a_table_that_would_be_misread_is_refused_at_once(
    survey, tmp_path, stars, message
):
    with pytest.raises(ValueError, match=message):
        survey(stars=stars)
    assert not (tmp_path / "out").exists()


def test_a_worker_reads_only_the_row_groups_of_its_stars(tmp_path, monkeypatch):
    stars = read_stars(
        {"id": np.arange(50_000), "mass": np.arange(50_000) + 1.0}, Store()
    )
    _stars.save_stars(folder := Folder(str(tmp_path)), stars)
    read, groups = pq.ParquetFile.read_row_group, []
    monkeypatch.setattr(
        pq.ParquetFile,
        "read_row_group",
        lambda file, k, **options: groups.append(k) or read(file, k, **options),
    )
    found = _stars.look_up(folder, ["7", "49999", "x"])
    assert {name: rows[0]["mass"] for name, rows in found.items()} == {
        "7": 8,
        "49999": 50_000,
    }
    assert len(groups) == 2
