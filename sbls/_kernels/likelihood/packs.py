"""The filter of `kalman` for four models at once, one in each lane of a vector.

It serves to compare the models, so it keeps nothing that a smoother would need.
"""

import math
from typing import NamedTuple

from ..jit import int64, kernel, step
from ..kalman import PACK, Design, Process
from ..runs import Floats
from ..vector import Vector, aligned_arrays, at, load_four, maximum, store

# Samples whose terms are multiplied before one log is taken. Each is far inside 1e-30 to 1e30.
_BLOCK = 8


class Pack(NamedTuple):
    """What the filter finds for each sample, and its workspace. Every entry is a vector."""

    innovation: Floats
    variance: Floats
    explained: Floats  # the covariance of the prediction, as a lower triangle of blocks
    state: Floats  # for each pair, the entries named below
    likelihood: Floats  # the log, less a constant; and two to spare


_STATE_OF_A_PAIR = 12 * PACK
_MEAN, _TURN, _LOADING, _LINK, _SHRUNK, _PROJECTED = range(
    0, _STATE_OF_A_PAIR, 2 * PACK
)


def empty_pack(n: int, n_pairs: int) -> Pack:
    blocks, state = 2 * PACK * n_pairs * (n_pairs + 1), _STATE_OF_A_PAIR * n_pairs
    return Pack._make(aligned_arrays(PACK * n, PACK * n, blocks, state, 3 * PACK))


@step
def _pair(array: Floats, place: int) -> tuple[Vector, Vector]:
    return load_four(array, place), load_four(array, place + PACK)


@step
def _keep(array: Floats, place: int, first: Vector, second: Vector) -> None:
    store(array, place, first)
    store(array, place + PACK, second)


@step
def _advance_covariance(n_pairs: int, out: Pack) -> None:
    """Add what the last sample taught, turn it to this one, and project it on that."""
    state, explained, block = out.state, out.explained, 0
    for own in range(0, n_pairs * _STATE_OF_A_PAIR, _STATE_OF_A_PAIR):
        cosine, sine = _pair(state, own + _TURN)
        (g0, g1), (u0, u1) = _pair(state, own + _SHRUNK), _pair(state, own + _LOADING)
        sum0 = sum1 = cosine * 0.0
        for other in range(0, own + 1, _STATE_OF_A_PAIR):
            h0, h1 = _pair(state, other + _LINK)
            (a, b), (c, d) = _pair(explained, block), _pair(explained, block + 2 * PACK)
            a, b, c, d = a + g0 * h0, b + g0 * h1, c + g1 * h0, d + g1 * h1
            a, c = cosine * a + sine * c, cosine * c - sine * a
            b, d = cosine * b + sine * d, cosine * d - sine * b
            other_cosine, other_sine = _pair(state, other + _TURN)
            a, b = other_cosine * a + other_sine * b, other_cosine * b - other_sine * a
            c, d = other_cosine * c + other_sine * d, other_cosine * d - other_sine * c
            _keep(explained, block, a, b)
            _keep(explained, block + 2 * PACK, c, d)
            block += 4 * PACK
            v0, v1 = _pair(state, other + _LOADING)
            sum0, sum1 = sum0 + a * v0 + b * v1, sum1 + c * v0 + d * v1
            if other < own:
                x0, x1 = _pair(state, other + _PROJECTED)
                x0, x1 = x0 + a * u0 + c * u1, x1 + b * u0 + d * u1
                _keep(state, other + _PROJECTED, x0, x1)
        _keep(state, own + _PROJECTED, sum0, sum1)


@step
def _add_up(freedom: float, scale: float, run: Pack) -> None:
    """Find each lane's Student-t likelihood."""
    inverse, out = 1 / (freedom * scale * scale), run.likelihood
    zero = load_four(run.variance, 0) * 0.0
    store(out, 0, zero)
    for start in range(0, len(run.variance), _BLOCK * PACK):
        tails = variances = zero + 1.0
        for i in range(start, min(start + _BLOCK * PACK, len(run.variance)), PACK):
            miss, variance = load_four(run.innovation, i), load_four(run.variance, i)
            tails = tails * (1 + inverse * miss * miss / variance)
            variances = variances * variance
        _keep(out, int64(PACK), tails, variances)
        for lane in range(PACK):
            of_tails = (freedom + 1) * math.log(out[PACK + lane])
            out[lane] -= 0.5 * (of_tails + math.log(out[2 * PACK + lane]))


@kernel
def run_pack(
    design: Design,
    process: Process,
    values: Floats,
    freedom: float,
    scale: float,
    outlier: float,
    out: Pack,
) -> None:
    """Find the innovations of some values, and their likelihood."""
    n_pairs, state, white = design.n_pairs, out.state, load_four(process.white, 0)
    innovation = zero = white * 0.0
    for place in range(0, len(state), PACK):
        store(state, place, zero)
    for place in range(0, len(out.explained), PACK):
        store(out.explained, place, zero)
    per_outlier = 1 / (outlier * outlier)
    for i in range(len(values)):
        for p in range(n_pairs):
            own, memory = p * _STATE_OF_A_PAIR, design.memory[at(i * n_pairs + p)]
            place = 2 * PACK * (design.interval[at(i)] * n_pairs + p)
            cosine, sine = _pair(process.turn, place)
            cosine, sine = cosine * memory, sine * memory
            (m0, m1), (g0, g1) = _pair(state, own + _MEAN), _pair(state, own + _SHRUNK)
            m0, m1 = m0 + g0 * innovation, m1 + g1 * innovation
            _keep(state, own + _MEAN, cosine * m0 + sine * m1, cosine * m1 - sine * m0)
            _keep(state, own + _TURN, cosine, sine)
            place = 2 * (i * n_pairs + p)
            u0, u1 = design.loading[at(place)], design.loading[at(place + 1)]
            _keep(state, own + _LOADING, zero + u0, zero + u1)
        _advance_covariance(n_pairs, out)

        innovation = zero + values[at(i)]
        variance = floor = white * design.variance[at(i)] + design.misfit[at(i)]
        for p in range(n_pairs):
            own = p * _STATE_OF_A_PAIR
            (m0, m1), (u0, u1) = _pair(state, own + _MEAN), _pair(state, own + _LOADING)
            a, b = _pair(process.prior, 2 * PACK * p)
            x0, x1 = _pair(state, own + _PROJECTED)
            h0, h1 = a * u0 - x0, (b * u0 + a * u1) - x1
            _keep(state, own + _LINK, h0, h1)
            innovation = innovation - m0 * u0 - m1 * u1
            variance = variance + h0 * u0 + h1 * u1
        variance = maximum(variance, floor)  # Only rounding could take it lower.
        counted = maximum(variance, innovation * innovation * per_outlier)
        store(out.innovation, PACK * i, innovation)
        store(out.variance, PACK * i, variance)
        precision = 1.0 / counted
        for p in range(n_pairs):
            h0, h1 = _pair(state, p * _STATE_OF_A_PAIR + _LINK)
            _keep(state, p * _STATE_OF_A_PAIR + _SHRUNK, h0 * precision, h1 * precision)
    _add_up(freedom, scale, out)


@kernel
def differences(
    base: Pack, run: Pack, freedom: float, scale: float, column: int, out: Floats
) -> None:
    """Fill in a pack of columns with how far a run is from the first lane of another.

    A sample has a row for its mean and one for its variance. They are weighted so that the
    products of two columns give the Fisher information. The first column holds the
    residuals instead, and its products give the gradient.
    """
    n = len(run.variance) // PACK
    width, spread = len(out) // (2 * n), freedom * scale * scale
    of_variance = math.sqrt(0.5 * freedom / (freedom + 3))
    for i in range(n):
        miss, variance = base.innovation[at(PACK * i)], base.variance[at(PACK * i)]
        root = math.sqrt((freedom + 1) / (spread * variance + miss * miss))
        moved = load_four(run.innovation, PACK * i) - miss
        widened = load_four(run.variance, PACK * i) - variance
        store(out, 2 * i * width + column, moved * root)
        store(out, (2 * i + 1) * width + column, widened * (of_variance / variance))
        if column == 0:
            out[at(2 * i * width)] = -miss * root
            out[at((2 * i + 1) * width)] = ((miss * root) ** 2 - 1) * (
                0.5 / of_variance
            )
