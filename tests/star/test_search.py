import numpy as np
import pytest
from astropy import units as u
from astropy.table import QTable, Table
from astropy.time import Time
from astropy.timeseries import BinnedTimeSeries, TimeSeries

import sbls
import sbls.io

from ..curves import transit_curve

# The samples of seed 0 would fit any period from 2.694 to 2.710 d.
T, FLUX, ERROR = transit_curve(seed=1)
TIME = Time(T + 59000, format="mjd", scale="tdb")
COLUMNS = {"mjd": T + 59000, "flux": FLUX, "flux_err": ERROR}
NARROW = {"minimum_period": 2.65, "maximum_period": 2.75}


def saved(folder):
    Table(COLUMNS).write(folder / "star.csv")
    return folder / "star.csv"


def frame(index=None):
    frame = pytest.importorskip("pandas").DataFrame(COLUMNS)
    return frame.set_index(index) if index else frame


def light_curve(**columns):
    lightkurve = pytest.importorskip("lightkurve")
    return lightkurve.LightCurve({"flux": FLUX, **columns}, time=TIME)


FORMS = {
    "arrays": lambda _: (TIME, FLUX, ERROR),
    "magnitudes by their unit": lambda _: (TIME, (14 - FLUX) * u.mag, ERROR),
    "path": lambda folder: (saved(folder),),
    "path as text": lambda folder: (str(saved(folder)),),
    "LightCurve": lambda folder: sbls.io.read(saved(folder)),
    "table": lambda _: (Table(COLUMNS),),
    "dict": lambda _: (COLUMNS,),
    "table of quantities": lambda _: (QTable({"t": TIME, "mag": (14 - FLUX) * u.mag}),),
    "time series": lambda _: (TimeSeries({"flux": FLUX}, time=TIME),),
    "binned time series": lambda _: (
        BinnedTimeSeries(
            {"flux": FLUX}, time_bin_start=TIME - 1 * u.s, time_bin_size=2 * u.s
        ),
    ),
    "data frame": lambda _: (frame(),),
    "data frame with times as its index": lambda _: (frame("mjd"),),
    "lightkurve": lambda _: (light_curve(flux_err=ERROR),),
    "lightkurve with no errors": lambda _: (light_curve(),),
    "lightkurve beside the archive's flux": lambda _: (
        light_curve(pdcsap_flux=FLUX[::-1], quality=np.zeros(len(T), int)),
    ),
}


@pytest.mark.filterwarnings("ignore:.*tpfmodel")
@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_a_star_gives_its_transit(tmp_path, form):
    best = sbls.search(*FORMS[form](tmp_path), **NARROW).candidates[0]
    assert best["period"].to_value(u.day) == pytest.approx(2.7, abs=0.005)
    assert (best["transit_time"].mjd - 59000) % 2.7 == pytest.approx(1, abs=0.04)
    assert np.asarray(best["depth"]) == pytest.approx(0.02, abs=0.002)


def test_plain_periods_and_the_answer_are_in_the_unit_of_the_times():
    hours = {name: 24 * days for name, days in NARROW.items()}
    best = sbls.search(T * 24 * u.hour, FLUX, duration=[2, 6], **hours).candidates[0]
    assert best["period"].unit == best["transit_time"].unit == u.hour
    in_days = sbls.search(T, FLUX, duration=[2 / 24, 6 / 24], **NARROW).candidates[0]
    for name, true in ("period", 2.7), ("duration", 0.16):
        assert best[name].value == pytest.approx(24 * in_days[name], rel=1e-4)
        assert abs(in_days[name] - true) < 2 * in_days[f"{name}_err"]


def test_plain_arrays_give_plain_numbers():
    table = sbls.search(T, FLUX, **NARROW).candidates
    assert all(column.unit is None for column in table.itercols())


def test_a_file_of_several_objects_is_refused_unless_they_are_one_star():
    table = Table({**COLUMNS, "id": np.arange(len(T)) % 2})
    with pytest.raises(ValueError, match=r"holds 2 objects.*split=False"):
        sbls.search(table)
    assert len(sbls.search(table, split=False, **NARROW).candidates)


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        ((T,), {}, "give times and values"),
        ((T, FLUX), {"band": "g"}, "for a file or a table"),
        ((COLUMNS,), {"dy": ERROR}, "need y too"),
    ],
)
def test_arguments_that_would_be_ignored_are_refused(arguments, options, message):
    with pytest.raises(TypeError, match=message):
        sbls.search(*arguments, **options)


def test_a_light_curve_is_not_read_again(tmp_path):
    with pytest.raises(ValueError, match="read already"):
        sbls.search(*sbls.io.read(saved(tmp_path)), magnitudes=True)
