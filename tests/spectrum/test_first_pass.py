import numpy as np
import pytest

from sbls._samples.cleaning import Inputs, make_curve
from sbls._spectrum.durations import durations_from
from sbls._spectrum.first_pass import exact_pass, first_pass, layout_of
from sbls._spectrum.grids import even_grid
from sbls._spectrum.power import best_runs
from sbls._spectrum.settings import Settings

from ..curves import transit_curve

pytestmark = pytest.mark.compiled


def inputs(n, duration=None):
    curve = make_curve(Inputs(*transit_curve(n=n), False, None, False))[0]
    durations = durations_from(duration, curve.clock)
    grid = even_grid(curve.baseline, durations, 1, 60)
    return curve, grid, Settings(durations, "snr", 3, "fast")


@pytest.mark.parametrize(
    ("n", "duration"), [(60, None), (300, None), (300, [0.02, 0.3]), (6000, None)]
)
def test_it_points_to_the_exact_peak_whatever_the_workers(n, duration):
    curve, grid, settings = inputs(n, duration)
    exact = best_runs(curve, grid.periods(np.arange(grid.size)), settings).power
    layout = layout_of(curve, grid, settings)
    found = first_pass(curve, grid, settings, layout)
    assert np.mean(found.snr > found.snr[exact.argmax()]) < 0.005
    assert np.array_equal(
        found.snr, first_pass(curve, grid, settings, layout, workers=2).snr
    )
    assert exact_pass(curve, grid, settings).snr == pytest.approx(exact)


@pytest.mark.parametrize(
    ("n", "duration"), [(1500, None), (1500, [0.02, 0.3]), (6000, None)]
)
def test_its_folds_follow_the_exact_snr(n, duration):
    curve, grid, settings = inputs(n, duration)
    found = first_pass(curve, grid, settings, layout_of(curve, grid, settings))
    exact = best_runs(curve, grid.periods(np.arange(found.n_folded)), settings).power
    assert 0.75 < found.snr[exact.argmax()] / exact.max() < 1.1
    assert np.corrcoef(found.snr[: found.n_folded], exact)[0, 1] > 0.6


def test_durations_that_cells_cannot_resolve_are_left_to_anchors():
    curve, grid, settings = inputs(100, [1e-4, 0.1])
    assert not layout_of(curve, grid._replace(size=500), settings).stretches


@pytest.mark.parametrize(("size", "step"), [(1, 0), (2, 1e-4), (3, 1e-4), (2, 1e-14)])
def test_a_tiny_grid_is_covered(size, step):
    curve, grid, settings = inputs(60)
    grid = grid._replace(shortest=3.5, longest=3.5 + step * (size - 1), size=size)
    snr = first_pass(curve, grid, settings, layout_of(curve, grid, settings)).snr
    assert len(snr) == size
    assert np.all((snr > 0) & (snr < 100))
