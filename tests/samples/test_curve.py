import numpy as np
import pytest

from sbls._samples.curve import median, quantile


@pytest.mark.parametrize("n", [1, 2, 3, 10, 11, 500])
def test_medians_and_quantiles_are_numpys(n):
    values = np.random.default_rng(n).normal(size=n)
    assert median(values) == np.median(values)
    shares = [0, 0.1, 0.5, 0.85, 1]
    found = [quantile(values, share) for share in shares]
    assert found == pytest.approx(np.quantile(values, shares))
