"""Short vectors for kernels, with the arithmetic and comparisons of NumPy arrays.

Each function's body says in NumPy what it means, and runs when Numba is disabled.
Compiled code gets the LLVM instructions of `vector_llvm` instead, which LLVM
lowers to AVX-512, AVX2, SSE or NEON. A scalar operand takes the vector's type.
"""

from ctypes import addressof, c_char
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from . import vector_llvm as llvm
from .target import LANES

__all__ = ["LANES"]

# Loads of four or eight are the same on every processor, and their arithmetic may be fused.
EIGHT = 8
ZEROS = np.zeros(EIGHT)

Vector = NDArray[Any]
Operand = Vector | float | np.floating[Any]


def aligned_zeros(size: int, dtype: DTypeLike) -> NDArray[Any]:
    """Allocate on a cache line, so that no whole-vector access straddles two."""
    n_bytes = size * np.dtype(dtype).itemsize
    raw = np.zeros(n_bytes + 64, np.uint8)
    start = -addressof(c_char.from_buffer(raw.data)) % 64
    return raw[start : start + n_bytes].view(dtype)


def aligned_arrays(*sizes: int) -> list[NDArray[np.float64]]:
    """Allocate some likewise, but unset. A load that straddles waits for the last store."""
    raw, arrays = np.empty(sum(sizes) + 8 * (len(sizes) + 1)), []
    start = -addressof(c_char.from_buffer(raw.data)) % 64 // 8
    for size in sizes:
        arrays.append(raw[start : start + size])
        start += size + -size % 8
    return arrays


def whole_vectors(size: int) -> int:
    """Round a size up to a multiple of the vector length."""
    return -(-size // LANES) * LANES


def whole_eights(size: int) -> int:
    return size + -size % EIGHT


@llvm.load()
def load(array: NDArray[Any], start: int) -> Vector:
    return array[np.arange(start, start + LANES)]


@llvm.load(4)
def load_four(array: NDArray[Any], start: int) -> Vector:
    return array[np.arange(start, start + 4)]


@llvm.load(EIGHT)
def load_eight(array: NDArray[Any], start: int) -> Vector:
    return array[np.arange(start, start + EIGHT)]


@llvm.store
def store(array: NDArray[Any], start: int, values: Vector) -> None:
    array[np.arange(start, start + len(values))] = values


@llvm.gather
def gather(array: NDArray[Any], indices: Vector) -> Vector:
    return array[indices]


@llvm.splat
def splat(value: Any) -> Vector:
    return np.full(LANES, value)


@llvm.extreme("<")
def minimum(left: Vector, right: Operand) -> Vector:
    return np.where(left < right, left, right)


@llvm.extreme(">")
def maximum(left: Vector, right: Operand) -> Vector:
    return np.where(left > right, left, right)


@llvm.where
def where(condition: Vector, chosen: Vector, otherwise: Operand) -> Vector:
    return np.where(condition, chosen, otherwise)


@llvm.floor
def floor(values: Any) -> Any:
    """For a number too. Valid below 2**22 in float32, and 2**51 in float64."""
    return np.floor(values)


@llvm.unary("fabs")
def absolute(values: Vector) -> Vector:
    return np.asarray(np.abs(values))


@llvm.unary("sqrt")
def sqrt(values: Vector) -> Vector:
    return np.sqrt(values)


@llvm.convert("float32")
def to_float32(values: Vector) -> Vector:
    return values.astype(np.float32)


@llvm.convert("int32")
def to_int32(values: Vector) -> Vector:
    return values.astype(np.int32)


@llvm.reinterpret("int")
def as_bits(values: Vector) -> Vector:
    return values.view(f"i{values.itemsize}")


@llvm.reinterpret("float")
def from_bits(values: Vector) -> Vector:
    return values.view(f"f{values.itemsize}")


@llvm.pick(0, 2)
def evens(left: Vector, right: Vector) -> Vector:
    return np.concatenate((left, right))[0::2]


@llvm.pick(1, 2)
def odds(left: Vector, right: Vector) -> Vector:
    return np.concatenate((left, right))[1::2]


@llvm.pick(1, 1)
def one_on(left: Vector, right: Vector) -> Vector:
    return np.concatenate((left[1:], right[:1]))


@llvm.pick(2, 1)
def two_on(left: Vector, right: Vector) -> Vector:
    return np.concatenate((left[2:], right[:2]))


@llvm.pick(3, 1)
def three_on(left: Vector, right: Vector) -> Vector:
    return np.concatenate((left[3:], right[:3]))


@llvm.reorder(1, 0, 3, 2, 5, 4, 7, 6)
def pairs_swapped(values: Vector) -> Vector:
    """For eight values."""
    return values[[1, 0, 3, 2, 5, 4, 7, 6]]


@llvm.any_lane
def any_lane(condition: Vector) -> bool:
    return bool(condition.any())


@llvm.lane_bits
def lane_bits(condition: Vector) -> int:
    """Return an integer whose bit ``k`` is lane ``k``."""
    return sum(1 << int(lane) for lane in np.flatnonzero(condition))


@llvm.bit_count("ctpop")
def count_bits(bits: int) -> int:
    return bits.bit_count()


@llvm.bit_count("cttz")
def lowest_bit(bits: int) -> int:
    return int(bits & -bits).bit_length() - 1


@llvm.largest
def largest(values: Vector) -> float:
    return float(values.max())


@llvm.total
def total(values: Vector) -> float:
    return float(values.sum())


@llvm.lane(LANES - 1)
def last_lane(values: Vector) -> float:
    return float(values[LANES - 1])


@llvm.bit_count("ctlz")
def highest_bit(bits: int) -> int:
    return bits.bit_length() - 1


@llvm.lane_numbers
def lane_numbers() -> Vector:
    return np.arange(LANES, dtype=np.float32)


@llvm.running_sum
def running_sum(values: Vector) -> Vector:
    return np.cumsum(values)


@llvm.at
def at(index: Any) -> int:
    """Mark an index as not negative, which spares compiled code a test of its sign."""
    return int(index)
