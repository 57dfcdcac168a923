import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from sbls._kernels.screen.anchors import Rows, Votes, anchored_scores


def sums_beside(anchor, votes, frequency):
    """Return the sum at each frequency, and whether rounding could move a sample across."""
    cycles = np.outer(frequency, votes.time - anchor)
    away = abs(cycles - np.rint(cycles)) / frequency[:, None]
    gains = votes.gains.reshape(len(votes.reaches), -1)
    sums = sum((away < x) @ own for x, own in zip(votes.reaches, gains, strict=True))
    return sums, np.any([abs(away - x) < 1e-5 for x in votes.reaches], axis=(0, 2))


@given(
    seed=st.integers(0, 10_000),
    n=st.integers(1, 30),
    lowest=st.sampled_from([0.004, 0.1, 2.0]),
    span=st.sampled_from([0.3, 40.0, 300.0]),
)
def test_it_equals_folding_each_sample_about_each_anchor(seed, n, lowest, span):
    rng, size = np.random.default_rng(seed), 160
    time, step = np.sort(rng.uniform(0, span, n)), lowest / size
    reaches = np.array([0.03, 0.1]) / lowest
    gains = rng.normal(0, 1, 2 * n).astype(np.float32)
    votes = Votes(time, time[:3], reaches, gains, 1 / lowest)
    frequency, scores = lowest + step * np.arange(size), np.empty(size, np.float32)
    rows = Rows(
        lowest, step, np.zeros(size + 1, np.float32), np.zeros(size, np.float32)
    )
    anchored_scores(votes, rows, 1 / frequency, scores)

    sums, is_close = zip(
        *(sums_beside(x, votes, frequency) for x in time[:3]), strict=True
    )
    is_clear = ~np.any(is_close, axis=0)
    expected = (np.max(sums, axis=0) + frequency / lowest).clip(0)
    assert is_clear.mean() > 0.5
    assert np.allclose(scores[is_clear] ** 2 / 2, expected[is_clear], atol=1e-3)
