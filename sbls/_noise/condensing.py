"""Fewer samples on which to fit a few parameters, so that the cost stops growing."""

from dataclasses import replace

import numpy as np

from .._support.types import Floats, Places
from .model import Noise
from .sampling import Sampling, once_for_a_sampling, starts_of

_MOST_AVERAGES, _MOST_SAMPLES = 1500, 4000
_LONGEST_BIN = 0.021  # days: still shorter than most transits
_N_PIECES = 8
# A part of the spacing. With few distinct steps, the filter has few sines to take.
_FINEST_TIME = 0.05


@once_for_a_sampling
def _bins(sampling: Sampling, count: int) -> tuple[Places, Places, Sampling]:
    """Return the first and the middle sample of each bin of so many, and the bins as samples."""
    bins = np.floor(sampling.since_start / (count * sampling.spacing) + 0.5 / count)
    starts = starts_of(bins + sampling.run * 1e9)
    stops = np.append(starts[1:], len(bins))
    middles, tick = (starts + stops) // 2, _FINEST_TIME * sampling.spacing
    time = np.add.reduceat(sampling.time, starts) / (stops - starts)
    bins_as_samples = replace(sampling.only(middles), time=np.rint(time / tick) * tick)
    return starts, middles, bins_as_samples


def _averaged(noise: Noise, residual: Floats) -> tuple[Noise, Floats]:
    count = int(
        min(len(residual) / _MOST_AVERAGES + 1, _LONGEST_BIN / noise.sampling.spacing)
    )
    if count < 2:
        return noise, residual
    starts, middles, sampling = _bins(noise.sampling, count)
    precision = 1 / noise.white.variance
    total, signal = (
        np.add.reduceat(x, starts) for x in (precision, precision * residual)
    )
    white = noise.white._replace(variance=1 / total)
    misfit = noise.misfit[middles] / count
    noise = replace(
        noise, sampling=sampling, level=0 * total, white=white, misfit=misfit
    )
    return noise, signal / total


@once_for_a_sampling
def _pieces(sampling: Sampling) -> tuple[Places, Sampling]:
    """Keep evenly spread pieces, each moved to a nearby gap so that it shows the step."""
    n, reach = len(sampling.time), _MOST_SAMPLES // (2 * _N_PIECES)
    gaps, kept = starts_of(sampling.run), np.zeros(n, bool)
    for middle in ((np.arange(_N_PIECES) + 0.5) * (n / _N_PIECES)).astype(int):
        nearest = gaps[abs(gaps - middle).argmin()]
        if abs(nearest - middle) < n / (2 * _N_PIECES) - reach:
            middle = nearest
        kept[max(middle - reach, 0) : middle + reach] = True
    return (places := np.flatnonzero(kept)), sampling.only(places)


def condensed(noise: Noise, residual: Floats) -> tuple[Noise, Floats]:
    """Return a model with the same parameters for a few thousand samples, and theirs."""
    if len(residual) > _MOST_AVERAGES:
        noise, residual = _averaged(noise, residual)
    if len(residual) > 1.25 * _MOST_SAMPLES:
        kept, sampling = _pieces(noise.sampling)
        noise, residual = noise.only(kept, sampling), residual[kept]
    return noise, residual
