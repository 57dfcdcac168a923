import numpy as np
import pytest

import sbls

from ..star.hard import eclipses

pytestmark = pytest.mark.compiled
T = np.arange(0, 12, 1 / 1440)


NAMES = "period", "transit_time", "duration", "depth"


def with_and_without_bins(seed):
    flux = np.random.default_rng(seed).normal(1 - eclipses(T, 2.3, 2e-3, 0.1), 1e-3)
    near = {"minimum_period": 2.2, "maximum_period": 2.4, "max_signals": 1}
    binned, whole = (sbls.search(T, flux, **near, exhaustive=x) for x in (False, True))
    assert np.array_equal(binned.samples["value"], flux)
    one, other = binned.candidates[0], whole.candidates[0]
    assert one["n_points"] == pytest.approx(other["n_points"], rel=0.1)
    errors = [np.array([row[f"{x}_err"] for x in NAMES]) for row in (one, other)]
    return np.array([one[x] - other[x] for x in NAMES]) / errors[1], errors[0] / errors[
        1
    ]


def test_bins_lose_what_an_exposure_of_their_length_would():
    """Ten minutes on an ingress of 14 widen the errors of times by 1.14, or 0.55 in quadrature."""
    moves, widenings = (
        np.mean(np.square([*map(with_and_without_bins, range(16))]), 0) ** 0.5
    )
    assert moves.max() < 0.55 * 1.5  # Three errors of a mean of 16.
    assert widenings.max() < 1.25
