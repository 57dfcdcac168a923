import numpy as np
import pytest

from sbls._kernels.likelihood.scoring import Axes, damped_step, multiply


@pytest.mark.parametrize("width", [8, 24])
def test_the_products_are_numpys(width):
    slopes, found = (
        np.random.default_rng(0).normal(size=(30, width)),
        np.zeros(width**2),
    )
    multiply(slopes.ravel(), width, found)
    found, expected = found.reshape(width, width), slopes.T @ slopes
    assert np.tril(found) == pytest.approx(np.tril(expected))
    assert found[0] == pytest.approx(expected[0])


@pytest.mark.parametrize("reach", [100.0, 0.01])
def test_a_step_solves_the_damped_equations_and_holds_what_is_at_a_limit(reach):
    slopes = np.random.default_rng(0).normal(size=(30, 8))
    products, model = slopes.T @ slopes, np.zeros(6)
    limits = np.array([9.0, 0, 9, 9])
    axes = Axes(np.array([0, 2, 3, 5], np.int32), -limits, limits)
    promised, length = damped_step(products.ravel(), axes, reach, np.empty(20), model)

    free = [1, 3, 4]
    matrix, gradient = products[np.ix_(free, free)], products[0, free]
    matrix += np.diag(1e-6 * matrix.diagonal() + abs(gradient) / reach + 0.1)
    step = np.linalg.solve(matrix, gradient)
    step *= min(reach / abs(step).max(), 1)
    assert model == pytest.approx([step[0], 0, 0, step[1], 0, step[2]])
    assert (promised, length) == pytest.approx((gradient @ step, abs(step).max()))
