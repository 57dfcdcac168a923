"""A single event: one transit or eclipse of an orbit that is longer than the data show."""

import math

import numpy as np

from .._kernels.shape.lone import first_allowed
from .._kernels.shape.model import DEPTH, EPOCH, ROUNDNESS, SLOPE, WIDTH
from .._noise.data import Data
from .._support.mixtures import log_sum
from . import priors as prior
from .fitting import Fit, Fitter, Limits, Model
from .laplace import log_profile_prior
from .planet import PLANET
from .priors import Priors
from .shape import Shape

_LEAST_GAIN = 15.0  # below which no event outweighs the number of places for it
_LEAST_SHARE = 0.6  # of a peak's gain, for one event to be fitted alone
_CELLS_PER_DURATION = 8
_MOST_CELLS = 1 << 20
_THREE_SIGMA = 4.5  # in the log likelihood


def _log_prior(shape: Shape, errors: Shape, data: Data, priors: Priors) -> float:
    fraction = data.fraction(shape.depth)
    profiles = [
        log_profile_prior(one, shape, errors, fraction)
        for one in (prior.PLANET, prior.STAR)
    ]
    return (
        log_sum(np.array(profiles))
        + prior.LOG_SINGLE_DURATION.log_density(math.log(shape.duration))
        + math.log(prior.SINGLE_SHARE / shape.width / priors.baseline)
    )


SINGLE = Model(
    "single event", (DEPTH, EPOCH, WIDTH, SLOPE, ROUNDNESS), _log_prior, PLANET.guides
)


def fit_from(fitter: Fitter, planet: Fit, limits: Limits) -> Fit | None:
    """Fit the event of a planet that matters most alone, if it outweighs the others."""
    shape, inside = planet.shape, planet.shape.covers(fitter.time)
    if not (limits.multiples and inside.any()):
        return None
    events = shape.box.event(fitter.time[inside])
    run = fitter.run_of(planet)
    smooth = fitter.noise.smooth_part(fitter.residual(planet), run)
    weight = 1 / fitter.noise.variance[inside]
    dimming = (fitter.dimming - shape.level - smooth)[inside]
    total, signal = (
        np.bincount(events - events[0], weight * term) for term in (1, dimming)
    )
    gains = 0.5 * np.maximum(signal, 0) ** 2 / (total + 1e-30) / planet.scale**2
    best = int(gains.argmax())
    if gains[best] <= max(_LEAST_SHARE * gains.sum(), _LEAST_GAIN):
        return None
    frequency = 0.25 / (fitter.data.sampling.span + shape.duration)
    start = shape._replace(
        epoch=shape.epoch + (events[0] + best) * shape.period,
        depth=signal[best] / total[best],
        frequency=frequency,
        slope=0.35,
        width=shape.duration * frequency,
    )
    single = fitter.fit(start, SINGLE, limits)
    is_enough = fitter.n_inside(single.shape) >= limits.fewest
    return single if is_enough and fitter.gain(single) > 0.5 * _LEAST_GAIN else None


def shortest_period(fitter: Fitter, fit: Fit, shortest: float) -> float:
    """Return the shortest period at which the event's repeats would have been missed."""
    shape, time, noise = fit.shape, fitter.time, fitter.noise
    cell = max(shape.duration / _CELLS_PER_DURATION, time[-1] / _MOST_CELLS)
    # What each sample loses if an event is put on it, summed over an event at each cell.
    smooth = noise.smooth_part(fitter.residual(fit), fitter.run_of(fit))
    dimming = np.clip(fitter.dimming - shape.level - smooth, -shape.depth, shape.depth)
    loss = shape.depth * (0.5 * shape.depth - dimming) / (noise.variance * fit.scale**2)
    middle = max(round(shape.duration / cell), 1)
    lead = middle // 2 + 1
    sums = np.bincount((time / cell).astype(np.intp) + lead, loss)
    penalty = np.convolve(np.append(sums, np.zeros(lead)), np.ones(middle), "same")
    first = max(shortest, 2 * shape.duration) / cell
    event = float(np.clip(shape.epoch / cell + lead, 0, len(penalty) - 1))
    return cell * first_allowed(np.maximum(penalty, 0), event, first, _THREE_SIGMA)
