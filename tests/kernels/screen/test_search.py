import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sbls._kernels.runs import Samples
from sbls._kernels.screen.boxes import Boxes, shifts_for, widths_up_to
from sbls._kernels.screen.search import Screen
from sbls._kernels.screen.tree import Tiling
from sbls._spectrum.first_pass import _points


def tree_shifts(n_pieces, row):
    """How many cells each piece is moved in a row, from Taylor's recursion."""
    if n_pieces == 1:
        return np.zeros(1, int)
    half = tree_shifts(n_pieces // 2, row // 2)
    return np.append(half, half + (row + 1) // 2)


def plain_score(t, weight, signal, tiling, boxes, period):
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
    best = 0
    for width, stride in sizes:
        for start in range(0, n_cells, stride) if width <= boxes.widest else ():
            inside = (cell - start) % n_cells < width
            s, r = signal[inside].sum(), weight[inside].sum()
            best = max(best, s * abs(s) / max(r * (1 - r), boxes.lightest))
    return best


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
    tiling, boxes = (
        Tiling(n_cells, n_pieces, 100.0),
        Boxes(widest, 0.03, shifts_for(np.ones(len(widths_up_to(widest))))),
    )
    periods, scores = np.sort(rng.uniform(0.9, 1.1, 6)), np.empty(6, np.float32)
    Screen(_points(Samples(t, weight, signal, None), 0), tiling, boxes)(periods, scores)
    expected = [
        plain_score(t, weight, signal, tiling, boxes, period) for period in periods
    ]
    assert scores == pytest.approx(
        expected, rel=0.13
    )  # It divides by subtracting bits.
