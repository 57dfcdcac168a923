import copy
import pickle

import numpy as np
import pytest
from astropy import units as u
from astropy.time import Time
from astropy.timeseries import TimeSeries
from astropy.utils.exceptions import AstropyUserWarning
from numpy.testing import assert_allclose, assert_array_equal

from sbls import SparseBoxLeastSquares

from ..curves import PERIODS, dips, transit_curve

T, Y, DY = transit_curve()
MODEL = SparseBoxLeastSquares(T, Y, DY)


@pytest.mark.parametrize(
    "duplicate", [copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))]
)
def test_models_and_results_can_be_copied(duplicate):
    results = MODEL.power([2.0, 2.7])
    assert_array_equal(
        duplicate(MODEL).power([2.0, 2.7]).power, duplicate(results).power
    )


def test_from_timeseries_keeps_every_row():
    t, y, dy = transit_curve()
    y[3] = np.nan
    data = {"flux": y, "error": dy, "band": np.resize(["g", "r"], len(t))}
    series = TimeSeries(time=Time(t + 59000, format="mjd"), data=data)
    with pytest.warns(AstropyUserWarning, match="1 with NaN y"):
        model = SparseBoxLeastSquares.from_timeseries(
            series, "flux", "error", bands="band"
        )
    results = model.power([2.0, 2.7] * u.day)
    assert len(model.t) == len(series)
    assert results.transit_time[1].mjd == pytest.approx(59001, abs=0.05)
    with pytest.raises(TypeError, match="TimeSeries"):
        SparseBoxLeastSquares.from_timeseries(data, "flux")
    with pytest.raises(ValueError, match="signal_column_name"):
        SparseBoxLeastSquares.from_timeseries(series)


@pytest.mark.compiled
@pytest.mark.parametrize("bands", [None, np.resize(["g", "r"], 600)])
def test_a_second_planet_is_found_once_the_first_is_out(bands):
    t, y, dy = transit_curve(n=600)
    model = SparseBoxLeastSquares(t, y - 0.003 * dips(t, 4.13, 2), dy, bands=bands)
    first = model.candidates(model.power(PERIODS))[0]
    rest = model.without(first)
    second = rest.candidates(rest.power(PERIODS))[0]
    assert_allclose([first["period"], second["period"]], [2.7, 4.13], rtol=2e-3)
    assert len(rest.t) == len(t)
    assert model.power(2.7).power > 50 * rest.power(2.7).power


def test_without_leaves_out_twice_the_duration():
    model = SparseBoxLeastSquares(T, Y, DY).without(
        {"period": 2.7, "duration": 0.16, "transit_time": 1}
    )
    keep = ~dips(T, 2.7, 1, 0.32)
    assert (
        model.power(1.9).power
        == SparseBoxLeastSquares(T[keep], Y[keep], DY[keep]).power(1.9).power
    )


@pytest.mark.parametrize("absolute", [False, True])
def test_later_changes_to_the_callers_arrays_have_no_effect(absolute):
    t = Time(T + 59000, format="mjd") if absolute else T.copy()
    y, dy, bands = Y.copy(), DY.copy(), np.resize(["g", "r"], len(T))
    model = SparseBoxLeastSquares(t, y, dy, bands=bands)
    box = {"period": 2.7, "duration": 0.16, "transit_time": t[0]}
    before = model.power(1.9).power, model.without(box).power(1.9).power
    t[50:], y[:], dy[::2], bands[:60] = t[50], Y[::-1], 1, "i"
    assert (model.power(1.9).power, model.without(box).power(1.9).power) == before


@pytest.mark.parametrize("dy_unit", [u.mag, u.mmag, u.ABmag])
def test_errors_of_ab_magnitudes_are_plain_magnitudes(dy_unit):
    dy = DY * (1000 if dy_unit == u.mmag else 1) * dy_unit
    model = SparseBoxLeastSquares(T, -Y * u.ABmag, dy, magnitudes=True)
    assert_allclose(model.dy.value, DY)
    assert_allclose(model.power(2.7).power, MODEL.power(2.7).power)
