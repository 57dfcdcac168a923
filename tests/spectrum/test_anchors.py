import numpy as np
import pytest

from sbls._samples.cleaning import Inputs, make_curve
from sbls._spectrum.anchors import anchored_snr

pytestmark = pytest.mark.compiled

PERIODS = 1 / np.linspace(1 / 6, 1 / 12, 16_000)


def rank_of_the_truth(seed, n, snr, length):
    """Return the share of the periods that beat those of a transit in normal noise."""
    rng = np.random.default_rng(seed)
    period, t = rng.uniform(7, 11), np.sort(rng.uniform(0, 1000, n))
    inside = (t - t[n // 2] + rng.uniform(0, 0.15 * length)) % period < 0.15 * length
    y = rng.normal(0, 1, n)
    y[inside] -= y[inside].mean() + snr / inside.sum() ** 0.5
    curve, found = (
        make_curve(Inputs(t, y, 1.0, False, None, False))[0],
        PERIODS.astype("f4"),
    )
    anchored_snr(curve, PERIODS, 0.15, 1.0, found)
    return np.mean(found > found[abs(PERIODS / period - 1) < 1e-4].max())


@pytest.mark.parametrize(
    ("n", "length"), [(400, 1), (1500, 1), (1500, 0.4), (400, 2.5)]
)
def test_a_detectable_transit_leads_however_many_samples_it_holds(n, length):
    ranks = [rank_of_the_truth(seed, n, 8, length) for seed in range(20)]
    assert max(ranks) < 0.005
