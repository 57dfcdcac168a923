"""The share of planets that a survey finds, from one planet in each of its controls.

The chance of finding one is a smooth function of its expected signal-to-noise ratio, samples
in transit and transits. That is fitted to the controls, and then averaged over their stars.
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
# The logit is a plane in the logs of those three, plus bumps. Here are the middle of the plane,
# the prior of its height and slopes, and the knots and prior height of the bumps.
_MIDDLE = np.log([10.0, 10.0, 10.0])
_PLANE, _PLANE_SPREAD = np.array([0.0, 4.0, 0.0, 0.0]), np.array([3.0, 2.5, 1.5, 1.0])
_KNOTS = [np.log(x) for x in ([3, 6, 12, 24, 48], [0.7, 2, 6, 18, 54], [1, 3, 9, 27])]
_BUMP = 1.2
_MOST_STARS, _N_DRAWS, _N_STEPS = 1000, 200, 30


def _duty_cycle(stars: Stars, period: Any) -> Any:
    return np.minimum(stars["duration_at_a_day"] * period ** (-2 / 3), 0.3)


def _logs(stars: Stars, period: Any, depth: Any) -> Floats:
    """Return those of the SNR, of the visits in transit, and of the transits."""
    duty = _duty_cycle(stars, period)
    snr = depth * np.sqrt(duty) / stars["noise"]
    return np.log([snr, duty * stars["n_visits"], stars["baseline"] / period]).T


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
    knots, widths = np.array(list(product(*_KNOTS))), [x[1] - x[0] for x in _KNOTS]
    distances = sum(((logs[:, [k]] - knots[:, k]) / widths[k]) ** 2 for k in range(3))
    return np.hstack((np.ones((len(logs), 1)), logs - _MIDDLE, np.exp(-distances)))


def _chances(logits: Floats) -> Floats:
    return np.asarray(0.5 + 0.5 * np.tanh(0.5 * logits))


def _posterior_draws(logs: Floats, outcomes: Floats) -> Floats:
    """Fit the terms by Newton's method, and draw from the normal about that fit."""
    n_bumps = math.prod(map(len, _KNOTS))
    mean = np.append(_PLANE, np.zeros(n_bumps))
    precision = np.append(_PLANE_SPREAD, np.full(n_bumps, _BUMP)) ** -2
    terms, fitted = _terms(logs), np.zeros(len(mean))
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
