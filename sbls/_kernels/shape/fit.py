"""Find the shape and the scale of the noise with the highest Student-t likelihood."""

import math

from ..jit import kernel, step
from ..runs import Floats, Indices
from ..vector import at
from .model import N_PARAMETERS, SECONDARY, Points
from .normal import SIDE, Workspace, keep_equations, solve, sum_products

# Of the scale, in typical errors, so that a curve with no noise has a best fit.
SMALLEST_SCALE = 1e-3
_SETTLED = 0.05  # A smaller gain in the log likelihood ends the fit.


@step
def _propose(
    p: Floats, low: Floats, high: Floats, free: Indices, damping: float, work: Workspace
) -> None:
    """Take a damped step from ``p``, holding what is pressed against a limit."""
    n_free = len(free)
    for place in range((n_free + 1) * SIDE):
        work.factor[at(place)] = work.equations[at(place)]
    for a in range(n_free):
        k, push = at(free[at(a)]), work.equations[at(n_free * SIDE + a)]
        is_held = p[k] >= high[k] if push > 0 else p[k] <= low[k]
        work.factor[at(a * SIDE + a)] *= 0.0 if is_held else 1 + damping
    solve(n_free, work)
    for a in range(n_free):
        k = at(free[at(a)])
        moved = p[k] + work.factor[at(n_free * SIDE + a)]
        work.trial[k] = min(max(moved, low[k]), high[k])


@kernel
def fit_shape(
    points: Points,
    n: int,
    p: Floats,
    low: Floats,
    high: Floats,
    free: Indices,
    freedom: float,
    scale: float,
    most_steps: int,
    work: Workspace,
) -> tuple[float, float, float]:
    """Improve ``p``. Return its log likelihood less a constant, the scale and chi-squared.

    A scale that starts wide keeps a badly fitted eclipse from passing for outliers. At
    the end `Points.model` and `Workspace.equations` are those of ``p``.
    """
    is_full = free[-1] >= SECONDARY
    for k in range(N_PARAMETERS):
        work.trial[k] = p[k]
    best, damping, chi2, kept_scale = -math.inf, 1e-3, 0.0, scale
    for count in range(most_steps + 2):
        logs, variance, squares = sum_products(
            points, work.trial, free, is_full, freedom * scale * scale, work
        )
        likelihood = -0.5 * (freedom + 1) * logs - n * math.log(scale)
        if likelihood >= best:
            gain, best, chi2, kept_scale = likelihood - best, likelihood, squares, scale
            keep_equations(len(free), work)
            for k in range(N_PARAMETERS):
                p[k] = work.trial[k]
            if gain < _SETTLED or count >= most_steps:
                break
            scale, damping = max(math.sqrt(variance), SMALLEST_SCALE), damping * 0.2
        else:
            damping = max(damping * 8, 0.3)
        if damping > 100 or count >= most_steps:  # Go back to the best.
            for k in range(N_PARAMETERS):
                work.trial[k] = p[k]
        else:
            _propose(p, low, high, free, damping, work)
    return best, kept_scale, chi2
