import numpy as np
import pytest

from sbls._spectrum.strings import smoothest_periods


@pytest.mark.parametrize("seed", range(5))
def test_tides_choose_among_the_periods_that_align_two_deep_samples(seed):
    rng, period = np.random.default_rng(seed), 1.7312
    cycles = np.sort(rng.choice(550, 35, replace=False)).astype(float)
    phases = rng.uniform(0.07, 0.93, 35)
    phases[[5, 20]] = 0.01, -0.02
    dimming = 0.02 * np.cos(4 * np.pi * phases) + rng.normal(0, 0.002, 35)
    dimming[[5, 20]] = 0.6, 0.4
    (found,) = smoothest_periods((cycles + phases) * period, dimming, 0.2, 900, 1)
    drift = min(abs(k * found / period - 1) for k in (1, 2)) * 550
    assert drift < 0.14  # cycles: the part of the orbit that was left for the eclipse


def test_a_range_that_holds_no_period_gives_none():
    time = np.linspace(0, 10, 20)
    assert smoothest_periods(time, np.sin(time), 0.2, 0.15, 3) == []
