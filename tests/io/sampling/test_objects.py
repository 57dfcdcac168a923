import pytest

import sbls.io
from sbls.io import read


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


@pytest.mark.parametrize(
    "text",
    [
        "id,t,flux\nHD 1,1,5\nHD\xa01,2,5\n\u200bHD 1\xa0,3,5\nGrand Total,6,15",
        "t,flux,id\n1,5,HD 1\n2,5,HD 1\nTotal,10,2\n3,5,HD 1",
        "source_id,object_id,t,flux\n1,HD 1,1,5\n2,HD 1,2,5\n3,HD 1,3,5\n4,HD 1,4,",
    ],
)
def test_odd_spaces_totals_and_serial_numbers_make_no_object(tmp_path, text):
    (tmp_path / "a").write_text(text, encoding="utf-8")
    assert [(curve.id, len(curve)) for curve in sbls.io.read(tmp_path / "a")] == [
        ("HD 1", 3)
    ]
