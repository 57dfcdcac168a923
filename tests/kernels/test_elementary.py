import math

import numpy as np
from numba import njit
from numpy.testing import assert_allclose

from sbls._kernels.elementary import exp, log_of_one_minus
from sbls._kernels.vector import LANES, load, store


@njit
def elementary_functions(x, exps, logs):
    for k in range(0, len(x), LANES):
        store(exps, k, exp(load(x, k) * 100 - 70))
        store(logs, k, log_of_one_minus(load(x, k)))


def test_elementary_functions_are_good_to_float32():
    x = np.append(
        np.geomspace(1e-12, 0.5, 160), 1 - np.geomspace(2**-23, 0.5, 160)
    ).astype("f4")
    exps, logs = np.zeros((2, len(x)), "f4")
    elementary_functions(x, exps, logs)
    assert_allclose(exps, [math.exp(float(value) * 100 - 70) for value in x], rtol=1e-5)
    assert_allclose(logs, np.log1p(-x.astype(float)), rtol=1e-6)
