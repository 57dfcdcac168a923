import numpy as np
import pytest

from sbls._noise.student import ROBUST


@pytest.mark.parametrize("freedom", [5, 1e6])
def test_the_weights_give_the_curvature_of_the_likelihood(freedom):
    z = np.random.default_rng(0).standard_t(freedom, 200_000)
    z *= ROBUST.scale if freedom == 5 else 1
    low, middle, high = (ROBUST.log_density(z + x).mean() for x in (-0.01, 0, 0.01))
    curvature = (2 * middle - low - high) / 0.01**2
    found = ROBUST.information * ROBUST.weights(z).mean()
    assert found == pytest.approx(curvature, rel=0.03)
