"""The shortest period that the data allow a single event."""

import numpy as np

from .._kernels.shape.lone import first_allowed
from .fitting import Fit, Measured

_CELLS_PER_DURATION = 8
_MOST_CELLS = 1 << 20
_THREE_SIGMA = 4.5  # in the log likelihood


def shortest_period(measured: Measured, fit: Fit, shortest: float) -> float:
    shape, time = fit.shape, measured.time
    cell = max(shape.duration / _CELLS_PER_DURATION, time[-1] / _MOST_CELLS)
    # What each sample loses if an event is put on it, summed over an event at each cell.
    dimming = np.clip(measured.dimming - shape.level, -shape.depth, shape.depth)
    loss = measured.weight * shape.depth * (0.5 * shape.depth - dimming) / fit.scale**2
    middle = max(round(shape.duration / cell), 1)
    lead = middle // 2 + 1
    sums = np.bincount((time / cell).astype(np.intp) + lead, loss)
    penalty = np.convolve(np.append(sums, np.zeros(lead)), np.ones(middle), "same")
    first = max(shortest, 2 * shape.duration) / cell
    event = float(np.clip(shape.epoch / cell + lead, 0, len(penalty) - 1))
    return cell * first_allowed(np.maximum(penalty, 0), event, first, _THREE_SIGMA)
