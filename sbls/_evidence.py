"""The Bayes factor of a transit at each period, on plain arrays."""

from typing import Any

import numpy as np

from ._curve import Curve
from ._kernels.evidence.fast import FastEvidence
from ._kernels.evidence.model import Noise, noise_model
from ._kernels.evidence.plain import PlainEvidence
from ._kernels.runs import Floats
from ._settings import Settings
from ._threads import Work, run_in_chunks

# With the weight in fewer hands than this allows, float32 loses 1 - r.
_LIGHTEST_MEDIAN = 1e-2


def _noise_of(curve: Curve) -> Noise:
    freedom = len(curve.time) - len(curve.in_each_band)
    ratio = min(curve.scatter / curve.mean_error, 1e100)
    return noise_model(curve.weight, freedom, ratio**2 if curve.has_errors else None)


def seconds_per_period(n: int) -> float:
    """Guess the cost of the evidence."""
    return 2e-8 * n + 5e-11 * n * n


def log_bayes_factor(
    curve: Curve, periods: Floats, settings: Settings, workers: int = 1, bar: Any = None
) -> Floats:
    """Return the log of the Bayes factor: -inf where no run counts."""
    noise, n = _noise_of(curve), len(curve.time)

    def run(
        kernel: type[FastEvidence | PlainEvidence], chosen: Floats, bar: Any
    ) -> Floats:
        log_factor = np.empty(len(chosen))

        def make_work() -> Work:
            sum_runs = kernel(curve.samples, settings.rule(curve), noise)
            return lambda chunk: sum_runs(
                chosen[chunk],
                settings.durations.longest(chosen[chunk]),
                log_factor[chunk],
            )

        cost = seconds_per_period(n) * (20 if kernel is PlainEvidence else 1)
        run_in_chunks(make_work, len(chosen), cost, workers, bar)
        return log_factor

    if settings.method == "slow" or n * np.median(curve.weight) < _LIGHTEST_MEDIAN:
        return run(PlainEvidence, periods, bar)
    log_factor = run(FastEvidence, periods, bar)
    if (unsettled := np.isnan(log_factor)).any():
        log_factor[unsettled] = run(PlainEvidence, periods[unsettled], None)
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
