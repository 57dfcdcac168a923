"""Tell the zeros that stand for a lost frame from those that were measured."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._support.types import Floats, Mask
from .curve import median
from .robust import robust_scatter

ZEROED = "with a value of exactly 0"
# Noise that gives some zeros, as in a total eclipse, gives at least this share as many
# other values within so many sigma of 0.
_SHARE_NEARBY, _NEARBY = 0.25, 3.0


def _are_lost(values: Floats, errors: Floats | None) -> bool:
    """Judge the zeros of one band."""
    others = values[(is_other := values != 0)]
    if len(others) < 3 or median(others) <= 0:
        return False
    sigma = robust_scatter(np.diff(others)) / np.sqrt(2)
    if errors is not None:
        sigma = min(sigma, median(errors[is_other]))
    n_nearby = np.count_nonzero(others < _NEARBY * sigma)
    return bool(sigma and n_nearby < _SHARE_NEARBY * (len(values) - len(others)))


def zeroed_among(values: Floats, errors: Floats | None, band: NDArray[Any]) -> Mask:
    """Mark them among samples that are in order of time."""
    is_zero = values == 0
    for own in (band == label for label in np.unique(band[is_zero])):
        is_zero[own] &= _are_lost(values[own], None if errors is None else errors[own])
    return is_zero
