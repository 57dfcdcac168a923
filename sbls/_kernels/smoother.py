"""Products with the inverse covariance, by going back over a run of `kalman`.

This is the smoother of Bryson and Frazier, in the form of de Jong (1989).
"""

from .jit import int64, kernel, step
from .kalman import Filtered
from .process import Frames, renew, turned, within_row
from .runs import Floats, Indices
from .vector import EIGHT, ZEROS, at, load_eight, store, total


@step
def _renew_vector(frames: Frames, number: int, sign: float, values: Floats) -> None:
    for j in range(0, frames.size, 2):
        own = (number - 1) * frames.size + j
        cosine, sine = frames.turns[at(own)], sign * frames.turns[at(own + 1)]
        values[at(j)], values[at(j + 1)] = turned(
            values[at(j)], values[at(j + 1)], cosine, sine
        )


@step
def _pass_sample(
    value: float, taken: Floats, given: Floats, start: int, state: Floats
) -> float:
    """Take from a value what a state predicts of it, and add what is left to the state."""
    other = 0.0
    for j in range(0, len(state), 2):
        value -= taken[at(start + j)] * state[at(j)]
        other -= taken[at(start + j + 1)] * state[at(j + 1)]
    value += other
    for j in range(0, len(state), 2):
        state[at(j)] += given[at(start + j)] * value
        state[at(j + 1)] += given[at(start + j + 1)] * value
    return value


@kernel
def solve(frames: Frames, run: Filtered, state: Floats, out: Floats) -> None:
    """Turn the innovations over their variances into the inverse covariance times the values.

    ``state`` has a zero for each hidden value.
    """
    renewal = len(frames.renewals) - 2
    for i in range(len(out) - 1, -1, -1):
        start = i * frames.size
        out[at(i)] = _pass_sample(out[at(i)], run.gain, frames.loading, start, state)
        if i == frames.renewals[at(renewal)]:
            _renew_vector(frames, renewal, -1.0, state)
            renewal -= 1


@step
def _quadratic(frames: Frames, vector: Floats, start: int, future: Floats) -> float:
    """Return the information on a vector, and leave their product in the last row."""
    size, width, result = frames.size, len(future) // (frames.size + 1), 0.0
    for column in range(0, width, EIGHT):
        one = other = load_eight(ZEROS, 0)
        for k in range(0, size, 2):
            place = k * width + column
            one = one + load_eight(future, place) * vector[at(start + k)]
            other = (
                other + load_eight(future, place + width) * vector[at(start + k + 1)]
            )
        store(future, size * width + column, one + other)
        result += total((one + other) * load_eight(vector, start + column))
    return result


@step
def _step_back(frames: Frames, run: Filtered, i: int, future: Floats) -> None:
    size, width = frames.size, len(future) // (frames.size + 1)
    own = _quadratic(frames, run.gain, i * size, future) + 1 / run.counted[at(i)]
    for column in range(0, width, EIGHT):
        loading = load_eight(frames.loading, i * size + column)
        loading = loading * within_row(frames, column)
        across = loading * own - load_eight(future, size * width + column)
        for k in range(size):
            row = load_eight(future, k * width + column)
            row = row - loading * future[at(size * width + k)]
            store(
                future,
                k * width + column,
                row + across * frames.loading[at(i * size + k)],
            )


@kernel
def stretch_information(
    frames: Frames,
    run: Filtered,
    future: Floats,
    state: Floats,
    template: Floats,
    starts: Indices,
    stops: Indices,
    out: Floats,
) -> None:
    """Find m K^-1 m, where each m is the template on one stretch and 0 elsewhere.

    Stretches may overlap, and are in order of where they stop. ``template`` and ``out`` may
    hold several, one after the other. ``future`` is for the later samples' information on the
    hidden values, with a row to spare, and ``state`` for one row. Both start as zeros.
    """
    size, n, renewals = frames.size, len(run.counted), frames.renewals
    behind, last, hidden = n, len(renewals) - 2, state[: frames.size]
    for k in range(len(starts) - 1, -1, -1):
        while behind > stops[at(k)]:
            behind -= 1
            _step_back(frames, run, behind, future)
            if behind == renewals[at(last)]:
                renew(frames, last, -1.0, future)
                last -= 1
        first = last + 1
        while renewals[at(first - 1)] > starts[at(k)]:
            first -= 1
        for row in range(len(out) // len(starts)):
            within, renewal = 0.0, first
            for j in range(size):
                hidden[at(j)] = 0.0
            for i in range(starts[at(k)], stops[at(k)]):
                if i == renewals[at(renewal)]:
                    _renew_vector(frames, renewal, 1.0, hidden)
                    renewal += 1
                value = template[at(row * n + i)]
                miss = _pass_sample(value, frames.loading, run.gain, i * size, hidden)
                within += miss * miss / run.counted[at(i)]
            later = _quadratic(frames, state, int64(0), future)
            out[at(row * len(starts) + k)] = within + later
