import numpy as np
import pytest

from sbls._kernels.equations import SIDE
from sbls._kernels.shape.normal import invert


def test_the_covariance_and_its_volume_are_numpys():
    rng, free = np.random.default_rng(0), np.array([0, 1, 4, 5, 12], np.int32)
    rows, widest = rng.normal(size=(5, 30)), rng.uniform(0.1, 3, 13)
    information, covariance = rows @ rows.T, np.zeros((13, 13))
    lower, work = np.tril(information).ravel(), np.empty(SIDE * SIDE)
    volume = invert(lower, free, widest, 0.8, work, covariance.ravel())

    expected = np.linalg.inv(0.8 * information + np.diag(widest[free] ** -2))
    assert covariance[np.ix_(free, free)] == pytest.approx(expected)
    assert np.count_nonzero(covariance) == 25
    assert volume == pytest.approx(
        0.5 * np.linalg.slogdet(2 * np.pi * expected[1:, 1:])[1]
    )
