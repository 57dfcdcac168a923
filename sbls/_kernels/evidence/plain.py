"""The evidence in a plain double loop, in float64, with no term left out."""

import math

import numpy as np

from ..jit import kernel
from ..runs import Edges, Floats, Rule, Samples, fits_a_box, sum_after, trial_at
from .folding import Unrolled, empty_unrolled, unroll
from .model import FAINTEST, Noise, log_add, log_likelihood_ratio, prior_mass


class PlainEvidence:
    """Gives the log of the Bayes factor at each period, for use by one thread."""

    def __init__(self, samples: Samples, rule: Rule, noise: Noise) -> None:
        self._inputs = (
            samples,
            rule,
            noise,
            empty_unrolled(samples, rule.minimum_points),
        )

    def __call__(self, periods: Floats, longest: Floats, log_factor: Floats) -> None:
        _sum_runs(*self._inputs, periods, longest, log_factor)


@kernel
def _sum_runs(
    samples: Samples,
    rule: Rule,
    noise: Noise,
    unrolled: Unrolled,
    periods: Floats,
    longest: Floats,
    log_factor: Floats,
) -> None:
    n, phase, index = len(samples.time), unrolled.phase, unrolled.sample
    weight, signal = np.empty(2 * n + 1), np.empty(2 * n + 1)
    weight_outside, signal_outside = np.empty(2 * n + 1), np.empty(2 * n + 1)
    for k in range(len(periods)):
        trial = trial_at(rule, periods[k], longest[k])
        size = unroll(samples, trial, rule.minimum_points, unrolled)
        for i in range(1, n + 1):
            weight[i] = weight[i + n] = samples.weight[index[i]]
            signal[i] = signal[i + n] = samples.signal[index[i]]

        total = -math.inf
        for first in range(1, n + 1):
            s = r = 0.0
            outside_known = False
            for last in range(first, min(first + n, size) - 1):
                if phase[last] - phase[first] > trial.longest + trial.resolution:
                    break
                s, r = s + signal[last], r + weight[last]
                rest = 1.0 - r
                if rest < 1e-3:  # As in the plain search.
                    if not outside_known:
                        sum_after(weight, last, first + n, weight_outside)
                        sum_after(signal, last, first + n, signal_outside)
                        outside_known = True
                    s, rest = -signal_outside[last], weight_outside[last]

                edges = Edges(
                    phase[first - 1], phase[first], phase[last], phase[last + 1]
                )
                is_dimming = s * abs(s) > FAINTEST * r * rest
                has_enough = last - first + 1 >= unrolled.fewest[first]
                if is_dimming and has_enough and fits_a_box(edges, trial):
                    ratio = log_likelihood_ratio(noise, s, r, rest)
                    total = log_add(total, ratio + math.log(prior_mass(edges, trial)))
        log_factor[k] = total
