"""The errors of a fit and its evidence, from the curvature of its likelihood."""

import math

import numpy as np

from .._kernels.shape import model as places
from .._support.types import Floats
from .fitting import Fit, Fitter
from .priors import Companion, Priors, depth_density
from .shape import Shape


def snr_of(gain: float) -> float:
    """Return the signal-to-noise ratio of a gain, and at least that of a chance dip."""
    return math.sqrt(max(2 * gain, 9.0))


def _widest_errors(fitter: Fitter, fit: Fit, play: float) -> Floats:
    """Return errors for what no sample measures. An edge has ``play`` of a duration."""
    shape = fit.shape
    errors = np.full(len(shape), shape.depth + 1e-9)
    errors[places.LEVEL] = 1e3 * (shape.depth + 1)
    errors[places.EPOCH] = 0.4 * play * shape.duration
    errors[places.FREQUENCY] = (
        1.2 * play * shape.width / (fitter.data.sampling.span or 1)
    )
    errors[[places.WIDTH, places.PHASE]] = 0.7 * play * shape.width
    errors[[places.SLOPE, places.ROUNDNESS, places.WIDTH_RATIO]] = 0.3
    errors[[places.REFLECTION, places.ELLIPSOIDAL, places.ASYMMETRY]] *= 0.3
    return errors


def spread(fitter: Fitter, fit: Fit, play: float) -> tuple[Shape, float]:
    """Return the errors, 0 for what is held, and the log of the volume that they span."""
    free, freedom = fit.model.free, fitter.noise.student.freedom
    widest = _widest_errors(fitter, fit, play)[free]
    # The weights of a Student-t fit overstate its information.
    lower = fit.equations * np.outer(widest, widest) * ((freedom + 1) / (freedom + 2))
    matrix = lower + lower.T
    matrix.flat[:: len(free) + 1] = lower.diagonal() * (1 + 1e-10) + 1
    errors = np.zeros(places.N_PARAMETERS)
    errors[free] = widest * np.sqrt(abs(np.linalg.inv(matrix).diagonal()))
    # Noise alone has a level too.
    log_determinant = np.linalg.slogdet(matrix)[1] - math.log(matrix[0, 0])
    volume = np.log(widest[1:] * math.sqrt(math.tau)).sum() - 0.5 * log_determinant
    return Shape._make(errors.tolist()), float(volume)


def log_evidence(fitter: Fitter, fit: Fit, priors: Priors) -> float:
    """Return the likelihood averaged over the prior, by Laplace's method."""
    # An edge moves as far as the next sample, or until the noise hides it.
    n_inside = np.count_nonzero(
        abs(fit.shape.phases(fitter.time)) < 0.5 * fit.shape.width
    )
    play = max(1 / (n_inside + 1), 2 / snr_of(fitter.gain(fit)))
    errors, volume = spread(fitter, fit, play)
    prior = fit.model.log_prior(fit.shape, errors, fitter.data, priors)
    return fit.log_likelihood + volume + prior


def log_profile_prior(
    companion: Companion, shape: Shape, errors: Shape, fraction: float
) -> float:
    """Return the log prior density of an eclipse's depth, slope and roundness."""
    return (
        math.log(depth_density(companion, fraction) / max(shape.depth, errors.depth))
        + companion.slope.log_density(shape.slope, errors.slope)
        + companion.roundness.log_density(shape.roundness, errors.roundness)
    )


def log_orbit_prior(companion: Companion, shape: Shape, priors: Priors) -> float:
    """Return the log prior density of its epoch, frequency and width."""
    density = priors.density(companion, shape.period, shape.duration)
    return math.log(density / shape.width + 1e-300)
