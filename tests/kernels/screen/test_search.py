import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sbls._kernels.screen.boxes import WIDTHS, Boxes
from sbls._kernels.screen.search import Screen
from sbls._kernels.screen.tree import Tiling, points_of
from sbls._kernels.vector import LANES


def tree_shifts(n_pieces, row):
    """How many cells each piece is moved in a row, from Taylor's recursion."""
    if n_pieces == 1:
        return np.zeros(1, int)
    half = tree_shifts(n_pieces // 2, row // 2)
    return np.append(half, half + (row + 1) // 2)


def plain_scores(t, weight, signal, tiling, boxes, period):
    """Score the box with the most signal, that of each lane, and the best of all."""
    n_cells, n_pieces, baseline = tiling
    step = 1 / (n_cells * baseline * (1 - 1 / n_pieces))
    tile, row = divmod(int(1 / (step * period) + 0.5), n_pieces)
    piece = (t * n_pieces / baseline).astype(int)
    cycles = t * (tile * n_pieces + (n_pieces - 1) / 2) * step - piece * 0.5 / n_cells
    cell = (
        (cycles % 1 * n_cells).astype(int) + tree_shifts(n_pieces, row)[piece]
    ) % n_cells
    sizes = [(width, 1) for width in (1, 2, 3, 4)]
    sizes += [(width << k, 1 << k) for width in (3, 4) for k in range(1, 8)]
    scores = []
    for width, stride in sizes:
        starts = np.arange(0, n_cells, stride)[:, None]
        inside = (cell - starts) % n_cells < width
        s, r = inside @ signal, inside @ weight
        snr = s / np.sqrt(np.maximum(r * (1 - r), boxes.lightest))
        if width <= boxes.widest:
            lanes = range(min(LANES, len(s)))
            chosen = [snr[k::LANES][s[k::LANES].argmax()] for k in lanes]
            scores.append((snr[s.argmax()], max(chosen), snr.max()))
    return np.max(scores, axis=0)


@settings(max_examples=30)
@given(
    st.integers(0, 2**32),
    st.sampled_from([24, 40, 104]),
    st.sampled_from([2, 8, 64]),
    st.sampled_from([4, 7, 12]),
)
def test_the_tree_gives_the_folds_that_its_shifts_define(
    seed, n_cells, n_pieces, widest
):
    rng = np.random.default_rng(seed)
    t = np.sort(rng.uniform(0, 100, 80))
    t = t[(t < 30) | (t > 60)]  # Whole groups of pieces are empty.
    weight = rng.dirichlet(np.full(len(t), 20))
    signal = weight * rng.normal(size=len(t))
    tiling = Tiling(n_cells, n_pieces, 100.0)
    boxes = Boxes(widest, 0.03, np.ones(len(WIDTHS), np.float32))
    periods, scores = np.sort(rng.uniform(0.9, 1.1, 6)), np.empty(6, np.float32)
    Screen(len(t), [tiling])(
        points_of(t, weight, signal), tiling, boxes, periods, scores
    )
    least, of_lanes, most = np.transpose(
        [plain_scores(t, weight, signal, tiling, boxes, period) for period in periods]
    )
    # Terms are rounded.
    assert np.all((0.99 * least < scores) & (scores < 1.01 * most))
    assert np.median(scores / of_lanes) == pytest.approx(1, abs=0.01)


@pytest.mark.parametrize("phase", np.arange(0, 1, 1 / 16))
def test_a_brief_dip_is_never_scored_as_a_wide_box(phase):
    # As in red noise, the samples beside the dip cancel it, so no wide box holds any signal.
    t, weight = (np.arange(104) + 0.5) / 104, np.full(104, 1 / 104)
    signal = np.roll(np.append([-1, 2, -1], np.zeros(101)), int(104 * phase)) * weight
    tiling, scores = Tiling(104, 2, 100.0), np.empty((2, 1), np.float32)
    for score, factor in zip(scores, (1, 9), strict=True):
        boxes = Boxes(16, 1e-3, np.where(WIDTHS > 4, factor, 1).astype(np.float32))
        Screen(104, [tiling])(
            points_of(t, weight, signal), tiling, boxes, np.ones(1), score
        )
    assert scores[1] == scores[0]


def test_the_rounding_of_light_samples_does_not_add_up():
    rng, n = np.random.default_rng(0), 100_000
    t, weight = np.linspace(0, 99, n), np.full(n, 1 / n)
    signal = weight * (rng.normal(size=n) + 0.3 * (t % 1 < 0.05) - 0.015)
    tiling, boxes = (
        Tiling(80, 8, 100.0),
        Boxes(12, 0.01, np.ones(len(WIDTHS), np.float32)),
    )
    score = np.empty(1, np.float32)
    Screen(n, [tiling])(points_of(t, weight, signal), tiling, boxes, np.ones(1), score)
    expected = plain_scores(t, weight, signal, tiling, boxes, 1.0)[2]
    assert score[0] == pytest.approx(expected, rel=0.02)
