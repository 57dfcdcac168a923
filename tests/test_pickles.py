"""What a pickle names must stay importable, with the same fields, in every release."""

import io
import pickle
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context

import numpy as np
import pytest
from astropy import units as u
from astropy.table import QTable, Table
from astropy.time import Time
from astropy.timeseries import BinnedTimeSeries, TimeSeries
from astropy.utils.masked import Masked

import sbls.io
from sbls import KeplerianDuration, SparseBoxLeastSquares

from .curves import transit_curve

STORED = {
    "_samples.cleaning.Inputs": "bands dy magnitudes robust t y",
    "_samples.clock.Clock": "origin unit",
    "_samples.curve.Curve": "band band_names clock error exposure has_errors is_magnitude "
    "is_relative is_robust origins rows time unit value",
    "_spectrum.durations.BoxRange": "limit shortest",
    "_spectrum.durations.CubeRootLimit": "margin transit",
    "_spectrum.durations.KeplerianDuration": "_has_mass _has_radius _margin _mass _radius",
    "_interface.periodogram.SparseBoxLeastSquares": "_curve _given _searched dy t y",
    "_interface.results.SparseBoxLeastSquaresResults": "_fingerprint _settings",
    "_spectrum.settings.Settings": "durations method minimum_points objective",
    "io._columns.layout.TimeSystem": "frame offset scale",
    "io._sampling.light_curve.LightCurve": "_reading",
    "io._sampling.light_curve.Reading": "archive bands cameras cautions columns_read days "
    "dropped errors exposures further id is_nameless magnitudes n_rows position rows "
    "time_system unit values",
}


def classes_in_pickle(thing):
    found = {}

    class Recorder(pickle.Pickler):
        def reducer_override(self, item):
            package, _, module = type(item).__module__.partition(".")
            if package == "sbls":
                fields = (
                    item._fields if isinstance(item, tuple) else item.__getstate__()
                )
                found[f"{module}.{type(item).__name__}"] = " ".join(sorted(fields))
            return NotImplemented

    Recorder(io.BytesIO()).dump(thing)
    return found


def test_pickles_hold_the_classes_and_fields_that_were_released(tmp_path):
    (tmp_path / "a.csv").write_text("mjd,mag\n59000,13\n")
    model = SparseBoxLeastSquares(*transit_curve())
    searches = model.power(2.7), model.power(2.7, 0.1)
    curves = sbls.io.read(tmp_path / "a.csv")
    assert classes_in_pickle([model, searches, curves, KeplerianDuration()]) == STORED


def test_results_still_belong_to_their_model_when_pickled_apart():
    model = SparseBoxLeastSquares(*transit_curve(), robust=True)
    results = model.power([2.0, 2.7])
    expected = model.candidates(results)
    model, results = (pickle.loads(pickle.dumps(thing)) for thing in (model, results))
    assert (model.candidates(results) == expected).all()


def indexed(kind, t, y):
    table = kind({"t": t * u.day, "y": y * u.one, "band": np.arange(len(t)) % 2})
    for name in table.colnames:
        table.add_index(name)
    return SparseBoxLeastSquares(table["t"], table["y"], bands=table["band"])


def of_series(t, y):
    series = TimeSeries({"y": y}, time=Time(t + 59000, format="mjd"))
    return SparseBoxLeastSquares.from_timeseries(series, "y")


def of_bins(t, y):
    start = Time(t + 59000, format="mjd")
    series = BinnedTimeSeries({"y": y}, time_bin_start=start, time_bin_size=u.s * 1)
    return SparseBoxLeastSquares.from_timeseries(series, "y")


def of_lightkurve(t, y):
    lightkurve = pytest.importorskip("lightkurve")
    curve = lightkurve.LightCurve(time=Time(t + 59000, format="mjd"), flux=Masked(y))
    return SparseBoxLeastSquares(curve.time, curve.flux)


def of_frame(t, y):
    frame = pytest.importorskip("pandas").DataFrame({"t": t, "y": y})
    return SparseBoxLeastSquares(frame["t"], frame["y"])


MAKERS = [
    partial(indexed, Table),
    partial(indexed, QTable),
    of_series,
    of_bins,
    of_lightkurve,
    of_frame,
]


@pytest.mark.filterwarnings("ignore:.*tpfmodel")
@pytest.mark.parametrize("make", MAKERS)
def test_whatever_it_was_made_from_everything_can_be_pickled(make):
    model = make(*transit_curve()[:2])
    results = model.power([2.0, 2.7])
    table = model.candidates(results)
    found = sbls.search(model.t, model.y, minimum_period=2.69, maximum_period=2.71)
    stored = pickle.dumps([model, results, table, model.without(table[0]), found])
    model, results, table, _, found_again = pickle.loads(stored)
    assert (model.candidates(results) == table).all()
    assert str(found_again) == str(found)


@pytest.mark.compiled
def test_a_model_of_a_time_series_works_in_a_process_pool():
    model = of_series(*transit_curve()[:2])
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        results = pool.submit(model.power, [2.0, 2.7]).result()
    assert model.candidates(results)["period"][0].value == pytest.approx(2.7, abs=0.01)


def test_the_result_of_a_search_pickles_as_plain_data():
    t, y, dy = transit_curve()
    found = sbls.search(
        t, y + 0.1 * np.sin(7 * t), dy, minimum_period=2.69, maximum_period=2.71
    )
    assert not classes_in_pickle(found.__getstate__())
    assert b"sbls._" not in pickle.dumps(found)
