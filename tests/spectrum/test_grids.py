import numpy as np
import pytest
from astropy.timeseries import BoxLeastSquares
from numpy.testing import assert_allclose

from sbls import KeplerianDuration, SparseBoxLeastSquares

from ..curves import transit_curve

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
