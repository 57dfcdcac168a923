import numpy as np
import pytest

from sbls._kernels.shape import draws


def profile(offset, slope):
    """It is linear in each, so that a table holds it exactly."""
    return (draws.FARTHEST - np.minimum(offset, draws.FARTHEST)) * (1 + slope)


def test_the_posterior_is_the_likelihood_times_the_prior():
    rng = np.random.default_rng(0)
    time, dimming, response = (
        rng.uniform(0, 50, 400),
        rng.normal(0, 9, 400),
        rng.random(400),
    )
    offsets = np.linspace(0, draws.FARTHEST, draws.N_OFFSETS)
    table = profile(offsets, np.linspace(0, 1, draws.N_SLOPES)[:, None])
    near = draws.Nearby(time, dimming, response, table.ravel(), 5.0, 3.0)
    prior = draws.Prior(np.linspace(0, -2, 9), np.linspace(-1, 0, 7), -6.0, 1.0)
    drawn, found = rng.uniform(0.05, 0.45, (4, draws.N_DRAWN)), np.empty(4)
    drawn[3, 0] = -1
    draws.log_posteriors(near, prior, drawn.ravel(), found)

    depth, epoch, frequency, width, slope = drawn[:3].T[..., None]
    offset = abs(((time - epoch) * frequency + 0.5) % 1 - 0.5) / width
    miss = dimming - depth * response * profile(offset, slope)
    expected = (
        -3 * np.log1p(miss**2 / 3).sum(axis=1) + (np.log(width) / 6 - 2 * slope)[:, 0]
    )
    assert found == pytest.approx([*expected, draws.IMPOSSIBLE])


@pytest.mark.compiled
def test_walkers_spread_over_the_posterior():
    rng, n, n_steps = np.random.default_rng(0), 100, 300
    table = profile(np.zeros(draws.N_OFFSETS), np.zeros((draws.N_SLOPES, 1)))
    # The samples fix the depth alone, at 2 with an error of 0.1.
    ones = np.ones(4)
    near = draws.Nearby(ones, 10 * ones, ones * 5 / 1.5, table.ravel(), 1e6, 1e6)
    prior = draws.Prior(np.zeros(2), np.zeros(2), -6.0, 1.0)
    size = n * n_steps
    jitters = rng.normal(size=(size, draws.N_DRAWN)) * [0.01, 0, 0, 0, 0]
    others, allowances = rng.integers(n, size=2 * size), rng.exponential(size=size)
    chances = draws.Chances(jitters.ravel(), rng.random(size), others, allowances)
    path = np.tile([1.9, 0, 1, 0.1, 0.5], (n_steps + 1, n, 1))
    draws.walk(near, prior, chances, 6, np.empty(2 * n), path.ravel())
    depths = path[100:, :, 0]
    assert (depths.mean(), depths.std()) == pytest.approx((2, 0.1), abs=0.01)
