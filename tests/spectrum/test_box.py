import numpy as np
import pytest

from sbls import SparseBoxLeastSquares

from ..curves import transit_curve

T, Y, DY = transit_curve(n=300)


@pytest.mark.parametrize(
    ("box", "message"),
    [
        ((0, 0.1, 1), "period must be positive"),
        (([2, 3], 0.1, 1), "period must be one value"),
        ((2, -0.1, 1), "duration must be from 0"),
        ((2, 3, 1), "duration must be from 0"),
        ((2, 0.1, np.nan), "transit_time must be finite"),
    ],
)
def test_a_bad_ephemeris_is_named(box, message):
    with pytest.raises(ValueError, match=message):
        SparseBoxLeastSquares(T, Y).compute_stats(*box)
