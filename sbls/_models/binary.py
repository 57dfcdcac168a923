"""Two stars: a secondary eclipse as well as a primary, and tides between them."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from .._kernels.shape import model as places
from .._noise.data import Data
from .._priors import companions as prior
from .._samples.curve import median
from .._support.mixtures import Mixture
from .._support.types import Floats
from .densities import Priors
from .events import events_of, odd_against_even
from .fitting import Fit, Fitter, Limits, Model, once_for_a_fit
from .laplace import log_orbit_prior, log_profile_prior
from .peak import Peak
from .planet import PLANET, opposite_events
from .shape import Shape

# These only save time.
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
    # One of the two is the smaller star's transit, whose ingress tells how much it can hide.
    most = prior.DEPTH_OF_A_SLOPE * (shape.slope + 2 * errors.slope) ** 2
    total -= min(0.5 * (math.log(max(other / most, 1)) / 0.4) ** 2, 6)

    tide = prior.TIDE_OF_A_WIDTH * min(shape.width, prior.WIDEST) ** 3
    tide *= depth / fraction * min(3 * fraction, 1)  # A shallow eclipse may be diluted.
    for name, (mean, width) in prior.TIDES.items():
        mean, width = mean * tide, width * tide + prior.LEAST_TIDE * depth
        expected = Mixture(
            (1 - prior.SPOTTED_SHARE - prior.BLOTCHED_SHARE, mean, width),
            (prior.SPOTTED_SHARE, mean, prior.SPOTTED_FACTOR * width),
            (prior.BLOTCHED_SHARE, 0, prior.BLOTCHED_SIZE * depth),
        )
        density = expected.density(getattr(shape, name), getattr(errors, name))
        total += math.log(density + 1e-6 / depth)
    return total


def _log_prior(shape: Shape, errors: Shape, data: Data, priors: Priors) -> float:
    fraction = data.fraction(shape.depth)
    total = log_profile_prior(prior.STAR, shape, errors, data, priors)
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
    is_near[abs(away).argmin()] = True
    away, dimming = away[is_near], dimming[is_near]
    depth = max(float(np.sort(dimming)[math.ceil(0.85 * (len(dimming) - 1))]), 1e-9)
    inside = away[dimming > 0.5 * depth]
    if len(inside) < _FEWEST_TO_MEASURE:
        return shape._replace(secondary=depth, phase=phase)
    ratio = np.clip(2 * len(inside) / len(away), 0.3, 2)
    return shape._replace(
        secondary=median(dimming[dimming > 0.5 * depth]),
        phase=phase + median(inside),
        width_ratio=float(ratio),
    )


@once_for_a_fit
def _with_other_dip(fit: Fit) -> Shape | None:
    """Return the shape with a secondary where its residuals are dimmest, if they are."""
    fitter, shape = fit.fitter, fit.shape._replace(secondary=0.0)
    bare = replace(fit, shape=shape, measured={}) if fit.shape.secondary else fit
    noise, run = bare.tamed
    z, weight = noise.solve(run), 1 / run.counted
    n_cells = min(max(int(2 / shape.width), 8), 1 << 16)
    cell = ((shape.phases(fitter.time) % 1) * n_cells).astype(np.intp) % n_cells
    sums = [np.bincount(cell, term, n_cells) for term in (z, weight)]
    signal, total = (x[:-1] + x[1:] for x in sums)
    snr = (signal / np.sqrt(total + 1e-30))[2:-2]
    best = int(snr.argmax()) + 2
    if snr[best - 2] < _SECONDARY_SNR:
        return None
    flat = bare.residual - bare.smooth
    return _measured(shape, (best + 1) / n_cells, fitter.time, flat)


def _is_hinted_at(planet: Fit) -> bool:
    """Tell whether a shallow planet is a V, or has a secondary or unequal events."""
    opposite, error = opposite_events(planet)
    return (
        planet.shape.slope > _V_SHAPED
        or opposite > _HINT * error
        or odd_against_even(events_of(planet)) > _HINT
        or _with_other_dip(planet) is not None
    )


def _halves_of_twins(fit: Fit, limits: Limits) -> Iterator[Fit]:
    """Fit one eclipse at half the period of twins, lest they win by a luckier fit."""
    shape = fit.shape
    are_twins = fit.model is CIRCULAR and shape.secondary > _TWINS * shape.depth
    if are_twins and shape.period / 2 >= limits.periods[0]:
        half = shape.primary().at_harmonic(2)
        yield fit.fitter.fit(half, PLANET, limits, fit.scale)
        # What was their tide is then a reflection effect.
        half = half._replace(reflection=shape.ellipsoidal)
        yield fit.fitter.fit(half, CIRCULAR, limits, fit.scale)


def _halves_of_eccentric(fit: Fit, limits: Limits) -> Iterator[Fit]:
    """Fit it at half its period, if the primaries between are not ruled out."""
    shape = fit.shape
    half = shape.at_harmonic(2)._replace(phase=2 * shape.phase % 1)
    is_allowed = half.period >= limits.periods[0]
    if (
        fit.model is ECCENTRIC
        and is_allowed
        and abs(shape.phase - 0.5) > 2 * shape.width
    ):
        depth, error = opposite_events(fit)
        if depth + _HINT * error > 0.5:
            yield fit.fitter.fit(half.without_tides(), ECCENTRIC, limits, fit.scale)
            circular = half.without_tides()._replace(phase=0.5, width_ratio=1.0)
            yield fit.fitter.fit(circular, CIRCULAR, limits, fit.scale)


def fits(peak: Peak) -> Iterator[Fit]:
    """Fit binaries at a planet's period and at twice it; eccentric ones if it is strong."""
    planet, limits = peak.planet, peak.limits
    is_clear = peak.is_strong and peak.is_leading
    if not (peak.is_deep or (is_clear and _is_hinted_at(planet))):
        return
    twins = planet.shape.at_harmonic(0.5)._replace(secondary=planet.shape.depth)
    may_double = twins.period <= limits.periods[1]
    found = []
    for start in (planet.shape, twins)[: 1 + may_double]:
        found.append(circular := _deeper_first(peak.fitter, start, CIRCULAR, limits))
        dip = _with_other_dip(circular) if peak.is_strong else None
        # An eccentric orbit adds nothing where the secondary already is.
        if dip and (is_clear or abs(dip.phase - 0.5) > 0.25 * dip.width):
            found.append(_deeper_first(peak.fitter, dip, ECCENTRIC, limits))
    yield from found
    if peak.is_strong:
        best = max(found, key=lambda fit: fit.log_likelihood)
        yield from _halves_of_twins(best, limits)
        yield from _halves_of_eccentric(best, limits)
