"""Two stars: a secondary eclipse as well as a primary, and tides between them."""

import math
from collections.abc import Iterator

import numpy as np

from .._kernels.shape import model as places
from .._noise.data import Data
from .._noise.searching import tamed
from .._samples.curve import median
from .._support.mixtures import Mixture
from .._support.types import Floats
from . import priors as prior
from .fitting import Fit, Fitter, Limits, Model
from .laplace import log_orbit_prior, log_profile_prior
from .planet import PLANET, Companions
from .priors import Priors
from .shape import Shape

_HINT, _V_SHAPED = 2.5, 0.35  # sigma, and a slope
_SECONDARY_SNR = 4.0  # of a dip that is worth a fit
_TWINS = 0.85  # a secondary over its primary
_FEWEST_TO_MEASURE = 4  # samples in it


def _log_light_prior(shape: Shape, errors: Shape, fraction: float) -> float:
    """Return the log prior density of the secondary's depth and of the tides."""
    depth = max(shape.depth, errors.depth)
    ratio = shape.secondary / depth
    ratio_error = math.hypot(errors.secondary, ratio * errors.depth) / depth
    total = math.log((prior.SECONDARY_RATIO.density(ratio, ratio_error) + 1e-6) / depth)
    # Two eclipses cannot hide more than all the light between them.
    other = 1 - max(1 - fraction, 0.01) ** max(ratio - ratio_error, 0)
    total -= min(0.5 * (max(fraction + other - 1.05, 0) / 0.05) ** 2, 20)

    # A tide grows as the cube of the stars' size over their distance.
    tide = 35 * min(shape.width, 0.15) ** 3 * depth / fraction * min(3 * fraction, 1)
    for value, error, mean, width in (
        (shape.ellipsoidal, errors.ellipsoidal, 0.6 * tide, 0.5 * tide),
        (shape.reflection, errors.reflection, 0.0, 0.15 * tide),
        (shape.asymmetry, errors.asymmetry, 0.0, 0.1 * tide),
    ):
        width += 0.01 * depth
        spotted = Mixture(
            (0.8, mean, width), (0.17, mean, 4 * width), (0.03, 0, depth / 3)
        )
        total += math.log(spotted.density(value, error) + 1e-6 / depth)
    return total


def _log_prior(shape: Shape, errors: Shape, data: Data, priors: Priors) -> float:
    fraction = data.fraction(shape.depth)
    total = log_profile_prior(prior.STAR, shape, errors, fraction)
    total += log_orbit_prior(prior.STAR, shape, priors)
    total += _log_light_prior(shape, errors, fraction)
    if not errors.phase:
        return total + math.log(1 - prior.ECCENTRIC_SHARE)
    ratio = shape.width_ratio
    return (
        total
        + math.log(prior.ECCENTRIC_SHARE / ratio)
        + prior.SECONDARY_PHASE.log_density(shape.phase % 1, errors.phase)
        + prior.LOG_WIDTH_RATIO.log_density(math.log(ratio), errors.width_ratio / ratio)
    )


_LIGHT = places.SECONDARY, places.REFLECTION, places.ELLIPSOIDAL, places.ASYMMETRY
_GUIDES = (places.SLOPE, 0.9, 0.4), (places.ROUNDNESS, 0.3, 0.4)
CIRCULAR = Model("circular binary", (*PLANET.parameters, *_LIGHT), _log_prior, _GUIDES)
ECCENTRIC = Model(
    "eccentric binary",
    (*CIRCULAR.parameters, places.PHASE, places.WIDTH_RATIO),
    _log_prior,
    (*_GUIDES, (places.WIDTH_RATIO, 1.0, 0.4)),
)


def _deeper_first(fitter: Fitter, start: Shape, model: Model, limits: Limits) -> Fit:
    fit = fitter.fit(start, model, limits)
    if fit.shape.secondary > fit.shape.depth:
        return fitter.fit(fit.shape.swapped(), model, limits, fit.scale)
    return fit


def _measured(shape: Shape, phase: float, time: Floats, dimming: Floats) -> Shape:
    """Take a secondary near some phase from its samples, so that it is no outlier."""
    away = shape.phases(time, phase)
    is_near = abs(away) < shape.width
    away, dimming = away[is_near], dimming[is_near]
    depth = max(float(np.quantile(dimming, 0.85, method="higher")), 1e-9)
    inside = away[dimming > 0.5 * depth]
    if len(inside) < _FEWEST_TO_MEASURE:
        return shape._replace(secondary=depth, phase=phase)
    ratio = np.clip(2 * len(inside) / len(away), 0.3, 2)
    return shape._replace(
        secondary=median(dimming[dimming > 0.5 * depth]),
        phase=phase + median(inside),
        width_ratio=float(ratio),
    )


def _with_other_dip(fitter: Fitter, fit: Fit) -> Shape | None:
    """Return the shape with a secondary where its residuals are dimmest, if they are."""
    shape = fit.shape._replace(secondary=0.0)
    residual = fitter.residual(fit._replace(shape=shape))
    scale = fit.scale / fitter.noise.student.scale
    noise, run = tamed(fitter.noise, residual / scale)
    z, weight = noise.solve(run), 1 / run.counted
    n_cells = min(max(int(2 / shape.width), 8), 1 << 16)
    cell = ((shape.phases(fitter.time) % 1) * n_cells).astype(np.intp) % n_cells
    sums = [np.bincount(cell, term, n_cells) for term in (z, weight)]
    signal, total = (x[:-1] + x[1:] for x in sums)
    snr = (signal / np.sqrt(total + 1e-30))[2:-2]
    best = int(snr.argmax()) + 2
    if snr[best - 2] < _SECONDARY_SNR:
        return None
    smooth = fitter.noise.smooth_part(
        residual, fitter.run_of(fit._replace(shape=shape))
    )
    return _measured(shape, (best + 1) / n_cells, fitter.time, residual - smooth)


def is_hinted_at(fitter: Fitter, planet: Fit, seen: Companions) -> bool:
    """Tell whether a shallow planet is a V, or has a secondary or unequal events."""
    (odd, odd_error), (even, even_error) = seen.odd, seen.even
    return (
        planet.shape.slope > _V_SHAPED
        or seen.opposite[0] > _HINT * seen.opposite[1]
        or abs(odd - even) > _HINT * math.hypot(odd_error, even_error)
        or _with_other_dip(fitter, planet) is not None
    )


def fits_from(
    fitter: Fitter, planet: Fit, limits: Limits, is_strong: bool
) -> Iterator[Fit]:
    """Fit binaries at a planet's period and at twice it; eccentric ones if it is strong."""
    shape = planet.shape
    twins = shape.at_harmonic(0.5)._replace(secondary=shape.depth)
    may_double = limits.multiples and twins.period <= limits.periods[1]
    for start in (shape, twins)[: 1 + may_double]:
        yield (circular := _deeper_first(fitter, start, CIRCULAR, limits))
        if is_strong and (dip := _with_other_dip(fitter, circular)):
            yield _deeper_first(fitter, dip, ECCENTRIC, limits)


def halves_of_twins(fitter: Fitter, fit: Fit, limits: Limits) -> Iterator[Fit]:
    """Fit one eclipse at half the period of twins, lest they win by a luckier fit."""
    shape = fit.shape
    are_twins = fit.model is CIRCULAR and shape.secondary > _TWINS * shape.depth
    if are_twins and limits.multiples and shape.period / 2 >= limits.periods[0]:
        half = shape.without_tides().at_harmonic(2)._replace(secondary=0.0)
        for model in PLANET, CIRCULAR:
            yield fitter.fit(half, model, limits, fit.scale)
