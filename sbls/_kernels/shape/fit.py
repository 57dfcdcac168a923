"""Find the most probable shape under a model of the noise, by Levenberg and Marquardt."""

import math
from typing import NamedTuple

import numpy as np

from ..equations import SIDE, solve, sum_products
from ..jit import int64, kernel, step
from ..kalman import PACK, Filtered, run_filter, whiten, whole_packs
from ..process import Frames
from ..runs import Floats, Indices
from ..vector import EIGHT, aligned_arrays, at, load_four, store
from .model import N_PARAMETERS, Near, Points, empty_near, evaluate
from .normal import weighted

# Of the scale on the noise, so that a curve with no noise has a best fit.
SMALLEST_SCALE = 1e-3
_SETTLED = 0.05  # A smaller gain in the log likelihood, made or promised, ends the fit.
_OF_THE_LEVEL = np.eye(1, SIDE)[0]


class Form(NamedTuple):
    """What may vary."""

    free: Indices
    columns: Indices  # those in whole packs, as for `evaluate`
    is_full: bool
    centre: Floats  # of a normal prior
    precision: Floats


class Problem(NamedTuple):
    """How far it may, and under what noise."""

    low: Floats
    high: Floats
    freedom: float  # of the Student-t innovations
    outlier: float  # as for `run_filter`
    most_steps: int


class Workspace(NamedTuple):
    near: Near
    residual: Floats
    weights: Floats
    rows: Floats  # of derivatives
    means: Floats  # for `whiten`
    equations: Floats
    factor: Floats  # Cholesky's, whose last row becomes the step
    trial: Floats


def workspace(n: int, n_hidden: int) -> Workspace:
    sizes = (
        n,
        n + 2 * EIGHT,
        n * whole_packs(N_PARAMETERS),
        n_hidden * SIDE,
        SIDE * SIDE,
        SIDE * SIDE,
    )
    return Workspace._make([empty_near(n), *aligned_arrays(*sizes, N_PARAMETERS)])


@step
def _give_each_a_row(count: int, places: Indices, rows: Floats) -> None:
    """Move the rows of some samples to their places, and fill in the others."""
    stride = len(rows) // len(places)
    for i in range(len(places) - 1 if count < len(places) else -1, -1, -1):
        is_near = count > 0 and places[at(count - 1)] == i
        count, places[at(i)] = count - is_near, i
        for k in range(0, stride, PACK):
            row = load_four(_OF_THE_LEVEL, k)
            if is_near:
                row = load_four(rows, count * stride + k)
            store(rows, i * stride + k, row)


@step
def _propose(
    p: Floats, form: Form, problem: Problem, damping: float, work: Workspace
) -> float:
    """Take a damped step from ``p``, holding what is pressed against a limit.

    Return the gain that it promises.
    """
    free, low, high, factor = form.free, problem.low, problem.high, work.factor
    last = len(free) * SIDE
    for place in range(last + SIDE):
        factor[at(place)] = work.equations[at(place)]
    for a in range(len(free)):
        k = at(free[at(a)])
        factor[at(a * SIDE + a)] += form.precision[k]
        factor[at(last + a)] += form.precision[k] * (form.centre[k] - p[k])
        is_held = p[k] >= high[k] if factor[at(last + a)] > 0 else p[k] <= low[k]
        factor[at(a * SIDE + a)] *= 0.0 if is_held else 1 + damping
    promised = solve(len(free), int64(SIDE), factor)
    for a in range(len(free)):
        k = at(free[at(a)])
        work.trial[k] = min(max(p[k] + factor[at(last + a)], low[k]), high[k])
    return promised


@kernel
def fit_shape(
    points: Points,
    dimming: Floats,
    frames: Frames,
    white: Floats,
    form: Form,
    problem: Problem,
    p: Floats,
    scale: float,
    run: Filtered,
    work: Workspace,
) -> float:
    """Improve ``p``, and return the scale on the noise that suits it.

    A scale that starts wide keeps a badly fitted eclipse from passing for outliers. At
    the end the run and the equations are those of ``p``.
    """
    n_free, near, residual = len(form.free), work.near, work.residual
    rows = work.rows[: len(dimming) * len(form.columns)]
    for k in range(N_PARAMETERS):
        work.trial[k] = p[k]
    best, damping, is_last = -math.inf, 1e-3, False
    for count in range(problem.most_steps + 2):
        n_near = evaluate(
            points, work.trial, form.is_full, near, residual, form.columns, rows
        )
        for i in range(len(dimming)):
            residual[at(i)] = dimming[at(i)] - residual[at(i)]
        run_filter(frames, white, residual, problem.outlier * scale, run)
        posterior, better_scale, weight, pull = weighted(
            run, problem.freedom, scale, work.weights
        )
        for k in range(N_PARAMETERS):
            away = work.trial[k] - form.centre[k]
            posterior -= 0.5 * form.precision[k] * away * away
        if posterior >= best or is_last:
            gain, best = posterior - best, posterior
            if frames.size:
                _give_each_a_row(n_near, near.places, rows)
                whiten(frames, run, rows, work.means)
                n_near = len(dimming)
            places = near.places[:n_near]
            sum_products(run, work.weights, places, rows, n_free, work.equations)
            if not frames.size:  # The other samples only measure the level.
                work.equations[0], work.equations[at(n_free * SIDE)] = weight, pull
            for k in range(N_PARAMETERS):
                p[k] = work.trial[k]
            if gain < _SETTLED or is_last or count >= problem.most_steps:
                break
            better_scale, damping = max(better_scale, SMALLEST_SCALE), damping * 0.2
        else:
            better_scale, damping = scale, max(damping * 8, 0.3)
        is_last = damping > 100 or count >= problem.most_steps
        promised = _propose(p, form, problem, damping, work)
        promised += len(dimming) * math.log(better_scale / scale) ** 2
        if promised < _SETTLED and damping < 0.1:
            break
        scale = better_scale
        if is_last:  # Go back to the best.
            for k in range(N_PARAMETERS):
                work.trial[k] = p[k]
    return scale
