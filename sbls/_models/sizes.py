"""A planet's size and orbit, from its folded transit.

A limb-darkened transit is fitted at each impact parameter. Its evidence there, and any
density that the star is known to have, weigh those fits.
"""

import math
from typing import NamedTuple

import numpy as np

from .._candidates.plan import Host
from .._priors import companions as prior
from .._support.types import Floats
from .colours import least_diluted
from .errors import errors_of
from .fitting import Fit
from .transit import hidden_light

_N_IMPACTS, _N_BINS, _N_STEPS, _MOST_ZOOMS = 20, 40, 4, 3
_OFFSETS = (np.arange(80) + 0.5) / 80  # from the middle, over the reach of the fold
_WIDEST = np.array([1.0, 0.25])  # the errors of the logs of the ratio and the speed
_UNLIKELY = 1e-3  # of the highest weight
_OCCULTATION = 0.1  # of the light
_NUDGE = 0.01  # of the ratio
_SHARES = np.array([0.0228, 0.1587, 0.5, 0.8413, 0.9772])
# In g/cm3: the Sun's density, and a star's at a period of a day over the cube of its orbit.
_SOLAR_DENSITY, _DENSITY = 1.41, 0.01892


class Sizes(NamedTuple):
    radius_ratio: float = math.nan
    radius_ratio_err: float = math.nan
    impact: float = math.nan
    impact_err: float = math.nan
    stellar_density: float = math.nan
    stellar_density_err: float = math.nan


class _Fold(NamedTuple):
    """Bins of the samples about mid-transit, in units of their errors."""

    offsets: Floats  # at which a model is made, in durations
    averaging: Floats  # from those to the bins
    dimming: Floats


def _folded(fit: Fit, fraction: float) -> _Fold:
    fitter, shape = fit.fitter, fit.shape
    blur = float(fitter.exposure.mean()) / shape.duration
    reach = 0.75 + 0.5 * shape.slope + 0.5 * blur
    away = fit.distances / shape.width
    near = np.flatnonzero(away < reach)
    light = fraction / shape.depth
    response = fitter.depths[near]
    values = light * (fit.residual + fit.signal - fit.smooth)[near] / response
    # Correlated noise leaves this part of the information.
    _, (information,) = fitter.noise.multiples(fit.run, fit.signal[None], rounds=1)
    kept = min(information / (fit.signal**2 @ (1 / fitter.noise.variance)), 1.0)
    z = (
        (fit.residual - fit.smooth)[near]
        / np.sqrt(fitter.noise.variance[near])
        / fit.sigma
    )
    weight = kept * (response / light / fit.sigma) ** 2 / fitter.noise.variance[near]
    weight /= np.maximum(abs(z) / fitter.noise.student.outlier, 1) ** 4
    bins = (away[near] * (_N_BINS / reach)).astype(np.intp)
    total, moment, square, signal = (
        np.bincount(bins, weight * x)[np.unique(bins)]
        for x in (1, away[near], away[near] ** 2, values)
    )
    middle, offsets, step = moment / total, _OFFSETS * reach, reach / len(_OFFSETS)
    spread = np.maximum(square / total - middle**2, 0)
    half = 0.5 * np.sqrt(blur**2 + 12 * spread + step**2)[:, None]
    averaging = sum(
        np.clip((half - abs(middle[:, None] - x)) / step + 0.5, 0, 1)
        for x in (offsets, -offsets)
    )
    error = np.hypot(total**-0.5, prior.MISFIT_OF_A_TRANSIT * fraction)
    averaging /= np.sum(averaging, axis=1, keepdims=True) * error[:, None]
    return _Fold(offsets, averaging, signal / total / error)


def _fitted(
    fold: _Fold, impact: Floats, fraction: float
) -> tuple[Floats, Floats, Floats]:
    """Return the logs of the ratio and the speed at each impact, their variances and evidence.

    The speed is in the star's radii for each duration.
    """
    chord = np.sqrt(np.maximum(1 - impact**2, 0.8 * math.sqrt(fraction)))
    means, widths = np.array(prior.LIMB_DARKENING).T
    start = np.empty((len(impact), 4))
    start[:, 0] = 0.5 * np.log(fraction * 0.8 / (1 - 0.6 * (1 - chord)))
    start[:, 1], start[:, 2:] = np.log(2 * chord), means
    at, precision = start.copy(), np.append(_WIDEST, widths) ** -2.0
    for _ in range(_N_STEPS):
        ratio, speed, first, second = (
            np.exp(at[:, :1]),
            np.exp(at[:, 1:2]),
            at[:, 2:3],
            at[:, 3:],
        )
        distance, whole = (
            np.hypot(impact[:, None], speed * fold.offsets),
            1 - first / 3 - second / 6,
        )
        (plain, linear, square), larger = (
            hidden_light(ratio * x, distance) for x in (1, 1 + _NUDGE)
        )
        model = (plain - first * linear - second * square) / whole
        by_ratio = (
            (larger[0] - first * larger[1] - second * larger[2]) / whole - model
        ) / _NUDGE
        by_speed = (
            np.gradient(model, fold.offsets[1] - fold.offsets[0], axis=1) * fold.offsets
        )
        slopes = [
            by_ratio,
            by_speed,
            (model / 3 - linear) / whole,
            (model / 6 - square) / whole,
        ]
        rows = np.stack(slopes, axis=1) @ fold.averaging.T
        residual = fold.dimming - model @ fold.averaging.T
        matrix = rows @ rows.transpose(0, 2, 1) + np.diag(precision)
        pull = (rows @ residual[..., None])[..., 0] + precision * (start - at)
        covariance = np.linalg.inv(matrix)
        step = (covariance @ pull[..., None])[..., 0]
        misfit = (residual**2).sum(1) + (at - start) ** 2 @ precision
        at += np.clip(step, -0.3, 0.3)
    log_evidence = -0.5 * (misfit + np.linalg.slogdet(matrix)[1])
    return at[:, :2].T, covariance[:, [0, 1], [0, 1]].T, log_evidence


def _summary(values: Floats, variances: Floats, weight: Floats) -> tuple[float, float]:
    """Return the median of some weighted values, and its error with their own."""
    values, variances, weight = (
        x[weight > _UNLIKELY] for x in (values, variances, weight)
    )
    ordered = weight[order := values.argsort()]
    totals = ordered.cumsum()
    quantiles = np.interp(_SHARES * totals[-1], totals - ordered / 2, values[order])
    lowest, low, middle, high, highest = quantiles.tolist()
    # A grazing transit gives a long tail, which two errors should reach.
    error = 0.5 * max(high - low, highest - middle, middle - lowest)
    return middle, math.hypot(error, math.sqrt(np.average(variances, weights=weight)))


def _log_density_prior(log_density: Floats, variance: Floats, host: Host) -> Floats:
    """Weigh the densities that a circular orbit would need by the star's own."""
    if math.isnan(host.radius + host.mass):
        return 0 * log_density
    radius, mass = (
        error / value or prior.UNSTATED_ERROR_OF_A_STAR
        for value, error in (host[:2], host[2:])
    )
    excess = log_density - math.log(_SOLAR_DENSITY * host.mass / host.radius**3)
    blur = np.sqrt(9 * radius**2 + mass**2 + variance)
    return np.asarray(np.log(prior.LOG_DENSITY_BY_ECCENTRICITY.density(excess, blur)))


def sizes_of(fit: Fit, host: Host) -> Sizes:
    """Return the posterior medians and errors, or NaN if the depth is no part of a known light."""
    shape, level = fit.shape, fit.fitter.data.level
    if not (level.flux or level.magnitude):
        return Sizes()
    undiluted, its_error = least_diluted(fit)
    fraction = fit.fitter.data.fraction(shape.depth * undiluted)
    # Such a companion may be the larger of the two, and then the depth says little of it.
    if fraction > _OCCULTATION and host.radius < prior.JUPITER:
        return Sizes()
    fold, low, high = _folded(fit, fraction), 0.0, 1.0
    angle = math.pi * min(shape.width, 0.5)
    for _ in range(_MOST_ZOOMS):
        step = (high - low) / _N_IMPACTS
        impact = low + step * (np.arange(_N_IMPACTS) + 0.5)
        (log_ratio, log_speed), variances, log_weight = _fitted(fold, impact, fraction)
        orbit = np.hypot(impact, 0.5 * np.exp(log_speed) / math.sin(angle))
        log_density = np.log(_DENSITY * orbit**3 * shape.frequency**2)
        of_density = 9 * np.maximum(
            variances[1], (errors_of(fit).width / shape.width) ** 2 / 4
        )
        # Short chords are found less often (Kipping & Sandford 2016).
        log_weight += 0.25 * np.log(1 - impact**2)
        if fit.model.repeats:
            log_weight += _log_density_prior(log_density, of_density, host)
        weight = np.exp(log_weight - log_weight.max())
        likely = impact[weight > _UNLIKELY]
        if len(likely) > _N_IMPACTS // 4:
            break
        low, high = max(likely[0] - 1.5 * step, 0), min(likely[-1] + 1.5 * step, 1)
    ratio, density = np.exp(log_ratio), np.exp(log_density)
    return Sizes(
        *_summary(
            ratio, ratio**2 * (variances[0] + (its_error / undiluted) ** 2 / 4), weight
        ),
        *_summary(impact, 0 * impact + step**2 / 12, weight),
        *(
            _summary(density, density**2 * of_density, weight)
            if fit.model.repeats
            else ()
        ),
    )
