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
    true = {"period": 2.3, "transit_time": 1.2, "duration": 0.1, "depth": 2e-3}
    for name, value in true.items():
        assert abs(one[name] - value) < 2.5 * one[f"{name}_err"]
        assert one[f"{name}_err"] < 1.5 * other[f"{name}_err"]
    assert one["n_points"] == pytest.approx(other["n_points"], rel=0.02)
    assert np.array_equal(binned.samples["value"], flux)
