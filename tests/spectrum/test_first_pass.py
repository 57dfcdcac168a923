import numpy as np
import pytest

from sbls._samples.cleaning import Inputs, make_curve
from sbls._spectrum.durations import durations_from
from sbls._spectrum.first_pass import first_pass, layout_of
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
    ("n", "duration"), [(300, None), (300, [0.02, 0.3]), (6000, None)]
)
def test_it_follows_the_exact_snr_whatever_the_workers(n, duration):
    curve, grid, settings = inputs(n, duration)
    exact = best_runs(curve, grid.periods(np.arange(grid.size)), settings).power
    stretches = layout_of(curve, grid, settings).stretches
    found = first_pass(curve, grid, settings, stretches)
    assert found.n_screened > 0
    assert 0.75 < found.snr[exact.argmax()] / exact.max() < 1.1
    assert np.corrcoef(found.snr, exact)[0, 1] > 0.6
    assert np.array_equal(
        found.snr, first_pass(curve, grid, settings, stretches, workers=2).snr
    )
    assert first_pass(curve, grid, settings, []).snr == pytest.approx(exact)


def test_durations_that_cells_cannot_resolve_are_searched_exactly():
    curve, grid, settings = inputs(100, [1e-4, 0.1])
    assert not layout_of(curve, grid._replace(size=500), settings).stretches
