"""Every public table can be written, and comes back with its names and values."""

from functools import cache

import numpy as np
import pytest
from astropy import units as u
from astropy.io import registry
from astropy.table import QTable
from astropy.time import Time

import sbls

from ..curves import transit_curve

pytestmark = [pytest.mark.compiled, pytest.mark.filterwarnings("ignore")]

# These take no QTable with a time, a Boolean or a unit such as ours, or need more arguments.
REFUSED_BY_ASTROPY = "fast_", "mrt", "tdat", "votable.parquet", "parquet.votable"
FORMATS = [
    str(name)
    for name in registry.get_formats(QTable.__base__, "Write")["Format"]
    if not any(part in name for part in REFUSED_BY_ASTROPY)
]
NEEDS = {"hdf5": "h5py", "parquet": "pyarrow", "pandas": "pandas"}
READ_BACK = "ascii.ecsv", "fits", "hdf5", "parquet", "votable"


@cache
def tables(unit):
    t, y, _ = transit_curve()
    t = t if unit is u.one else Time(59000 + t, format="mjd")
    y = (15 - y if unit is u.ABmag else y) << unit
    near = {"minimum_period": 2.6, "maximum_period": 2.8}
    found = sbls.search(t, y, duration=sbls.KeplerianDuration(1.1), **near)
    (signal,) = found.signals
    model = sbls.SparseBoxLeastSquares(t, y, magnitudes=False)
    return [
        *(found.candidates, found.samples[:9], found.completeness([2.65], [0.01])),
        *(signal.events, signal.checks, signal.periodogram[:9]),
        signal.predict(t[0], t[-1]),
        model.candidates(model.power([2.0, 2.7])),
    ]


@pytest.mark.parametrize("unit", [u.one, u.electron / u.s, u.ABmag], ids=str)
@pytest.mark.parametrize("form", FORMATS)
def test_every_table_in_every_format(tmp_path, unit, form):
    if needed := NEEDS.get(form.split(".")[0]):
        pytest.importorskip(needed)
    for table in tables(unit):
        more = {"serialize_meta": True} if form == "hdf5" else {}
        table.write(path := tmp_path / "table", format=form, overwrite=True, **more)
        assert path.stat().st_size
        if form in READ_BACK:
            back = QTable.read(path, format=form)
            assert back.colnames == table.colnames
            for name in {"value", "period", "planet_radius"} & set(table.colnames):
                own, again = table[name], back[name]
                again = again.to(own.unit) if again.unit == u.solRad else again
                assert np.asarray(again) == pytest.approx(np.asarray(own), nan_ok=True)


@pytest.mark.parametrize("unit", [u.one, u.electron / u.s, u.ABmag], ids=str)
def test_every_table_makes_a_data_frame(unit):
    pytest.importorskip("pandas")
    for table in tables(unit):
        assert list(table.to_pandas()) == table.colnames


def test_a_format_is_told_from_the_name(tmp_path):
    tables(u.ABmag)[0].write(tmp_path / "found.fits")
    assert QTable.read(tmp_path / "found.fits")["planet_radius"].unit == u.solRad
