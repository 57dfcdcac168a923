"""Values that are rounded or clipped tie, and a scatter that is fitted to ties goes to nothing.

A tied value stands for a range: half a step either way, or all that is past a ceiling. It is
replaced by a draw from the star's own distribution within that range, which gives the
likelihood of continuous values its right mean (Dunn & Smyth 1996).
"""

from functools import cache
from statistics import NormalDist

import numpy as np

from .._support.types import Floats

_FEWEST_SAMPLES = 15
_TIED = 0.15  # the share of one value, where a step is 0.4 sigma
_LATTICE = 1e-3  # of a step, within which rounded values lie
# Values to one side of the tied one are a model with no noise if they come in runs, if they
# are so many stated errors away, or, with no errors, if they are this few.
_IN_RUNS, _BEYOND_ERRORS, _FEW = 0.6, 5.0, 0.1


@cache
def _normal() -> tuple[Floats, Floats]:
    deviates = np.linspace(-5, 5, 401)
    return np.array([NormalDist().cdf(x) for x in deviates]), deviates


def _probit(share: Floats) -> Floats:
    return np.interp(share, *_normal())


def _is_a_model(away: Floats, error: float | None) -> bool:
    is_off = away != 0
    if away.min() < 0 < away.max():
        return False
    in_runs = np.count_nonzero(is_off[1:] & is_off[:-1]) / np.count_nonzero(is_off)
    is_far = (
        np.median(abs(away[is_off])) > _BEYOND_ERRORS * error
        if error
        else is_off.mean() < _FEW
    )
    return bool(is_far or in_runs > max(_IN_RUNS, 1.5 * is_off.mean()))


def untied(values: Floats, error: float | None) -> Floats:
    """Return one band's values, in order of time, with those that tie spread out."""
    some = np.sort(values[:: len(values) // 2000 + 1])
    reach = max(int(_TIED * len(some)), 2)
    if len(values) < _FEWEST_SAMPLES or not np.any(some[reach:] == some[:-reach]):
        return values
    levels, place, counts = np.unique(values, return_inverse=True, return_counts=True)
    mode = int(counts.argmax())
    if len(levels) == 1 or _is_a_model(values - levels[mode], error):
        return values
    step, totals = np.diff(levels).min(), np.append(0, counts.cumsum()) / len(values)
    share = np.random.default_rng(0).uniform(totals[place], totals[place + 1])
    steps = (levels - levels[mode]) / step
    is_rounded = abs(steps - np.rint(steps)).max() < _LATTICE
    low, high = _probit(totals[place]), _probit(totals[place + 1])
    spread = values + is_rounded * step * (
        (_probit(share) - low) / (high - low + 1e-12) - 0.5
    )
    is_clipped = mode in (0, len(levels) - 1) and not (is_rounded and len(levels) < 4)
    if is_clipped:
        # The others' median and the ceiling give the width of the noise.
        is_other, edge = place != mode, totals[1 if mode == 0 else -2]
        middle = _probit(np.array([edge, 0.5 * (edge + (mode == 0))]))
        sigma = (np.median(values[is_other]) - levels[mode]) / (middle[1] - middle[0])
        spread = np.where(
            is_other, spread, levels[mode] + sigma * (_probit(share) - middle[0])
        )
    return np.asarray(spread)
