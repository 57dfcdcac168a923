import numpy as np
import pytest

from sbls._noise.ties import untied

NORMAL = np.random.default_rng(0).normal(0, 1, 3000)


def test_rounded_values_stay_within_half_a_step():
    rounded = (0.3 * NORMAL).round()
    spread = untied(rounded, 0.3)
    assert abs(spread - rounded).max() <= 0.5
    assert spread.std() == pytest.approx(0.3, rel=0.15)


@pytest.mark.parametrize("sign", [1, -1])
def test_clipped_values_get_their_tail_back(sign):
    clipped = sign * NORMAL.clip(max=-0.4)
    spread = untied(clipped, 1.0)
    assert np.array_equal(spread[NORMAL < -0.4], clipped[NORMAL < -0.4])
    assert (spread.mean(), spread.std()) == pytest.approx((0, 1), abs=0.1)


@pytest.mark.parametrize("error", [None, 1e-3])
def test_continuous_values_and_models_with_no_noise_are_left_alone(error):
    box = 1 - 0.01 * (np.arange(3000) % 100 < 5)
    for values in NORMAL, box, np.random.default_rng(0).permutation(box), 0 * box:
        assert np.array_equal(untied(values, error), values)
