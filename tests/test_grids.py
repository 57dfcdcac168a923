import tracemalloc

import numpy as np
import pytest
from astropy import units as u
from astropy.timeseries import BoxLeastSquares
from numpy.testing import assert_allclose

from sbls import KeplerianDuration, SparseBoxLeastSquares, _memory

from .curves import transit_curve

CURVE = transit_curve()
MODEL = SparseBoxLeastSquares(*CURVE)
BASELINE = np.ptp(CURVE[0])


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"minimum_period": 1, "maximum_period": 90},
        {"minimum_n_transit": 5, "frequency_factor": 3},
    ],
)
def test_a_duration_gives_astropys_grid(options):
    expected = BoxLeastSquares(*CURVE).autoperiod([0.1, 0.2], **options)
    assert_allclose(MODEL.autoperiod([0.1, 0.2], **options), expected, rtol=1e-14)


@pytest.mark.parametrize(
    ("duration", "scale"), [(None, 1), (KeplerianDuration(0.5, 8, margin=9), 0.25)]
)
def test_a_step_drifts_by_a_third_of_a_transit(duration, scale):
    periods = MODEL.autoperiod(duration)
    assert (periods[0], periods[-1]) == (0.5, BASELINE / 2)
    drift = np.diff(periods) * BASELINE / periods[1:]
    assert_allclose(drift, scale * 0.025 * np.cbrt(periods[1:]), rtol=2e-3)


def test_the_star_scales_the_limit():
    star = KeplerianDuration((0.2 * u.R_sun).to(u.km), 8 * u.M_sun, margin=3)
    model = SparseBoxLeastSquares(*transit_curve(n=400))
    assert model.power(2.7, star).duration == pytest.approx(
        0.0225 * 2.7 ** (1 / 3), rel=0.3
    )
    assert model.power(2.7, star).duration <= 0.0225 * 2.7 ** (1 / 3)
    with pytest.raises(ValueError, match="radius must be positive"):
        KeplerianDuration(radius=0)


def test_given_limits_are_kept_even_past_the_baseline():
    assert tuple(MODEL.autoperiod(None, 0.1, 500)[[0, -1]]) == (0.1, 500)


@pytest.mark.parametrize("duration", [None, 0.2])
@pytest.mark.parametrize("limit", [{"minimum_period": 40}, {"maximum_period": 0.3}])
def test_a_limit_beyond_the_other_default_is_refused(duration, limit):
    with pytest.raises(ValueError, match=r"No periods to search.*Give both"):
        MODEL.autoperiod(duration, **limit)


@pytest.mark.parametrize(
    "options",
    [
        {"minimum_period": 0},
        {"maximum_period": np.nan},
        {"frequency_factor": 0},
        {"minimum_n_transit": 1},
    ],
)
def test_a_bad_option_is_named(options):
    with pytest.raises(ValueError, match=next(iter(options))):
        MODEL.autoperiod(**options)


@pytest.mark.parametrize("duration", [None, 0.1])
def test_a_grid_too_large_for_memory_is_refused_before_it_is_made(duration):
    tracemalloc.start()
    with pytest.raises(
        ValueError, match=r"[\d,]{15,} periods needs .* GB.*frequency_factor"
    ):
        MODEL.autopower(duration, frequency_factor=1e-9)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1e6


def test_given_periods_too_many_for_memory_are_refused(monkeypatch):
    monkeypatch.setattr(_memory, "memory_limit", lambda: 1e9)
    with pytest.raises(ValueError, match=r"100,000,000 periods needs 7\.2 GB"):
        MODEL.power(np.broadcast_to(2.0, 10**8))
