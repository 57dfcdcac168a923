import tracemalloc

import numpy as np
import pytest

from sbls import SparseBoxLeastSquares
from sbls._spectrum import memory

from ..curves import transit_curve

MODEL = SparseBoxLeastSquares(*transit_curve())


@pytest.mark.parametrize("duration", [None, 0.1])
def test_a_grid_too_large_for_memory_is_refused_before_it_is_made(duration):
    tracemalloc.start()
    with pytest.raises(
        ValueError, match=r"[\d,]{15,} periods needs .* GB.*frequency_factor"
    ):
        MODEL.autopower(duration, frequency_factor=1e-9)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1e6


def test_given_periods_too_many_for_memory_are_refused(monkeypatch):
    monkeypatch.setattr(memory, "memory_limit", lambda: 1e9)
    with pytest.raises(ValueError, match=r"100,000,000 periods needs 7\.2 GB"):
        MODEL.power(np.broadcast_to(2.0, 10**8))
