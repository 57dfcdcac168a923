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


def rank_in_red_noise(seed):
    """Likewise for two sectors, whose scores cancel their neighbours' as in red noise."""
    rng, sector = np.random.default_rng(seed), np.arange(0, 26, 0.02)
    period, t = rng.uniform(7, 11), np.append(sector, sector + 974)
    inside = 1.0 * ((t - 3) % period < 0.15)
    sharpen = np.eye(1, 15, 7)[0] - 1 / 15
    template = np.convolve(inside, sharpen, "same")
    y = rng.normal(0, 1, len(t)) - 8 * template / np.linalg.norm(template)
    z = np.convolve(y, sharpen, "same")
    curve = make_curve(Inputs(t, z, 1.0, False, None, False))[0]
    found = PERIODS.astype("f4")
    anchored_snr(curve, PERIODS, 0.15, template @ template / inside.sum(), found)
    return np.mean(found > found[abs(PERIODS / period - 1) < 1e-4].max())


def test_whole_transits_lead_among_their_aliases_in_red_noise():
    assert max(rank_in_red_noise(seed) for seed in range(20)) < 0.005
