"""A Kalman filter for white noise plus a `process`, linear in the samples.

A sample's *innovation* is what the earlier ones did not predict. Innovations are
independent, so the likelihood is a product over them.
"""

from typing import NamedTuple

from .jit import int64, kernel, step
from .process import Frames, renew, turned, within_row
from .runs import Floats
from .vector import (
    EIGHT,
    ZEROS,
    Vector,
    aligned_arrays,
    at,
    load_eight,
    load_four,
    store,
    total,
    whole_eights,
)

PACK = 4  # columns that go through the filter together


class Filtered(NamedTuple):
    """What the filter finds for each sample, and its workspace."""

    innovation: Floats
    variance: Floats  # of the innovation
    counted: Floats  # that, widened if the sample is an outlier
    gain: Floats  # for each hidden value, in its frame
    state: Floats  # the covariance of the prediction, and then the rows named below


# The hidden values' mean, and their covariance with the last sample and with this one.
_MEAN, _LINK, _PROJECTED, _N_ROWS = range(4)


def whole_packs(count: int) -> int:
    return count + -count % PACK


def empty_run(n: int, size: int) -> Filtered:
    state = (size + _N_ROWS) * whole_eights(size)
    run = Filtered._make(aligned_arrays(n, n, n, size * n + EIGHT, state))
    run.gain[-EIGHT:] = 0
    return run


@step
def _project_and_learn(
    frames: Frames, i: int, column: int, gain: Vector, state: Floats
) -> Vector:
    """Return a sample's covariance with the hidden values, and then learn from the last.

    In that order neither waits for the other. The caller makes up for it.
    """
    size, width = frames.size, len(state) // (frames.size + _N_ROWS)
    one = load_eight(frames.link, i * size + column) * within_row(frames, column)
    other, links = load_eight(ZEROS, 0), (size + _LINK) * width
    for k in range(0, size, 2):
        place = k * width + column
        upper, lower = load_eight(state, place), load_eight(state, place + width)
        one = one - upper * frames.loading[at(i * size + k)]
        other = other - lower * frames.loading[at(i * size + k + 1)]
        store(state, place, upper + gain * state[at(links + k)])
        store(state, place + width, lower + gain * state[at(links + k + 1)])
    return one + other


@kernel
def run_filter(
    frames: Frames, white: Floats, values: Floats, outlier: float, out: Filtered
) -> None:
    """Find the innovations of some values, whose white noise has some variances.

    One of more than ``outlier`` sigma teaches the filter as if its error were wider
    (Masreliez & Martin 1977). The likelihood stays proper, as it looks only back.
    """
    size, state, per_outlier = frames.size, out.state, 1 / (outlier * outlier)
    if not size:
        for i in range(len(values)):
            miss, variance = values[at(i)], white[at(i)]
            out.innovation[at(i)], out.variance[at(i)] = miss, variance
            out.counted[at(i)] = max(variance, miss * miss * per_outlier)
        return
    width, zero = len(state) // (size + _N_ROWS), load_eight(ZEROS, 0)
    means, links = (size + _MEAN) * width, (size + _LINK) * width
    projections = (size + _PROJECTED) * width
    for place in range(0, len(state), EIGHT):
        store(state, place, zero)
    miss, precision, renewal = 0.0, 0.0, int64(1)
    for i in range(len(values)):
        if i == frames.renewals[at(renewal)]:
            renew(frames, renewal, 1.0, state)
            renewal += 1
        expected = spread = overlap = zero
        for column in range(0, width, EIGHT):
            loading = load_eight(frames.loading, i * size + column)
            link = load_eight(state, links + column)
            mean = load_eight(state, means + column)
            projected = _project_and_learn(frames, i, column, link * precision, state)
            store(state, projections + column, projected)
            store(state, means + column, mean + link * (precision * miss))
            expected, overlap = expected + mean * loading, overlap + link * loading
            spread = spread + projected * loading
        share = total(overlap) * precision  # of the last innovation in this prediction
        miss = values[at(i)] - total(expected) - share * miss
        # Only rounding could make the spread negative.
        variance = white[at(i)] + max(total(spread) - share * total(overlap), 0.0)
        counted = max(variance, miss * miss * per_outlier)
        out.innovation[at(i)], out.variance[at(i)] = miss, variance
        out.counted[at(i)], precision = counted, 1 / counted
        for column in range(0, width, EIGHT):
            link = load_eight(state, links + column)
            link = load_eight(state, projections + column) - link * share
            store(state, links + column, link)
            store(out.gain, i * size + column, link * precision)


@kernel
def whiten(frames: Frames, run: Filtered, rows: Floats, means: Floats) -> None:
    """Replace columns by their innovations under an earlier run.

    Each sample has a row of values, in whole packs, and so has each hidden value in ``means``.
    """
    size, n, renewal = frames.size, len(run.counted), 1
    width, zero = len(rows) // n, load_four(ZEROS, 0)
    for place in range(0, size * width, PACK):
        store(means, place, zero)
    for i in range(1, n if size else 0):
        is_renewed = i == frames.renewals[at(renewal)]
        for column in range(0, width, PACK):
            last = load_four(rows, (i - 1) * width + column)
            one, other = load_four(rows, i * width + column), zero
            for k in range(0, size, 2):
                place, own = k * width + column, i * size + k
                m0, m1 = load_four(means, place), load_four(means, place + width)
                m0 = m0 + last * run.gain[at(own - size)]
                m1 = m1 + last * run.gain[at(own - size + 1)]
                if is_renewed:
                    turn = (renewal - 1) * size + k
                    cosine, sine = frames.turns[at(turn)], frames.turns[at(turn + 1)]
                    m0, m1 = turned(m0, m1, cosine, sine)
                store(means, place, m0)
                store(means, place + width, m1)
                one = one - m0 * frames.loading[at(own)]
                other = other - m1 * frames.loading[at(own + 1)]
            store(rows, i * width + column, one + other)
        renewal += is_renewed
