"""A first pass for periods at which few samples are in transit.

A transit that can be detected all but surely holds one of the star's dimmest samples. So
each of those is an *anchor*, and at each period only the samples beside it in phase count.
"""

import math
from typing import Any

import numpy as np

from .. import _effort as effort
from .._kernels.runs import Singles
from .._kernels.screen.anchors import FINEST_STEP, Rows, Votes, anchored_scores
from .._kernels.vector import aligned_zeros, whole_vectors
from .._priors.margins import DETECTABLE_SNR
from .._samples.curve import Curve
from .._support.types import Floats
from .binned import binned_sums

_OF_THE_DIMMEST = 0.75  # the deepest transit to expect, since noise helped that sample
# Distances from an anchor, in usual durations, and the chance that a sample which is no
# farther is in transit too.
_REACHES, _CHANCES = np.array([0.25, 1.1]), np.array([[0.7], [0.2]])
_FARTHEST = 0.35  # of a cycle
BINS_IN_A_DURATION = 3
# Data are unbroken if this share of the bins follow another. Then a usual run lasts three
# durations, which few nights do.
_UNBROKEN = 0.9
# Rough costs, measured on one processor. A pair is an anchor and another sample.
_SECONDS_PER_EDGE, _SECONDS_PER_ROW, _SECONDS_PER_PERIOD = 7.5e-10, 1e-9, 1.2e-8
_SECONDS_PER_PAIR, _SECONDS_PER_CALL = 2.5e-8, 2e-4


def _count_anchors(n_points: Any) -> Any:
    return effort.FEWEST_ANCHORS + effort.SHARE_OF_ANCHORS * n_points


def anchored_seconds(
    n_points: Any, duty_cycle: Any, n_periods: Any, n_calls: Any
) -> Any:
    """Guess what some periods cost. Each drifts a usual sample by a ninth of a transit."""
    n_edges = 2 * len(_REACHES) * n_points * duty_cycle / 9
    of_an_anchor = n_periods * (_SECONDS_PER_EDGE * n_edges + _SECONDS_PER_ROW)
    of_an_anchor += n_calls * n_points * _SECONDS_PER_PAIR
    others = n_periods * _SECONDS_PER_PERIOD + n_calls * _SECONDS_PER_CALL
    return _count_anchors(n_points) * of_an_anchor + others


def _whole_transits(
    time: Floats, weight: Floats, signal: Floats, width: float
) -> tuple[Floats, Floats, Floats]:
    """Return the middle of each bin of some width, and the sums over a duration about that."""
    bins, beside = np.floor(time / width), BINS_IN_A_DURATION // 2
    starts = bins.searchsorted(bins - beside)
    stops = bins.searchsorted(bins + beside, "right")
    edges = np.column_stack((starts, stops)).ravel()
    weight, signal = (
        np.add.reduceat(np.append(x, 0), edges)[::2] for x in (weight, signal)
    )
    return (bins + 0.5) * width, weight, signal


def _votes(curve: Curve, period: float, duration: float, information: float) -> Votes:
    width = duration / BINS_IN_A_DURATION
    time, weight, signal = binned_sums(curve.samples, width)
    # In red noise a bin says little without its neighbours, so whole transits vote if they can.
    are_whole = np.count_nonzero(np.diff(time) < 2 * width) > _UNBROKEN * len(time)
    if are_whole:
        time, weight, signal = _whole_transits(time, weight, signal, width)
    signal = signal * min(curve.scatter / curve.mean_error / information**0.5, 1e15)
    count = min(int(_count_anchors(len(time))), len(time))
    snr = signal / np.sqrt(weight)
    dimmest, first = np.argpartition(-snr, count - 1)[:count], snr.argmax()
    depth = min(
        DETECTABLE_SNR / math.sqrt(duration / period),
        _OF_THE_DIMMEST * signal[first] / weight[first],
    )
    if_inside = (depth * (signal - 0.5 * depth * weight)).clip(-30, 1e4)
    if are_whole:
        gains, reaches = if_inside[None], np.array([0.5 / BINS_IN_A_DURATION])
    else:
        gains = np.logaddexp(np.log(_CHANCES) + if_inside, np.log1p(-_CHANCES))
        gains[:-1] -= gains[1:]
        reaches = _REACHES
    reaches = reaches * min(duration, _FARTHEST * period / reaches[-1])
    # The shorter the period, the more bright samples are near by chance. An SNR is no less for it.
    refund = max(-2 * float(reaches @ gains.sum(axis=1)), 0.0)
    return Votes(time, time[dimmest], reaches, gains.astype(np.float32).ravel(), refund)


def anchored_snr(
    curve: Curve, periods: Floats, duration: float, information: float, out: Singles
) -> None:
    """Fill in a rough SNR at some rising periods, whose transits last about so long.

    ``information`` is the factor on the weight of such a transit.
    """
    lowest, highest = 1 / periods[-1], 1 / periods[0]
    step = max(1 / periods[-2:][0] - lowest, FINEST_STEP * lowest)
    size = whole_vectors(int((highest - lowest) / step) + 2)
    room = aligned_zeros(2 * size + 1, np.float32)
    rows = Rows(lowest, step, room[size:], room[:size])
    votes = _votes(curve, math.sqrt(periods[0] * periods[-1]), duration, information)
    anchored_scores(votes, rows, periods, out)
