"""Products with the inverse covariance, by going back over a run of `kalman`.

This is the smoother of Bryson and Frazier, in the form of de Jong (1989).
"""

from typing import NamedTuple

from .jit import kernel, step
from .kalman import Design, Filtered, Process, turn_at
from .runs import Floats, Indices
from .vector import at


class Future(NamedTuple):
    """What the later samples say of the hidden values. It starts as zeros."""

    matrix: Floats  # their information
    product: Floats  # that times a vector
    state: Floats


@step
def _turn(values: Floats, first: int, second: int, cosine: float, sine: float) -> None:
    a, b = values[at(first)], values[at(second)]
    values[at(first)], values[at(second)] = cosine * a + sine * b, cosine * b - sine * a


@kernel
def solve(
    design: Design, process: Process, run: Filtered, future: Future, out: Floats
) -> None:
    """Find the inverse covariance times the values that were filtered."""
    size, state = 2 * design.n_pairs, future.state
    for i in range(len(out) - 1, -1, -1):
        total = run.innovation[at(i)] / run.counted[at(i)]
        for j in range(size):
            total -= run.gain[at(i * size + j)] * state[at(j)]
        out[at(i)] = total
        for j in range(size):
            state[at(j)] += design.loading[at(i * size + j)] * total
        for p in range(design.n_pairs):
            cosine, sine = turn_at(design, process, i, p)
            _turn(state, 2 * p, 2 * p + 1, cosine, -sine)


@step
def _quadratic(future: Future, vector: Floats, start: int, size: int) -> float:
    """Return the information on a vector, and leave their product."""
    total = 0.0
    for j in range(size):
        row = 0.0
        for k in range(size):
            row += future.matrix[at(j * size + k)] * vector[at(start + k)]
        future.product[at(j)] = row
        total += row * vector[at(start + j)]
    return total


@step
def _step_back(
    design: Design, process: Process, run: Filtered, future: Future, i: int
) -> None:
    size, matrix, product = 2 * design.n_pairs, future.matrix, future.product
    own = _quadratic(future, run.gain, i * size, size) + 1 / run.counted[at(i)]
    for j in range(size):
        u = design.loading[at(i * size + j)]
        across = u * own - product[at(j)]
        for k in range(size):
            v = design.loading[at(i * size + k)]
            matrix[at(j * size + k)] += across * v - u * product[at(k)]
    for p in range(design.n_pairs):
        cosine, sine = turn_at(design, process, i, p)
        for k in range(size):
            _turn(matrix, 2 * p * size + k, (2 * p + 1) * size + k, cosine, -sine)
        for k in range(size):
            _turn(matrix, k * size + 2 * p, k * size + 2 * p + 1, cosine, -sine)


@kernel
def stretch_information(
    design: Design,
    process: Process,
    run: Filtered,
    future: Future,
    template: Floats,
    starts: Indices,
    stops: Indices,
    out: Floats,
) -> None:
    """Find m K^-1 m, where each m is the template on one stretch and 0 elsewhere.

    Stretches may overlap, and are in order of where they stop. ``template`` and ``out`` may
    hold several, one after the other.
    """
    size, state, behind = 2 * design.n_pairs, future.state, len(run.counted)
    for k in range(len(starts) - 1, -1, -1):
        while behind > stops[at(k)]:
            behind -= 1
            _step_back(design, process, run, future, behind)
        for row in range(len(out) // len(starts)):
            total = 0.0
            for j in range(size):
                state[at(j)] = 0.0
            for i in range(starts[at(k)], stops[at(k)]):
                innovation = template[at(row * len(run.counted) + i)]
                for p in range(design.n_pairs):
                    cosine, sine = turn_at(design, process, i, p)
                    _turn(state, 2 * p, 2 * p + 1, cosine, sine)
                for j in range(size):
                    innovation -= design.loading[at(i * size + j)] * state[at(j)]
                for j in range(size):
                    state[at(j)] += run.gain[at(i * size + j)] * innovation
                total += innovation * innovation / run.counted[at(i)]
            out[at(row * len(starts) + k)] = total + _quadratic(future, state, 0, size)
