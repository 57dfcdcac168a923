import numpy as np
import pytest

import sbls

from ..star.test_kinds import eclipses

pytestmark = pytest.mark.compiled
T = np.arange(0, 12, 1 / 1440)


def test_bins_change_neither_the_fit_nor_the_samples():
    flux = np.random.default_rng(0).normal(1 - eclipses(T, 2.3, 2e-3, 0.1), 1e-3)
    near = {"minimum_period": 2.2, "maximum_period": 2.4, "max_signals": 1}
    binned, whole = (sbls.search(T, flux, **near, exhaustive=x) for x in (False, True))
    one, other = binned.candidates[0], whole.candidates[0]
    for name in "period", "transit_time", "duration", "depth":
        assert abs(one[name] - other[name]) < 0.6 * other[f"{name}_err"]
    assert one["n_points"] == pytest.approx(other["n_points"], rel=0.02)
    assert np.array_equal(binned.samples["value"], flux)
