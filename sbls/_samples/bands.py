"""Bring the samples of several filters to one level."""

from dataclasses import replace
from typing import Any

import numpy as np
from astropy import units as u
from numpy.typing import NDArray

from .curve import Curve, about_mean, median, weights_of

# With fewer, too little would be left to measure the noise.
_FEWEST_VISITS = 10


def with_bands(curve: Curve, labels: NDArray[Any]) -> Curve:
    if labels.dtype.kind in "OS":
        labels = labels.astype(str)
    names, band = np.unique(labels, return_inverse=True)
    return replace(curve, band=band.astype(np.int32), band_names=tuple(names.tolist()))


def can_divide_by_levels(curve: Curve) -> bool:
    """Tell whether each median flux stands clear of 0, as a difference's does not."""
    for own in curve.in_each_band:
        level = median(curve.value[own])
        if level <= median(np.abs(curve.value[own] - level)):
            return False
    return True


def levelled(curve: Curve, divide: bool) -> Curve:
    """Put every band about its own level, as a fraction or a difference."""
    value, error = curve.value.copy(), curve.error.copy()
    for own in curve.in_each_band:
        level = median(value[own])
        scale = level if divide else 1.0
        deviation = (
            value[own] - level
            if curve.is_robust
            else about_mean(value[own], weights_of(error[own]))
        )
        value[own] = divide + deviation / scale
        error[own] /= scale if curve.has_errors else 1.0
    unit = u.one if divide and curve.unit is not None else curve.depth_unit
    return replace(curve, value=value, error=error, unit=unit, is_relative=divide)


def binned(curve: Curve, starts: NDArray[np.intp]) -> Curve:
    """Return the weighted mean of each bin."""
    weight, moment, total = (
        np.add.reduceat(curve.weight * term, starts)
        for term in (1, curve.time, curve.value)
    )
    return replace(
        curve,
        rows=curve.rows[starts],
        time=moment / weight,
        value=total / weight,
        error=curve.mean_error / np.sqrt(weight),
        band=curve.band[starts],
        exposure=None,
    )


def one_sample_a_visit(curve: Curve) -> Curve:
    """Average the bands of each visit, which no box could part anyway."""
    visit = curve.samples.visit
    if visit[-1] + 1 == len(visit) or visit[-1] < _FEWEST_VISITS:
        return curve
    first = np.flatnonzero(np.diff(visit, prepend=-1))
    return replace(
        binned(curve, first), band=np.zeros(len(first), np.int32), band_names=None
    )
