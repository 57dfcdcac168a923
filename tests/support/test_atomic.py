import pytest

from sbls._support.atomic import replacing


def write(path, text, error=None):
    with replacing(path) as unfinished:
        unfinished.write_text(text)
        if error:
            raise error


def test_a_file_is_replaced_whole_or_not_at_all(tmp_path):
    path = tmp_path / "out.csv"
    write(path, "old")
    with pytest.raises(KeyboardInterrupt):
        write(path, "half", KeyboardInterrupt)
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], "old")
    write(path, "new")
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], "new")
