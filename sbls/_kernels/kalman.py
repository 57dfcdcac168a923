"""A Kalman filter for noise with a semiseparable covariance, linear in the samples.

The noise is white, plus a *pair* of hidden values for each correlated term. From one
sample to the next a pair turns and decays, as in celerite (Foreman-Mackey et al. 2017),
or is forgotten, as at a gap. A sample's *innovation* is what the earlier ones did not
predict. Innovations are independent, so the likelihood is a product over them.
"""

import math
from typing import NamedTuple

import numpy as np

from .jit import kernel, step
from .runs import Floats, Indices, Singles
from .vector import (
    LANES,
    aligned_arrays,
    at,
    columns_swapped,
    first_lane,
    load,
    load_four,
    maximum,
    rows_swapped,
    store,
    transposed,
)

PACK = 4  # models, or columns, that go through the filter together
# A log, under which a decay is taken for 0: denormal numbers are slow.
_FORGOTTEN = -46.0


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
    rates: Floats  # for each pair, celerite's c and d that `turn` is of, or NaN


class Filtered(NamedTuple):
    """What the filter finds for each sample, and its workspace."""

    innovation: Floats
    variance: Floats  # of the innovation
    counted: Floats  # that, widened if the sample is an outlier
    gain: Floats  # for each hidden value
    explained: Floats  # the covariance of the prediction, as a lower triangle of blocks
    state: Floats  # for each pair, the vectors named below


# A vector is a block of two by two. One that holds a pair has it in both rows.
_STATE_OF_A_PAIR = 6 * PACK
_MEAN, _COSINE, _SINE, _LOADING, _LINK, _PROJECTED = range(0, _STATE_OF_A_PAIR, PACK)
_FIRST_COLUMN = np.array([1.0, 0.0, 1.0, 0.0])


def whole_packs(count: int) -> int:
    return count + -count % PACK


def empty_run(n: int, n_pairs: int) -> Filtered:
    blocks, state = PACK * n_pairs * (n_pairs + 1) // 2, _STATE_OF_A_PAIR * n_pairs
    return Filtered._make(aligned_arrays(n, n, n, 2 * n_pairs * n, blocks, state))


@step
def turn_at(design: Design, process: Process, i: int, p: int) -> tuple[float, float]:
    """Return how the first model's pair turns on the way to a sample."""
    place = 2 * PACK * (design.interval[at(i)] * design.n_pairs + p)
    memory = design.memory[at(i * design.n_pairs + p)]
    return process.turn[at(place)] * memory, process.turn[at(place + PACK)] * memory


@step
def _advance_covariance(precision: float, out: Filtered) -> None:
    """Turn it to this sample, add what the last one taught, and project it on this."""
    state, explained, place = out.state, out.explained, 0
    for own in range(0, len(state), _STATE_OF_A_PAIR):
        cosine, sine = (
            load_four(state, own + _COSINE),
            transposed(load_four(state, own + _SINE)),
        )
        gain = transposed(load_four(state, own + _LINK)) * precision
        loading = transposed(load_four(state, own + _LOADING))
        projected = loading * 0.0
        for other in range(0, own + 1, _STATE_OF_A_PAIR):
            block = load_four(explained, place)
            block = cosine * block + sine * rows_swapped(block)
            turned = load_four(state, other + _SINE) * columns_swapped(block)
            block = load_four(state, other + _COSINE) * block + turned
            block = block + gain * load_four(state, other + _LINK)
            store(explained, place, block)
            place += PACK
            projected = projected + block * load_four(state, other + _LOADING)
            across = load_four(state, other + _PROJECTED) + block * loading
            store(state, other + _PROJECTED, across)
        store(state, own + _PROJECTED, transposed(projected))


@kernel
def run_filter(
    design: Design, process: Process, values: Floats, outlier: float, out: Filtered
) -> None:
    """Find the innovations of some values, under the first model.

    One of more than ``outlier`` sigma teaches the filter as if its error were wider
    (Masreliez & Martin 1977). The likelihood stays proper, as it looks only back.
    """
    n_pairs, state, left = design.n_pairs, out.state, load_four(_FIRST_COLUMN, 0)
    right, zero, white = 1 - left, left * 0.0, process.white[0]
    for place in range(0, len(state), PACK):
        store(state, place, zero)
    for place in range(0, len(out.explained), PACK):
        store(out.explained, place, zero)
    per_outlier, innovation, precision = 1 / (outlier * outlier), 0.0, 0.0
    n_white = 0 if n_pairs else len(values) & -LANES
    for i in range(0, n_white, LANES):  # In white noise no sample depends on another.
        misses = load(values, i)
        variances = load(design.variance, i) * white + load(design.misfit, i)
        store(out.innovation, i, misses)
        store(out.variance, i, variances)
        store(out.counted, i, maximum(misses * misses * per_outlier, variances))
    for i in range(n_white, len(values)):
        for p in range(n_pairs):
            own, place = p * _STATE_OF_A_PAIR, 2 * (i * n_pairs + p)
            cosine, sine = turn_at(design, process, i, p)
            link, mean = load_four(state, own + _LINK), load_four(state, own + _MEAN)
            sines = (left - right) * sine
            link = link * cosine + sines * columns_swapped(link)
            mean = mean * cosine + sines * columns_swapped(mean)
            store(state, own + _MEAN, mean + link * (innovation * precision))
            store(state, own + _LINK, link)
            store(state, own + _COSINE, (left + right) * cosine)
            store(state, own + _SINE, sines)
            u0, u1 = design.loading[at(place)], design.loading[at(place + 1)]
            store(state, own + _LOADING, left * u0 + right * u1)
        _advance_covariance(precision, out)

        expected = spread = zero
        for p in range(n_pairs):
            own = p * _STATE_OF_A_PAIR
            loading, projected = (
                load_four(state, own + _LOADING),
                load_four(state, own + _PROJECTED),
            )
            a, b = (
                process.prior[at(2 * PACK * p)],
                process.prior[at(2 * PACK * p + PACK)],
            )
            link = loading * a + columns_swapped(loading) * right * b
            link = link - (projected + rows_swapped(projected))
            store(state, own + _LINK, link)
            expected = expected + load_four(state, own + _MEAN) * loading
            spread = spread + link * loading
        innovation = values[at(i)] - first_lane(expected + columns_swapped(expected))
        variance = white * design.variance[at(i)] + design.misfit[at(i)]
        # Only rounding could make the spread negative.
        variance += first_lane(maximum(spread + columns_swapped(spread), zero))
        counted = max(variance, innovation * innovation * per_outlier)
        out.innovation[at(i)], out.variance[at(i)] = innovation, variance
        out.counted[at(i)], precision = counted, 1 / counted
        for p in range(n_pairs):
            own, place = p * _STATE_OF_A_PAIR + _LINK, 2 * (i * n_pairs + p)
            out.gain[at(place)] = state[at(own)] * precision
            out.gain[at(place + 1)] = state[at(own + 1)] * precision


@kernel
def fill_process(steps: Floats, models: Floats, first: int, out: Process) -> None:
    """Describe a pack of models, from the ``first`` on, for some distinct time steps.

    A model is the log of its white noise, and then for each pair the logs of the sigma,
    period and quality of a damped oscillator (Foreman-Mackey et al. 2017, eq. 23).
    """
    n_pairs = len(out.prior) // (2 * PACK)
    size, stride = 1 + 3 * n_pairs, 2 * PACK * n_pairs
    for lane in range(PACK):
        row = min((first + lane) * size, len(models) - size)
        out.white[lane] = math.exp(2 * models[at(row)])
        for p in range(n_pairs):
            own, a, b = (
                row + 1 + 3 * p,
                at(2 * PACK * p + lane),
                at(2 * PACK * p + lane + PACK),
            )
            damping = 0.5 * math.exp(-models[at(own + 2)])
            root = math.sqrt(1 - damping * damping)
            natural = math.tau * math.exp(-models[at(own + 1)])
            decay, speed = natural * damping, natural * root
            out.prior[a] = math.exp(2 * models[at(own)])
            out.prior[b] = out.prior[a] * damping / root
            # Most are as they were in the last pack, or as in the last lane.
            if decay == out.rates[a] and speed == out.rates[b]:
                continue
            out.rates[a], out.rates[b] = decay, speed
            last = 2 * PACK * p + lane - 1
            is_again = (
                lane > 0
                and decay == out.rates[at(last)]
                and speed == out.rates[at(last + PACK)]
            )
            for k in range(len(steps)):
                place, cosine, sine = k * stride + last + 1, 0.0, 0.0
                if is_again:
                    cosine, sine = (
                        out.turn[at(place - 1)],
                        out.turn[at(place + PACK - 1)],
                    )
                elif not -decay * steps[at(k)] < _FORGOTTEN:
                    left, angle = math.exp(-decay * steps[at(k)]), speed * steps[at(k)]
                    cosine, sine = left * math.cos(angle), left * math.sin(angle)
                out.turn[at(place)], out.turn[at(place + PACK)] = cosine, sine


@kernel
def whiten(
    design: Design, process: Process, out: Filtered, rows: Floats, width: int
) -> None:
    """Replace columns by their innovations under an earlier run.

    Each sample has a row of ``width`` values, in whole packs.
    """
    n_pairs, state = design.n_pairs, out.state
    zero = load_four(process.white, 0) * 0.0
    # A pack's steps wait on each other, so several packs take turns.
    for first in range(0, width if n_pairs else 0, _STATE_OF_A_PAIR // 2):
        for place in range(0, len(state), PACK):
            store(state, place, zero)
        for i in range(len(design.variance)):
            before, own = max(i - 1, 0), 0
            for column in range(first, min(first + _STATE_OF_A_PAIR // 2, width), PACK):
                last = load_four(rows, before * width + column) if i else zero
                innovation = load_four(rows, i * width + column)
                for p in range(n_pairs):
                    place, earlier = 2 * (i * n_pairs + p), 2 * (before * n_pairs + p)
                    m0, m1 = load_four(state, own), load_four(state, own + PACK)
                    m0 = m0 + last * out.gain[at(earlier)]
                    m1 = m1 + last * out.gain[at(earlier + 1)]
                    cosine, sine = turn_at(design, process, i, p)
                    m0, m1 = m0 * cosine + m1 * sine, m1 * cosine - m0 * sine
                    store(state, own, m0)
                    store(state, own + PACK, m1)
                    own += 2 * PACK
                    u0, u1 = design.loading[at(place)], design.loading[at(place + 1)]
                    innovation = innovation - (m0 * u0 + m1 * u1)
                store(rows, i * width + column, innovation)
