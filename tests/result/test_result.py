import pickle

import numpy as np
import pytest
from astropy.table import Table

import sbls
from sbls._result.wording import depth_in_words
from sbls._samples.level import Level

from ..star.test_kinds import DENSE, eclipses, search
from ..star.test_search import COLUMNS, NARROW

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


@pytest.mark.parametrize(
    ("dimming", "kind", "n_panels"),
    [
        (eclipses(DENSE, 3.92, 0.01, 0.15) + 0.01 * np.sin(DENSE), "transit", 8),
        (eclipses(DENSE, 99, 0.02, 0.3, epoch=6), "single event", 3),
        (0.1 * np.sin(40 * DENSE), "variable", 4),
    ],
)
@pytest.mark.compiled
def test_each_kind_has_its_page(dimming, kind, n_panels):
    pyplot = pytest.importorskip("matplotlib.pyplot")
    found = search(DENSE, dimming)
    figure = pickle.loads(pickle.dumps(found)).plot()
    figure.canvas.draw()
    assert (found.kind, len(figure.axes)) == (kind, n_panels)
    pyplot.close(figure)


@pytest.mark.parametrize(
    ("depth", "level", "words"),
    [
        (2.8, Level(0, 1e4), "280 ppm"),
        (102, Level(0, 1e4), "1.02%"),
        (0.387, Level(1, 0), "0.387 mag"),
        (4, Level(1000, 0), "4 mmag"),
        (12.5, Level(0, 0), "12.5"),
    ],
)
def test_depths_are_shown_against_the_star(depth, level, words):
    assert depth_in_words(depth, level) == words
