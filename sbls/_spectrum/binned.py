"""Sums of neighbouring samples, which stand in for them in a first pass."""

import numpy as np

from .._kernels.runs import Samples
from .._support.types import Floats


def binned_sums(samples: Samples, width: float) -> tuple[Floats, Floats, Floats]:
    """Return the mean time, the weight and the signal of each bin that has samples."""
    time, weight, signal, _ = samples
    if not width:
        return time, weight, signal
    bins = (time * (1 / width)).astype(np.int64)
    starts = np.flatnonzero(np.append(True, bins[1:] != bins[:-1]))
    sums = (np.add.reduceat(x, starts) for x in (time * weight, weight, signal))
    moment, weight, signal = sums
    return np.minimum(moment / weight, time[-1]), weight, signal


def count_bins(time: Floats, widths: Floats) -> Floats:
    """Return about how many of each width have samples."""
    stride = len(time) // 500 + 1
    gaps = np.diff(time)[::stride]
    return np.asarray(1 + stride * np.minimum(gaps / widths[:, None], 1).sum(axis=1))
