"""Weigh some events against the other dips and bumps of their own length.

Instruments and stars make brief glitches that no Gaussian process describes, and that
are no outliers sample by sample. So the signal-to-noise ratio of a box, at every time,
has a scale and tails of its own, and a few events must stand out from those.
"""

import math

import numpy as np

from .._kernels.kalman import Filtered
from .._priors.noise import GLITCH_SCALE
from .._samples.curve import median
from .._support.types import Floats, Mask
from .model import Noise
from .searching import FEWEST_CELLS, cells_of
from .tails import glitch_tails, no_tails

# With fewer samples in a box, its tails are those of the samples, which `tails` has.
_FEWEST_IN_A_CELL = 3
# A glitch on one event draws the fitted depth away from that of the others.
_DEPTHS = 1.0, 0.85, 1.15, 0.7, 0.5


def are_resolved(time: Floats, duration: float) -> bool:
    starts, stops = cells_of(time, duration)
    return median(stops - starts) >= _FEWEST_IN_A_CELL


def box_snrs(
    noise: Noise, run: Filtered, duration: float, inside: Mask
) -> Floats | None:
    """Return those of the boxes that have no sample inside an event, if there are enough."""
    starts, stops = cells_of(noise.sampling.time, duration)
    is_clear = np.add.reduceat(inside, starts) == 0
    if is_clear.sum() < FEWEST_CELLS:
        return None
    boxes = noise.information(
        run, np.ones(len(inside)), starts[is_clear], stops[is_clear]
    )
    return np.add.reduceat(noise.solve(run), starts)[is_clear] / np.sqrt(boxes)


def _tempered(snrs: Floats) -> Floats:
    """Take the largest on a log scale: a glitch is as likely to have any number of digits."""
    return np.asarray(GLITCH_SCALE * np.arcsinh(snrs / GLITCH_SCALE))


def log_evidence_of_snrs(noise: Noise, snrs: Floats) -> float:
    tails = glitch_tails() if noise.is_robust else no_tails()
    return tails.log_evidence(
        snrs, noise.student.sigma(snrs, 1.0) * noise.student.scale, 1.0
    )


def event_gain(noise: Noise, run: Filtered, signal: Floats, duration: float) -> float:
    """Return the log likelihood ratio of the events in a signal; infinite if none is due.

    The run is of what the signal leaves, `tamed`. The signal is 0 between its events, which
    must be resolved.
    """
    inside = signal > 0
    if not inside.any() or (others := box_snrs(noise, run, duration, inside)) is None:
        return math.inf
    # Events with no sample between them may be one long glitch.
    starts, stops = (
        np.flatnonzero(np.diff(inside, prepend=False, append=False)).reshape(-1, 2).T
    )
    expected = np.sqrt(noise.information(run, signal, starts, stops))
    measured = np.add.reduceat(signal * noise.solve(run), starts) / expected + expected
    measured, others = _tempered(measured), _tempered(others)
    depth = max(
        _DEPTHS,
        key=lambda x: noise.student.log_density(
            measured - _tempered(x * expected)
        ).sum(),
    )
    with_signal, without = (
        log_evidence_of_snrs(noise, np.append(others, events))
        for events in (measured - _tempered(depth * expected), measured)
    )
    return with_signal - without
