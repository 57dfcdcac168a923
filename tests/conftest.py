import os
from pathlib import Path

import numba
import pytest
from hypothesis import HealthCheck, settings

from sbls._kernels.bounded.search import BoundedSearch
from sbls._kernels.lanes.search import LaneSearch
from sbls._kernels.plain import PlainSearch
from sbls._spectrum import power

INTERPRETED = bool(numba.config.DISABLE_JIT)
KERNELS = {"plain": PlainSearch, "lanes": LaneSearch, "bounded": BoundedSearch}

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=int(os.environ.get("SBLS_EXAMPLES", 6 if INTERPRETED else 100)),
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)
settings.load_profile("seeded")


def pytest_runtest_setup(item):
    if INTERPRETED and item.get_closest_marker("compiled"):
        pytest.skip("needs Numba")


@pytest.fixture(params=KERNELS)
def kernel(request, monkeypatch):
    """Force each kernel in turn, wherever it is able to run."""
    forced, choose = KERNELS[request.param], power.choose_kernel

    def choose_kernel(samples, method):
        too_many = len(samples.time) > power.MOST_SAMPLES
        too_light = samples.weight.min() < power.LIGHTEST_WEIGHT
        unable = too_light or (too_many and forced is LaneSearch)
        return choose(samples, method) if unable or method == "slow" else forced

    monkeypatch.setattr(power, "choose_kernel", choose_kernel)
    monkeypatch.setattr(power, "lattice_of", lambda *_: None)
    return request.param


@pytest.fixture(scope="session")
def real_data():
    """The folder of survey light curves, which may not be redistributed."""
    folder = os.environ.get("SBLS_TEST_DATA")
    if not folder:
        pytest.skip("set SBLS_TEST_DATA to a folder of real light curves")
    return Path(folder)
