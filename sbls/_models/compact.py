"""A white dwarf or hot subdwarf and a cool star: a brief eclipse on a reflection effect."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from .. import _effort as effort
from .._noise.data import Data
from .._noise.model import standardised
from .._priors import companions as prior
from .._support.types import Floats
from .binary import CIRCULAR
from .densities import Priors
from .fitting import Fit, Fitter, Model
from .laplace import log_orbit_prior, log_profile_prior
from .peak import Peak
from .planet import PLANET
from .shape import Shape

_WIDE = 0.12  # cycles: such an eclipse may be a wave's minimum, with a brief one in it
_ECLIPSE_SNR = 4.0
_WIDTHS = np.geomspace(0.005, 0.16, 8)


def _log_prior(shape: Shape, errors: Shape, data: Data, priors: Priors) -> float:
    total = log_profile_prior(prior.COMPACT, shape, errors, data, priors)
    total += log_orbit_prior(prior.COMPACT, shape, priors)
    light = data.fraction(1.0)  # in a unit of dimming
    for name, expected in prior.COMPACT_LIGHT.items():
        value, error = light * getattr(shape, name), light * getattr(errors, name)
        total += math.log(light * (expected.density(value, error) + 1e-6))
    return total


def _log_prior_if_dark(
    shape: Shape, errors: Shape, data: Data, priors: Priors
) -> float:
    total = log_profile_prior(prior.COMPACT, shape, errors, data, priors)
    total += log_orbit_prior(prior.COMPACT, shape, priors)
    return total + math.log(prior.DARK_SHARE)


DARK = Model(
    "compact binary with no other light",
    PLANET.parameters,
    _log_prior_if_dark,
    PLANET.guides,
)
COMPACT = Model("compact binary", CIRCULAR.parameters, _log_prior, CIRCULAR.guides)


def _deepest_dip(phase: Floats, z: Floats, weight: Floats) -> tuple[float, ...]:
    """Return the SNR, phase, width and depth of the best box of three samples or more."""
    order = np.argsort(phase)
    # No box is made by one or two samples.
    z = np.minimum(z, np.sort(z)[-3])
    phase = np.append(phase[order], phase[order] + 1)
    signal, total = (
        np.append(0, np.cumsum(np.tile(terms[order], 2)))
        for terms in (z * np.sqrt(weight), weight)
    )
    starts, boxes = np.arange(len(order)), []
    for width in _WIDTHS:
        stops = np.searchsorted(phase, phase[starts] + width)
        sums, weights = signal[stops] - signal[starts], total[stops] - total[starts]
        snr = (stops - starts >= 3) * sums / np.sqrt(weights + 1e-300)
        k = int(snr.argmax())
        middle = 0.5 * (phase[k] + phase[stops[k] - 1])
        boxes.append((snr[k], middle, width, sums[k] / (weights[k] + 1e-300)))
    return max(boxes)


def _start_on_tides(fitter: Fitter, near: Shape) -> Shape:
    """Fit tides at a shape's period, and put a brief eclipse where the most is left.

    If nothing is, it goes where the reflection is faintest.
    """
    noise, phase = fitter.noise, near.phases(fitter.time)
    angles = math.tau * np.outer([0, 1, 1, 2, 2], phase)
    waves = np.cos(angles - 0.5 * math.pi * np.array([[0], [0], [1], [0], [1]]))
    run = noise.filtered(fitter.dimming, np.inf)
    rows, z, sigma = noise.whiten(run, waves), standardised(run), fitter.null.sigma
    for _ in range(2):
        terms, _ = noise.student.regression(rows / sigma, z / sigma, rounds=3)
        sigma = noise.student.sigma(z - terms @ rows, sigma)
    weight = 1 / (noise.variance * sigma**2)
    left = (fitter.dimming - terms @ waves) * np.sqrt(weight)
    snr, middle, width, depth = _deepest_dip(phase % 1, left, weight)
    first, second = complex(*terms[1:3]), complex(*terms[3:])
    if snr < _ECLIPSE_SNR:
        middle, width, depth = np.angle(first) / math.tau, 0.05, 0.1 * abs(first)
    turn = np.exp(-1j * math.tau * middle)
    return Shape(
        level=terms[0],
        depth=depth,
        epoch=near.epoch + middle * near.period,
        frequency=near.frequency,
        width=width,
        reflection=(first * turn).real,
        asymmetry=(first * turn).imag,
        ellipsoidal=(second * turn * turn).real,
    )


def fits(peak: Peak) -> Iterator[Fit]:
    """Weigh the binaries as compact ones, and look for a brief eclipse in a wide one."""
    fitter, limits, shape = peak.fitter, peak.limits, peak.planet.shape
    if shape.period > effort.LONGEST_COMPACT_ORBIT or not peak.is_deep:
        return
    yield from [
        replace(x, model=DARK)
        for x in peak.fits
        if x.model is PLANET and x.shape.width < _WIDE
    ]
    circular = [fit for fit in peak.fits if fit.model is CIRCULAR]
    if peak.is_leading and shape.width > _WIDE and fitter.n >= limits.fewest + 10:
        best = peak.best.shape
        near = best.at_harmonic(round(shape.frequency / best.frequency) or 1)
        fit = fitter.fit(
            _start_on_tides(fitter, near), CIRCULAR, limits, peak.best.scale
        )
        circular.append(fit)
        yield fit
    for fit in circular:
        if fit.shape.width < _WIDE:
            yield replace(fit, model=COMPACT)
