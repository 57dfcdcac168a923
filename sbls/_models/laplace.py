"""The covariance of a fit and its evidence, from the curvature of its likelihood."""

import math

import numpy as np

from .._kernels.equations import SIDE
from .._kernels.shape import model as places
from .._kernels.shape.normal import invert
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
    light, edge = max(shape.depth, 2 * tides) + 1e-9, play * shape.width
    return np.array(
        Shape(
            level=1e3 * (shape.depth + 1),
            depth=light,
            epoch=0.4 * edge * shape.period,
            frequency=1.2 * edge / (fit.fitter.data.sampling.span or 1),
            width=0.7 * edge,
            slope=0.3,
            secondary=light,
            reflection=0.3 * light,
            ellipsoidal=0.3 * light,
            asymmetry=0.3 * light,
            phase=0.7 * edge,
            width_ratio=0.3,
            roundness=0.3,
        )
    )


def _posterior(fit: Fit, widest: Floats) -> tuple[Floats, float]:
    """Return the covariance of all parameters, and the log of the volume that it spans.

    ``widest`` has the errors of a normal prior, for what is not measured.
    """
    covariance = np.zeros((places.N_PARAMETERS, places.N_PARAMETERS))
    inputs = fit.equations.ravel(), fit.model.free, widest, fit.information_of_a_weight
    volume = invert(*inputs, np.empty(SIDE * SIDE), covariance.ravel())
    return covariance, volume


def covariance_of(fit: Fit, held: tuple[int, ...] = ()) -> Floats:
    """Return that of all parameters, with 0 for those that are held."""
    widest = _widest_errors(fit, 1.0)
    for place in held:
        widest[place] = 0
    return _posterior(fit, widest)[0]


@once_for_a_fit
def _spread(fit: Fit) -> tuple[Shape, float]:
    """Return the errors, and the log of the volume that they span."""
    # An edge moves as far as the next sample, or until the noise hides it.
    n_inside = np.count_nonzero(fit.distances < 0.5 * fit.shape.width)
    play = max(1 / (n_inside + 1), 2 / snr_of(fit.gain))
    covariance, volume = _posterior(fit, _widest_errors(fit, play))
    return Shape._make(np.sqrt(abs(covariance.diagonal())).tolist()), volume


def log_evidence(fit: Fit, priors: Priors) -> float:
    """Return the likelihood averaged over the prior, by Laplace's method."""
    errors, volume = _spread(fit)
    prior = fit.model.log_prior(fit.shape, errors, fit.fitter.data, priors)
    variants = fit.fitter.variation.log_prior + fit.fitter.colours.log_prior
    return fit.log_likelihood + volume + prior + variants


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
