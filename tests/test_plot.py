import io

import numpy as np
import pytest
from astropy import units as u
from astropy.time import Time

from sbls import SparseBoxLeastSquares, SparseBoxLeastSquaresResults

from .curves import transit_curve

pyplot = pytest.importorskip("matplotlib.pyplot")
plot = pytest.importorskip("sbls.plot")
pyplot.switch_backend("agg")

T, Y, DY = transit_curve()
BOX = {"period": 2.7, "duration": 0.16, "transit_time": 1.0}


@pytest.fixture(autouse=True)
def close_figures():
    yield
    pyplot.close("all")


def test_a_million_periods_are_thinned_with_no_peak_lost():
    rng = np.random.default_rng(0)
    period, power = rng.permutation(np.geomspace(0.5, 500, 10**6)), rng.random(10**6)
    peaks = np.argsort(period)[::5003]
    power[peaks] = 2 + rng.random(len(peaks))
    ax = pyplot.figure().add_subplot()
    assert (
        plot.periodogram(SparseBoxLeastSquaresResults("snr", period, power), ax=ax)
        is ax
    )
    drawn = ax.lines[0].get_xydata()
    assert len(drawn) < 10_000
    assert set(zip(period[peaks], power[peaks], strict=True)) <= set(map(tuple, drawn))


@pytest.mark.parametrize("magnitudes", [False, True])
@pytest.mark.parametrize("zoom", [False, True])
def test_the_box_dips_on_the_page(magnitudes, zoom):
    model = SparseBoxLeastSquares(T, -Y if magnitudes else Y, DY, magnitudes=magnitudes)
    ax = plot.folded(model, BOX, zoom=zoom)
    levels, edges, _ = ax.patches[0].get_data()
    heights = ax.transData.transform(np.column_stack((edges[:3], levels)))[:, 1]
    assert heights[1] < heights[0] == heights[2]
    assert edges[2] == pytest.approx(0.08 / 2.7)
    phase, value = ax.lines[0].get_data()
    assert np.array_equal(abs(phase) < edges[2], abs(value.astype(float)) < 0.99)
    assert ax.containers[0].has_yerr


def test_the_summary_shows_names_as_they_are():
    bands = np.resize(["_g", r"$\bad{$"], len(T))
    model = SparseBoxLeastSquares(
        Time(T + 59000, format="mjd"), Y * u.Jy, DY, bands=bands
    )
    axes = plot.summary(
        model, model.power(np.linspace(2.69, 2.71, 9)), title=r"$\bad{$"
    )
    axes[0].figure.savefig(io.BytesIO())
    assert axes[0].get_title() == r"$\bad{$"
    assert {
        text.get_text().strip() for text in axes[0].get_legend().get_texts()
    } == set(bands)
    assert [text.get_text() for text in axes[1].texts] == ["1"]
    assert "2459001." in axes[4].texts[0].get_text()


def test_the_summary_of_nothing_says_so():
    model = SparseBoxLeastSquares(T, np.ones(len(T)))
    given = list(pyplot.subplots(5)[1])
    assert plot.summary(model, model.power([1, 9]), axes=given) == given
    assert "No candidates" in given[4].texts[0].get_text()
