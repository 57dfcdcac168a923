"""Fewer samples on which to fit a few parameters, so that the cost stops growing."""

from dataclasses import replace

import numpy as np

from .._support.types import Floats
from .model import Noise
from .sampling import starts_of

_MOST_AVERAGES, _MOST_SAMPLES = 2000, 4000
_LONGEST_BIN = 0.0205  # days: still shorter than most transits
_N_PIECES = 8
# A part of the spacing. With few distinct steps, the filter has few sines to take.
_FINEST_TIME = 0.05


def _averaged(noise: Noise, residual: Floats) -> tuple[Noise, Floats]:
    sampling = noise.sampling
    count = int(
        min(len(residual) / _MOST_AVERAGES + 1, _LONGEST_BIN / sampling.spacing)
    )
    if count < 2:
        return noise, residual
    bins = np.floor(sampling.since_start / (count * sampling.spacing) + 0.5 / count)
    starts = starts_of(bins + sampling.run * 1e9)
    precision = 1 / noise.white.variance
    total, moment, signal = (
        np.add.reduceat(precision * term, starts)
        for term in (1, sampling.time, residual)
    )
    middles = (starts + np.append(starts[1:], len(residual))) // 2
    tick = _FINEST_TIME * sampling.spacing
    sampling = replace(
        sampling.only(middles), time=np.rint(moment / total / tick) * tick
    )
    white = noise.white._replace(variance=1 / total)
    misfit = noise.misfit[middles] / count
    noise = replace(noise, sampling=sampling, level=0 * total)
    return replace(noise, white=white, misfit=misfit), signal / total


def _pieces(noise: Noise, residual: Floats) -> tuple[Noise, Floats]:
    """Keep evenly spread pieces, each moved to a nearby gap so that it shows the step."""
    n, reach = len(residual), _MOST_SAMPLES // (2 * _N_PIECES)
    gaps, kept = starts_of(noise.sampling.run), np.zeros(n, bool)
    for middle in ((np.arange(_N_PIECES) + 0.5) * (n / _N_PIECES)).astype(int):
        nearest = gaps[abs(gaps - middle).argmin()]
        if abs(nearest - middle) < n / (2 * _N_PIECES) - reach:
            middle = nearest
        kept[max(middle - reach, 0) : middle + reach] = True
    return noise.only(kept), residual[kept]


def condensed(noise: Noise, residual: Floats) -> tuple[Noise, Floats]:
    """Return a model with the same parameters for a few thousand samples, and theirs."""
    if len(residual) > _MOST_AVERAGES:
        noise, residual = _averaged(noise, residual)
    if len(residual) > 1.25 * _MOST_SAMPLES:
        noise, residual = _pieces(noise, residual)
    return noise, residual
