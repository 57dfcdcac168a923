import numpy as np
import pytest

from sbls._models.events import Events, odd_against_even, scatter_of


def events(depths, error):
    ones = np.ones(len(depths))
    return Events(
        np.arange(len(depths)), ones, np.array(depths), error * ones, *[ones] * 3
    )


def test_odd_and_even_are_weighed_against_the_scatter_between_events():
    assert odd_against_even(events([1, 1.2] * 4, 0.01)) == pytest.approx(
        0.2 / 0.01 * 2**0.5
    )
    spotted = [1.0, 1.3, 1.25, 0.9, 0.85, 1.35, 1.1, 1.45]
    assert odd_against_even(events(spotted, 0.01)) < 2


def test_the_evidence_of_a_spread_agrees_with_integration_over_the_mean():
    values, errors = np.array([0.3, 1.9, -0.8, 1.1]), np.array([0.3, 0.5, 0.4, 1.0])
    means = np.linspace(-20, 20, 4001)[:, None]

    def evidence(spread):
        variance = errors**2 + spread**2
        each = np.exp(-0.5 * (values - means) ** 2 / variance) / np.sqrt(variance)
        return each.prod(axis=1).sum()

    expected = np.log(np.mean([evidence(0.5), evidence(2)]) / evidence(0))
    found = scatter_of(values, errors, np.array([0.5, 2.0])).log_bayes_factor
    assert found == pytest.approx(expected, abs=1e-6)
