"""The first checks that a vetter makes of a candidate."""

from typing import NamedTuple

import numpy as np

from .._samples.curve import Curve
from .._spectrum.box import Box, box_dimming, depth_of, depths_of, mean_dimming
from .._support.types import Floats, Mask

_SIGMAS = 3.0
# Higher for a secondary at any phase, since many are tried.
_SIGMAS_ANYWHERE = 5.0


class Flags(NamedTuple):
    n_transits: int
    single_event: bool
    odd_even: bool
    secondary: bool


def _error_scale(curve: Curve, residuals: Floats, chosen: Mask) -> float:
    """Return by how much the errors must grow to match the scatter about the box."""
    chi = residuals[chosen] / curve.error[chosen]
    scale = float(np.sqrt(np.sum(chi**2) / max(len(chi) - 1, 1)))
    return max(scale, 1.0) if curve.has_errors else scale


def _best_secondary(curve: Curve, box: Box, outside: Mask) -> float:
    """Return the highest SNR of a box as long as the transit, away from it."""
    phase = (curve.time[outside] - box.epoch) % box.period
    order = phase.argsort()
    weight, dimming = curve.weight[outside][order], curve.dimming[outside][order]
    weight_sums = np.append(0, np.cumsum(weight))
    dimming = dimming - (weight * dimming).sum() / weight_sums[-1]
    signal_sums = np.append(0, np.cumsum(weight * dimming))
    stops = phase[order].searchsorted(phase[order] + box.duration)
    r, s = weight_sums[stops] - weight_sums[:-1], signal_sums[stops] - signal_sums[:-1]
    variance = r * (1 - r / weight_sums[-1])
    usable = (stops - np.arange(len(stops)) >= 2) & (variance > 1e-12)
    highest = np.max(s[usable] / np.sqrt(variance[usable]), initial=0)
    return float(highest) / curve.mean_error


def _has_secondary(curve: Curve, box: Box, outside: Mask, scale: float) -> bool:
    depth, error = depths_of(curve, box)["depth_phased"]
    if error < np.inf and depth > _SIGMAS * scale * error:
        return True
    if outside.sum() <= 2:
        return False
    return bool(_best_secondary(curve, box, outside) > _SIGMAS_ANYWHERE * scale)


def _odd_and_even_differ(curve: Curve, box: Box, scale: float) -> bool:
    inside, is_odd = box.covers(curve.time), box.event(curve.time) % 2 == 1
    odd, even = inside & is_odd, inside & ~is_odd
    if not (odd.any() and even.any()):
        return False
    # A V-shaped eclipse scatters about its box, which must not pass for a difference.
    own_depth = np.where(odd, mean_dimming(curve, odd), mean_dimming(curve, even))
    scale = max(scale, _error_scale(curve, curve.dimming - own_depth, inside))
    difference, error = depth_of(curve, odd, even)
    return bool(abs(difference) > _SIGMAS * scale * error)


def flags_of(curve: Curve, box: Box) -> Flags:
    n_transits = len(np.unique(box.event(curve.time[box.covers(curve.time)])))
    residuals = curve.dimming - box_dimming(curve, box, curve.time)
    # Twice the width, to leave out the wings that a box does not fit.
    outside = ~box._replace(duration=2 * box.duration).covers(curve.time)
    scale = _error_scale(curve, residuals, outside)
    return Flags(
        n_transits,
        single_event=n_transits == 1,
        odd_even=_odd_and_even_differ(curve, box, scale),
        secondary=_has_secondary(curve, box, outside, scale),
    )
