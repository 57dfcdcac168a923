"""The frequencies at which some innovations hold a sinusoid."""

import math

import numpy as np

from .._support.types import Floats

HIGHEST_FREQUENCY = 25.0  # cycles a day: the Nyquist frequency of Kepler's long cadence
_OVERSAMPLING = 3
_LONGEST_TRANSFORM = 1 << 21
# A sinusoid is worth fitting if its gain is this far above what noise gives somewhere.
_ABOVE_NOISE = 2.0


def strong_frequencies(
    time: Floats, signal: Floats, highest: float, most: int
) -> list[float]:
    """Return the best peaks of the transform of some weighted values, if any stand out."""
    time = time - time[0]
    if not time[-1]:
        return []
    span = _OVERSAMPLING * time[-1]
    size = min(1 << math.ceil(math.log2(span * 2 * highest + 64)), _LONGEST_TRANSFORM)
    step = span / size
    series = np.bincount((time / step + 0.5).astype(np.intp), signal, size)
    last = int(min(highest * span, size // 2))
    transform = np.fft.rfft(series.astype(np.float32))[: last + 1]
    gain = (transform.real**2 + transform.imag**2) / (signal @ signal + 1e-30)
    gain[: _OVERSAMPLING // 2] = 0
    floor = min(math.log(last + 1) + _ABOVE_NOISE, len(time) / 5)
    floor = max(floor, 0.5 * gain.max())
    found: list[float] = []
    while len(found) < most and gain[top := int(gain.argmax())] > floor:
        found.append(top / span)
        gain[max(top - _OVERSAMPLING - 1, 0) : top + _OVERSAMPLING + 2] = 0
    return found
