"""Make samples that can be folded and summed as if the noise were white.

With covariance K, the best test for a box m is m K^-1 y over the root of m K^-1 m. The
first is a plain sum of z = K^-1 y. The second is nearly a plain sum of weights, which
are exact for boxes of one duration, times a factor for any other.
"""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._kernels.kalman import Filtered
from .._priors.noise import WILD
from .._samples.bands import one_sample_a_visit
from .._samples.curve import Curve, median
from .._support.types import Floats
from .model import Noise, standardised
from .nightly import is_by_night
from .sampling import Sampling, starts_of
from .student import ROBUST
from .tails import symmetric_tails

_DURATIONS = 2.5 ** np.arange(-3.0, 8.0)  # over the one that the weights are for
_USUAL, _GLITCHES = 3, slice(3, 6)  # the places of that one, and of those that glitch
_MEDIAN_SQUARE = 0.455  # of a normal deviate
_WILDEST = 5.0  # sigma: about the most that `_scores` gives
FEWEST_CELLS = 10  # that can show the tails of a star's boxes
_MOST_IN_A_VISIT = 3  # samples, whose own tails are all that so small a box needs
_SHARED = 0.7  # of the weight of a night's samples, if they were independent


class Event(NamedTuple):
    snr: float
    time: float
    duration: float


class Searchable(NamedTuple):
    curve: Curve  # whose errors and values make the weights and z
    durations: Floats
    factors: Floats
    strongest: Event  # of all single boxes, before any was cut down

    def information(self, duration: Any) -> Any:
        """Return the factor on the weight of a box."""
        if not np.ptp(self.factors):
            return np.full(np.shape(duration), self.factors[0])
        logs = np.log(self.durations), np.log(self.factors)
        return np.exp(np.interp(np.log(np.maximum(duration, 1e-9)), *logs))


def _scores(z: Floats, scale: float) -> Floats:
    """Return normal deviates that are as unlikely as some heavy-tailed values.

    An eclipse never brightens a star, so the tails are read from the bright side.
    """
    bright = z[z < 0][:: len(z) // 4000 + 1]
    if not len(bright):
        return z
    tail = symmetric_tails().likeliest(bright, scale, None)._replace(**WILD)
    loss = tail.log_density(0.0) - tail.log_density(z)
    return np.copysign(np.sqrt(2 * np.maximum(loss, 0) / (1 + 1 / tail.freedom)), z)


def tamed(noise: Noise, residual: Floats) -> tuple[Noise, Filtered]:
    """Filter some residuals so that a flare counts for little, and a dip for its score."""
    student = noise.student
    run = noise.filtered(residual, student.outlier)
    if not noise.is_robust:
        return noise, run
    smooth, error = noise.smooth_part(residual, run), np.sqrt(run.variance)
    scores = _scores((residual - smooth) / error, student.scale)
    flares = (run.counted - error**2) * (standardised(run) < 0) * (scores < -2)
    noise = noise.with_same_terms(misfit=noise.misfit + flares)
    return noise, noise.filtered(smooth + error * scores, np.inf)


def cells_of(time: Floats, length: float) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """Return where the samples of each cell of some length start and stop."""
    starts = starts_of(np.floor(time / length + 0.37))  # No edge is at a round time.
    return starts, np.append(starts[1:], len(time))


def _typical(amounts: Floats) -> float:
    """Return their mean, weighted by themselves."""
    return float(amounts @ amounts / amounts.sum())


def _as_one(noise: Noise, run: Filtered, duration: float) -> NDArray[np.intp]:
    """Return the first sample of each one's group: a brief night that shares its noise.

    A box that ended within such a night would hold far more than its weights say.
    """
    sampling, places = noise.sampling, np.arange(len(noise.level))
    is_brief = sampling.since_start + sampling.until_end < duration
    if not is_brief.any():
        return places
    starts = starts_of(sampling.run)
    stops = np.append(starts[1:], len(places))
    shared = noise.information(run, np.ones(len(places)), starts, stops)
    is_shared = shared < _SHARED * np.add.reduceat(1 / noise.variance, starts)
    is_one = is_brief & np.repeat(is_shared, stops - starts)
    return np.where(is_one, np.repeat(starts, stops - starts), places)


class _Boxes(NamedTuple):
    """Consecutive boxes of one duration."""

    starts: NDArray[np.intp]
    stops: NDArray[np.intp]
    information: Floats


def _boxes(
    noise: Noise, run: Filtered, time: Floats, durations: Floats
) -> list[_Boxes]:
    cells = [cells_of(time, duration) for duration in durations]
    starts, stops = map(np.concatenate, zip(*cells, strict=True))
    found = noise.information(run, np.ones(len(time)), starts, stops)
    parts = np.split(found, np.cumsum([len(starts) for starts, _ in cells[:-1]]))
    return [_Boxes(*edges, part) for edges, part in zip(cells, parts, strict=True)]


def _weights(noise: Noise, boxes: list[_Boxes]) -> tuple[Floats, Floats]:
    """Return each sample's weight, and the factors on those for each of the durations."""
    weight, (starts, stops, information) = 1 / noise.variance, boxes[_USUAL]
    shares = information / np.add.reduceat(weight, starts)
    weight *= np.repeat(np.maximum(shares, 1e-3 * shares.max()), stops - starts)
    # A search picks the boxes that hold much, such as those that end within a night. But
    # a few such must not speak for all the others.
    sums = [np.add.reduceat(weight, one.starts) for one in boxes]
    factors = [
        max(_typical(one.information) / _typical(own), median(one.information / own))
        for one, own in zip(boxes, sums, strict=True)
    ]
    return weight, np.array(factors)


def _unrest(sampling: Sampling, boxes: _Boxes, snr: Floats) -> Floats:
    """Return how much more than the others the boxes of each sample's run or season scatter."""
    group = sampling.season if is_by_night(sampling) else sampling.run
    own = group[boxes.starts]
    if len(snr) * _MOST_IN_A_VISIT > len(group) or own[0] == own[-1]:
        return np.ones(len(group))
    squares, size = np.minimum(snr**2, _WILDEST**2), group[-1] + 1
    usual = max(median(squares) / _MEDIAN_SQUARE, 1.0)
    excess = np.bincount(own, squares / usual - 1, size) / (
        np.bincount(own, None, size) + FEWEST_CELLS
    )
    return np.asarray(np.sqrt(1 + np.maximum(excess, 0))[group])


def _without_glitches(
    z: Floats,
    weight: Floats,
    boxes: list[_Boxes],
    snrs: list[Floats],
    scales: list[float],
) -> Floats:
    """Cut each box down to the normal deviate that is as unlikely among the star's own.

    Then one wild night adds little to any period, while many ordinary events add up.
    """
    share, totals = np.ones(len(z)), np.append(0, np.cumsum(z))
    for (starts, stops, _), snr, scale in list(zip(boxes, snrs, scales, strict=True))[
        _GLITCHES
    ]:
        if len(snr) >= FEWEST_CELLS and np.any(stops - starts > _MOST_IN_A_VISIT):
            own = abs(_scores(snr / scale, ROBUST.scale) * scale) / (abs(snr) + 1e-30)
            # Nor may a part of a box, whose weight is only a share of the whole's, be wilder.
            high, low = (
                x.reduceat(totals[1:], starts) for x in (np.maximum, np.minimum)
            )
            swing = np.maximum(high, totals[starts]) - np.minimum(low, totals[starts])
            most = _WILDEST * scale * np.sqrt(np.add.reduceat(weight, starts))
            own = np.where(
                stops - starts > 1, np.minimum(own, most / (swing + 1e-30)), 1
            )
            np.minimum(share, np.repeat(own, stops - starts), out=share)
    return z * share


def _strongest(time: Floats, boxes: list[_Boxes], snrs: list[Floats]) -> Event:
    """Return the best box that holds several samples."""
    events = [Event(0.0, 0.0, 0.0)]
    for (starts, stops, _), snr in zip(boxes, snrs, strict=True):
        k = int((snr * (stops - starts > _MOST_IN_A_VISIT)).argmax())
        first, last, count = time[starts[k]], time[stops[k] - 1], stops[k] - starts[k]
        if count > _MOST_IN_A_VISIT and last > first:
            duration = (last - first) * count / (count - 1)
            events.append(Event(float(snr[k]), 0.5 * (first + last), duration))
    return max(events)


def searchable(
    curve: Curve, noise: Noise, residual: Floats, duration: float, response: Any = 1.0
) -> Searchable:
    """Return the curve on which to search for boxes of about some duration.

    ``response`` is the depth at each sample, over the mean.
    """
    # Deep dips are tamed here, and must not be weighted down as well.
    noise, run = tamed(noise.with_same_terms(misfit=0 * noise.misfit), residual)
    z, weight, time = noise.solve(run), 1 / noise.variance, noise.sampling.time
    durations = duration * _DURATIONS
    durations = durations[
        : max(_USUAL + 3, durations.searchsorted(noise.sampling.span / 8))
    ]
    factors, boxed = np.ones(len(durations)), time
    if noise.terms:
        first = _as_one(noise, run, duration)
        z = np.bincount(first, z)[first] * weight / np.bincount(first, weight)[first]
        boxed = time[first]
    boxes = _boxes(noise, run, boxed, durations)
    if noise.terms:
        weight, factors = _weights(noise, boxes)
    snrs = [np.add.reduceat(z, one.starts) / np.sqrt(one.information) for one in boxes]
    if noise.is_robust:
        unrest = _unrest(noise.sampling, boxes[_USUAL], snrs[_USUAL])
        z, weight = z / unrest**2, weight / unrest**2
        tame = [snr / unrest[one.starts] for one, snr in zip(boxes, snrs, strict=True)]
        # Boxes of several samples may scatter by more than the noise model says.
        is_measured = [
            len(x.starts) >= FEWEST_CELLS and len(z) > 2 * len(x.starts) for x in boxes
        ]
        scales = [
            max(ROBUST.scatter(x), 1.0) if ok else 1.0
            for x, ok in zip(tame, is_measured, strict=True)
        ]
        z, factors = (
            _without_glitches(z, weight, boxes, tame, scales),
            factors * np.square(scales),
        )
    z, weight = z * response, weight * response**2
    curve = replace(
        curve, value=z / weight, error=weight**-0.5, has_errors=True, is_magnitude=True
    )
    event = _strongest(time, boxes, snrs)
    return Searchable(one_sample_a_visit(curve), durations, factors, event)
