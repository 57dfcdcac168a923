"""The filter of `kalman` for several models at once, one in each lane of a vector.

It serves to compare the models, so it keeps nothing that a smoother would need.
"""

import math
from typing import NamedTuple

from ..jit import kernel, step
from ..process import VANISHED, Design, Process, in_frame, turned
from ..runs import Floats
from ..vector import (
    EIGHT,
    LANES,
    ZEROS,
    Vector,
    aligned_arrays,
    any_lane,
    at,
    load_eight,
    load_four,
    maximum,
    minimum,
    store,
)

# As many as fill one register. With more, their many sums would spill to memory.
N_MODELS = LANES // 2
load_models = load_eight if N_MODELS == EIGHT else load_four
# Factors are multiplied until they are this far from 1. Each is far inside 1e-30 to 1e30.
_WORTH_A_LOG = 1e250


class Residuals(NamedTuple):
    """Some values, and the Student-t distribution of their innovations."""

    value: Floats
    variance: Floats  # of each one's white noise, before `Process.white`
    misfit: Floats  # a further variance, which is not scaled
    freedom: float
    scale: float
    outlier: float  # as for `run_filter`


class Pack(NamedTuple):
    """What the filter finds for each sample, and its workspace. Every entry is a vector."""

    innovation: Floats
    variance: Floats
    explained: Floats  # the covariance of the prediction, as a lower triangle of blocks
    state: Floats  # for each pair, the entries named below
    likelihood: Floats  # the log, less a constant; and two to spare


_TWO, _BLOCK, _STATE_OF_A_PAIR = 2 * N_MODELS, 4 * N_MODELS, 10 * N_MODELS
_FRAME, _LOADING, _MEAN, _LINK, _PROJECTED = range(0, _STATE_OF_A_PAIR, _TWO)


def empty_pack(n: int, n_pairs: int) -> Pack:
    blocks, state = _TWO * n_pairs * (n_pairs + 1), _STATE_OF_A_PAIR * n_pairs
    return Pack._make(
        aligned_arrays(N_MODELS * n, N_MODELS * n, blocks, state, 3 * N_MODELS)
    )


@step
def _pair(array: Floats, place: int) -> tuple[Vector, Vector]:
    return load_models(array, place), load_models(array, place + N_MODELS)


@step
def _keep(array: Floats, place: int, first: Vector, second: Vector) -> None:
    store(array, place, first)
    store(array, place + N_MODELS, second)


@step
def _renew(out: Pack, zero: Vector) -> None:
    """Move the state to new frames."""
    state, explained, block = out.state, out.explained, 0
    for own in range(0, len(state), _STATE_OF_A_PAIR):
        cosine, sine = _pair(state, own + _FRAME)
        for place in range(own + _MEAN, own + _PROJECTED, _TWO):
            a, b = _pair(state, place)
            a, b = turned(a, b, cosine, sine)
            _keep(state, place, a, b)
        for other in range(0, own + 1, _STATE_OF_A_PAIR):
            (a, b), (c, d) = _pair(explained, block), _pair(explained, block + _TWO)
            (a, c), (b, d) = turned(a, c, cosine, sine), turned(b, d, cosine, sine)
            x, y = _pair(state, other + _FRAME)
            (a, b), (c, d) = turned(a, b, x, y), turned(c, d, x, y)
            _keep(explained, block, a, b)
            _keep(explained, block + _TWO, c, d)
            block += _BLOCK
    for own in range(0, len(state), _STATE_OF_A_PAIR):
        _keep(state, own + _FRAME, zero + 1.0, zero)


@step
def _add_up(residuals: Residuals, run: Pack, zero: Vector) -> None:
    """Find each lane's Student-t likelihood."""
    freedom, out, size = residuals.freedom, run.likelihood, len(run.variance)
    inverse = 1 / (freedom * residuals.scale * residuals.scale)
    tails = variances = zero + 1.0
    store(out, 0, zero)
    for i in range(0, size, N_MODELS):
        miss, variance = load_models(run.innovation, i), load_models(run.variance, i)
        tails = tails * (1 + inverse * miss * miss / variance)
        variances = variances * variance
        is_far = (maximum(tails, variances) > _WORTH_A_LOG) | (
            variances < 1 / _WORTH_A_LOG
        )
        if any_lane(is_far) or i + N_MODELS == size:
            store(out, N_MODELS, tails)
            store(out, _TWO, variances)
            for lane in range(N_MODELS):
                of_tails = (freedom + 1) * math.log(out[N_MODELS + lane])
                out[lane] -= 0.5 * (of_tails + math.log(out[_TWO + lane]))
            tails = variances = zero + 1.0


@kernel
def run_pack(design: Design, process: Process, residuals: Residuals, out: Pack) -> None:
    """Find the innovations of some values, step for step as `run_filter`, and their likelihood."""
    n, n_pairs, pattern = len(residuals.value), design.n_pairs, design.pattern
    state, explained, white = out.state, out.explained, load_models(process.white, 0)
    miss = precision = zero = load_models(ZEROS, 0)
    for place in range(0, len(state), N_MODELS):
        store(state, place, zero)
    for place in range(0, len(explained), N_MODELS):
        store(explained, place, zero)
    per_outlier = 1 / (residuals.outlier * residuals.outlier)
    for i in range(n):
        least = zero + 1.0
        for p in range(n_pairs):
            own, memory = p * _STATE_OF_A_PAIR, pattern[at(3 * (p * n + i) + 2)]
            x, y = _pair(process.turn, _TWO * (design.interval[at(i)] * n_pairs + p))
            cosine, sine = _pair(state, own + _FRAME)
            cosine, sine = turned(cosine, sine, x * memory, y * -memory)
            _keep(state, own + _FRAME, cosine, sine)
            least = minimum(cosine * cosine + sine * sine, least)
        if any_lane(least < VANISHED):
            _renew(out, zero)

        expected, overlap, block = zero, zero, 0
        for p in range(n_pairs):
            own, place = p * _STATE_OF_A_PAIR, 3 * (p * n + i)
            cosine, sine = _pair(state, own + _FRAME)
            a, b = _pair(process.prior, _TWO * p)
            u0, u1, x0, x1 = in_frame(
                cosine, sine, a, b, pattern[at(place)], pattern[at(place + 1)]
            )
            (m0, m1), (h0, h1) = _pair(state, own + _MEAN), _pair(state, own + _LINK)
            g0, g1 = h0 * precision, h1 * precision
            expected = expected + (m0 * u0 + m1 * u1)
            overlap = overlap + (h0 * u0 + h1 * u1)
            _keep(state, own + _MEAN, m0 + g0 * miss, m1 + g1 * miss)
            _keep(state, own + _LOADING, u0, u1)
            for other in range(0, own + 1, _STATE_OF_A_PAIR):
                (a, b), (c, d) = _pair(explained, block), _pair(explained, block + _TWO)
                h0, h1 = _pair(state, other + _LINK)
                v0, v1 = _pair(state, other + _LOADING)
                _keep(explained, block, a + g0 * h0, b + g0 * h1)
                _keep(explained, block + _TWO, c + g1 * h0, d + g1 * h1)
                block += _BLOCK
                x0, x1 = x0 - a * v0 - b * v1, x1 - c * v0 - d * v1
                if other < own:
                    y0, y1 = _pair(state, other + _PROJECTED)
                    y0, y1 = y0 - a * u0 - c * u1, y1 - b * u0 - d * u1
                    _keep(state, other + _PROJECTED, y0, y1)
            _keep(state, own + _PROJECTED, x0, x1)

        share, spread = overlap * precision, zero
        for own in range(0, len(state), _STATE_OF_A_PAIR):
            x0, x1 = _pair(state, own + _PROJECTED)
            h0, h1 = _pair(state, own + _LINK)
            _keep(state, own + _LINK, x0 - h0 * share, x1 - h1 * share)
            u0, u1 = _pair(state, own + _LOADING)
            spread = spread + (x0 * u0 + x1 * u1)
        miss = residuals.value[at(i)] - expected - share * miss
        variance = white * residuals.variance[at(i)] + residuals.misfit[at(i)]
        # Only rounding could make the spread negative.
        variance = variance + maximum(zero, spread - share * overlap)
        store(out.innovation, N_MODELS * i, miss)
        store(out.variance, N_MODELS * i, variance)
        precision = 1.0 / maximum(variance, miss * miss * per_outlier)
    _add_up(residuals, out, zero)
