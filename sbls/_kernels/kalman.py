"""A Kalman filter for noise with a semiseparable covariance, linear in the samples.

The noise is white, plus a *pair* of hidden values for each correlated term. From one
sample to the next a pair turns and decays, as in celerite (Foreman-Mackey et al. 2017),
or is forgotten, as at a gap. A sample's *innovation* is what the earlier ones did not
predict. Innovations are independent, so the likelihood is a product over them.

The filter runs four models at once, one in each lane of a vector.
"""

import math
from typing import NamedTuple

from .jit import kernel, step
from .runs import Floats, Indices, Singles
from .vector import Vector, at, load_four, maximum, store

PACK = 4
_FORGOTTEN = (
    -46.0
)  # a log, under which a decay is taken for 0: denormal numbers are slow


class Design(NamedTuple):
    """What the samples are, whatever the values of the model's parameters."""

    n_pairs: int
    variance: Floats  # of each sample's white noise, before `Process.white`
    misfit: Floats  # a further variance, which is not scaled
    interval: Indices  # which of the distinct time steps leads to each sample
    loading: Singles  # of each hidden value on each sample
    memory: Singles  # of each pair at each sample: 1, or 0 to forget it


class Process(NamedTuple):
    """A pack of models. Every entry is a vector."""

    white: Floats  # the factor on the variances
    prior: Floats  # for each pair, celerite's a and b
    turn: Floats  # for each distinct time step and pair, a damped cosine and sine


class Filtered(NamedTuple):
    """What the filter finds for each sample, and its workspace."""

    innovation: Floats  # a vector
    variance: Floats  # a vector, of the innovation
    counted: Floats  # the first lane's variance, widened if the sample is an outlier
    gain: Floats  # the first lane's, for each hidden value
    explained: Floats  # the covariance of the prediction, as a lower triangle of blocks
    state: Floats  # for each pair, the vectors named below


_MEAN, _TURN, _LINK, _SHRUNK, _PROJECTED = range(0, 10 * PACK, 2 * PACK)
STATE_OF_A_PAIR = 10 * PACK


@step
def _pair(array: Floats, place: int) -> tuple[Vector, Vector]:
    return load_four(array, place), load_four(array, place + PACK)


@step
def _keep(array: Floats, place: int, first: Vector, second: Vector) -> None:
    store(array, place, first)
    store(array, place + PACK, second)


@step
def _advance_covariance(design: Design, out: Filtered, i: int) -> None:
    """Add what the last sample taught, turn it to this one, and project it on that."""
    state, explained, block = out.state, out.explained, 0
    for p in range(design.n_pairs):
        own, at_p = p * STATE_OF_A_PAIR, 2 * (i * design.n_pairs + p)
        cosine, sine = _pair(state, own + _TURN)
        g0, g1 = _pair(state, own + _SHRUNK)
        u0, u1 = design.loading[at(at_p)], design.loading[at(at_p + 1)]
        sum0 = sum1 = cosine * 0.0
        for q in range(p + 1):
            other, at_q = q * STATE_OF_A_PAIR, 2 * (i * design.n_pairs + q)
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
            v0, v1 = design.loading[at(at_q)], design.loading[at(at_q + 1)]
            sum0, sum1 = sum0 + (a * v0 + b * v1), sum1 + (c * v0 + d * v1)
            if q < p:
                x0, x1 = _pair(state, other + _PROJECTED)
                x0, x1 = x0 + (a * u0 + c * u1), x1 + (b * u0 + d * u1)
                _keep(state, other + _PROJECTED, x0, x1)
        _keep(state, own + _PROJECTED, sum0, sum1)


@kernel
def run_filter(
    design: Design, process: Process, values: Floats, outlier: float, out: Filtered
) -> None:
    """Find the innovations of some values.

    One of more than ``outlier`` sigma teaches the filter as if its error were wider
    (Masreliez & Martin 1977). The likelihood stays proper, as it looks only back.
    """
    n_pairs, state, white = design.n_pairs, out.state, load_four(process.white, 0)
    innovation = zero = white * 0.0
    for place in range(0, len(state), PACK):
        store(state, place, zero)
    for place in range(0, len(out.explained), PACK):
        store(out.explained, place, zero)
    per_outlier = 1 / (outlier * outlier)
    for i in range(len(values)):
        for p in range(n_pairs):
            own, memory = p * STATE_OF_A_PAIR, design.memory[at(i * n_pairs + p)]
            place = 2 * PACK * (design.interval[at(i)] * n_pairs + p)
            cosine, sine = _pair(process.turn, place)
            cosine, sine = cosine * memory, sine * memory
            (m0, m1), (g0, g1) = _pair(state, own + _MEAN), _pair(state, own + _SHRUNK)
            m0, m1 = m0 + g0 * innovation, m1 + g1 * innovation
            _keep(state, own + _MEAN, cosine * m0 + sine * m1, cosine * m1 - sine * m0)
            _keep(state, own + _TURN, cosine, sine)
        _advance_covariance(design, out, i)

        innovation = zero + values[at(i)]
        variance = floor = white * design.variance[at(i)] + design.misfit[at(i)]
        for p in range(n_pairs):
            own, place = p * STATE_OF_A_PAIR, 2 * (i * n_pairs + p)
            u0, u1 = design.loading[at(place)], design.loading[at(place + 1)]
            (m0, m1), (a, b) = (
                _pair(state, own + _MEAN),
                _pair(process.prior, 2 * PACK * p),
            )
            x0, x1 = _pair(state, own + _PROJECTED)
            h0, h1 = a * u0 - x0, (b * u0 + a * u1) - x1
            _keep(state, own + _LINK, h0, h1)
            innovation = innovation - (m0 * u0 + m1 * u1)
            variance = variance + (h0 * u0 + h1 * u1)
        variance = maximum(variance, floor)  # Only rounding could take it lower.
        counted = maximum(variance, innovation * innovation * per_outlier)
        store(out.innovation, PACK * i, counted)
        out.counted[at(i)] = out.innovation[at(PACK * i)]
        store(out.innovation, PACK * i, innovation)
        store(out.variance, PACK * i, variance)
        precision = 1.0 / counted
        for p in range(n_pairs):
            own, place = p * STATE_OF_A_PAIR, 2 * (i * n_pairs + p)
            h0, h1 = _pair(state, own + _LINK)
            _keep(state, own + _SHRUNK, h0 * precision, h1 * precision)
            out.gain[at(place)] = state[at(own + _SHRUNK)]
            out.gain[at(place + 1)] = state[at(own + _SHRUNK + PACK)]


@kernel
def fill_turns(steps: Floats, rates: Floats, n_pairs: int, out: Floats) -> None:
    """Fill in the `Process.turn` of each pack, from celerite's -c and d.

    ``rates`` has those for each model and pair. Most are the first model's again.
    """
    stride = 2 * PACK * n_pairs
    for model in range(len(rates) // (2 * n_pairs)):
        lane = (model // PACK) * len(steps) * stride + model % PACK
        for p in range(n_pairs):
            own = 2 * (model * n_pairs + p)
            growth, speed = rates[at(own)], rates[at(own + 1)]
            is_known = (
                model > 0
                and growth == rates[at(2 * p)]
                and speed == rates[at(2 * p + 1)]
            )
            for k in range(len(steps)):
                place = k * stride + 2 * PACK * p
                cosine = sine = 0.0
                if is_known:
                    cosine, sine = out[at(place)], out[at(place + PACK)]
                elif not growth * steps[at(k)] < _FORGOTTEN:
                    size, angle = math.exp(growth * steps[at(k)]), speed * steps[at(k)]
                    cosine, sine = size * math.cos(angle), size * math.sin(angle)
                out[at(lane + place)], out[at(lane + place + PACK)] = cosine, sine


@step
def turn_at(design: Design, process: Process, i: int, p: int) -> tuple[float, float]:
    """Return how the first lane's pair turns on the way to a sample."""
    place = 2 * PACK * (design.interval[at(i)] * design.n_pairs + p)
    memory = design.memory[at(i * design.n_pairs + p)]
    return process.turn[at(place)] * memory, process.turn[at(place + PACK)] * memory


@kernel
def whiten(
    design: Design, process: Process, out: Filtered, rows: Floats, width: int
) -> None:
    """Replace columns by their innovations under the first lane's last run.

    Each sample has a row of ``width`` values, in whole packs.
    """
    n_pairs, state = design.n_pairs, out.state
    zero = load_four(process.white, 0) * 0.0
    # A pack's steps wait on each other, so several packs take turns.
    for first in range(0, width if n_pairs else 0, STATE_OF_A_PAIR // 2):
        for place in range(0, len(state), PACK):
            store(state, place, zero)
        for i in range(len(design.variance)):
            before, own = max(i - 1, 0), 0
            for column in range(first, min(first + STATE_OF_A_PAIR // 2, width), PACK):
                last = load_four(rows, before * width + column) if i else zero
                innovation = load_four(rows, i * width + column)
                for p in range(n_pairs):
                    place, earlier = 2 * (i * n_pairs + p), 2 * (before * n_pairs + p)
                    m0, m1 = _pair(state, own)
                    m0 = m0 + last * out.gain[at(earlier)]
                    m1 = m1 + last * out.gain[at(earlier + 1)]
                    cosine, sine = turn_at(design, process, i, p)
                    m0, m1 = m0 * cosine + m1 * sine, m1 * cosine - m0 * sine
                    _keep(state, own, m0, m1)
                    own += 2 * PACK
                    u0, u1 = design.loading[at(place)], design.loading[at(place + 1)]
                    innovation = innovation - (m0 * u0 + m1 * u1)
                store(rows, i * width + column, innovation)
