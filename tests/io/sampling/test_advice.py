import pytest

import sbls.io


def test_losing_most_rows_is_explained(tmp_path):
    (tmp_path / "a").write_text("t,flux,err\n1,5,0.1\n2,5,-1\n3,5,-1")
    with pytest.warns(UserWarning, match=r"only 1 of 3 .* no usable error.* error=''"):
        sbls.io.read(tmp_path / "a")


@pytest.mark.parametrize("stray", [0, 2458020.5])
def test_a_stray_time_is_named_by_its_row(tmp_path, stray):
    times = [stray if k == 20 else 58000 + k for k in range(40)]
    (tmp_path / "a").write_text("mjd,mag\n" + "".join(f"{t},15\n" for t in times))
    with pytest.warns(UserWarning, match=r"far from the rest \(row 21\)"):
        assert len(sbls.io.read(tmp_path / "a")[0]) == 39
