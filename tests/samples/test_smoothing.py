import numpy as np
import pytest

from sbls._samples.smoothing import Smoother


def test_parabolas_come_through_each_piece_and_a_hole():
    time = np.arange(0, 10, 0.005)
    piece = (time > 6).astype(np.intp)
    value = np.where(piece, 5 - time, time**2)
    weight = np.where(abs(time - 3) < 0.2, 1e-9, 1.0)
    smooth, freedom = Smoother(time, piece, 1.0)(value + 50 * (weight < 1), weight)
    assert smooth == pytest.approx(value, abs=0.02, rel=0.003)
    assert 16 < freedom < 22  # 1.64 for each window, and more at the ends
