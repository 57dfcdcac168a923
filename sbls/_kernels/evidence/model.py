"""The priors of the evidence, and a run's likelihood ratio under them.

The errors are ``k`` times those given. Given ``k``, the depth is normal about 0 with
a width of ``DEPTH_SCALE`` typical errors, and only dimmings are kept, at twice the
weight. ``k`` is 1 with probability ``TRUST``; otherwise ``1 / k**2`` is gamma
distributed with mean 1 and shape ``NOISE_FREEDOM / 2``. Without errors the prior on
``k`` is the scale-free limit of that. Level, depth and ``k`` all integrate out, to

    2 / sqrt(1 + g r (1 - r)) * (exp(trusted + half_chi2 x)
                                 + exp(doubted - exponent log(1 - share x)))

where ``x = g s**2 / (1 + g r (1 - r))`` is the fraction of the variance explained.
"""

import math
from typing import NamedTuple

import numpy as np

from ..jit import step
from ..runs import Edges, Trial

DEPTH_SCALE = 5.0
TRUST = 0.9
NOISE_FREEDOM = 1.0
# A dimming has s**2 / (r (1 - r)) above this. With 0, rounding would decide the runs of
# whole-number data that have no depth at all.
FAINTEST = 1e-11


class Noise(NamedTuple):
    """The constants of the likelihood ratio, for one light curve."""

    g: float
    trusted: float  # log probabilities of the two noise models, with no transit
    doubted: float
    half_chi2: float
    exponent: float
    share: float


def noise_model(typical_weight: float, freedom: int, chi2: float | None) -> Noise:
    """Return the constants, given the chi-squared of no transit if there are errors."""
    g = DEPTH_SCALE**2 / typical_weight
    if chi2 is None:
        return Noise(g, -math.inf, 0.0, 0.0, freedom / 2, 1.0)
    chi2 = min(chi2, 1e30)
    shape, exponent = NOISE_FREEDOM / 2, (freedom + NOISE_FREEDOM) / 2
    trusted = math.log(TRUST) - chi2 / 2
    doubted = (
        math.log(1 - TRUST)
        + math.lgamma(exponent)
        - math.lgamma(shape)
        + shape * math.log(shape)
        - exponent * math.log(shape + chi2 / 2)
    )
    total = float(np.logaddexp(trusted, doubted))
    share = chi2 / (chi2 + NOISE_FREEDOM)
    return Noise(g, trusted - total, doubted - total, chi2 / 2, exponent, share)


@step
def log_likelihood_ratio(noise: Noise, s: float, r: float, rest: float) -> float:
    shrink = 1 / (1 + noise.g * r * rest)
    x = min(noise.g * s * s * shrink, 1 - 1e-15)
    trusted = noise.trusted + noise.half_chi2 * x
    doubted = noise.doubted - noise.exponent * math.log1p(-noise.share * x)
    return log_add(trusted, doubted) + math.log(2) + 0.5 * math.log(shrink)


@step
def log_add(a: float, b: float) -> float:
    return max(a, b) + math.log1p(math.exp(-abs(a - b)))


@step
def prior_mass(edges: Edges, trial: Trial) -> float:
    """Return the prior probability that a box selects a run that counts.

    The ingress is uniform in phase. Under the paper's rule, which no box longer than
    twice the limit can meet, the duration's density falls to 0 there as a cube.
    Otherwise it is uniform between the shortest and the longest.
    """
    left, right = edges.first - edges.before, edges.after - edges.last
    span = edges.last - edges.first
    if trial.midpoint:
        # The mean of a cubic over the two gaps, from its value and curvature between.
        scale = 0.5 / trial.longest
        v = 1 - (span + 0.5 * (left + right)) * scale
        spread = (left * left + right * right) * scale * scale
        return left * right * scale * v * (4 * v * v + spread)

    # The ways to make a box longer than the run by some excess form a trapezium.
    narrow, wide = min(left, right), max(left, right)
    low, high = trial.shortest - span, trial.longest - span
    if is_one_duration(trial):
        return min(min(high, narrow), narrow + wide - high)
    area = 0.0
    for start, stop in ((0.0, narrow), (narrow, wide), (wide, narrow + wide)):
        start, stop = max(start, low), min(stop, high)
        middle = 0.5 * (start + stop)
        height = min(min(middle, narrow), narrow + wide - middle)
        area += max(stop - start, 0.0) * height
    return area / (high - low)


@step
def is_one_duration(trial: Trial) -> bool:
    return trial.longest - trial.shortest < 1e-6 * trial.longest
