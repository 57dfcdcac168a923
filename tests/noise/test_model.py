"""The filter and the smoother give what dense linear algebra gives."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sbls._kernels.likelihood.scoring import NUDGE
from sbls._noise.comparing import Comparison, log_likelihoods
from sbls._noise.model import standardised
from sbls._noise.selection import white_noise
from sbls._noise.terms import Levels, Oscillation, Ramps, RedNoise

from ..curves import SAMPLINGS, sample_times
from .stars import data_with

TERMS = [
    Levels((0.3,), "run"),
    Levels((-0.5,), "season"),
    Ramps((0.2,), 0.15),
    RedNoise((1.0, 0.7)),
    Oscillation((0.5, -0.4, 2.5)),
]


def noise_with(terms, seed=0, sampling="nightly", n=40):
    rng = np.random.default_rng(seed)
    t = np.round(sample_times(rng, n, sampling), 6)
    data = data_with(t, rng.normal(size=n), rng.uniform(1, 2, n), robust=False)
    misfit = rng.random(n) * (rng.random(n) < 0.2)
    noise = replace(white_noise(data, data.dimming), terms=tuple(terms), misfit=misfit)
    return noise, data.dimming


def covariance(term, sampling):
    """Write each term out from its definition."""
    variance = np.exp(2 * term.values[0])
    if isinstance(term, Levels):
        group = getattr(sampling, term.group)
        return variance * (group[:, None] == group)
    if isinstance(term, Ramps):
        ramps = np.exp(
            -np.array([sampling.since_start, sampling.until_end]) / term.days
        )
        return variance * (ramps.T @ ramps) * (sampling.run[:, None] == sampling.run)
    quality = np.exp(term.values[2]) if isinstance(term, Oscillation) else 0.5**0.5
    angle = 2 * np.pi * abs(sampling.time[:, None] - sampling.time)
    angle /= np.exp(term.values[1])
    eta = np.sqrt(1 - 1 / (4 * quality**2))
    wave = np.cos(eta * angle) + np.sin(eta * angle) / (2 * eta * quality)
    return variance * np.exp(-angle / (2 * quality)) * wave


@settings(max_examples=min(settings().max_examples, 40))
@given(
    st.lists(st.sampled_from(TERMS), max_size=7),
    st.integers(0, 2**32),
    st.sampled_from(SAMPLINGS),
)
def test_every_product_is_that_of_the_dense_covariance(terms, seed, sampling):
    assert_products_are_dense(*noise_with(terms, seed, sampling))


def test_a_slow_term_is_carried_across_the_frames_that_a_quick_one_uses_up():
    noise, values = noise_with([], sampling="regular")
    step = np.diff(noise.sampling.time).min()
    quick = RedNoise((0.0, np.log(0.3 * step)))
    slow = [Oscillation((1.0, np.log(k * step), 3.0)) for k in (3.3, 7, 11, 30)]
    noise = replace(noise, terms=(*slow, quick))
    assert 2 < len(noise.frames.renewals) - 2 < 15
    assert_products_are_dense(noise, values)


def assert_products_are_dense(noise, values):
    smooth = sum(
        (covariance(term, noise.sampling) for term in noise.terms), np.zeros((40, 40))
    )
    whole = smooth + np.diag(noise.variance)
    factor, inverse = np.linalg.cholesky(whole), np.linalg.inv(whole)
    run = noise.filtered(values, np.inf)

    def near(expected):
        return pytest.approx(expected, rel=1e-4, abs=1e-5)

    assert standardised(run) == near(np.linalg.solve(factor, values))
    assert run.variance == near(factor.diagonal() ** 2)
    assert noise.solve(run) == near(inverse @ values)
    assert noise.smooth_part(values, run) == near(smooth @ inverse @ values)
    rows = np.random.default_rng(1).normal(size=(5, 40))
    assert noise.whiten(run, rows) == near(np.linalg.solve(factor, rows.T).T)
    starts, stops = np.array([30, 0, 7, 9]), np.array([40, 40, 20, 10])
    boxes = (
        rows[0] * (np.arange(40) >= starts[:, None]) * (np.arange(40) < stops[:, None])
    )
    found = noise.information(run, rows[0], starts, stops)
    assert found == near(np.diag(boxes @ inverse @ boxes.T))
    likelihood = -0.5 * (values @ inverse @ values + np.linalg.slogdet(whole)[1])
    assert log_likelihoods(noise, values, noise.parameters[None]) == near([likelihood])


def test_each_lane_runs_its_own_model():
    noise, values = noise_with(TERMS[2:])
    table = noise.parameters + np.random.default_rng(0).normal(0, 0.1, (11, 7))
    table[3:5, 1:] = table[2, 1:]  # Their turns are copied, and not worked out again.
    for row, found in zip(table, log_likelihoods(noise, values, table), strict=True):
        alone = noise.with_parameters(row).filtered(values, np.inf)
        expected = standardised(alone) ** 2 + np.log(alone.variance)
        assert found == pytest.approx(-0.5 * expected.sum(), rel=1e-5)


def test_the_gradient_is_that_of_the_likelihood():
    noise, values = noise_with(TERMS[2:])
    noise = replace(noise, is_robust=True)
    models = np.tile(
        noise.model, (15, 1)
    )  # Each is nudged twice, to fill a second pack.
    models[np.arange(1, 15), np.tile(noise.places, 2)] += 1e-6
    comparison = Comparison(noise, values)
    likelihood, products = comparison.scored(models)
    first, *others = comparison.log_likelihoods(models)
    assert likelihood == first
    assert products[0, 1:15] * NUDGE == pytest.approx(
        np.subtract(others, first), rel=1e-3, abs=1e-11
    )
    assert np.linalg.eigvalsh(products[1:8, 1:8]).min() > 0


@pytest.mark.parametrize("terms", [[], TERMS[2:]])
def test_the_multiple_of_each_template_is_that_of_a_regression(terms):
    noise, values = noise_with(terms)
    noise = replace(noise, is_robust=True)
    run, rows = (
        noise.filtered(values, 3.5),
        np.random.default_rng(0).normal(size=(5, 40)),
    )
    found = zip(
        noise.whiten(run, rows) / 2, *noise.multiples(run, rows, 2.0), strict=True
    )
    for row, multiple, information in found:
        expected, _ = noise.student.regression(row[None], standardised(run) / 2)
        assert (multiple, information) == pytest.approx((expected[0], row @ row))


def test_the_likelihood_is_celerites():
    celerite2 = pytest.importorskip("celerite2")
    noise, values = noise_with(TERMS[3:], sampling="random", n=300)
    term = celerite2.terms.SHOTerm
    kernel = term(sigma=np.e, rho=np.exp(0.7), Q=0.5**0.5)
    kernel += term(sigma=np.exp(0.5), rho=np.exp(-0.4), Q=np.exp(2.5))
    process = celerite2.GaussianProcess(kernel)
    process.compute(noise.sampling.time, diag=noise.variance)
    run = noise.filtered(values, np.inf)
    ours = standardised(run) ** 2 + np.log(2 * np.pi * run.variance)
    assert -0.5 * ours.sum() == pytest.approx(process.log_likelihood(values), rel=1e-6)


def test_an_outlier_barely_moves_the_smooth_part():
    noise, values = noise_with(TERMS[3:4], sampling="regular")
    spoilt = values + 1000 * (np.arange(40) == 20)
    clean, robust, naive = (
        noise.smooth_part(own, noise.filtered(own, outlier))
        for own, outlier in ((values, np.inf), (spoilt, 3.5), (spoilt, np.inf))
    )
    assert abs(robust - clean).max() < 0.5 < 20 < abs(naive - clean).max()
