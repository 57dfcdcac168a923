from types import SimpleNamespace

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from sbls._spectrum.driver import Job, run_kernels
from sbls._spectrum.durations import BoxRange


def stand_in(function):
    def kernel(samples):
        return lambda period, longest, out: np.copyto(out, function(period, longest))

    kernel.seconds_per_period = lambda n: 1e-3
    return kernel


@pytest.mark.parametrize("workers", [1, 3])
def test_the_plain_kernel_does_just_what_the_tuned_one_gave_up(workers):
    periods, found = np.arange(1000.0), np.zeros(1000)

    def store(places, values):
        found[places] = values
        return np.isnan(values)

    tuned = stand_in(lambda period, longest: np.where(period % 7, period, np.nan))
    plain = stand_in(lambda period, longest: -period - longest)
    inputs = (SimpleNamespace(time=[0]),)
    job = Job(inputs, periods, BoxRange(0.1, 0.5), np.empty, store)
    run_kernels([tuned, plain], job, workers, None)
    assert_array_equal(found, np.where(periods % 7, periods, -periods - 0.5))
