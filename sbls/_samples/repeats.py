"""Find the samples that repeat an exposure, which would count its noise twice.

A copy of a row is plain. Another reduction, or a slower cadence of the same pixels, shows
by sharing the noise from one sample to the next, which two telescopes do not.
"""

import math
from collections.abc import Sequence
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._support.types import Floats, Mask, Places
from .curve import median, quantile
from .robust import robust_scatter

REPEATED = "repeats of an exposure"

# In days. Copies differ by the rounding of their times, and pipelines by their clocks.
_ROUNDING, _CLOCKS = 1e-6, 15 / 86400
_SLOWEST_CADENCE = 0.03  # at which an exposure fills the step: over Kepler's long one
_FEWEST = 8  # samples of a series, or pairs of them, that can show anything
_MOST_AT_ONE_TIME = 8
_OTHER_CADENCE = 2.0  # the least ratio of errors that marks one
# A correlation counts from this value, and from about three of its errors, over root n.
_CORRELATED, _BY_CHANCE = 0.25, 4.5
_CLOSER_THAN_ERRORS = 0.75


class _Series(NamedTuple):
    """Samples that may come from one reduction, in order of time."""

    places: Places
    band: int
    cadence: float
    noise: float  # from one sample to the next, over the level


def copies_among(days: Floats, *columns: NDArray[Any]) -> Mask:
    """Mark all but the first of the samples that agree in every column. Days are in order."""
    is_copy, is_later = np.zeros(len(days), bool), np.diff(days) > _ROUNDING
    if is_later.all():
        return is_copy
    keys = *columns, np.append(0, np.cumsum(is_later))
    order = np.lexsort(keys)
    is_copy[order[1:]] = np.all([x[order[1:]] == x[order[:-1]] for x in keys], axis=0)
    return is_copy


def _appended_parts(days: Floats, rows: Places) -> Places:
    """Number the parts of a table that each start again in time, unless it is shuffled."""
    order, parts = np.argsort(rows, kind="stable"), np.zeros(len(days), np.intp)
    starts_again = np.diff(days[order]) < -_ROUNDING
    if np.count_nonzero(starts_again) * _FEWEST < len(days):
        parts[order[1:]] = np.cumsum(starts_again)
    return parts


def _ranks_at_one_time(days: Floats, rows: Places) -> Places:
    steps, ranks = np.diff(days), np.zeros(len(days), np.intp)
    is_new = np.append(True, steps > min(_CLOCKS, quantile(steps, 0.9) / 4))
    if not is_new.all():
        moment = np.cumsum(is_new) - 1
        places = np.arange(len(days)) - np.flatnonzero(is_new)[moment]
        ranks[np.lexsort((rows, moment))] = places
    return np.minimum(ranks, _MOST_AT_ONE_TIME)


def _sizes_of_errors(errors: Floats) -> Mask:
    """Part a slow cadence from a fast one, after they have been sorted together."""
    ordered = np.sort(errors)[_FEWEST - 1 : 1 - _FEWEST]
    ratios = ordered[1:] / ordered[:-1]
    if not len(ratios) or ratios.max() < _OTHER_CADENCE:
        return np.zeros(len(errors), bool)
    return np.asarray(errors > ordered[ratios.argmax()])


def _octaves_of_cadence(days: Floats) -> Places:
    steps = np.diff(days, prepend=-np.inf, append=np.inf)
    nearest = np.minimum(steps[:-1], steps[1:]).clip(_ROUNDING, _SLOWEST_CADENCE)
    return np.asarray(np.log2(nearest / _ROUNDING), np.intp)


def _split(parts: list[Places], label: Any) -> list[Places]:
    pieces: list[Places] = []
    for places in parts:
        labels = label(places)
        if labels.any():
            pieces += [places[labels == kind] for kind in np.unique(labels)]
        else:
            pieces.append(places)
    return [places for places in pieces if len(places) >= _FEWEST]


def _roughness(values: Floats) -> Floats:
    """Return second differences, in which the star's own variation is least."""
    return np.diff(values, 2)


def _share_noise(one: Floats, other: Floats) -> bool:
    a, b = (
        np.clip(x / (robust_scatter(x) or 1.0), -3, 3)
        for x in map(_roughness, (one, other))
    )
    correlation = np.sum(a * b) / (math.sqrt(np.sum(a * a) * np.sum(b * b)) or 1.0)
    return bool(correlation > max(_CORRELATED, math.tanh(_BY_CHANCE / len(a) ** 0.5)))


def _agree_too_well(values: Floats, errors: Floats) -> bool:
    """Tell whether two rows of values are closer than independent ones could be."""
    a, b = (x - median(x) for x in values)
    gain = robust_scatter(a) / (robust_scatter(b) or 1.0)
    z = (a - gain * b) / np.hypot(errors[0], gain * errors[1])
    return robust_scatter(z) < _CLOSER_THAN_ERRORS


def _covered(
    kept: _Series, other: _Series, days: Floats, values: Floats, errors: Floats | None
) -> Places:
    """Return the samples of the other series that are exposures of the kept one."""
    is_dense = other.cadence < _SLOWEST_CADENCE
    reach, times = other.cadence / 2 if is_dense else _CLOCKS, days[other.places]
    first, stop = (days[kept.places].searchsorted(times + x) for x in (-reach, reach))
    is_covered = stop - first > (0.5 * other.cadence / kept.cadence if is_dense else 0)
    places, first, stop = other.places[is_covered], first[is_covered], stop[is_covered]
    if len(places) < _FEWEST:
        return places[:0]
    sums = np.append(0, np.cumsum(values[kept.places] - values[kept.places[0]]))
    pair = np.array([values[places], (sums[stop] - sums[first]) / (stop - first)])
    is_same = _share_noise(*pair)
    # Between sparse samples the star itself varies, which any two telescopes would share.
    if is_same and errors is not None and not is_dense:
        is_same = _agree_too_well(pair, errors[np.array([places, kept.places[first]])])
    return places if is_same else places[:0]


def repeats_among(
    days: Floats,
    values: Floats,
    errors: Floats | None,
    rows: Places,
    band: NDArray[np.int32],
    filters: Sequence[str],
) -> Mask:
    """Mark the repeats among samples in order of time, whose table had them in some rows.

    ``filters`` has that of each band, or is blank for it. Different filters are never
    repeats. Of two versions, the faster cadence is kept, or else the quieter one.
    """
    names = np.array([filters.index(name) for name in filters])
    is_repeat = copies_among(days, values, names[band])
    parts = _split([np.flatnonzero(~is_repeat)], lambda own: band[own])
    parts = _split(parts, lambda own: _appended_parts(days[own], rows[own]))
    if errors is not None:
        parts = _split(parts, lambda own: _sizes_of_errors(errors[own]))
    parts = _split(parts, lambda own: _ranks_at_one_time(days[own], rows[own]))
    if len(parts) == len(set(filters)) and (len(parts) == 1 or all(filters)):
        return is_repeat
    series = [
        _Series(
            own,
            int(band[own[0]]),
            max(median(np.diff(days[own])), _ROUNDING),
            robust_scatter(_roughness(values[own])) / (abs(median(values[own])) or 1.0),
        )
        for own in _split(parts, lambda own: _octaves_of_cadence(days[own]))
    ]
    series.sort(key=lambda one: (round(math.log2(one.cadence / _ROUNDING)), one.noise))
    for kept, other in combinations(series, 2):
        own = filters[kept.band], filters[other.band]
        (start, stop), (first, last) = (days[x.places[[0, -1]]] for x in (kept, other))
        if (own[0] == own[1] or not all(own)) and first <= stop and start <= last:
            is_repeat[_covered(kept, other, days, values, errors)] = True
    return is_repeat
