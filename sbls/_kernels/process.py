"""The correlated noise as the filters need it: hidden values that turn and decay.

Each correlated term has a *pair* of hidden values. From one sample to the next a pair
turns and decays, as in celerite (Foreman-Mackey et al. 2017), or is forgotten, as at a
gap. The filters work in a *frame* that turns and decays with each pair, so that their
state stands still. Only when a frame has all but vanished is the state moved to a new one.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from .jit import kernel, step
from .runs import Floats, Indices, Real, Singles
from .vector import EIGHT, Vector, aligned_arrays, at, load_eight, pairs_swapped, store

# The squared size at which a frame is renewed. Its state is still far from overflowing.
VANISHED = 1e-120
# A log, under which a decay is taken for 0: denormal numbers are slow.
_FORGOTTEN = -46.0
_FIRST_OF_PAIRS = np.array([1.0, 0.0] * (EIGHT // 2))
_ONES_AND_ZEROS = np.repeat([1.0, 0.0], EIGHT)


class Design(NamedTuple):
    """What the samples are, whatever the values of the model's parameters."""

    n_pairs: int
    steps: Floats  # the distinct time steps
    interval: Indices  # which of them leads to each sample
    # For each pair and then each sample: either loading, and 1 to keep the pair or else 0.
    pattern: Singles


class Process(NamedTuple):
    """One model, or several. Every entry has a value for each."""

    white: Floats  # the factor on the variances
    prior: Floats  # for each pair, celerite's a and b
    turn: Floats  # for each distinct time step and pair, a damped cosine and sine
    rates: Floats  # for each pair, celerite's c and d that `turn` is of, or NaN


class Frames(NamedTuple):
    """One model in its frames. Rows have ``size`` values, and a vector of zeros follows."""

    size: int  # the number of hidden values
    loading: Floats  # of each hidden value on each sample
    link: Floats  # the prior covariance of each with each sample
    renewals: Indices  # the samples at which a frame starts, between two that are none
    turns: Floats  # for each renewal, the last frame: a damped cosine and sine a pair


def empty_process(design: Design, n_models: int) -> Process:
    size = 2 * n_models * design.n_pairs
    process = Process._make(
        aligned_arrays(n_models, size, size * len(design.steps), size)
    )
    process.rates[:] = np.nan
    return process


def frames_of(design: Design, model: Floats) -> Frames:
    """Lay out one model, which is as for `fill_process`."""
    size, n = 2 * design.n_pairs, len(design.interval)
    loading, link, turns = (np.empty(size * n + EIGHT) for _ in range(3))
    frames = Frames(size, loading, link, np.empty(n + 2, np.int32), turns)
    count = 0
    if size:
        fill_process(design.steps, model, 0, process := empty_process(design, 1))
        count = _fill_frames(design, process, frames)
    renewals, turns = frames.renewals[: count + 2], turns[: size * count + EIGHT]
    renewals[0] = renewals[-1] = -1
    loading[-EIGHT:] = link[-EIGHT:] = turns[-EIGHT:] = 0
    return Frames(size, loading, link, renewals.copy(), turns.copy())


@kernel
def fill_process(steps: Floats, models: Floats, first: int, out: Process) -> None:
    """Describe some models, from the ``first`` on, for some distinct time steps.

    A model is the log of its white noise, and then for each pair the logs of the sigma,
    period and quality of a damped oscillator (Foreman-Mackey et al. 2017, eq. 23).
    """
    width, stride = len(out.white), len(out.prior)
    n_pairs = stride // (2 * width)
    size = 1 + 3 * n_pairs
    for lane in range(width):
        row = min((first + lane) * size, len(models) - size)
        out.white[at(lane)] = math.exp(2 * models[at(row)])
        for p in range(n_pairs):
            own, a = row + 1 + 3 * p, 2 * width * p + lane
            b = a + width
            damping = 0.5 * math.exp(-models[at(own + 2)])
            root = math.sqrt(1 - damping * damping)
            natural = math.tau * math.exp(-models[at(own + 1)])
            decay, speed = natural * damping, natural * root
            out.prior[at(a)] = math.exp(2 * models[at(own)])
            out.prior[at(b)] = out.prior[at(a)] * damping / root
            # Most are as they were the last time, or as in another lane.
            if decay == out.rates[at(a)] and speed == out.rates[at(b)]:
                continue
            same = a - lane
            while same < a and not (
                decay == out.rates[at(same)] and speed == out.rates[at(same + width)]
            ):
                same += 1
            out.rates[at(a)], out.rates[at(b)] = decay, speed
            for k in range(len(steps)):
                place, cosine, sine = k * stride, 0.0, 0.0
                if same < a:
                    cosine = out.turn[at(place + same)]
                    sine = out.turn[at(place + same + width)]
                elif not -decay * steps[at(k)] < _FORGOTTEN:
                    left, angle = math.exp(-decay * steps[at(k)]), speed * steps[at(k)]
                    cosine, sine = left * math.cos(angle), left * math.sin(angle)
                out.turn[at(place + a)], out.turn[at(place + b)] = cosine, sine


@step
def turned(first: Real, second: Real, cosine: Any, sine: Any) -> tuple[Real, Real]:
    """Return a pair as it is after a turn. The turn may be the same in every lane."""
    return cosine * first + sine * second, cosine * second - sine * first


@step
def in_frame(
    cosine: Real, sine: Real, a: Real, b: Real, u0: float, u1: float
) -> tuple[Real, Real, Real, Real]:
    """Return a pair's loadings in a frame, and its prior covariances with the sample."""
    first, second = cosine * u0 - sine * u1, sine * u0 + cosine * u1
    growth, b = 1 / (cosine * cosine + sine * sine), b * u0
    links = (a * first - b * sine) * growth, (a * second + b * cosine) * growth
    return first, second, links[0], links[1]


@kernel
def _fill_frames(design: Design, process: Process, out: Frames) -> int:
    """Return the number of renewals. The next one's row of ``turns`` holds the frame."""
    n, size, frame, count = len(design.interval), out.size, out.turns, 0
    for j in range(size):
        frame[at(j)] = 1 - j % 2
    for i in range(n):
        own, least = count * size, 1.0
        for j in range(0, size if i else 0, 2):
            place = design.interval[at(i)] * size + j
            memory = design.pattern[at(3 * (j // 2 * n + i) + 2)]
            cosine, sine = turned(
                frame[at(own + j)],
                frame[at(own + j + 1)],
                process.turn[at(place)] * memory,
                -process.turn[at(place + 1)] * memory,
            )
            frame[at(own + j)], frame[at(own + j + 1)] = cosine, sine
            least = min(least, cosine * cosine + sine * sine)
        if least < VANISHED:
            count, own = count + 1, own + size
            out.renewals[at(count)] = i
            for j in range(size):
                frame[at(own + j)] = 1 - j % 2
        for j in range(0, size, 2):
            place, here = 3 * (j // 2 * n + i), i * size + j
            u0, u1, v0, v1 = in_frame(
                frame[at(own + j)],
                frame[at(own + j + 1)],
                process.prior[at(j)],
                process.prior[at(j + 1)],
                design.pattern[at(place)],
                design.pattern[at(place + 1)],
            )
            out.loading[at(here)], out.loading[at(here + 1)] = u0, u1
            out.link[at(here)], out.link[at(here + 1)] = v0, v1
    return count


@step
def within_row(frames: Frames, column: int) -> Vector:
    """Return 1 for each hidden value from some column on, and 0 past the last."""
    return load_eight(_ONES_AND_ZEROS, max(column + EIGHT - frames.size, 0))


@step
def renew(frames: Frames, number: int, sign: float, state: Floats) -> None:
    """Move a state across a renewal: forwards, or its adjoint back if the sign is -1.

    Its rows are in whole vectors. The first ``size`` of them are a symmetric matrix.
    """
    size, first = frames.size, load_eight(_FIRST_OF_PAIRS, 0)
    width, own = (size + EIGHT - 1) & -EIGHT, (number - 1) * size
    for column in range(0, width, EIGHT):
        turns = load_eight(frames.turns, own + column)
        cosines, sines = turns * first, turns * (1 - first) * sign
        cosines, sines = cosines + pairs_swapped(cosines), pairs_swapped(sines) - sines
        for place in range(column, len(state), width):
            row = load_eight(state, place)
            store(state, place, cosines * row + sines * pairs_swapped(row))
        for k in range(0, size, 2):
            place = k * width + column
            upper, lower = load_eight(state, place), load_eight(state, place + width)
            cosine, sine = frames.turns[at(own + k)], frames.turns[at(own + k + 1)]
            store(state, place, upper * cosine + lower * (sign * sine))
            store(state, place + width, lower * cosine - upper * (sign * sine))
