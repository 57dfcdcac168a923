import numpy as np
import pytest
from astropy import units as u
from astropy.time import Time
from numpy.testing import assert_allclose

from sbls import SparseBoxLeastSquares

from ..curves import transit_curve

PERIODS = np.array([0.9, 2.7, 3.3, 7.1])
T, Y, DY = transit_curve()


def test_times_in_hours_give_the_same_search():
    days = SparseBoxLeastSquares(T, Y, DY)
    hours = SparseBoxLeastSquares(T * 24 * u.hour, Y, DY)
    assert_allclose(hours.autoperiod().to_value(u.day), days.autoperiod())
    results = hours.power(PERIODS * u.day)
    assert_allclose(results.power, days.power(PERIODS).power)
    assert_allclose(results.duration.to_value(u.day), days.power(PERIODS).duration)


def test_numpy_dates_are_not_read_as_nanoseconds():
    with pytest.raises(TypeError, match="astropy Time"):
        SparseBoxLeastSquares(np.arange(9).astype("datetime64[D]"), np.arange(9))


def test_absolute_and_relative_times_are_not_mixed():
    absolute = Time(T + 59000, format="mjd")
    with pytest.raises(TypeError, match="transit_time was provided as a relative"):
        SparseBoxLeastSquares(absolute, Y).compute_stats(2.7, 0.16, 1.0)
    with pytest.raises(TypeError, match="t was provided as an absolute"):
        SparseBoxLeastSquares(T, Y).transit_mask(absolute, 2.7, 0.16, 1.0)
