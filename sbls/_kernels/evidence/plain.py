"""The evidence in a plain double loop, in float64, with no term left out."""

import math

from ..jit import kernel
from ..runs import Edges, Floats, Rule, Samples, fits_a_box, trial_at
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
    for k in range(len(periods)):
        trial = trial_at(rule, periods[k], longest[k])
        size = unroll(samples, trial, rule.minimum_points, unrolled)
        total = -math.inf
        for first in range(1, n + 1):
            s = r = 0.0
            for last in range(first, min(first + n, size) - 1):
                if phase[last] - phase[first] > trial.longest + trial.resolution:
                    break
                s += samples.signal[index[last]]
                r += samples.weight[index[last]]
                edges = Edges(
                    phase[first - 1], phase[first], phase[last], phase[last + 1]
                )
                if (
                    s * abs(s) > FAINTEST * r * max(1 - r, 0.0)
                    and last - first + 1 >= unrolled.fewest[first]
                    and fits_a_box(edges, trial)
                ):
                    ratio = log_likelihood_ratio(noise, s, r, max(1 - r, 0.0))
                    total = log_add(total, ratio + math.log(prior_mass(edges, trial)))
        log_factor[k] = total
