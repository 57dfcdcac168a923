import numpy as np
import pytest

from sbls._kernels.screen.harmonics import harmonic_sums


def test_each_frequency_gets_its_best_sum_of_the_harmonics_that_there_are():
    power = np.random.default_rng(0).exponential(3, 500).astype(np.float32)
    found = np.empty(48, np.float32)
    harmonic_sums(power, 70.3, 2.0, -0.031, 8, found)
    for k, place in enumerate(70.3 * (2.0 - 0.031 * np.arange(48)) ** 3):
        sums = [
            np.sqrt(power[np.rint(place * np.arange(1, n + 1)).astype(int)].sum())
            - n**0.5
            for n in (1, 2, 4, 8)
            if n * place < 499
        ]
        assert found[k] == pytest.approx(max([0, *sums]), abs=1e-5)
