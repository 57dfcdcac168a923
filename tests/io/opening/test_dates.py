import pytest

import sbls.io


def read(tmp_path, *dates):
    (tmp_path / "a").write_text(
        "date;mag\n" + "".join(f"{date};15.5\n" for date in dates)
    )
    return [time.iso[:16] for time in sbls.io.read(tmp_path / "a")[0].t]


@pytest.mark.parametrize(
    "dates",
    [
        ("2020/05/31", "2020/06/02 18:30"),
        ("31 May 2020", "2 June 2020 18:30:00"),
        ("May 31, 2020", "Jun 2 2020 6:30 PM"),
        ("31-May-2020", "2020-Jun-02T18:30Z"),
        ("31.05.2020 00:00", "02.06.2020 18:30"),
        ("5/31/2020 12:00 AM", "6/2/2020 18:30"),
        ("2020-05-31.0", "2020-06-02T20:30+02:00"),
    ],
)
def test_dates_with_one_reading_are_read(tmp_path, dates):
    assert read(tmp_path, *dates) == ["2020-05-31 00:00", "2020-06-02 18:30"]


@pytest.mark.parametrize(
    "dates",
    [
        ("01/02/2020", "03/02/2020"),
        ("13/01/2020", "01/13/2020"),
        ("31/05/20",),
        ("2020-05-31 10:00 IST",),
    ],
)
def test_dates_with_two_readings_are_refused(tmp_path, dates):
    with pytest.raises(ValueError, match=r"row 1 .* in only one way"):
        read(tmp_path, *dates)


def test_a_number_with_a_negative_exponent_is_no_date(tmp_path):
    (tmp_path / "a").write_text("1.9e-01 15.5\n2.5e+00 15.6\n")
    assert list(sbls.io.read(tmp_path / "a", magnitudes=True)[0].t.value) == [0.19, 2.5]
