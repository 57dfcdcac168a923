import numpy as np
import pytest

from sbls._samples.strays import strays_among

SEASON = list(58000 + np.arange(60.0))


@pytest.mark.parametrize(
    ("days", "strays"),
    [
        ([0, *SEASON], [0]),
        ([0] * 30 + SEASON, range(30)),
        ([*SEASON, 2458000], [60]),
        ([0, *SEASON, 2458000], [0, 61]),
        ([57700, *SEASON], []),
        ([*SEASON, *np.add(SEASON, 1800)], []),
        ([0, 58000, 58001], []),
    ],
)
def test_only_a_few_times_far_from_the_rest_are_strays(days, strays):
    assert list(strays_among(np.array(days, float))) == list(strays)
