import pytest

from sbls.io import read

pa, pq = pytest.importorskip("pyarrow"), pytest.importorskip("pyarrow.parquet")


def detection(night, magnitude=18.0):
    known = {
        "magpsf": magnitude,
        "sigmapsf": 0.1,
        "isdiffpos": "t",
        "ra": 9.0,
        "dec": 9.0,
    }
    return {"jd": 2459000.5 + night, "fid": 1} | (known if magnitude else {})


def test_each_detection_of_some_alerts_counts_once(tmp_path):
    history = [detection(0), detection(1, None), detection(2) | {"ra": None}]
    alerts = {
        "objectId": ["ZTF1", "ZTF1", "ZTF2"],
        "candidate": [detection(3), detection(4), detection(4)],
        "prv_candidates": [history, [*history, detection(3, 18.01)], None],
    }
    pq.write_table(pa.table(alerts), tmp_path / "a")
    first, second = read(tmp_path / "a")
    assert (first.id, len(first), second.id, len(second)) == ("ZTF1", 4, "ZTF2", 1)
    assert first.dropped == {"non-detections": 2, "repeats of an exposure": 3}


@pytest.mark.parametrize("name", [None, "diaObjectId", "diaObject.diaObjectId"])
def test_rubins_packets_are_named_by_their_object(tmp_path, name):
    forced = [
        {"diaObjectId": 7, "visit": k, "midpointMjdTai": 6e4 + k, "psfFlux": 1.0 + k}
        for k in range(3)
    ]
    packets = {
        "diaObject": [{"diaObjectId": 7}] * 2,
        "prvDiaForcedSources": [forced] * 2,
    }
    pq.write_table(pa.table(packets), tmp_path / "a")
    assert [(x.id, len(x)) for x in read(tmp_path / "a", id=name)] == [("7", 3)]
    with pytest.raises(ValueError, match="cannot be the id of a row"):
        read(tmp_path / "a", id="visit")
