"""Weigh some events against the other dips and bumps of their own length.

Instruments and stars make brief glitches that no Gaussian process describes, and that
are no outliers sample by sample. So the signal-to-noise ratio of a box, at every time,
has a scale and tails of its own, and a few events must stand out from those.
"""

import math

import numpy as np

from .._samples.curve import median
from .._support.types import Floats
from .model import Noise
from .searching import cells_of, tamed
from .tails import no_tails, symmetric_tails

_FEWEST_CELLS = 10
# With fewer samples in a box, its tails are those of the samples, which `tails` has.
_FEWEST_IN_A_CELL = 3


def event_gain(
    noise: Noise, residual: Floats, signal: Floats, duration: float
) -> float:
    """Return the log likelihood ratio of the events in a signal; infinite if none is due.

    The residuals are those left by the signal, which is 0 between its events.
    """
    time, inside = noise.sampling.time, signal > 0
    starts, stops = cells_of(time, duration)
    if median(stops - starts) < _FEWEST_IN_A_CELL or not inside.any():
        return math.inf
    is_clear = np.add.reduceat(inside, starts) == 0
    if is_clear.sum() < _FEWEST_CELLS:
        return math.inf
    tails = symmetric_tails() if noise.is_robust else no_tails()
    noise, run = tamed(noise, residual)
    z = noise.solve(run)
    boxes = noise.information(run, np.ones(len(z)), starts[is_clear], stops[is_clear])
    others = np.add.reduceat(z, starts)[is_clear] / np.sqrt(boxes)

    is_joined = inside[1:] & inside[:-1] & (np.diff(time) < duration)
    starts = np.flatnonzero(inside & np.append(True, ~is_joined))
    stops = np.flatnonzero(inside & np.append(~is_joined, True)) + 1
    expected = np.sqrt(noise.information(run, signal, starts, stops))
    left = np.add.reduceat(signal * z, starts) / expected
    evidences = []
    for events in left, left + expected:
        values = np.append(others, events)
        scale = noise.student.sigma(values, 1.0) * noise.student.scale
        evidences.append(tails.log_evidence(values, scale, 1.0))
    return evidences[0] - evidences[1]
