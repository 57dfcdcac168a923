"""Measure what tells a planet from a binary, and from an instrument's faults."""

import math
from typing import NamedTuple

import numpy as np

from .._candidates.plan import Host, Plan
from .._models.changing import best_change
from .._models.colours import log_factor_of_colour
from .._models.errors import errors_of
from .._models.events import Events, events_of, odd_against_even
from .._models.fitting import Fit, once_for_a_fit
from .._models.laplace import snr_of
from .._models.planet import opposite_events
from .._models.wandering import scatter_of_times
from .._priors import margins
from .._priors.companions import (
    BLENDED_SHARE,
    CHANGING_SHARE,
    USUAL_DILUTION,
    WANDERING_SHARE,
)
from .._spectrum.durations import BoxRange

# In days. An event this near a gap in a run of this length may be the instrument's ramp.
_NEAR_A_GAP, _CONTINUOUS = 0.25, 2.0


class Check(NamedTuple):
    """A value, and the most that a planet would give. It is NaN if the data cannot tell."""

    value: float
    limit: float

    @property
    def passed(self) -> bool:
        return not self.value > self.limit


class Checks(NamedTuple):
    """Depths are parts of the star's light."""

    odd_even: Check  # their difference, in sigma
    secondary: Check  # its depth
    tide: Check  # the amplitude at half the period
    shape: Check  # the slope
    size: Check  # the depth
    duration: Check  # over that of a central transit
    one_event: Check  # the largest share of the signal
    gaps: Check  # the share of the events near one
    changing_depth: Check  # a log Bayes factor
    wandering_times: Check  # likewise
    colour: Check  # likewise
    n_events: int
    is_lone: bool


@once_for_a_fit
def secondary_of(fit: Fit) -> tuple[float, float]:
    """Return its depth and error. A model that has none is asked at phase 0.5."""
    if fit.model.is_full:
        return fit.shape.secondary, errors_of(fit).secondary
    if not fit.model.repeats:
        return 0.0, math.inf
    part, error = opposite_events(fit)
    return part * fit.shape.depth, error * fit.shape.depth


@once_for_a_fit
def mean_over_central(fit: Fit) -> float:
    """Return the depth of a flat bottom, which the samples fix whatever the limb does."""
    shape = fit.shape.primary()._replace(depth=1.0)
    own, flat = map(fit.fitter.band_signal, (shape, shape._replace(roundness=0.0)))
    return float(flat @ own / (flat @ flat)) if flat.any() else 1.0


def _deepest_transit(fit: Fit, host: Host) -> float:
    """Return the depth beyond which no planet is, allowing for its error and the star's."""
    deepest, error = margins.DEEPEST_TRANSIT, 0.0
    if host.has_radius:
        deepest = (margins.LARGEST_PLANET / host.radius) ** 2
        error = 2 * host.radius_err / host.radius
    grazing = np.interp(
        fit.shape.slope, margins.GRAZING_SLOPES, (1, margins.GRAZING_PART)
    )
    _, depth_error = fit.excesses(fit.signal[None])[0]
    error = math.hypot(error, min(depth_error, 1 / snr_of(fit.gain)))
    return float(min(deepest * grazing * math.exp(margins.SIGMAS * error), 1))


def _is_lone(fit: Fit, events: Events) -> bool:
    """Tell whether all the samples in eclipse are in one event."""
    shape, time = fit.shape, fit.fitter.time
    is_second = shape.covers(time) & ~shape.primary().covers(time)
    has_secondary = is_second.any() and shape.secondary > errors_of(fit).secondary
    return len(events.number) <= 1 and not has_secondary


def _relative_duration(fit: Fit, plan: Plan) -> float:
    durations = plan.durations
    if isinstance(durations, BoxRange) or not fit.model.repeats:
        return math.nan
    return fit.shape.duration / (durations.transit * fit.shape.period ** (1 / 3))


def _share_at_gaps(fit: Fit, events: Events) -> float:
    sampling = fit.fitter.data.sampling
    since, until = (
        sampling.since_start[events.middle],
        sampling.until_end[events.middle],
    )
    is_continuous = since + until > _CONTINUOUS
    is_near = np.minimum(since, until) < _NEAR_A_GAP + fit.shape.duration / 2
    return (
        float(events.shares @ (is_near & is_continuous))
        if is_continuous.any()
        else math.nan
    )


def checks_of(fit: Fit, plan: Plan, is_first: bool = True) -> Checks:
    """Return the checks of a fit. The slow ones are made of a first candidate alone."""
    shape, events, errors = fit.shape, events_of(fit), errors_of(fit)
    fraction = fit.fitter.data.fraction(shape.depth * mean_over_central(fit))
    light = fraction / shape.depth
    secondary, secondary_error = (light * one for one in secondary_of(fit))
    brightest = min(margins.BRIGHTEST_PLANET, margins.BRIGHTEST_PART * fraction)
    tide_error = margins.SIGMAS_OF_A_TIDE * light * errors.ellipsoidal
    changing = wandering = math.nan
    if is_first and events.are_resolved:
        changing = best_change(fit, events, USUAL_DILUTION).scatter.log_bayes_factor
    if is_first and events.are_resolved and len(events.number) > 2:
        wandering = scatter_of_times(fit).log_bayes_factor
    return Checks(
        Check(odd_against_even(events), margins.SIGMAS),
        Check(
            secondary if secondary_error < math.inf else math.nan,
            max(margins.SIGMAS * secondary_error, brightest),
        ),
        Check(
            light * shape.ellipsoidal if fit.model.is_full else math.nan,
            max(margins.BRIGHTEST_PLANET, tide_error),
        ),
        Check(shape.slope, margins.V_SHAPED),
        Check(fraction, _deepest_transit(fit, plan.host)),
        Check(_relative_duration(fit, plan), margins.LONGEST_DURATION),
        Check(float(events.shares.max(initial=0)), margins.LARGEST_SHARE),
        Check(_share_at_gaps(fit, events), margins.LARGEST_SHARE),
        Check(changing, math.log(1 / CHANGING_SHARE - 1)),
        Check(wandering, math.log(1 / WANDERING_SHARE - 1)),
        Check(log_factor_of_colour(fit), math.log(1 / BLENDED_SHARE - 1)),
        len(events.number),
        _is_lone(fit, events),
    )
