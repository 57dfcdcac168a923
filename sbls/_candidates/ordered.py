"""A periodogram in order of period, and what is read from its shape."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._spectrum.box import Box
from .._spectrum.power import Spectrum
from .._support.types import Floats


class Ordered(NamedTuple):
    """A periodogram in order of period, without repeats or units."""

    period: Floats
    power: Floats
    depth_snr: Floats
    duration: Floats
    epoch: Floats
    log_width: Floats  # of the range in log period that each stands for

    def box(self, k: int) -> Box:
        return Box(self.period[k], self.duration[k], self.epoch[k])

    def between(self, low: float, high: float) -> slice:
        period = self.period
        return slice(period.searchsorted(low), period.searchsorted(high, "right"))


def distinct(*parts: Any) -> NDArray[Any]:
    """Return `numpy.union1d`, which takes several times as long since it hashes."""
    ordered = np.sort(np.concatenate(parts, axis=None))
    return np.asarray(
        ordered[np.append(True, ordered[1:] != ordered[:-1])[: len(ordered)]]
    )


def in_order(period: Floats, found: Spectrum) -> Ordered:
    columns = [period, found.power, found.depth_snr, found.duration, found.transit_time]
    if not np.all(period[1:] > period[:-1]):
        order = np.unique(period, return_index=True)[1]
        columns = [column[order] for column in columns]
    return Ordered._make([*columns, log_widths(columns[0])])


def cell_edges(period: Floats) -> Floats:
    """Return the limits of the range that each period of a grid stands for."""
    return np.concatenate((period[:1], 0.5 * (period[1:] + period[:-1]), period[-1:]))


def log_widths(period: Floats) -> Floats:
    if len(period) == 1:
        return np.zeros(1)
    return np.asarray(np.log(np.diff(cell_edges(period)) / period + 1e-300))


def flat_stretch(values: Floats, k: int) -> tuple[int, int]:
    """Return the first and last of the equal values about one, to within rounding."""
    near = values[max(k - 1, 0) : k + 2].tolist()
    if sum(abs(one - values[k]) <= 1e-9 * values[k] for one in near) == 1:
        return k, k
    reach = 16
    while True:
        start, stop = max(k - reach, 0), min(k + reach, len(values))
        differs = abs(values[start:stop] - values[k]) > 1e-9 * values[k]
        others = start + np.flatnonzero(differs)
        before, after = others[others < k], others[others > k]
        if (len(before) or start == 0) and (len(after) or stop == len(values)):
            return int(before.max(initial=-1)) + 1, int(after.min(initial=stop)) - 1
        reach *= 8


def detection_efficiency(whole: NDArray[Any], tops: Any, heights: Any) -> Floats:
    """Return how far some peaks are above the running median, in standard deviations."""
    step = len(whole) // 20_000 + 1
    power = whole[::step].astype(float)
    size = min(max(len(power) // 50, 100), len(power))
    blocks = power[: len(power) // size * size].reshape(-1, size)
    centres, medians = (
        (np.arange(len(blocks)) + 0.5) * size,
        np.sort(blocks)[:, [(size - 1) // 2, size // 2]].mean(axis=1),
    )
    spread = np.std(power - np.interp(np.arange(len(power)), centres, medians))
    height = heights - np.interp(np.array(tops) / step, centres, medians)
    return np.asarray(height / spread if spread else 0 * height)
