import numpy as np
import pytest
from astropy import units as u
from astropy.timeseries import BoxLeastSquares
from numpy.testing import assert_array_equal

from sbls import SparseBoxLeastSquares

from ..curves import transit_curve

T, Y, DY = transit_curve()
MODEL = SparseBoxLeastSquares(T, Y, DY)


def test_periods_come_back_as_given():
    periods = np.array([3.0, 1.0, 2.7, 1.0])
    results = MODEL.power(periods, workers=50)
    assert_array_equal(results.period, periods)
    assert not np.shares_memory(results.period, periods)
    assert results.power.argmax() == 2


def test_signal_residue_has_the_unit_of_y():
    results = SparseBoxLeastSquares(T, Y * u.Jy, DY).power(2.7, objective="sr")
    assert results.power.unit == u.Jy


def test_results_of_another_search_are_refused():
    model = SparseBoxLeastSquares(T, Y, DY)
    with pytest.raises(ValueError, match="another light curve"):
        model.candidates(SparseBoxLeastSquares(T, Y[::-1], DY).power(2))
    with pytest.raises(TypeError, match="this model's power"):
        model.candidates(BoxLeastSquares(T, Y, DY).power(2, 0.1))
