import pytest
from astropy.table import Table

import sbls

from .test_search import COLUMNS, NARROW

NAME = "<b>$\\x$\x1b[2J"


@pytest.fixture(scope="module")
def found():
    return sbls.search(Table(COLUMNS, meta={"OBJECT": NAME}), **NARROW)


def test_the_name_stays_text_in_a_terminal_and_a_notebook(found):
    assert "<b>$\\x$\\x1b[2J" in str(found)
    assert "&lt;b&gt;" in found._repr_html_()
    assert "<b>" not in found._repr_html_()


def test_the_page_is_drawn_with_the_name_as_text(found):
    pyplot = pytest.importorskip("matplotlib.pyplot")
    figure = found.plot()
    figure.canvas.draw()
    assert figure.axes[0].get_title("left").startswith("<b>$\\x$")
    pyplot.close(figure)
