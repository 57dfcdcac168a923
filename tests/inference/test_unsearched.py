from itertools import product

import numpy as np
import pytest

from sbls._inference.unsearched import log_mean_ratios


def over_subsets(gains, duty_cycle, fewest, most):
    chosen = np.array(list(product((0, 1), repeat=len(gains))))
    count, total = chosen.sum(axis=1), chosen @ gains
    chance = duty_cycle**count * (1 - duty_cycle) ** (len(gains) - count)
    return np.log((chance * (count >= fewest)) @ (np.exp(total) * (total < most)))


@pytest.mark.parametrize("fewest", [1, 2, 3])
def test_the_mean_ratio_is_that_over_every_subset_of_the_samples(fewest):
    gains = np.random.default_rng(0).normal(0, 2, (10, 4))
    expected = over_subsets(gains, 0.1, fewest, 60)
    assert log_mean_ratios(gains, 0.1, fewest, 60) == pytest.approx(expected)


def test_ratios_too_high_to_come_by_chance_are_mostly_left_out():
    gains = np.full((12, 1), 5.0)
    found = log_mean_ratios(gains, 0.03, 3, 16)
    assert (
        over_subsets(gains, 0.03, 3, 16) < found < over_subsets(gains, 0.03, 3, 99) - 8
    )
