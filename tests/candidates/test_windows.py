import numpy as np
import pytest

from sbls._candidates.ordered import Ordered
from sbls._candidates.windows import mixture_sums
from sbls._spectrum.durations import CubeRootLimit
from sbls._support.mixtures import Mixture, log_sum

from ..curves import dips

PERIOD, EPOCH, DURATION = 2.7, 1.0, 0.11
LOG_DURATION = Mixture((1.0, np.log(0.1), 0.4))


@pytest.mark.parametrize("seed", range(3))
def test_the_sum_over_cells_is_the_integral_over_every_box(seed):
    rng = np.random.default_rng(seed)
    t = np.sort(rng.uniform(0, 300, 200))
    y = rng.normal(size=len(t)) + 2.5 * dips(t, PERIOD, EPOCH, DURATION)
    depths, log_prior = np.array([1.5, 2.5, 4.0]), np.log([0.2, 0.5, 0.3])
    gains = np.outer(y, depths) - 0.5 * depths**2
    given = {"period": PERIOD, "epoch": EPOCH, "duration": DURATION, "log_width": 0.0}
    runs = Ordered._make(np.array([given.get(name, 1.0)]) for name in Ordered._fields)
    found = mixture_sums(
        t,
        gains,
        log_prior,
        runs,
        CubeRootLimit(0.075, 3),
        lambda _, duration: LOG_DURATION.density(np.log(duration)),
    )

    logs, epochs = np.linspace(-4, -1, 100), np.linspace(0.7, 1.3, 300)
    cell = (logs[1] - logs[0]) * (epochs[1] - epochs[0]) / PERIOD
    terms = [
        dips(t, PERIOD, epochs[:, None], np.exp(log)) @ gains
        + log_prior
        + np.log(LOG_DURATION.density(log) * cell)
        for log in logs
    ]
    # Edges fall on cells an eighth of a duration wide, so it is good to a factor of e.
    assert found[0] == pytest.approx(log_sum(np.ravel(terms)), abs=1)
