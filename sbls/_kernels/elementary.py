"""exp and log of float32 vectors, good to a few parts in 1e7, and sines of float64 ones.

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
def _parted(x: Vector) -> tuple[Vector, Vector]:
    """Return the nearest power of 2, and the ratio to it less 1."""
    bits = as_bits(x)
    twos = (bits - _BITS_OF_ROOT_HALF) >> _MANTISSA_BITS
    return twos, from_bits(bits - (twos << _MANTISSA_BITS)) - 1


@step
def _log_of_parts(twos: Vector, f: Vector) -> Vector:
    u = f / (2 + f)
    square = u * u
    series = 2 + square * ((2 / 3) + square * ((2 / 5) + square * (2 / 7)))
    return to_float32(twos) * _LOG_2 + u * series


@step
def log(x: Vector) -> Vector:
    """Valid from 1e-37 to 1e38."""
    twos, f = _parted(x)
    return _log_of_parts(twos, f)


@step
def log_of_one_minus(x: Vector) -> Vector:
    """Valid from 0 to below 1. A small x keeps all its digits."""
    twos, f = _parted(1 - x)
    return _log_of_parts(twos, where(twos < 0, f, 0 - x))


@step
def cosine_and_sine(cycles: Vector) -> tuple[Vector, Vector]:
    """Return them to 1e-10, from series for a quarter of the phase."""
    x = (cycles - floor(cycles + 0.5)) * (0.25 * math.tau)
    square = x * x
    cosine = sine = 0 * x + 1
    for k in range(12, 0, -2):
        cosine = 1 - cosine * (square * (1 / (k * (k - 1))))
        sine = 1 - sine * (square * (1 / (k * (k + 1))))
    cosine, sine = 2 * cosine * cosine - 1, 2 * x * sine * cosine
    return 2 * cosine * cosine - 1, 2 * sine * cosine
