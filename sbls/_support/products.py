"""Sums of products over the samples, on the caller's thread."""

import numpy as np

from .types import Floats


def inner(one: Floats, other: Floats) -> float:
    """Return ``one @ other``, without BLAS.

    From 10,000 values OpenBLAS wakes its threads, which then spin on every other core.
    """
    return np.einsum("i,i", one, other)
