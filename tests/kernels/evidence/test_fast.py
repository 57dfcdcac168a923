import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from sbls import SparseBoxLeastSquares
from sbls._spectrum.evidence import log_likelihood_ceiling

from ...curves import durations, hard_curve, hard_curves

pytestmark = pytest.mark.filterwarnings("ignore:.*will dominate the search")


@given(hard_curves(st.integers(6, 150)), durations, st.integers(1, 4), st.booleans())
@example(hard_curve(365, 97, "regular", "transit", "one dominant"), None, 1, True)
@example(hard_curve(0, 28, "random", "integers", "equal"), None, 1, False)
@example(hard_curve(121956289, 12, "campaigns", "noise", "some useless"), 0.45, 2, True)
def test_fast_equals_slow(curve, duration, minimum, has_errors):
    t, y, dy, periods = curve
    model = SparseBoxLeastSquares(t, y, dy if has_errors else None)
    fast, slow = (
        model.power(periods, duration, "evidence", m, minimum_n_points=minimum)
        for m in ("fast", "slow")
    )
    assert_allclose(fast.power, slow.power, rtol=1e-3, atol=1e-9)
    assert np.isfinite(fast.power).all()
    assert np.all(
        fast.power[fast.depth * np.sqrt(fast.n_points) > 0.01 * np.std(y)] > 0
    )
    assert np.all(
        fast.power
        <= np.logaddexp(0, log_likelihood_ceiling(model._curve, fast.depth_snr)) + 1e-4
    )


@pytest.mark.compiled
def test_fast_equals_slow_for_many_samples():
    t, y, dy, periods = hard_curve(0, 4000)
    fast, slow = (
        SparseBoxLeastSquares(t, y, dy).power(periods, None, "evidence", m)
        for m in ("fast", "slow")
    )
    assert_allclose(fast.power, slow.power, rtol=1e-4)
