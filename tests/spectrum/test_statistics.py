import numpy as np
import pytest
from astropy import units as u
from astropy.time import Time
from astropy.timeseries import BoxLeastSquares
from numpy.testing import assert_allclose

from sbls import SparseBoxLeastSquares

from ..curves import transit_curve

T, Y, DY = transit_curve(n=300)


@pytest.mark.parametrize("box", [(2.7, 0.16, 1.0), (1.9, 0.3, 40.2)])
@pytest.mark.parametrize("dy", [DY, None])
@pytest.mark.parametrize("magnitudes", [False, True])
def test_statistics_and_model_equal_astropys(box, dy, magnitudes):
    sign = -1 if magnitudes else 1
    ours = SparseBoxLeastSquares(T, sign * Y, dy, magnitudes=magnitudes)
    theirs = BoxLeastSquares(T, Y, dy)
    stats, expected = ours.compute_stats(*box), theirs.compute_stats(*box)
    assert stats.keys() == expected.keys()
    for key in stats:
        assert_allclose(stats[key], expected[key], rtol=1e-7, atol=1e-12, err_msg=key)
    assert_allclose(sign * ours.model(T[::7], *box), theirs.model(T[::7], *box))


@pytest.mark.parametrize("absolute", [False, True])
@pytest.mark.parametrize("duration", [0, 0.1])
def test_no_sample_in_transit(absolute, duration):
    t, epoch = np.arange(20.0), 0.25
    if absolute:
        t, epoch = (Time(59000 + x, format="mjd") for x in (t, epoch))
    model = SparseBoxLeastSquares(t, Y[:20] * u.Jy)
    stats = model.compute_stats(1, duration, epoch)
    for key in "transit_times", "per_transit_count", "per_transit_log_likelihood":
        assert len(stats[key]) == 0
    for key in "depth", "depth_odd", "depth_even", "depth_half", "depth_phased":
        assert stats[key] == (0 * u.Jy, np.inf * u.Jy)
    assert stats["harmonic_amplitude"].value < 1e-9
    assert_allclose(model.model(t, 1, duration, epoch).value, Y[:20].mean())


def test_depths_by_band():
    bands = np.resize(["g", "r"], len(T))
    y = np.where(bands == "g", Y, 2 * Y + 8)
    stats = SparseBoxLeastSquares(T, y, DY, bands=bands).compute_stats(2.7, 0.16, 1)
    depths = [stats["depth_by_band"][band][0] for band in "gr"]
    assert_allclose(depths, [0.02, 0.004], rtol=0.1)
