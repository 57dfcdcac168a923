"""One light curve, saved in many ways, must be read the same or refused."""

import bz2
import gzip

import numpy as np
import pytest
from astropy import units as u
from astropy.table import MaskedColumn, Table
from astropy.time import Time
from astropy.timeseries import TimeSeries
from numpy.testing import assert_allclose

from sbls.io import read

HEADER = "mjd,mag,mag_err,band\n"
BODY = "59000.25,13.125,0.01,g\n59001.5,13.5,0.02,r\n59003.75,12.75,0.03,g\n"
CLEAN = HEADER + BODY
TABLE = Table.read(CLEAN, format="ascii.csv")


def assert_is_clean(path, **options):
    (curve,) = read(path, **options)
    assert_allclose(curve.t.mjd, TABLE["mjd"], rtol=0, atol=1e-8)
    assert_allclose(np.asarray(curve.y), TABLE["mag"])
    assert_allclose(np.asarray(curve.dy), TABLE["mag_err"])
    assert list(curve.bands) == ["g", "r", "g"]
    assert curve.magnitudes
    return curve


@pytest.fixture
def saved(tmp_path):
    def save(content, name="star.csv"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


VARIANTS = {
    "clean": CLEAN,
    "BOM": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 unmarked": CLEAN.encode("utf-16-be"),
    "code page": ("Étoile n° 5\n" + CLEAN).encode("cp1252"),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "semicolons": CLEAN.replace(",", ";"),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "tabs and decimal commas": CLEAN.replace(",", "\t").replace(".", ","),
    "spaces and decimal commas": CLEAN.replace(",", " ").replace(".", ","),
    "thousands": CLEAN.replace(",", ";").replace(".", ",").replace("590", "59.0"),
    "quoted thousands": CLEAN.replace("59000.25", '"59,000.25"'),
    "spaces": "# " + CLEAN.replace(",", "   "),
    "padding": CLEAN.replace(",", " , "),
    "quotes": '"' + CLEAN.strip().replace(",", '","').replace("\n", '"\n"') + '"',
    "letter case": "MJD,Mag,Mag Err,BAND\n" + BODY,
    "blank rows": "\n" + CLEAN.replace("\n", "\n\n,,,\n"),
    "title": "Photometry of my star, 2020, run 3\n" + CLEAN,
    "comments": "# made 2020 01 02\n" + HEADER + "# first night\n" + BODY + "# end",
    "units row": HEADER + "(d),(mag),(mag),\n" + BODY,
    "repeated header": CLEAN.replace("59003", HEADER + "59003"),
    "trailing commas": CLEAN.replace("\n", ",\n"),
    "reversed": HEADER + "\n".join(BODY.split()[::-1]),
    "Fortran": CLEAN.replace("0.01", "1.0D-2"),
    "gzip": gzip.compress(CLEAN.encode()),
    "bzip2": bz2.compress(CLEAN.encode()),
    "ISO dates": "date,mag,err,filter\n2020-05-31T06:00:00Z,13.125,0.01,g\n"
    "2020-06-01 14:00+02:00,13.5,0.02,r\n2020-06-03T18:00,12.75,0.03,g\n",
}


@pytest.mark.parametrize("name", VARIANTS)
def test_text_as_people_save_it(saved, name):
    assert not assert_is_clean(saved(VARIANTS[name])).dropped


@pytest.mark.parametrize("compress", [False, True])
@pytest.mark.parametrize(
    "form", ["fits", "votable", "ascii.ecsv", "ascii.ipac", "parquet"]
)
def test_formats_are_told_by_content_and_masks_are_kept(tmp_path, form, compress):
    if form == "parquet":
        pytest.importorskip("pandas")
        pytest.importorskip("pyarrow")
    table = TABLE.copy()
    table.add_row([59009, 1, 0.1, "g"])
    table["mag"] = MaskedColumn(table["mag"], mask=[0, 0, 0, 1], unit="mag")
    path = tmp_path / "star.dat"
    table.write(path, format=form)
    if compress:
        path.write_bytes(gzip.compress(path.read_bytes()))
    curve = assert_is_clean(path)
    assert curve.dropped == {"with no value": 1}
    assert curve.y.unit == u.mag


@pytest.mark.parametrize("suffix", [".ecsv", ".fits"])
def test_a_saved_time_series_is_read_back(saved, tmp_path, suffix):
    series = read(saved(CLEAN))[0].to_timeseries()
    assert isinstance(series, TimeSeries)
    # Astropy cannot write FITS with the index of a time series.
    plain = Table(
        {name: column.copy() for name, column in series.columns.items()},
        copy_indices=False,
    )
    plain.write(tmp_path / f"series{suffix}")
    assert_is_clean(tmp_path / f"series{suffix}")


def test_dropped_rows_are_counted_by_cause(saved):
    bad = "58999,,,g\n59004,99.990,0.1,g\n59005,>17.2,0.1,g\nnull,13,0.1,g\n"
    bad += "59006,13,0,r\n59007,13,0.1,\n"
    curve = assert_is_clean(saved(HEADER + bad + BODY))
    assert curve.dropped == {
        "with no value": 2,
        "upper limits": 1,
        "with no time": 1,
        "with no usable error": 1,
        "with no band": 1,
    }
    assert (
        "magnitudes from mag; errors from mag_err; JD_UTC from mjd; 3 samples in g, r; dropped 6"
        in curve.report
    )


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no rows with a time and a value"),
        (HEADER, "no rows with a time and a value"),
        ("1 2\n3 4\n", "flux or magnitudes.*--magnitudes or --flux"),
        ("1 2 3 4\n5 6 7 8\n", "no header.*--time-column"),
        ("time,y\n1,2\n", "flux or magnitudes"),
        ("when,mag\n1,2\n", "no time column.*when, mag.*--time-column"),
        ("time,g_mag,r_mag\n1,2,3\n", "'g_mag', 'r_mag'.*--value-column"),
        (CLEAN.replace("13.5", "13.5x"), "'13.5x' in row 2 of column 'mag'"),
        (CLEAN.replace("59000.25", "#DIV/0!"), "'#DIV/0!' in row 1"),
        (CLEAN.replace("13.5", "13,5"), "line 3 has 5 fields"),
        (CLEAN[:-12], "line 4 has 2 fields"),
        ("time;mag\n1,5;13,25\n2,5;13.125\n", "'13.125' in row 2"),
        ("date,mag\n01/02/2024,13\n", "not an ISO date"),
        ("time,mag\n1700000000,13\n", "cannot be days"),
        ("id,time,mag\n6.23702E+18,1,13\n", "lost digits"),
        ("id,time,mag\n1,1,13\n2,2,13\n3,3,13\n4,4,13\n", "--one-object"),
        ("<!DOCTYPE html><html>Log in</html>", "web page"),
        (gzip.compress(CLEAN.encode())[:-9], "damaged"),
        (b"SIMPLE  =     T", "cannot be read as FITS"),
        (b"PK\x03\x04", "workbook"),
        (bytes(range(256)), "neither text"),
    ],
)
def test_what_cannot_be_known_is_refused_with_the_cause(saved, content, message):
    with pytest.raises(ValueError, match=f"star.csv: .*{message}"):
        read(saved(content))


def test_columns_can_be_named(saved):
    path = saved("mjd_obs,a,b,c\n" + BODY)
    assert_is_clean(path, value="A", error="b", band="c", magnitudes=True)
    assert read(saved(CLEAN), error="", band="")[0].dy is None
    with pytest.raises(ValueError, match="no band column 'x' among mjd, mag"):
        read(saved(CLEAN), band="x")


def test_a_headerless_file_needs_only_its_kind(saved):
    (curve,) = read(saved("1.5 100 2\n2.5 101 3\n", "my star.dat.gz"), magnitudes=False)
    assert (curve.id, curve.time_system, list(curve.y), list(curve.dy)) == (
        "my star",
        "days",
        [100, 101],
        [2, 3],
    )
    assert list(curve.to_timeseries().time.jd) == [1.5, 2.5]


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


def test_errors_go_with_the_chosen_values(saved):
    path = saved("t,mag,mag_err,flux,flux_err\n1,2,3,4,5\n")
    assert [
        (c.y[0], c.dy[0]) for m in (None, True) for c in read(path, magnitudes=m)
    ] == [(4, 5), (2, 3)]


def test_objects_are_split_in_order_and_keep_their_ids(saved):
    ids = ["6237015550067390593", "007", "6237015550067390592", "007.0", ""]
    path = saved(
        "source_id,time,mag\n" + "".join(f"{i},{k},13\n" for k, i in enumerate(ids))
    )
    curves = read(path)
    assert [(curve.id, len(curve)) for curve in curves] == [
        (ids[0], 1),
        ("007", 2),
        (ids[2], 1),
        ("star", 0),
    ]
    assert curves[-1].dropped == {"with no id": 1}
    assert [len(curve) for curve in read(path, split=False)] == [5]


def test_lists_and_nested_lists_in_parquet(tmp_path):
    pa, pq = pytest.importorskip("pyarrow"), pytest.importorskip("pyarrow.parquet")
    ids = pa.array([2**62 + 1, 2**62 + 2])
    sample = {"hmjd": 59000.0, "mag": 13.0, "magerr": 0.1, "catflags": 0}
    ztf = {
        "objectid": [1, 2],
        "filterid": [1, 2],
        "lc": [[sample], [sample, {**sample, "catflags": 4}]],
    }
    tables = {
        "lists": {
            "id": ids,
            "t": [[1.0, 2.0, 3.0], None],
            "flux": [[1.0, 2.0, None], None],
            "band": [["1", "2", "2"], None],
        },
        "matched": {"OID": ids, "ztf": [ztf, None]},
    }
    for name, columns in tables.items():
        pq.write_table(pa.table(columns), tmp_path / name)
        first, second = read(tmp_path / name)
        assert (first.id, list(first.bands), sum(first.dropped.values())) == (
            str(2**62 + 1),
            ["1", "2"],
            1,
        )
        assert (second.id, len(second)) == (str(2**62 + 2), 0)
