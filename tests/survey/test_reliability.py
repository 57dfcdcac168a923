import numpy as np
import pytest

from sbls.survey._reliability import q_values, reliabilities


def with_events(odds, count=5):
    return np.asarray(odds, float), np.full(len(odds), count)


@pytest.mark.parametrize("share", [0.2, 1.0])
def test_a_cut_list_is_as_false_as_it_says(share):
    rng, false, kept = np.random.default_rng(0), [], []
    for _ in range(30):
        odds = np.append(rng.exponential(4, 400), rng.exponential(30, 600))
        controls = rng.exponential(4, rng.poisson(400 * share))
        found = reliabilities(with_events(odds), with_events(controls), 1 / share)
        order = np.lexsort((-odds, -found))
        listed = order[q_values(found[order]) <= 0.1]
        false.append(np.mean(listed < 400))
        kept.append(np.sum(listed >= 400))
    assert 0.07 < np.mean(false) < 0.115
    assert np.mean(kept) > 420  # The best cut keeps 465.


def test_a_list_of_noise_is_unreliable():
    real, controls = np.random.default_rng(1).exponential(4, (2, 300))
    found = reliabilities(with_events(real), with_events(controls), 1)
    assert found.mean() < 0.15


def test_few_controls_cannot_vouch_for_a_short_list():
    found = reliabilities(with_events([50, 60, 70, 80]), with_events([]), 2)
    assert found.tolist() == [0.5] * 4


def test_lone_dips_in_the_controls_do_not_count_against_periodic_signals():
    real = np.append(np.full(50, 20.0), np.full(10, 90.0)), np.repeat([6, 1], [50, 10])
    found = reliabilities(real, with_events([90] * 10, 1), 1)
    assert found.tolist() == [0.98] * 50 + [0] * 10
