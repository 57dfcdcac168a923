"""Give each band its own depth, and weigh that against one depth for all."""

import math
import re
from typing import Any

import numpy as np

from .._noise.model import Noise, standardised
from .._noise.nightly import is_by_night
from .._priors.companions import (
    COLOURED_SHARE,
    COLOURS,
    SPREADS_OF_BLENDS,
    USUAL_COLOUR,
    WAVELENGTHS,
)
from .._samples.curve import Curve, median
from .._support.mixtures import log_sum
from .._support.types import Floats
from .events import scatter_of
from .fitting import Colours, Fit, once_for_a_fit

# These only choose when a search in colour is worth its time.
_DIP = 3.0  # sigma
_FEWEST_DIPS = 3
_PLAINLY = 2.5  # the ratio of two bands' depths
_ANY_LEVEL = 9.0  # the variance of the mean of the logs
_FAINTEST = 0.02  # of the mean depth


def band_depths(fit: Fit, signal: Floats) -> tuple[Floats, Floats]:
    """Return each band's share of a signal that a fit has taken out, and its error.

    That is infinite for a band that the signal does not dim.
    """
    noise, responses = fit.fitter.noise, fit.fitter.colours.responses
    run = noise.filtered(fit.residual, np.inf)
    z, band = standardised(run) / fit.sigma, noise.sampling.band
    depths, errors = np.ones((2, band.max() + 1))
    for k in range(len(depths)):
        own, response = (band == k).astype(float), responses[k] if responses else 1.0
        rows = np.array([own, own * signal / response])
        rows = noise.whiten(run, rows) / fit.sigma
        (_, excess), matrix = noise.student.regression(rows, z, rounds=5)
        information = np.linalg.det(matrix) / matrix[0, 0] * fit.information_of_a_weight
        depths[k] = response + excess
        errors[k] = information**-0.5 if information > 1e-6 else math.inf
    return np.where(errors < math.inf, depths, 1.0), errors


def _log_wavelengths(curve: Curve) -> Floats:
    """Return each band's about their mean, or 0 where its filter's name does not tell."""
    names = (
        re.sub(r"^(ZTF[_ ]?|z(?=[gri]$))", "", name) for _, name in curve.band_origins
    )
    logs = np.log([WAVELENGTHS.get(name, math.nan) for name in names])
    is_known = np.isfinite(logs)
    return np.where(is_known, logs - logs[is_known].sum() / max(is_known.sum(), 1), 0)


def _likeliest(curve: Curve, depths: Floats, errors: Floats) -> tuple[float, Colours]:
    """Return the log Bayes factor that some depths differ, and their likeliest values.

    Their logs scatter about a line in the log of the wavelength.
    """
    depths = np.maximum(depths, np.clip(errors, _FAINTEST, 1))
    logs, variances = np.log(depths), np.minimum(errors / depths, 1e3) ** 2
    along, options = _log_wavelengths(curve), []
    for spread, slope in (0, 0), *COLOURS:
        prior = (
            _ANY_LEVEL
            + spread**2 * np.eye(len(logs))
            + slope**2 * np.outer(along, along)
        )
        pull = np.linalg.solve(covariance := prior + np.diag(variances), logs)
        evidence = -0.5 * (logs @ pull + np.linalg.slogdet(covariance)[1])
        options.append((evidence, 0.5 * variances @ pull**2, prior @ pull))
    (grey, grey_misfit, _), *coloured = options
    factor = (
        log_sum(np.array([one[0] for one in coloured])) - math.log(len(coloured)) - grey
    )
    _, misfit, likeliest = max(coloured, key=lambda one: one[0])
    # A band with no sample in eclipse is no deeper than the others.
    likeliest = np.minimum(likeliest, likeliest[errors < math.inf].max(initial=0))
    log_prior = math.log(COLOURED_SHARE) + factor - (grey_misfit - misfit)
    return factor, Colours(tuple(np.exp(likeliest).tolist()), log_prior)


def _about_the_mean(colours: Colours, noise: Noise) -> Colours:
    own = np.array(colours.responses)
    own /= np.average(own[noise.sampling.band], weights=1 / noise.variance)
    return colours._replace(responses=tuple(own.tolist()))


def colours_of(fit: Fit, signal: Floats) -> Colours | None:
    """Return the likeliest depths, if the bands hint at a difference.

    The cameras of one survey's filter see the same light, so theirs would be a fault.
    """
    data = fit.fitter.data
    if len(set(data.curve.band_origins)) < 2 and is_by_night(data.sampling):
        return None
    factor, colours = _likeliest(fit.fitter.data.curve, *band_depths(fit, signal))
    return _about_the_mean(colours, fit.fitter.noise) if factor > 1 else None


def colours_of_dips(null: Fit) -> Colours | None:
    """Guess each band's depth from its faintest samples, if the bands plainly differ in those."""
    noise, curve = null.fitter.noise, null.fitter.data.curve
    if len({name for _, name in curve.band_origins}) < 2:
        return None
    flat, error = null.residual - null.smooth, np.sqrt(noise.variance) * null.sigma
    n_dips = np.bincount(
        curve.band, (flat > _DIP * error) * 1.0 - (flat < -_DIP * error)
    )
    if n_dips.sum() < _FEWEST_DIPS:
        return None
    depths = np.array(
        [
            median(flat[own & (flat > _DIP * error)])
            if count > 0
            else median(error[own])
            for own, count in zip(curve.in_each_band, n_dips, strict=True)
        ]
    )
    if depths.max() < _PLAINLY * depths.min():
        return None
    errors = np.array([median(error[own]) for own in curve.in_each_band])
    unit = depths.mean()
    errors = np.where(n_dips > 0, errors, 2 * errors) / unit
    return _about_the_mean(_likeliest(curve, depths / unit, errors)[1], noise)


def _merged(fit: Fit, keys: list[Any]) -> dict[Any, tuple[float, float]]:
    """Return the depth and error of each group of bands, as parts of a fit's."""
    depths, errors = _of_its_signal(fit)
    names = list(dict.fromkeys(keys))
    group = np.array([names.index(key) for key in keys])
    total, signal = (np.bincount(group, x / errors**2) for x in (1, depths))
    return {
        name: (own / weight, weight**-0.5) if weight else (math.nan, math.inf)
        for name, own, weight in zip(
            names, signal.tolist(), total.tolist(), strict=True
        )
    }


@once_for_a_fit
def _of_its_signal(fit: Fit) -> tuple[Floats, Floats]:
    return band_depths(fit, fit.signal)


def depths_by_title(fit: Fit) -> dict[str, tuple[float, float]]:
    """Return them for each filter of each telescope."""
    return _merged(fit, fit.fitter.data.curve.band_titles)


def log_factor_of_colour(fit: Fit) -> float:
    """Return the log Bayes factor that the depth changes with wavelength, as no planet's does.

    Only the filters of one telescope are compared: another's aperture holds other stars.
    """
    origins = fit.fitter.data.curve.band_origins
    if len(set(origins)) == len({telescope for telescope, _ in origins}):
        return math.nan
    found, factors = _merged(fit, origins), []
    for telescope in dict.fromkeys(one for one, _ in origins):
        own = [x for key, x in found.items() if key[0] == telescope and x[1] < math.inf]
        if len(own) > 1:
            depths, errors = np.array(own).T
            usual = max(np.average(depths, weights=errors**-2), _FAINTEST)
            spreads = np.array(SPREADS_OF_BLENDS)
            scatter = scatter_of(
                depths / usual, np.hypot(errors / usual, USUAL_COLOUR), spreads
            )
            factors.append(scatter.log_bayes_factor)
    return max(factors, default=math.nan)


def least_diluted(fit: Fit) -> tuple[float, float]:
    """Return the depth where other stars' light is least, over the mean, and its error.

    It differs between telescopes, cameras and sectors, and not between filters.
    """
    fitter, found = fit.fitter, [fit.fitter.variation.deepest]
    if fitter.colours.responses:
        origins = fitter.data.curve.band_origins
        # Each telescope's filters are averaged, unless one filter has several apertures.
        keys = [k if origins.count(x) > 1 else x[0] for k, x in enumerate(origins)]
        groups = [x for x in _merged(fit, keys).values() if x[1] < math.inf]
        if len(groups) > 1:
            found.append(max(groups, key=lambda x: x[0] - 2 * x[1]))
    return max(found)
