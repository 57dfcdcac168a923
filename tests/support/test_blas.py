import subprocess
import sys

import pytest
from threadpoolctl import threadpool_info, threadpool_limits

from sbls._support.blas import one_blas_thread

# The pause lets threads that were started by an import go to sleep.
WORK_OF_OTHER_THREADS = """
import time
import numpy as np, sbls

rng = np.random.default_rng(0)
t = np.arange(0, 250, {step})
t = t[t % 1 < {night}]
flux = rng.normal(1, 1e-3, len(t)) - 3e-3 * (t % 3.7 < 0.12) + 1e-3 * (t % 1)
bands = rng.integers({bands}, size=len(t))
for _ in range(2):
    time.sleep(0.5)
    before = time.process_time() - time.thread_time()
    sbls.search(t, flux, 1e-3, bands=bands, minimum_period=3, maximum_period=4, workers=1)
print(time.process_time() - time.thread_time() - before)
"""


@pytest.mark.compiled
@pytest.mark.parametrize(("step", "night", "bands"), [(0.02, 1, 1), (0.07, 0.3, 5)])
def test_one_worker_leaves_the_other_cores_asleep(step, night, bands):
    code = WORK_OF_OTHER_THREADS.format(step=step, night=night, bands=bands)
    busy = subprocess.check_output([sys.executable, "-c", code])
    assert float(busy) == pytest.approx(0, abs=0.01)


def test_searches_that_overlap_leave_the_threads_as_they_were():
    with threadpool_limits(2, "blas"):
        before, first, second = threadpool_info(), one_blas_thread(), one_blas_thread()
        first.__enter__()
        second.__enter__()
        assert threadpool_info() != before
        first.__exit__(None, None, None)
        second.__exit__(None, None, None)
        assert threadpool_info() == before
