import numpy as np
import pytest

from sbls import SparseBoxLeastSquares
from sbls._candidates.ordered import Ordered
from sbls._candidates.windows import gaussian_sums, mixture_sums
from sbls._kernels.shape.boxes import WIDTHS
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


@pytest.mark.parametrize("depth", [0, 1, 30])
def test_the_gaussian_sum_is_that_of_each_box_in_turn(depth):
    rng, cell, rule = (
        np.random.default_rng(depth),
        DURATION / 8,
        CubeRootLimit(0.075, 4),
    )
    t = np.append(0, np.sort(rng.uniform(0, 300, 400)))
    y = rng.normal(size=len(t)) + depth * dips(t, PERIOD, EPOCH, DURATION)
    curve = SparseBoxLeastSquares(t, y, np.ones(len(t)), magnitudes=True)._curve
    given = {"period": PERIOD, "epoch": EPOCH, "duration": DURATION, "log_width": 0.0}
    runs = Ordered._make(np.array([given.get(name, 1.0)]) for name in Ordered._fields)
    found = gaussian_sums(
        curve, np.ones_like, runs, rule, lambda _, duration: 1 + 0 * duration
    )

    boxes = []
    for width, step in zip(WIDTHS, np.gradient(np.log(WIDTHS)), strict=True):
        for epoch in EPOCH + cell * (np.arange(width + 1) - width / 2):
            inside = dips(t, PERIOD, epoch, width * cell) > 0
            if inside.any() and (total := (y - y.mean())[inside].sum()) > 0:
                square = total**2 / (inside.sum() * (1 - inside.mean()))
                height = square / 2 + np.log(step * cell / PERIOD)
                boxes.append((height, 0.5 * np.log(2 * np.pi / (square + 1)), width))
    heights, volumes, widths = np.transpose(boxes)
    assert found.weight[0] == pytest.approx(log_sum(heights + volumes), 1e-5, 0.01)
    assert found.duration[0] == pytest.approx(cell * widths[heights.argmax()])


@pytest.mark.parametrize("n", [30, 600])
def test_the_mixture_sum_is_that_of_each_box_in_turn(n):
    rng, cell = np.random.default_rng(n), DURATION / 8
    t, gains = np.sort(rng.uniform(0, 300, n)), rng.normal(0, 0.5, (n, 3))
    given = {"period": PERIOD, "epoch": EPOCH, "duration": DURATION, "log_width": 0.0}
    runs = Ordered._make(np.full(2, given.get(name, 1.0)) for name in Ordered._fields)
    found = mixture_sums(
        t, gains, np.zeros(3), runs, CubeRootLimit(0.075, 4), lambda _, one: 1 + 0 * one
    )
    boxes = [
        dips(t, PERIOD, epoch, width * cell) @ gains + np.log(step * cell / PERIOD)
        for width, step in zip(WIDTHS, np.gradient(np.log(WIDTHS)), strict=True)
        for epoch in EPOCH + cell * (np.arange(width + 1) - width / 2)
    ]
    assert found == pytest.approx([log_sum(np.ravel(boxes))] * 2, abs=0.01)
