"""Recover the long transits that the exact search passes over in red noise.

That search ranks runs by their weights alone. In red noise those overstate what a long box
holds, so it may prefer a brief fluke to a transit that the first pass, which knows, has seen.
"""

import math

import numpy as np

from .. import _effort as effort
from .._kernels.runs import Singles
from .._samples.curve import Curve
from .._spectrum.durations import Durations
from .._spectrum.first_pass import Information
from .._support.types import Floats
from .ordered import Ordered

_CELLS_PER_DURATION, _MOST_CELLS = 4, 4096
_SNR_OF_NOISE = 5.5  # which the best of a search reaches by chance
# Of a cycle. Longer boxes are too close for their noise to be independent.
_APART = 0.2


def heights_of(runs: Ordered, information: Information) -> Floats:
    """Return the SNR of each run under the noise."""
    return np.asarray(runs.depth_snr / np.sqrt(information(runs.duration)))


def _best_box(
    curve: Curve, information: Information, period: float, usual: float, longest: float
) -> tuple[float, float, float]:
    """Return the SNR under the noise, the duration and the epoch of the best box of cells."""
    count = min(max(math.ceil(_CELLS_PER_DURATION * period / usual), 8), _MOST_CELLS)
    cells = (curve.time * (count / period)).astype(np.intp) % count
    cell = period / count
    widths = np.unique(
        np.geomspace(1, max(min(longest / cell, count / 2), 1), 12).astype(int)
    )
    starts, (_, weight, signal, _) = np.arange(count), curve.samples
    two_turns = (np.tile(np.bincount(cells, x, count), 2) for x in (signal, weight))
    totals = (np.append(0, x.cumsum()) for x in two_turns)
    s, r = (x[starts + widths[:, None]] - x[:count] for x in totals)
    snr = s / np.sqrt((abs(r * (1 - r)) + 1e-12) * information(widths * cell)[:, None])
    row, start = np.unravel_index(snr.argmax(), snr.shape)
    height = snr[row, start] * curve.scatter / curve.mean_error
    return height, widths[row] * cell, (start + widths[row] / 2) * cell


def restore_long_boxes(
    curve: Curve,
    information: Information,
    durations: Durations,
    runs: Ordered,
    rough: Singles,
) -> None:
    """Replace in place the runs that a longer box beats, where a first pass had a higher SNR."""
    heights, longest = heights_of(runs, information), durations.longest(runs.period)
    is_missed = rough > np.maximum(heights, _SNR_OF_NOISE)
    is_missed &= rough * np.sqrt(information(longest)) < runs.depth_snr
    missed = np.flatnonzero(is_missed & (longest < _APART * runs.period))
    for k in missed[np.argsort(-rough[missed])[: effort.LONG_BOXES]]:
        usual = durations.resolved(runs.period[k : k + 1])[0]
        height, duration, epoch = _best_box(
            curve, information, runs.period[k], usual, longest[k]
        )
        if height > heights[k] and duration > runs.duration[k]:
            runs.depth_snr[k] = height * math.sqrt(information(np.array([duration]))[0])
            runs.duration[k], runs.epoch[k] = duration, epoch
