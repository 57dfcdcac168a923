"""Limit what any one sample, or one night, can do to a search.

Least squares lets the few deepest samples choose the period. In a real eclipse those
are the tip of a V, and elsewhere they are outliers. Once every clear dimming counts
alike, the best period is the one that gathers most of them.
"""

from dataclasses import replace

import numpy as np

from .._support.types import Floats, Mask
from .curve import Curve, median

_CLIP_SIGMAS = 5.0
_CLUMP_DAYS = 0.02
# A band with fewer samples cannot measure its own scatter.
_FEWEST_SAMPLES = 10
_SIGMA_PER_MAD = 1.4826


def robust_scatter(deviation: Floats) -> float:
    """Return a standard deviation that outliers do not move, if most samples differ."""
    return float(
        _SIGMA_PER_MAD * median(np.abs(deviation)) or np.sqrt(np.mean(deviation**2))
    )


def _crowding(time: Floats, reach: float) -> Floats:
    """Return how many times more neighbours than usual each sample has, or 1."""
    after = time.searchsorted(time + reach, "right")
    neighbours = after - np.cumsum(np.bincount(after, minlength=len(time)))[: len(time)]
    # Usual for a clump, not for a sample, or one long night would set the standard.
    order = np.sort(neighbours)
    clumps = np.cumsum(1 / order)
    return np.maximum(neighbours / order[clumps.searchsorted(clumps[-1] / 2)], 1.0)


def with_measured_errors(curve: Curve) -> Curve:
    """Raise errors to their band's median, and scale them to the scatter that is seen."""
    chi, error = curve.value.copy(), curve.error.copy()
    for own in curve.in_each_band:
        error[own] = np.maximum(error[own], median(error[own]))
        chi[own] = (chi[own] - median(chi[own])) / error[own]
    overall = robust_scatter(chi) or 1.0
    for own in curve.in_each_band:
        measured = robust_scatter(chi[own]) if own.sum() >= _FEWEST_SAMPLES else 0.0
        error[own] *= measured or overall
    return replace(curve, error=error, has_errors=True, is_robust=True)


def for_searching(curve: Curve) -> Curve:
    """Clip a robust curve, and let each clump of samples weigh as much as a usual one."""
    if not curve.is_robust:
        return curve
    deviation, error = curve.value.copy(), curve.error.copy()
    for own in curve.in_each_band:
        deviation[own] -= median(deviation[own])
        typical = error[own].min()
        cap = _CLIP_SIGMAS * typical
        # A clipped sample keeps its significance, up to that of a typical one at the cap.
        shrink = cap / np.maximum(abs(deviation[own]), cap)
        deviation[own] = np.clip(deviation[own], -cap, cap)
        crowding = _crowding(curve.time[own], _CLUMP_DAYS * curve.clock.day)
        error[own] = np.maximum(error[own] * shrink, typical) * np.sqrt(crowding)
    return replace(curve, value=deviation, error=error)


def for_measuring(curve: Curve, inside: Mask) -> Curve:
    """Widen the errors of a robust curve's outliers from a box, which keeps its depth."""
    if not curve.is_robust:
        return curve
    error = curve.error.copy()
    for side in inside, ~inside:
        if side.any():
            chi = (curve.value[side] - median(curve.value[side])) / error[side]
            cap = _CLIP_SIGMAS * max(robust_scatter(chi), 1)
            error[side] *= np.maximum(abs(chi) / cap, 1)
    return replace(curve, error=error)
