import pytest

from sbls._support.text import one_line


@pytest.mark.parametrize(
    ("error", "line"),
    [(ValueError("two\n lines"), "two lines"), (KeyError("a"), "KeyError: 'a'")],
)
def test_only_an_unexpected_error_shows_its_type(error, line):
    assert one_line(error) == line
