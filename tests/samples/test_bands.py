import numpy as np
import pytest
from astropy.utils.exceptions import AstropyUserWarning
from numpy.testing import assert_allclose

from sbls import SparseBoxLeastSquares

from ..curves import transit_curve

T, Y, DY = transit_curve()
BANDS = np.resize(["g", "r", "i"], len(T))
LEVELS = np.resize([3.0, 50.0, 700.0], len(T))


@pytest.mark.parametrize("magnitudes", [False, True])
def test_each_band_is_taken_about_its_own_level(magnitudes):
    y, dy = (LEVELS - Y, DY) if magnitudes else (LEVELS * Y, LEVELS * DY)
    model = SparseBoxLeastSquares(T, y, dy, magnitudes=magnitudes, bands=BANDS)
    results = model.power(2.7)
    one_band = SparseBoxLeastSquares(T, Y, DY).power(2.7)
    assert_allclose(results.depth_snr, one_band.depth_snr, rtol=0.05)
    assert_allclose(results.depth, 0.02, rtol=0.1)


def test_bands_of_difference_flux_are_levelled_by_subtraction():
    with pytest.warns(AstropyUserWarning, match="subtracted, not divided by"):
        model = SparseBoxLeastSquares(T, 50 * (Y - 1), 50 * DY, bands=BANDS)
    assert_allclose(model.power(2.7).depth, 1, rtol=0.1)
