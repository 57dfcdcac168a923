"""A single event: one transit or eclipse of an orbit that is longer than the data show."""

import math
from collections.abc import Iterator

import numpy as np

from .._kernels.shape.lone import first_allowed
from .._kernels.shape.model import DEPTH, EPOCH, ROUNDNESS, SLOPE, WIDTH
from .._noise.data import Data
from .._priors import companions as prior
from .._support.mixtures import log_sum
from .densities import Priors
from .fitting import Fit, Model
from .laplace import log_profile_prior
from .peak import Peak
from .planet import PLANET
from .shape import Shape

_FEW_EVENTS = 6  # among which one may matter alone, even at a lesser peak
_LEAST_GAIN = 15.0  # below which no event outweighs the number of places for it
_LEAST_SHARE = 0.6  # of a peak's gain, for one event to be fitted alone
_CELLS_PER_DURATION = 8
_MOST_CELLS = 1 << 20
_THREE_SIGMA = 4.5  # in the log likelihood


def _log_prior(shape: Shape, errors: Shape, data: Data, priors: Priors) -> float:
    profiles = [
        log_profile_prior(one, shape, errors, data, priors)
        for one in (prior.PLANET, prior.STAR)
    ]
    return (
        log_sum(profiles)
        + prior.LOG_SINGLE_DURATION.log_density(math.log(shape.duration))
        + math.log(prior.SINGLE_SHARE / shape.width / priors.baseline)
    )


SINGLE = Model(
    "single event", (DEPTH, EPOCH, WIDTH, SLOPE, ROUNDNESS), _log_prior, PLANET.guides
)


def fits(peak: Peak) -> Iterator[Fit]:
    """Fit the event of a planet that matters most alone, if it outweighs the others."""
    planet, fitter, limits = peak.fits[0], peak.fitter, peak.limits
    shape, inside = planet.shape, planet.shape.covers(fitter.time)
    has_few = shape.frequency * fitter.data.sampling.span < _FEW_EVENTS
    is_worth_it = peak.is_leading or (has_few and planet.gain > _LEAST_GAIN)
    if not (is_worth_it and inside.any()):
        return
    events = shape.box.event(fitter.time[inside])
    weight = 1 / fitter.noise.variance[inside]
    dimming = (fitter.dimming - shape.level - planet.smooth)[inside]
    total, signal = (
        np.bincount(events - events[0], weight * term) for term in (1, dimming)
    )
    gains = 0.5 * np.maximum(signal, 0) ** 2 / (total + 1e-30) / planet.scale**2
    best = int(gains.argmax())
    if gains[best] <= max(_LEAST_SHARE * gains.sum(), _LEAST_GAIN):
        return
    frequency = 0.25 / (fitter.data.sampling.span + shape.duration)
    start = shape._replace(
        epoch=shape.epoch + (events[0] + best) * shape.period,
        depth=signal[best] / total[best],
        frequency=frequency,
        slope=0.35,
        width=shape.duration * frequency,
    )
    single = fitter.fit(start, SINGLE, limits)
    if single.n_inside >= limits.fewest and single.gain > 0.5 * _LEAST_GAIN:
        yield single


def shortest_period(fit: Fit, shortest: float) -> float:
    """Return the shortest period at which the event's repeats would have been missed."""
    shape, time, noise = fit.shape, fit.fitter.time, fit.fitter.noise
    cell = max(shape.duration / _CELLS_PER_DURATION, time[-1] / _MOST_CELLS)
    # What each sample loses if an event is put on it, summed over an event at each cell.
    flat = fit.fitter.dimming - shape.level - fit.smooth
    dimming = np.clip(flat, -shape.depth, shape.depth)
    loss = shape.depth * (0.5 * shape.depth - dimming) / (noise.variance * fit.scale**2)
    middle = max(round(shape.duration / cell), 1)
    lead = middle // 2 + 1
    sums = np.bincount((time / cell).astype(np.intp) + lead, loss)
    penalty = np.convolve(np.append(sums, np.zeros(lead)), np.ones(middle), "same")
    first = max(shortest, 2 * shape.duration) / cell
    event = float(np.clip(shape.epoch / cell + lead, 0, len(penalty) - 1))
    return cell * first_allowed(np.maximum(penalty, 0), event, first, _THREE_SIGMA)
