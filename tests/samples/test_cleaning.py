"""Input as people really pass it."""

import numpy as np
import pytest
from astropy import units as u
from astropy.table import Column, MaskedColumn
from astropy.time import Time, TimeDelta
from astropy.utils.exceptions import AstropyUserWarning
from astropy.utils.masked import Masked
from numpy.testing import assert_allclose, assert_array_equal

from sbls import SparseBoxLeastSquares

from ..curves import transit_curve

PERIODS = np.array([0.9, 2.7, 3.3, 7.1])
T, Y, DY = transit_curve()
T = np.round(T * 1024) / 1024  # Exact in float32 and as a Julian date.


def power(*curve, **options):
    return (
        SparseBoxLeastSquares(*curve, **options).power(PERIODS, objective="snr").power
    )


def test_bad_rows_are_left_out_with_one_warning_that_counts_them():
    t, y, dy = T.copy(), np.ma.array(Y.copy()), DY.copy()
    t[0], t[1], y[2:5], y[5], dy[6], dy[7], dy[8] = (
        np.nan,
        np.inf,
        np.nan,
        np.ma.masked,
        0,
        -1,
        np.inf,
    )
    with pytest.warns(AstropyUserWarning) as caught:
        model = SparseBoxLeastSquares(t, y, dy)
    assert [str(warning.message) for warning in caught] == [
        "Left out 9 of 120 rows: 1 with NaN t, 1 with infinite t, 1 with masked y, "
        "3 with NaN y, 1 with infinite dy, 2 with dy <= 0"
    ]
    assert caught[0].filename == __file__
    assert_array_equal(
        model.power(PERIODS, objective="snr").power, power(T[9:], Y[9:], DY[9:])
    )
    assert len(model.t) == len(model.y) == len(model.dy) == len(T)
    clean = SparseBoxLeastSquares(T[9:], Y[9:], DY[9:])
    assert_array_equal(
        model.transit_mask(t, 2.7, 0.16, 1)[2:], clean.transit_mask(T, 2.7, 0.16, 1)[2:]
    )
    assert_array_equal(
        model.model(t, 2.7, 0.16, 1), [np.nan] * 2 + [*clean.model(T[2:], 2.7, 0.16, 1)]
    )


@pytest.mark.parametrize("column", [0, 1, 2])
@pytest.mark.parametrize(
    "masked",
    [np.ma.array, MaskedColumn, Masked, lambda x, mask: Masked(x * u.one, mask)],
)
def test_every_kind_of_mask_is_honoured(masked, column):
    curve = [T, Y, DY]
    curve[column] = masked(curve[column], mask=np.arange(len(T)) < 4)
    with pytest.warns(AstropyUserWarning, match="4 with masked"):
        assert_array_equal(power(*curve), power(T[4:], Y[4:], DY[4:]))


def test_masked_times_are_left_out():
    times = Time(T + 59000, format="mjd", scale="tdb")
    times[0] = np.ma.masked
    with pytest.warns(AstropyUserWarning, match="1 with masked t"):
        model = SparseBoxLeastSquares(times, Y, DY)
    results = model.power(PERIODS, objective="snr")
    assert_allclose(results.power, power(T[1:], Y[1:], DY[1:]))
    inside = model.transit_mask(
        times, 2.7, results.duration[1], results.transit_time[1]
    )
    assert inside.sum() == results.n_points[1]


@pytest.mark.parametrize(
    "curve",
    [
        pytest.param((T + 2459000, Y, DY), id="Julian dates"),
        pytest.param((T, Y * 1e-17, DY * 1e-17), id="tiny fluxes"),
        pytest.param((T, Y * 1e-200, DY * 1e-200), id="squares underflow"),
        pytest.param((T, Y * 1e200, DY * 1e200), id="squares overflow"),
        pytest.param((T.astype("f4"), Y.astype("f4"), DY.astype("f4")), id="float32"),
        pytest.param(
            (T.astype(">f8"), Y.astype(">f4"), DY.astype(">f4")), id="big-endian"
        ),
        pytest.param(
            (T, np.rint(Y * 1e9).astype("u4"), np.rint(DY * 1e9).astype(int)),
            id="integers",
        ),
        pytest.param((T[::-1], Y[::-1], DY[::-1]), id="unsorted"),
        pytest.param((list(T), list(Y * u.Jy), list(DY * u.Jy)), id="lists"),
        pytest.param(
            (Column(T), Column(Y, unit="Jy"), Column(DY * 1e3, unit="mJy")),
            id="columns",
        ),
        pytest.param(
            (Column(T, unit="BJD - 2454833"), Column(Y, unit="e-/s"), DY),
            id="odd units",
        ),
        pytest.param((TimeDelta(T * u.day), Y, DY), id="TimeDelta"),
        pytest.param((Time(T + 2459000, format="jd", scale="tdb"), Y, DY), id="Time"),
    ],
)
def test_other_forms_give_the_clean_result(curve):
    assert_allclose(power(*curve), power(T, Y, DY), rtol=2e-5)


def test_pandas_series_are_read_by_position():
    pandas = pytest.importorskip("pandas")
    curve = [
        pandas.Series(column, index=np.arange(len(T))[::-1] + 7)
        for column in (T, Y, DY)
    ]
    assert_array_equal(power(*curve), power(T, Y, DY))


@pytest.mark.parametrize("level", [0, 0.1, 1e-17, 12345.678])
def test_a_constant_curve_has_no_power(kernel, level):
    assert not power(T, np.full(len(T), level), DY).any()


def test_one_heavy_sample_is_warned_of():
    with pytest.warns(AstropyUserWarning, match=r"One sample \(row 7\) holds 100%"):
        SparseBoxLeastSquares(T, Y, np.where(np.arange(len(T)) == 7, 1e-7, DY))


def test_dead_frames_that_share_the_weight_are_warned_of():
    with pytest.warns(
        AstropyUserWarning, match=r"3 samples \(rows 0, 1, 2\) have such tiny"
    ):
        SparseBoxLeastSquares(T, Y, np.where(np.arange(len(T)) < 3, 1e-8, DY))


@pytest.mark.parametrize("unit", [u.mag, u.mmag, u.ABmag])
def test_magnitudes_are_searched_as_astropy_does_unless_declared(unit):
    with pytest.warns(AstropyUserWarning, match="magnitudes=True"):
        assert_allclose(power(T, Y * unit, DY), power(T, Y, DY))
    results = SparseBoxLeastSquares(T, -Y * unit, DY, magnitudes=True).power(2.7)
    assert results.depth.value == pytest.approx(0.02, rel=0.1)
    assert results.depth.unit.is_equivalent(u.mag)


@pytest.mark.parametrize(
    ("curve", "message"),
    [
        (([], []), "Too few usable samples: 0"),
        (
            ([1, 2, 3], [1, np.nan, np.nan]),
            r"Too few usable samples: 1 of 3 \(2 with NaN y\)",
        ),
        (([5, 5, 5, 5], [1, 2, 3, 4]), "baseline is zero"),
        ((T, Y[1:]), r"of one length, not t \(120,\), y \(119,\)"),
        ((T.reshape(2, -1), Y.reshape(2, -1)), "1-dimensional"),
        ((T, ["bright"] * len(T)), "y must hold real numbers"),
        ((T, Y * 1j), "y must hold real numbers"),
    ],
)
def test_unusable_input_is_named(curve, message):
    with pytest.raises(ValueError, match=message):
        SparseBoxLeastSquares(*curve)


BANDS = np.resize(["g", "r", "i"], len(T))


def test_rows_without_a_band_are_left_out():
    with pytest.warns(AstropyUserWarning, match="1 with no band"):
        assert_array_equal(
            power(T, Y, DY, bands=[None, *BANDS[1:]]),
            power(T[1:], Y[1:], DY[1:], bands=BANDS[1:]),
        )
