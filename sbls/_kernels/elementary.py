"""exp and log of float32 vectors, good to a few parts in 1e7.

LLVM would call the C library once for each lane.
"""

import math

from .jit import step
from .vector import Vector, as_bits, floor, from_bits, to_float32, to_int32, where

_LOG_2 = math.log(2)
_MANTISSA_BITS = 23
_BITS_OF_ROOT_HALF = 0x3F3504F3


@step
def exp(x: Vector) -> Vector:
    """Valid from -80 to 80."""
    twos = floor(x * (1 / _LOG_2) + 0.5)
    f = x - twos * _LOG_2
    series = (1 / 6) + f * ((1 / 24) + f * ((1 / 120) + f * (1 / 720)))
    series = 1 + f * (1 + f * (0.5 + f * series))
    return from_bits(as_bits(series) + (to_int32(twos) << _MANTISSA_BITS))


@step
def log_of_one_minus(x: Vector) -> Vector:
    """Valid from 0 to below 1."""
    bits = as_bits(1 - x)
    twos = (bits - _BITS_OF_ROOT_HALF) >> _MANTISSA_BITS
    # The mantissa less 1. For a small x that is -x, with all its digits.
    f = where(twos < 0, from_bits(bits - (twos << _MANTISSA_BITS)) - 1, 0 - x)
    u = f / (2 + f)
    square = u * u
    series = 2 + square * ((2 / 3) + square * ((2 / 5) + square * (2 / 7)))
    return to_float32(twos) * _LOG_2 + u * series
