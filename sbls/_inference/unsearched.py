"""The evidence of a planet at the periods that were too weak to be searched exactly.

When a few samples are in transit, thousands of periods fit them about equally, and the
highest peaks hold little of the evidence. Its expected value needs no period: over many
ephemerides each visit is in transit by chance, with the duty cycle for its probability.
"""

import math
from functools import lru_cache

import numpy as np

from .._models.densities import Priors
from .._priors.companions import PLANET
from .._support.types import Floats

_N_PERIODS, _N_DUTY_CYCLES = 40, 3
_DUTY_CYCLES = np.geomspace(1e-4, 0.25, 40)
_SHARES_DIMMED = 0.015, 0.05, 0.15
# Any power under 1 bounds the part of the mean that is below a ceiling (Chernoff).
_POWER = 0.5


@lru_cache(16)
def _duty_cycles(priors: Priors) -> tuple[Floats, float]:
    """Return some equally likely duty cycles, and the log of the number of ephemerides."""
    period = np.geomspace(priors.shortest, priors.longest, _N_PERIODS)[:, None]
    density = priors.density(PLANET, period, period * _DUTY_CYCLES) + 1e-300
    share = density.sum(axis=0) / density.sum()
    middles = (np.arange(_N_DUTY_CYCLES) + 0.5) / _N_DUTY_CYCLES
    cycles = np.interp(middles, np.cumsum(share) - share / 2, _DUTY_CYCLES)
    usual = math.exp(np.average(np.log(period[:, 0]), weights=density.sum(axis=1)))
    width, cycle = min(math.log(priors.longest / priors.shortest), 1), np.median(cycles)
    return cycles, math.log((1 + width * priors.baseline / (usual * cycle)) / cycle)


def _log_of_one_more(logs: Floats) -> Floats:
    """Return ``np.logaddexp(0, logs)``, in a fifth of its time."""
    rest = np.log(1 + np.exp(-np.minimum(abs(logs), 30), dtype=np.float32))
    return np.asarray(np.maximum(logs, 0) + rest)


def log_mean_ratios(
    gains: Floats, duty_cycle: float, fewest: int, most: float
) -> Floats:
    """Return the log of each column's likelihood ratio, averaged over chance transits.

    Those count that hold ``fewest`` visits, up to three, and gain less than ``most``.
    """
    odds = duty_cycle / (1 - duty_cycle)
    none = len(gains) * math.log1p(-duty_cycle)
    bound = _log_of_one_more(_POWER * gains + math.log(odds)).sum(axis=0)
    ratios = odds * np.exp(np.minimum(gains, most))
    every, one = np.log1p(ratios).sum(axis=0), ratios.sum(axis=0)
    two = 0.5 * (one**2 - np.einsum("ij,ij->j", ratios, ratios))
    too_few = np.log1p(one * (fewest > 1) + np.maximum(two, 0) * (fewest > 2))
    enough = every + np.log(np.maximum(-np.expm1(too_few - every), 1e-300))
    return none + np.minimum(enough, bound + (1 - _POWER) * most)


def log_bayes_factors(gains: Floats, priors: Priors, fewest: int) -> Floats:
    """Return it for each column of the visits' gains.

    A ratio above the number of ephemerides is a peak of its own, if it occurs at all.
    """
    cycles, log_count = _duty_cycles(priors)
    ratios = [log_mean_ratios(gains, one, fewest, log_count) for one in cycles]
    return np.asarray(np.logaddexp.reduce(ratios) - math.log(len(cycles)))


def log_ratios_of_a_dipper(gains: Floats) -> Floats:
    """Return each column's likelihood ratio, if any share of the visits is dimmed at random."""
    ratios = [
        (
            _log_of_one_more(gains + math.log(share / (1 - share))) + math.log1p(-share)
        ).sum(axis=0)
        for share in _SHARES_DIMMED
    ]
    return np.asarray(np.logaddexp.reduce(ratios) - math.log(len(ratios)))
