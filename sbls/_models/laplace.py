"""The covariance of a fit and its evidence, from the curvature of its likelihood."""

import math

import numpy as np

from .._kernels.shape import model as places
from .._noise.data import Data
from .._priors.companions import Companion
from .._support.types import Floats
from .densities import Priors
from .fitting import Fit, once_for_a_fit
from .shape import Shape


def snr_of(gain: float) -> float:
    """Return the signal-to-noise ratio of a gain, and at least that of a chance dip."""
    return math.sqrt(max(2 * gain, 9.0))


def _widest_errors(fit: Fit, play: float) -> Floats:
    """Return errors for what no sample measures. An edge has ``play`` of a duration."""
    shape = fit.shape
    tides = math.hypot(shape.reflection, shape.ellipsoidal, shape.asymmetry)
    errors = np.full(len(shape), max(shape.depth, 2 * tides) + 1e-9)
    errors[places.LEVEL] = 1e3 * (shape.depth + 1)
    errors[places.EPOCH] = 0.4 * play * shape.duration
    errors[places.FREQUENCY] = (
        1.2 * play * shape.width / (fit.fitter.data.sampling.span or 1)
    )
    errors[[places.WIDTH, places.PHASE]] = 0.7 * play * shape.width
    errors[[places.SLOPE, places.ROUNDNESS, places.WIDTH_RATIO]] = 0.3
    errors[[places.REFLECTION, places.ELLIPSOIDAL, places.ASYMMETRY]] *= 0.3
    return errors


def _scaled_information(fit: Fit, widest: Floats) -> Floats:
    """Return it in units of the widest errors, with a unit prior for what is not measured."""
    matrix = fit.information * np.outer(widest, widest)
    matrix.flat[:: len(widest) + 1] = matrix.diagonal() * (1 + 1e-10) + 1
    return matrix


def covariance_of(fit: Fit, held: tuple[int, ...] = ()) -> Floats:
    """Return that of all parameters, with 0 for those that are held."""
    widest, free = _widest_errors(fit, 1.0), fit.model.free
    widest[list(held)] = 0
    inverse = np.linalg.inv(_scaled_information(fit, widest[free]))
    covariance = np.zeros((places.N_PARAMETERS, places.N_PARAMETERS))
    covariance[free[:, None], free] = inverse * np.outer(widest[free], widest[free])
    return covariance


@once_for_a_fit
def _spread(fit: Fit) -> tuple[Shape, float]:
    """Return the errors, and the log of the volume that they span."""
    # An edge moves as far as the next sample, or until the noise hides it.
    n_inside = np.count_nonzero(
        abs(fit.shape.phases(fit.fitter.time)) < 0.5 * fit.shape.width
    )
    play = max(1 / (n_inside + 1), 2 / snr_of(fit.gain))
    widest = _widest_errors(fit, play)[fit.model.free]
    matrix, errors = _scaled_information(fit, widest), np.zeros(places.N_PARAMETERS)
    errors[fit.model.free] = widest * np.sqrt(abs(np.linalg.inv(matrix).diagonal()))
    # Noise alone has a level too.
    log_determinant = np.linalg.slogdet(matrix)[1] - math.log(matrix[0, 0])
    volume = np.log(widest[1:] * math.sqrt(math.tau)).sum() - 0.5 * log_determinant
    return Shape._make(errors.tolist()), float(volume)


def log_evidence(fit: Fit, priors: Priors) -> float:
    """Return the likelihood averaged over the prior, by Laplace's method."""
    errors, volume = _spread(fit)
    prior = fit.model.log_prior(fit.shape, errors, fit.fitter.data, priors)
    return fit.log_likelihood + volume + prior + fit.fitter.variation.log_prior


def log_profile_prior(
    companion: Companion, shape: Shape, errors: Shape, data: Data, priors: Priors
) -> float:
    """Return the log prior density of an eclipse's depth, slope and roundness."""
    depth = max(shape.depth, errors.depth)
    return (
        math.log(priors.depth_density(companion, data.fraction(depth)) / depth)
        + companion.slope.log_density(shape.slope, errors.slope)
        + companion.roundness.log_density(shape.roundness, errors.roundness)
    )


def log_orbit_prior(companion: Companion, shape: Shape, priors: Priors) -> float:
    """Return the log prior density of its epoch, frequency and width."""
    density = priors.density(companion, shape.period, shape.duration)
    return math.log(density / shape.width + 1e-300)
