import numpy as np
import pytest

from sbls import SparseBoxLeastSquares
from sbls._candidates.flags import flags_of
from sbls._spectrum.box import Box

from ..curves import dips, transit_curve


@pytest.mark.parametrize(
    ("extra", "expected"),
    [
        (None, set()),
        ((5.4, 1), {"odd_even"}),
        ((2.7, 2.35), {"secondary"}),
        ((2.7, 1.9), {"secondary"}),
    ],
)
def test_flags(extra, expected):
    t, y, dy = transit_curve(n=500)
    y = y if extra is None else y - 0.005 * dips(t, *extra)
    flags = flags_of(SparseBoxLeastSquares(t, y, dy)._curve, Box(2.7, 0.16, 1 - t[0]))
    assert {name for name in flags._fields[1:] if getattr(flags, name)} == expected


def test_a_single_event_is_flagged():
    t = np.linspace(0, 10, 300)
    assert flags_of(
        SparseBoxLeastSquares(t, -1.0 * dips(t, 99, 4))._curve, Box(9, 0.16, 4)
    ).single_event
