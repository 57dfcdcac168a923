import pytest

from sbls.io import read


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


@pytest.mark.parametrize("kind", ["int64", "float64", "string"])
def test_ids_with_gaps_and_timestamps(tmp_path, kind):
    pa, pq = pytest.importorskip("pyarrow"), pytest.importorskip("pyarrow.parquet")
    columns = {
        "id": pa.array([7, None, 7, 8]).cast(kind).dictionary_encode(),
        "time": pa.array([0, 0, 43200, None], pa.timestamp("s")),
        "flux": [1.0, 2.0, 3.0, 4.0],
    }
    pq.write_table(pa.table(columns), tmp_path / "a")
    curves = read(tmp_path / "a")
    assert [(curve.id, len(curve)) for curve in curves] == [
        ("7", 2),
        ("a", 0),
        ("8", 0),
    ]
    assert list(curves[0].t.jd) == [2440587.5, 2440588.0]
