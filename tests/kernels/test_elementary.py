import math

import numpy as np
from numba import njit
from numpy.testing import assert_allclose

from sbls._kernels.elementary import cosine_and_sine, exp, log, log_of_one_minus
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


@njit
def logs_of(x, logs):
    for k in range(0, len(x), LANES):
        store(logs, k, log(load(x, k)))


def test_the_log_holds_over_all_of_float32():
    x, logs = np.geomspace(1e-37, 1e38, 320).astype("f4"), np.zeros(320, "f4")
    logs_of(x, logs)
    assert_allclose(logs, np.log(x.astype(float)), rtol=1e-6, atol=1e-6)


@njit
def turns_of(cycles, cosines, sines):
    for k in range(0, len(cycles), LANES):
        cosine, sine = cosine_and_sine(load(cycles, k))
        store(cosines, k, cosine)
        store(sines, k, sine)


def test_sines_hold_at_any_number_of_cycles():
    cycles, found = np.linspace(-900.5, 77.5, 320), np.zeros((2, 320))
    turns_of(cycles, *found)
    assert_allclose(found[0] + 1j * found[1], np.exp(2j * np.pi * cycles), atol=1e-9)
