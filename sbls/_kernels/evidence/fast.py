"""The evidence for a vector of consecutive starts at once.

Phases, and so which runs count, are float64. The terms are float32, measured from a
running reference so that none overflows. They follow `model`, lane by lane.
"""

import math
from typing import NamedTuple

import numpy as np

from ..elementary import exp, log_of_one_minus
from ..jit import float32, kernel, step
from ..runs import Floats, Rule, Samples, Singles, Trial, trial_at
from ..vector import (
    LANES,
    Vector,
    absolute,
    any_lane,
    at,
    lane_numbers,
    largest,
    load,
    maximum,
    minimum,
    running_sum,
    splat,
    sqrt,
    to_float32,
    where,
)
from .folding import PADDING, Unrolled, empty_unrolled, unroll
from .model import FAINTEST, Noise, is_one_duration

# A likelihood below exp(-_CUT_OFF) of the highest is dropped. The priors sum to at most
# 1, so in all the sum loses less than that fraction of the highest, for each noise model.
_CUT_OFF = 50.0
# With less weight outside a run, rounding decides whether it is a dimming.
_SMALLEST_REST = 1e-4
_HEADROOM = 20.0  # How far, in the log, a term may be above the reference.
_FAR = 8.0  # A phase that no run reaches.


class _Columns(NamedTuple):
    """For each entry of `Unrolled`."""

    weight: Singles
    signal: Singles
    gap: Singles  # before the sample; 0 if no edge fits there


class FastEvidence:
    """Gives the log of the Bayes factor at each period, for use by one thread.

    It gives NaN where float32 will not do.
    """

    def __init__(self, samples: Samples, rule: Rule, noise: Noise) -> None:
        unrolled = empty_unrolled(samples, rule.minimum_points)
        columns = _Columns._make(np.zeros((3, len(unrolled.phase)), np.float32))
        self._inputs = samples, rule, noise, unrolled, columns

    @staticmethod
    def seconds_per_period(n: int) -> float:
        return 2e-8 * n + 5e-11 * n * n

    def __call__(self, periods: Floats, longest: Floats, log_factor: Floats) -> None:
        _sum_runs(*self._inputs, periods, longest, log_factor)


@step
def _overlap(
    start: Vector, stop: Vector, low: Vector, high: Vector, width: float
) -> tuple[Vector, Vector]:
    """Return the length and middle of what two ranges share; the second's width is known."""
    length = minimum(minimum(stop - start, width), minimum(stop - low, high - start))
    return maximum(length, 0.0), (maximum(start, low) + minimum(stop, high)) * 0.5


@step
def _prior_mass(left: Vector, right: Vector, span: Vector, trial: Trial) -> Vector:
    if trial.midpoint:
        scale = 0.5 / trial.longest
        v = 1 - (to_float32(span) + (left + right) * 0.5) * scale
        spread = (left * left + right * right) * (scale * scale)
        return left * right * scale * v * (4 * v * v + spread)

    narrow, wide = minimum(left, right), maximum(left, right)
    low, high = to_float32(trial.shortest - span), to_float32(trial.longest - span)
    if is_one_duration(trial):
        return minimum(minimum(high, narrow), narrow + wide - high)
    width = trial.longest - trial.shortest
    length, middle = _overlap(narrow * 0, narrow, low, high, width)
    area = length * middle + _overlap(narrow, wide, low, high, width)[0] * narrow
    length, middle = _overlap(wide, narrow + wide, low, high, width)
    return (area + length * (narrow + wide - middle)) * (1 / width)


@step
def _scaled_exp(exponent: Vector, reference: float) -> Vector:
    above = exponent - reference
    in_range = minimum(maximum(above, -_CUT_OFF), _HEADROOM)
    return where(above > -_CUT_OFF, exp(in_range), 0)


@step
def _sum_starts(
    unrolled: Unrolled,
    columns: _Columns,
    noise: Noise,
    trial: Trial,
    n: int,
    first: int,
    reference: float,
) -> tuple[float, float]:
    """Return the sum for a vector of starts over ``exp(reference)``, which may rise."""
    phase = unrolled.phase
    is_start = lane_numbers() < n + 1 - first
    start, before = load(phase, first), load(phase, first - 1)
    left, fewest = load(columns.gap, first), load(unrolled.fewest, first)
    total = s = r = splat(float32(0))
    for last in range(first, first + n - 1):
        span, outer = load(phase, last) - start, load(phase, last + 1) - before
        in_reach = is_start & (span < trial.longest + 2 * trial.resolution)
        if not any_lane(in_reach):
            break
        s, r = s + load(columns.signal, last), r + load(columns.weight, last)
        if any_lane(in_reach & (r > 1 - _SMALLEST_REST)):
            return math.nan, reference
        spread = r * maximum(1 - r, 0.0)
        counts = (
            is_start
            & (s * absolute(s) > spread * FAINTEST)
            & (fewest < last - first + 2)
        )
        if trial.midpoint:
            counts = counts & (span + outer < 2 * (trial.longest + trial.resolution))
        else:
            counts = counts & (span < trial.longest - trial.resolution)
            counts = counts & (outer > trial.shortest + trial.resolution)
        if not any_lane(counts):
            continue

        mass = _prior_mass(left, load(columns.gap, last + 1), span, trial)
        counts = counts & (mass > 0)
        shrink = 1 / (1 + spread * noise.g)
        x = minimum(s * s * noise.g * shrink, 1 - 2.0**-23)
        trusted = x * noise.half_chi2 + noise.trusted
        doubted = noise.doubted - log_of_one_minus(x * noise.share) * noise.exponent
        higher = where(counts, maximum(trusted, doubted), 0)
        if any_lane(higher > reference + _HEADROOM):
            raised = largest(higher)
            total, reference = total * math.exp(reference - raised), raised
        likelihood = _scaled_exp(doubted, reference)
        if any_lane(trusted > reference - _CUT_OFF):
            likelihood = likelihood + _scaled_exp(trusted, reference)
        total = where(counts, total + mass * sqrt(shrink) * likelihood, total)
    return 2 * largest(running_sum(total)), reference


@kernel
def _sum_runs(
    samples: Samples,
    rule: Rule,
    noise: Noise,
    unrolled: Unrolled,
    columns: _Columns,
    periods: Floats,
    longest: Floats,
    log_factor: Floats,
) -> None:
    n, phase = len(samples.time), unrolled.phase
    for k in range(len(periods)):
        trial = trial_at(rule, periods[k], longest[k])
        size = unroll(samples, trial, rule.minimum_points, unrolled)
        for i in range(1, size):
            index, gap = at(unrolled.sample[at(i)]), phase[at(i)] - phase[at(i - 1)]
            columns.weight[at(i)] = samples.weight[index]
            columns.signal[at(i)] = samples.signal[index]
            columns.gap[at(i)] = gap if gap > trial.resolution else 0.0
        for i in range(size, size + PADDING):
            phase[at(i)] = _FAR

        total = reference = 0.0
        for first in range(1, n + 1, LANES):
            part, raised = _sum_starts(
                unrolled, columns, noise, trial, n, first, reference
            )
            if raised > reference:
                total, reference = total * math.exp(reference - raised), raised
            total += part
        log_factor[k] = math.log(total) + reference if total != 0 else -math.inf
