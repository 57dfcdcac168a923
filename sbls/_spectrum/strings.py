"""Periods at which a few samples fold into a smooth curve (Lafler & Kinman 1965).

Thousands of periods put two or three deep samples into one box. Only the true one also
orders the shallower samples, which are in a secondary eclipse, an ingress or the tides.
"""

import numpy as np

from .._samples.curve import median
from .._support.types import Floats
from .fourier import relative_power

_HARMONICS = np.arange(1, 5)
# Steps of the transform over the baseline, and those of the frequencies that are folded.
_OVERSAMPLING, _STEPS = 6, 2
_MOST_FOLDS = 2000
_DISTINCT = 0.3  # cycles over the baseline


def smoothest_periods(
    time: Floats, dimming: Floats, shortest: float, longest: float, most: int
) -> list[float]:
    """Return the distinct periods whose folds have the least steps between neighbours."""
    time, dimming = time - time[0], dimming - median(dimming)
    # A scale that is logarithmic in the deep samples lets the others count.
    values = np.arcsinh(dimming / (1.5 * median(abs(dimming)) + 1e-12))
    highest = _HARMONICS[-1] / shortest
    power, bins = relative_power(time, values - values.mean(), highest, _OVERSAMPLING)
    last = min(bins / shortest, (len(power) - 1) / _HARMONICS[-1])
    places = np.arange(int(_STEPS * bins / longest) + 1, int(_STEPS * last))
    summed = sum(power[k * places // _STEPS] for k in _HARMONICS)
    if len(places) > _MOST_FOLDS:
        places = places[np.argpartition(summed, -_MOST_FOLDS)[-_MOST_FOLDS:]]
    frequencies = places / (_STEPS * bins)
    cycles = np.outer(frequencies, time)
    folded = values[np.argsort((cycles - np.floor(cycles)).astype(np.float32))]
    lengths = np.sum((folded - np.roll(folded, 1, axis=1)) ** 2, axis=1)
    left, found = frequencies[np.argsort(lengths, kind="stable")], list[float]()
    while len(left) and len(found) < most:
        found.append(float(1 / left[0]))
        apart = (abs(left - k * left[0]) * time[-1] > _DISTINCT for k in (0.5, 1, 2))
        left = left[np.logical_and.reduce(list(apart))]
    return found
