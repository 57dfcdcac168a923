"""The share of planets that a survey finds, from one planet in each of its controls.

The chance of finding one is a smooth function of its expected signal-to-noise ratio, visits
in transit, number of transits and period. That is fitted to the controls, and then averaged
over their stars.
"""

import math
from itertools import product
from typing import Any

import numpy as np

from .._support.types import Floats

Stars = dict[str, Any]  # a number or an array for each column

# ``noise`` is the scatter, as a part of the light, over the root of the number of samples.
_OF_A_STAR = "noise", "n_visits", "baseline", "duration_at_a_day", "shortest", "longest"
INJECTION_COLUMNS = *_OF_A_STAR, "period", "depth", "is_detected", "is_right"
# Planets are drawn where the outcome is in doubt: between these SNRs, from this period in
# days, and with this many visits expected in transit at least.
_SNRS, _SHORTEST, _FEWEST_VISITS, _DEEPEST = (3.0, 60.0), 0.3, 0.5, 0.5
# The logit is a plane in the logs of those four, plus bumps. Here are the middle of the plane,
# and the prior of its height and slopes. Then the knots on each axis, the axes that each set of
# bumps spans, and their prior height. All are judged, and tested by `benchmarks.reliability`.
_MIDDLE = np.log([10.0, 10.0, 10.0, 3.0])
_PLANE, _PLANE_SPREAD = np.array([[0.0, 4.0, 0.0, 0.0, 0.0], [3.0, 2.5, 1.5, 1.0, 1.0]])
_KNOTS = (
    np.log([3, 6, 12, 24, 48]),
    np.log([0.75, 1.5, 3, 6, 12, 24, 48]),
    np.log([1, 3, 9, 27]),
    np.log([0.3, 0.9, 2.7, 8.1, 24.3]),
)
_AXES, _BUMP = ((0, 1), (0, 2), (0, 3), (1, 3)), 1.0
_MOST_STARS, _N_DRAWS, _N_STEPS = 1000, 200, 30


def _duty_cycle(stars: Stars, period: Any) -> Any:
    return np.minimum(stars["duration_at_a_day"] * period ** (-2 / 3), 0.3)


def _logs(stars: Stars, period: Any, depth: Any) -> Floats:
    """Return those of the SNR, the visits in transit, the transits and the period."""
    duty = _duty_cycle(stars, period)
    snr, visits = depth * np.sqrt(duty) / stars["noise"], duty * stars["n_visits"]
    return np.log(
        np.broadcast_arrays(snr, visits, stars["baseline"] / period, period)
    ).T


def drawn_planet(star: Stars, rng: np.random.Generator) -> tuple[float, float]:
    """Return a period and a depth."""
    sampled = (star["duration_at_a_day"] * star["n_visits"] / _FEWEST_VISITS) ** 1.5
    low = min(max(_SHORTEST, star["shortest"]), star["longest"])
    high = max(min(sampled, star["baseline"], star["longest"]), low)
    period, snr = np.exp(rng.uniform(np.log([low, _SNRS[0]]), np.log([high, _SNRS[1]])))
    depth = snr * star["noise"] / math.sqrt(_duty_cycle(star, period))
    return float(period), float(min(depth, _DEEPEST))


def _terms(logs: Floats) -> Floats:
    # Past the last knot, more of anything changes nothing.
    logs = np.minimum(logs, [knots[-1] for knots in _KNOTS])
    bumps = [
        np.exp(-(((column[:, None] - knots) / (knots[1] - knots[0])) ** 2))
        for column, knots in zip(logs.T, _KNOTS, strict=True)
    ]
    pairs = (np.einsum("ni,nj->nij", bumps[a], bumps[b]) for a, b in _AXES)
    plane = np.ones((len(logs), 1)), logs - _MIDDLE
    return np.hstack((*plane, *(pair.reshape(len(logs), -1) for pair in pairs)))


def _chances(logits: Floats) -> Floats:
    return np.asarray(0.5 + 0.5 * np.tanh(0.5 * logits))


def _posterior_draws(logs: Floats, outcomes: Floats) -> Floats:
    """Fit the terms by Newton's method, and draw from the normal about that fit."""
    terms = _terms(logs)
    n_bumps = terms.shape[1] - len(_PLANE)
    mean = np.append(_PLANE, np.zeros(n_bumps))
    precision = np.append(_PLANE_SPREAD, np.full(n_bumps, _BUMP)) ** -2
    fitted = np.zeros(len(mean))
    for _ in range(_N_STEPS):
        chances = _chances(terms @ fitted)
        slope = (outcomes - chances) @ terms - precision * (fitted - mean)
        curvature = terms.T * (chances * (1 - chances)) @ terms + np.diag(precision)
        step = np.linalg.solve(curvature, slope)
        fitted += step / max(abs(step).max(), 1)
    deviates = np.random.default_rng(0).normal(size=(len(mean), _N_DRAWS))
    offsets = np.linalg.solve(np.linalg.cholesky(curvature).T, deviates)
    return np.column_stack((fitted, fitted[:, None] + offsets))


def usual_periods(stars: Stars) -> tuple[float, float]:
    return float(stars["period"].min()), float(stars["period"].max())


def usual_depths(stars: Stars) -> tuple[float, float]:
    low, high = np.quantile(stars["depth"], [0.02, 0.98])
    return float(low), float(high)


def fractions(stars: Stars, outcome: str, periods: Floats, depths: Floats) -> Floats:
    """Return the share with an outcome and its error, for each period and then each depth."""
    draws = _posterior_draws(
        _logs(stars, stars["period"], stars["depth"]), stars[outcome]
    )
    step = -(-len(stars["period"]) // _MOST_STARS)
    some, found = {name: stars[name][::step] for name in _OF_A_STAR}, []
    for period, depth in product(periods, depths):
        is_searched = (some["shortest"] <= period) & (period <= some["longest"])
        chances = (
            _chances(_terms(_logs(some, period, depth)) @ draws) * is_searched[:, None]
        )
        # These stars are themselves only a sample of the survey's.
        variance = chances[:, 1:].mean(axis=0).var() + chances[:, 0].var() / len(
            chances
        )
        found.append((chances[:, 0].mean(), math.sqrt(variance)))
    return np.array(found).T
