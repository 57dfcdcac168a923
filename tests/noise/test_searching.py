from dataclasses import replace

import numpy as np
import pytest

from sbls._noise.searching import searchable
from sbls._noise.selection import fit_noise

from .stars import data_with, red_noise

pytestmark = pytest.mark.compiled

DENSE = np.arange(0, 80, 1 / 48)
NIGHTS = (np.arange(900)[:, None] * 1.003 + np.arange(4) * 0.007).ravel()


@pytest.mark.parametrize("duration", [0.05, 0.12, 0.5])
@pytest.mark.parametrize("kind", ["red noise", "nightly levels"])
def test_a_plain_sum_over_a_box_has_the_scatter_that_its_weights_give(kind, duration):
    rng = np.random.default_rng(0)
    t = DENSE if kind == "red noise" else NIGHTS
    shared = red_noise(rng, t, 0.2) if t is DENSE else rng.normal(size=900).repeat(4)
    data = data_with(t, 4 * shared + rng.normal(size=len(t)))
    noise = replace(fit_noise(data, data.dimming), is_robust=False)
    made = searchable(data.curve, noise, data.dimming - noise.level, 0.12)
    weight, cells = made.curve.error**-2, (made.curve.time / duration).astype(int)
    signal, total = (np.bincount(cells, x) for x in (weight * made.curve.value, weight))
    snr = signal[total > 0] / np.sqrt(total[total > 0] * made.information(duration))
    assert snr.std() == pytest.approx(1, abs=0.2)
