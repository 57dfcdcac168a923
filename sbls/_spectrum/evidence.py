"""The Bayes factor of a transit at each period, on plain arrays."""

from typing import Any

import numpy as np

from .._kernels.evidence.fast import FastEvidence
from .._kernels.evidence.model import DEPTH_SCALE, Noise, noise_model
from .._kernels.evidence.plain import PlainEvidence
from .._samples.curve import Curve
from .._support.types import Floats, Mask
from .driver import Job, Places, run_kernels
from .settings import Settings

# With the weight in fewer hands than this allows, float32 loses 1 - r.
_LIGHTEST_MEDIAN = 1e-2


def _noise_of(curve: Curve) -> Noise:
    freedom = len(curve.time) - len(curve.in_each_band)
    ratio = min(curve.scatter / curve.mean_error, 1e100)
    chi2 = ratio**2 if curve.has_errors else None
    return noise_model(curve.typical_weight, freedom, chi2)


def log_bayes_factor(
    curve: Curve, periods: Floats, settings: Settings, workers: int = 1, bar: Any = None
) -> Floats:
    """Return the log of the Bayes factor: -inf where no run counts."""
    log_factor = np.empty(len(periods))

    def store(places: Places, found: Floats) -> Mask:
        log_factor[places] = found
        return np.isnan(found)

    inputs = curve.samples, settings.rule(curve), _noise_of(curve)
    job = Job(inputs, periods, settings.durations, np.empty, store)
    is_uneven = len(curve.time) * curve.typical_weight < _LIGHTEST_MEDIAN
    kernel = PlainEvidence if settings.method == "slow" or is_uneven else FastEvidence
    run_kernels([kernel, PlainEvidence], job, workers, bar)
    return log_factor


def log_likelihood_ceiling(curve: Curve, depth_snr: Floats) -> Floats:
    """Bound the log of the Bayes factor by the likelihood of the best run alone."""
    noise = _noise_of(curve)
    explained = (depth_snr * (curve.mean_error / (curve.scatter or 1.0))) ** 2
    explained *= noise.g / (4 + noise.g)  # The least that the depth's prior takes off.
    trusted = noise.trusted + noise.half_chi2 * explained
    doubted = noise.doubted - noise.exponent * np.log1p(
        -np.minimum(noise.share * explained, 1 - 1e-15)
    )
    return np.asarray(np.log(2) + np.logaddexp(trusted, doubted))


def rough_log_factor(
    curve: Curve,
    periods: Floats,
    depth_snr: Floats,
    duration: Floats,
    settings: Settings,
) -> Floats:
    """Approximate the log of the Bayes factor by the best run and its neighbours.

    Each edge can move by a gap between samples, or until the likelihood falls off.
    """
    gap = periods / len(curve.time)
    duration = np.maximum(duration, gap)
    play = np.maximum(gap, 2.5 * duration / np.maximum(depth_snr, 2) ** 2)
    spread = settings.durations.longest(periods) - settings.durations.shortest
    prior = play / periods * play / np.maximum(spread, play)
    shrink = 1 + DEPTH_SCALE**2 * duration / gap
    log_factor = log_likelihood_ceiling(curve, depth_snr) + np.log(prior / shrink**0.5)
    return np.where(depth_snr > 0, log_factor, -np.inf)
