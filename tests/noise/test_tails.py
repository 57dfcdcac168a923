import numpy as np
import pytest

from sbls._noise.tails import Tail, Tails, all_tails
from sbls._priors.noise import NORMAL_SCALE
from sbls._support.mixtures import log_sum


def test_every_distribution_and_their_prior_integrate_to_one():
    z = np.sinh(np.linspace(-16, 16, 20_000))
    for tail in all_tails().tails:
        assert np.exp(tail.log_density(z)) @ np.gradient(z) == pytest.approx(
            1, abs=2e-3
        )
    assert log_sum(all_tails().log_prior) == pytest.approx(0)


@pytest.mark.parametrize("tail", [Tail(), Tail(3.0), Tail(7.0, 0.02, 0.15, 12.0)])
def test_the_evidence_is_the_likelihood_integrated_over_the_scale(tail):
    z = 2 * np.random.default_rng(0).standard_t(8, 200)
    log_scale = np.linspace(-1, 2, 600)
    densities = tail.log_density(z / np.exp(log_scale)[:, None]) - log_scale[:, None]
    prior = np.gradient(log_scale) / (5 * np.sqrt(2 * np.pi))
    expected = log_sum(densities.sum(axis=1) + np.log(prior))
    assert Tails({tail: 1}).log_evidence(z, 2, None) == pytest.approx(
        expected, abs=0.15
    )


@pytest.mark.parametrize(
    ("freedom", "flare", "words"),
    [(1e9, 0, []), (3, 0, ["heavy tails"]), (1e9, 15, ["flares or bright outliers"])],
)
def test_tails_are_named_when_they_are_there(freedom, flare, words):
    rng = np.random.default_rng(0)
    z = rng.standard_t(freedom, 2000) - flare * rng.exponential(1, 2000) * (
        rng.random(2000) < 0.03
    )
    assert all_tails().in_words(z, 1.0, None) == words


def test_stated_errors_that_hold_count_as_evidence():
    z, tails = np.random.default_rng(0).normal(size=300), Tails({Tail(): 1})
    log_scale = np.linspace(-1, 1, 2000)
    likelihood = (Tail().log_density(z / np.exp(log_scale)[:, None])).sum(axis=1)
    prior = NORMAL_SCALE.density(log_scale) * np.gradient(log_scale)
    expected = log_sum(likelihood - len(z) * log_scale + np.log(prior))
    assert tails.log_evidence(z, 1, 1.0) == pytest.approx(expected, abs=0.15)
    assert tails.log_evidence(z, 1, None) < expected - 3
