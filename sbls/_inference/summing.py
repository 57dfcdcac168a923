"""The evidence of a planet in independent noise, summed over boxes and noise models.

For one distribution of the noise and one depth, each sample has a gain: its log likelihood
in transit less that outside. A box's likelihood ratio is the exponential of a sum of
gains, so heavy tails need no clipping. Averaging over the distributions trusts the stated
errors as far as the data bear them out.
"""

from functools import partial

import numpy as np

from .. import _effort as effort
from .._candidates.ordered import Ordered
from .._candidates.windows import Sums, mixture_sums
from .._models.densities import Priors
from .._models.fitting import Fit
from .._noise.sampling import starts_of
from .._priors.companions import PLANET
from .._priors.margins import DIPPER_LOG_ODDS
from .._support.mixtures import log_sum
from .._support.types import Floats
from .unsearched import log_bayes_factors, log_ratios_of_a_dipper

_N_NOISES, _N_DEPTHS = 12, 8
# Depths run from that at which a usual transit is 3.5 sigma, over this factor.
_SHALLOWEST, _DEPTH_RANGE = 20.0, 7.0


def can_sum(best: Fit) -> bool:
    """Tell whether the noise is independent, and sums would improve on a planet's fit."""
    is_clear = (
        best.gain > effort.STRONG_GAIN and best.n_inside > effort.SAMPLES_SUMMED_INSIDE
    )
    return (
        not (best.fitter.noise.terms or is_clear)
        and best.fitter.n <= effort.SAMPLES_SUMMED
    )


def _gains(best: Fit, priors: Priors) -> tuple[Floats, Floats, float]:
    """Return each sample's gains, the log prior of each column, and what they add to.

    The noise models are those that suit the star best, with or without its best fit.
    """
    fitter = best.fitter
    noise, error = fitter.noise, np.sqrt(fitter.noise.variance)
    tails, stated = noise.tails, noise.stated_scale
    dimming = fitter.dimming - best.shape.level
    scales, without = tails.posterior(dimming / error, best.scale, stated)
    _, with_it = tails.posterior(best.residual / error, best.scale, stated)
    chosen = np.argsort(-np.maximum(with_it, without - 1), axis=None)[:_N_NOISES]
    typical = best.scale * np.exp(noise.log_sigma)
    depths = (
        np.geomspace(1, _DEPTH_RANGE, _N_DEPTHS) * _SHALLOWEST * typical / fitter.n**0.5
    )
    shifted = (
        dimming[:, None] - np.outer(fitter.depths, np.append(0, depths))
    ) / error[:, None]
    densities = [
        tails.tails[tail].log_density(shifted / scales[scale])
        for scale, tail in zip(*np.unravel_index(chosen, without.shape), strict=True)
    ]
    gains = np.hstack([one[:, 1:] - one[:, :1] for one in densities])
    fractions = np.array([fitter.data.fraction(depth) for depth in depths])
    shares = priors.depth_density(PLANET, fractions) * np.log(depths[1] / depths[0])
    shares *= np.exp(fitter.colours.log_prior)
    log_prior = np.add.outer(without.ravel()[chosen], np.log(shares + 1e-300)).ravel()
    null = noise.log_evidence(noise.filtered(dimming, np.inf), best.scale)
    return np.clip(gains, -1e4, 1e4), log_prior, null


def summed_evidences(
    best: Fit,
    peaks: list[Sums],
    rest: Sums,
    priors: Priors,
    fewest: int,
) -> tuple[Floats, float]:
    """Return the log evidence of a planet at each peak and then at any other period.

    It is taken at each one's likeliest periods, which set the scale of the others. Return
    also that of dips which keep no period: they look like the transits of an unsearched
    period, and are taken to be as common. More of them than any period could hold are rarer.
    """
    counts = [effort.PERIODS_SUMMED_IN_A_PEAK] * len(peaks) + [
        effort.OTHER_PERIODS_SUMMED
    ]
    wholes = [*peaks, rest]
    parts = [
        whole.only(np.argsort(-whole.weight)[:count])
        for whole, count in zip(wholes, counts, strict=True)
    ]
    runs = Ordered._make(
        map(np.concatenate, zip(*(one.runs for one in parts), strict=True))
    )
    fitter, (gains, log_prior, null) = best.fitter, _gains(best, priors)
    density = partial(priors.density, PLANET)
    weights = mixture_sums(
        fitter.time, gains, log_prior, runs, priors.durations, density
    )
    stops = np.cumsum([len(part.weight) for part in parts[:-1]])
    factors = np.array(
        [
            log_sum(own) + log_sum(whole.weight) - log_sum(part.weight)
            if len(own)
            else -np.inf
            for own, whole, part in zip(
                np.split(weights, stops), wholes, parts, strict=True
            )
        ]
    )
    of_visits = np.add.reduceat(gains, starts_of(fitter.data.sampling.visit))
    expected = log_sum(log_prior + log_bayes_factors(of_visits, priors, fewest))
    factors[-1] = max(factors[-1], expected)
    dipper = log_sum(log_prior + log_ratios_of_a_dipper(of_visits)) + DIPPER_LOG_ODDS
    return null + factors, null + max(expected, dipper)
