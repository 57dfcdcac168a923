import numpy as np
import pytest

from sbls._kernels.runs import Samples
from sbls._spectrum.binned import binned_sums, count_bins


def test_a_bin_has_the_sums_and_the_mean_time_of_its_samples():
    time, weight = np.array([0, 0.6, 2.5]), np.array([0.25, 0.5, 0.25])
    samples = Samples(time, weight, np.array([1.0, 2, -3]), np.arange(3))
    assert np.allclose(binned_sums(samples, 1.0), [[0.4, 2.5], [0.75, 0.25], [3, -3]])


@pytest.mark.parametrize("width", [1e-4, 0.03, 0.4])
def test_bins_are_counted_roughly(width):
    rng = np.random.default_rng(0)
    time = np.sort(rng.uniform(0, 100, 20_000))
    count = len(np.unique(time // width))
    assert count_bins(time, np.array([width]))[0] == pytest.approx(count, rel=0.15)
