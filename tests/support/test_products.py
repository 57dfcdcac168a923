import subprocess
import sys

import numpy as np
import pytest

from sbls._support.products import inner

# The pause lets threads that were started by an import go to sleep.
WORK_OF_OTHER_THREADS = """
import time
import numpy as np, sbls

t = np.arange(0, 250, 0.02)
flux = np.random.default_rng(0).normal(1, 1e-3, len(t)) - 3e-3 * (t % 3.7 < 0.12)
for _ in range(2):
    time.sleep(0.5)
    before = time.process_time() - time.thread_time()
    sbls.search(t, flux, 1e-3, minimum_period=3, maximum_period=4, workers=1)
print(time.process_time() - time.thread_time() - before)
"""


def test_it_is_the_inner_product():
    one, other = np.random.default_rng(0).normal(size=(2, 1001))
    assert inner(one, other) == pytest.approx(one @ other)


@pytest.mark.compiled
def test_one_worker_leaves_the_other_cores_asleep_on_a_long_curve():
    busy = subprocess.check_output([sys.executable, "-c", WORK_OF_OTHER_THREADS])
    assert float(busy) == pytest.approx(0, abs=0.01)
