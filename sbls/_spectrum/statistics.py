"""The statistics that astropy's ``compute_stats`` gives for a box."""

from typing import Any

import numpy as np

from .._samples.curve import Curve
from .._support.arguments import with_unit
from .._support.types import Floats
from .box import Box, box_dimming, depth_of, depths_of, mean_dimming, weighted_for


def _fit_sinusoid(curve: Curve, period: float) -> tuple[float, Floats]:
    """Return the amplitude of the best sinusoid, and its residuals."""
    angle = 2 * np.pi * curve.time / period
    basis = np.column_stack((np.sin(angle), np.cos(angle), np.ones_like(angle)))
    root = np.sqrt(curve.weight)
    # A cadence that divides the period makes the terms degenerate, to within rounding.
    terms = np.linalg.lstsq(basis * root[:, None], curve.dimming * root, rcond=1e-9)[0]
    return float(np.hypot(*terms[:2])), curve.dimming - basis @ terms


def statistics(curve: Curve, box: Box) -> dict[str, Any]:
    """Return what ``compute_stats`` does, with units."""
    curve = weighted_for(curve, box)

    def log_likelihoods(residuals: Floats) -> Floats:
        return -0.5 * (residuals / curve.error) ** 2

    def as_depth(pair: tuple[float, float]) -> tuple[Any, ...]:
        return tuple(with_unit(np.float64(value), curve.depth_unit) for value in pair)

    inside = box.covers(curve.time)
    with_box = log_likelihoods(curve.dimming - box_dimming(curve, box, curve.time))
    without = log_likelihoods(curve.dimming - mean_dimming(curve, ~inside))
    events = box.event(curve.time[inside])
    first = events[0] if len(events) else 0
    counts = np.bincount(events - first)
    gains = np.bincount(events - first, (with_box - without)[inside]).astype(float)
    amplitude, residuals = _fit_sinusoid(curve, box.period)

    stats = {
        "transit_times": curve.clock.times(
            box.epoch + box.period * (first + np.arange(len(counts)))
        ),
        "per_transit_count": counts,
        "per_transit_log_likelihood": with_unit(gains, curve.likelihood_unit),
        **{name: as_depth(pair) for name, pair in depths_of(curve, box).items()},
        "harmonic_amplitude": with_unit(np.float64(amplitude), curve.depth_unit),
        "harmonic_delta_log_likelihood": with_unit(
            log_likelihoods(residuals).sum() - with_box.sum(), curve.likelihood_unit
        ),
    }
    if curve.band_names is not None:
        stats["depth_by_band"] = {
            name: as_depth(depth_of(curve, inside & own, ~inside & own))
            for name, own in zip(curve.band_names, curve.in_each_band, strict=True)
        }
    return stats
