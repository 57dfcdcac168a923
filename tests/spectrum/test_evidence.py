import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from sbls import SparseBoxLeastSquares

from .. import brute_force
from ..curves import transit_curve

pytestmark = pytest.mark.filterwarnings("ignore:.*will dominate the search")


def marginal_likelihood(y, dy, inside):
    """Integrate over level and depth by linear algebra, and the error scale by sums."""
    sigma = np.ones(len(y)) if dy is None else dy
    width = 5 / np.sqrt(np.median(sigma**-2.0))
    inverse = np.linalg.inv(np.diag(sigma**2) + width**2 * np.outer(inside, inside))
    level_weight = inverse.sum()
    chi2 = y @ inverse @ y - (inverse @ y).sum() ** 2 / level_weight
    precision = np.exp(np.linspace(-16, 6, 500))
    likelihood = np.sqrt(np.linalg.det(inverse) / level_weight) * precision ** (
        (len(y) - 1) / 2
    )
    likelihood *= np.exp(-precision * chi2 / 2)
    if dy is None:
        return likelihood.sum()
    heavy_tail = np.sqrt(precision / (2 * np.pi)) * np.exp(-precision / 2) * 22 / 499
    as_given = np.sqrt(np.linalg.det(inverse) / level_weight) * np.exp(-chi2 / 2)
    return 0.9 * as_given + 0.1 * likelihood @ heavy_tail


def integrate_over_boxes(t, y, dy, period, duration, visit=None):
    """Sum the likelihood over a fine grid of ingresses and durations."""
    limit = brute_force.keplerian_limit(period)
    steps = (np.arange(400) + 0.5) / 400
    if duration is None:
        lengths, prior = 2 * limit * steps, 4 * (1 - steps) ** 3 / 400
    else:
        lengths, prior = (
            np.min(duration) + np.ptp(duration) * steps,
            np.full(400, 1 / 400),
        )
    counting = {
        sum(1 << int(k) for k in members)
        for members, _ in brute_force.runs(t, period, duration, 3, visit)
    }

    n_ingresses = 40_000 if np.ptp(lengths) == 0 else 6000
    since = (
        t - period * (np.arange(n_ingresses)[:, None] + 0.5) / n_ingresses
    ) % period
    mass = np.zeros(1 << len(t))
    for length in np.unique(lengths):
        selected = (since < length) @ (1 << np.arange(len(t)))
        np.add.at(mass, selected, prior[lengths == length].sum() / n_ingresses)

    total, errors = 0.0, np.ones(len(t)) if dy is None else dy
    for selected in counting:
        inside = (selected >> np.arange(len(t))) % 2
        if brute_force.score(y, errors, inside == 1, "snr") > 0:
            total += 2 * mass[selected] * marginal_likelihood(y, dy, inside)
    return total / marginal_likelihood(y, dy, np.zeros(len(t)))


@pytest.mark.parametrize("duration", [None, 0.2, [0.1, 0.3]])
@pytest.mark.parametrize("error_scale", [1, 0.2, None])
@pytest.mark.parametrize("bands", [None, "G"])
def test_equals_direct_integration(duration, error_scale, bands):
    rng = np.random.default_rng(3)
    phase = np.array([0, 0.03, 0.05, 0.06, 0.09, 0.14, 0.2, 0.24, 0.5, 0.7, 0.9, 0.96])
    t = phase + rng.integers(0, 9, 12)
    t, visit = np.append(t, t[2:4] + 0.0012), np.append(np.arange(12), [2, 3])
    dy = rng.uniform(0.7, 1.5, 14)
    y = rng.normal(-3.0 * (abs(t % 1 - 0.06) < 0.04), dy)
    dy = None if error_scale is None else dy * error_scale
    expected = integrate_over_boxes(t, y, dy, 1.0, duration, visit if bands else None)
    model = SparseBoxLeastSquares(t, -y, dy, magnitudes=True, bands=bands)
    for method in "slow", "fast":
        assert_allclose(
            np.expm1(model.power(1.0, duration, "evidence", method).power),
            expected,
            rtol=5e-3,
        )


@pytest.mark.compiled
def test_noise_has_a_mean_bayes_factor_of_one_at_most():
    """The priors are proper. Only boxes with no samples, or too many, are missing."""
    rng, factors = np.random.default_rng(0), []
    for _ in range(400):
        model = SparseBoxLeastSquares(rng.uniform(0, 99, 60), rng.normal(size=60), 1.0)
        results = model.power(
            rng.uniform(1, 2, 50), 0.2, "evidence", minimum_n_points=1
        )
        factors += list(np.expm1(results.power))
    # Rare large values carry the rest of the mean.
    assert 0.25 < np.mean(factors) < 1.2


def test_the_box_is_that_of_the_highest_snr():
    model, periods = SparseBoxLeastSquares(*transit_curve()), [1.1, 2.7, 500]
    evidence, snr = (
        model.power(periods, None, "evidence"),
        model.power(periods, None, "snr"),
    )
    assert evidence.power.argmax() == 1
    for key in snr.keys() - {"objective", "power"}:
        assert_array_equal(evidence[key], snr[key])


@pytest.mark.parametrize("scale", [1e-17, 1e6])
def test_without_errors_the_scale_of_y_does_not_matter(scale):
    t, y, _ = transit_curve()
    powers = (
        SparseBoxLeastSquares(t, y * k).power([1.1, 2.7], None, "evidence").power
        for k in (1, scale)
    )
    assert_allclose(*powers, rtol=1e-5)
