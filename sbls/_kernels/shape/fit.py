"""Find the most probable shape under a model of the noise, by Levenberg and Marquardt."""

import math
from typing import NamedTuple

from ..jit import kernel, step
from ..kalman import Design, Filtered, Process, run_filter, whiten
from ..runs import Floats, Indices
from ..vector import aligned_arrays, at
from .model import N_PARAMETERS, Points, evaluate
from .normal import SIDE, log_likelihood, solve, sum_products

# Of the scale on the noise, so that a curve with no noise has a best fit.
SMALLEST_SCALE = 1e-3
_SETTLED = 0.05  # A smaller gain in the log likelihood, made or promised, ends the fit.


class Problem(NamedTuple):
    """What may vary, and how far."""

    free: Indices
    slots: Indices  # of each parameter among the free ones; 0 if it is held
    is_full: bool
    low: Floats
    high: Floats
    centre: Floats  # of a normal prior
    precision: Floats
    freedom: float  # of the Student-t innovations
    outlier: float  # as for `run_filter`
    most_steps: int


class Workspace(NamedTuple):
    model: Floats
    residual: Floats
    weights: Floats
    rows: Floats  # of derivatives
    equations: Floats
    factor: Floats  # Cholesky's, whose last row becomes the step
    trial: Floats


def workspace(n: int) -> Workspace:
    sizes = n, n, n, n * SIDE, SIDE * SIDE, SIDE * SIDE, N_PARAMETERS
    return Workspace._make(aligned_arrays(*sizes))


@step
def _propose(p: Floats, problem: Problem, damping: float, work: Workspace) -> float:
    """Take a damped step from ``p``, holding what is pressed against a limit.

    Return the gain that it promises.
    """
    free, low, high, factor = problem.free, problem.low, problem.high, work.factor
    last = len(free) * SIDE
    for place in range(last + SIDE):
        factor[at(place)] = work.equations[at(place)]
    for a in range(len(free)):
        k = at(free[at(a)])
        factor[at(a * SIDE + a)] += problem.precision[k]
        factor[at(last + a)] += problem.precision[k] * (problem.centre[k] - p[k])
        is_held = p[k] >= high[k] if factor[at(last + a)] > 0 else p[k] <= low[k]
        factor[at(a * SIDE + a)] *= 0.0 if is_held else 1 + damping
    promised = solve(len(free), factor)
    for a in range(len(free)):
        k = at(free[at(a)])
        work.trial[k] = min(max(p[k] + factor[at(last + a)], low[k]), high[k])
    return promised


@kernel
def fit_shape(
    points: Points,
    dimming: Floats,
    design: Design,
    process: Process,
    problem: Problem,
    p: Floats,
    scale: float,
    run: Filtered,
    work: Workspace,
) -> float:
    """Improve ``p``, and return the scale on the noise that suits it.

    A scale that starts wide keeps a badly fitted eclipse from passing for outliers. At
    the end the run, the model and the equations are those of ``p``.
    """
    n_free, stride = len(problem.free), len(work.rows) // len(dimming)
    for k in range(N_PARAMETERS):
        work.trial[k] = p[k]
    best, damping, is_last = -math.inf, 1e-3, False
    for count in range(problem.most_steps + 2):
        evaluate(
            points, work.trial, problem.is_full, problem.slots, work.model, work.rows
        )
        for i in range(len(dimming)):
            work.residual[at(i)] = dimming[at(i)] - work.model[at(i)]
        run_filter(design, process, work.residual, problem.outlier * scale, run)
        posterior, better_scale = log_likelihood(
            run, problem.freedom, scale, work.weights
        )
        for k in range(N_PARAMETERS):
            away = work.trial[k] - problem.centre[k]
            posterior -= 0.5 * problem.precision[k] * away * away
        if posterior >= best or is_last:
            gain, best = posterior - best, posterior
            whiten(design, process, run, work.rows, stride)
            sum_products(run, work.rows, n_free, work.weights, work.equations)
            for k in range(N_PARAMETERS):
                p[k] = work.trial[k]
            if gain < _SETTLED or is_last or count >= problem.most_steps:
                break
            better_scale, damping = max(better_scale, SMALLEST_SCALE), damping * 0.2
        else:
            better_scale, damping = scale, max(damping * 8, 0.3)
        is_last = damping > 100 or count >= problem.most_steps
        promised = _propose(p, problem, damping, work)
        promised += len(dimming) * math.log(better_scale / scale) ** 2
        if promised < _SETTLED and damping < 0.1:
            break
        scale = better_scale
        if is_last:  # Go back to the best.
            for k in range(N_PARAMETERS):
                work.trial[k] = p[k]
    return scale
