"""Events whose depth changes: with spots, with dust, or with a neighbour's light.

It is tried on the best planet and on the best binary alike. So odd and even events count
as unequal only if they differ by more than neighbouring events do.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .._noise.sampling import starts_of
from .._priors.companions import CHANGING_SHARE, SPREADS_OF_DEPTHS
from .._samples.curve import median
from .._support.types import Floats
from .events import Events, Scatter, events_like, events_of, scatter_of
from .fitting import Fit, Limits, Variation
from .peak import Peak

_FAINTEST = 0.02  # of the mean depth


class Change(NamedTuple):
    scatter: Scatter  # of the depths of some groups of events
    depths: Floats  # of each event
    deepest: tuple[float, float]  # with its error, if whole runs or seasons differ


def best_change(fit: Fit, events: Events, usual: float = 0.0) -> Change:
    """Let the depth change, by more than is usual, with each event, run or season."""
    # The few samples of an event that a gap cuts short say more of the gap than of the depth.
    is_whole = events.n_points > 0.5 * median(events.n_points)
    sampling, weight = (
        fit.fitter.data.sampling,
        events.depth_error**-2 * (is_whole + 1e-4),
    )
    groupings = (
        events.number,
        sampling.run[events.middle],
        sampling.season[events.middle],
    )
    changes: list[Change] = []
    for labels in groupings:
        if changes and labels[0] == labels[-1]:
            continue
        group = labels[starts_of(labels)].searchsorted(labels)
        total = np.bincount(group, weight)
        means = np.bincount(group, weight * events.depth) / total
        scatter = scatter_of(
            means, np.hypot(total**-0.5, usual), np.array(SPREADS_OF_DEPTHS)
        )
        best = int(np.argmax(means - 2 / np.sqrt(total)))
        is_diluted = len(means) < len(group)
        deepest = (
            (scatter.values[best], total[best] ** -0.5) if is_diluted else (1.0, 0.0)
        )
        changes.append(Change(scatter, scatter.values[group], deepest))
    return max(changes, key=lambda one: one.scatter.log_bayes_factor)


def _with_changes(fit: Fit, limits: Limits) -> Iterator[Fit]:
    fitter, shape = fit.fitter, fit.shape
    depth, log_prior, hint = np.ones(fitter.n), math.log(CHANGING_SHARE), 0.0
    eclipses, deepest = [(shape, events_of(fit))], (1.0, 0.0)
    if shape.secondary > 0.1 * shape.depth:
        eclipses.append((shape.swapped(), events_like(fit, shape.swapped())))
    for own, events in eclipses:
        if not events.are_resolved:
            continue
        scatter, depths, most = best_change(fit, events)
        deepest = most if own is shape else deepest
        near = own.primary().covers(fitter.time, 1.5)
        numbers = own.box.event(fitter.time[near])
        depth[near] = np.maximum(np.interp(numbers, events.number, depths), _FAINTEST)
        log_prior, hint = log_prior + scatter.log_prior, hint + scatter.log_bayes_factor
    if hint > 1:
        varied = fitter.under(
            Variation("changing", depth, 0.0, log_prior, 0.0, deepest)
        )
        yield varied.fit(shape, fit.model, limits, fit.scale)


def fits(peak: Peak) -> Iterator[Fit]:
    """Refit the likeliest models whose events hint at a change."""
    if not peak.may_vary:
        return
    yield from _with_changes(peak.planet, peak.limits)
    if peak.best.model.is_full:
        yield from _with_changes(peak.best, peak.limits)
