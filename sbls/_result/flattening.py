"""Part a star's trend from its samples, once its signals are known."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from .._inference.hypothesis import Hypothesis
from .._models.fitting import Fitter
from .._noise.model import standardised
from .._noise.selection import with_terms
from .._samples.curve import Curve, median
from .._support.types import Floats
from .records import Record, dimming_by


class Flattened(NamedTuple):
    curve: Curve  # without what the noise and the waves explain
    trend: Floats | None  # that dimming
    tails: list[str]  # of what the signals leave, in words


def flattened(curve: Curve, star: Hypothesis, records: list[Record]) -> Flattened:
    """Fit the trend of all the samples, with every signal taken out."""
    data, noise = star.data, star.noise
    waves = (one.chosen.dimming for one in star.parts if one.chosen.wave)
    left = data if data.detrend is False else data.without(sum(waves, 0 * data.dimming))
    values = (
        left.dimming - sum(dimming_by(one, data.curve) for one in records) / data.unit
    )
    if star.parts:
        noise = with_terms(noise.terms, noise.log_sigma, left, values)
    fit = Fitter(replace(left, dimming=values), noise).null
    trend = data.dimming - left.dimming + fit.smooth
    level, error = noise.level - median(noise.level), np.sqrt(noise.variance)
    if len(trend) < len(curve.time):
        trend, counts = np.interp(curve.time, data.curve.time, trend), data.counts
        level, error = (
            np.repeat(x, counts.astype(int)) for x in (level, error * counts**0.5)
        )
    dimming = (trend + level) * data.unit
    flat = replace(
        curve.dimmed(-dimming),
        error=error * data.unit * fit.sigma,
        has_errors=True,
    )
    tails = noise.tails.in_words(standardised(fit.run), fit.scale, noise.stated_scale)
    has_trend = trend.any() or data.regressors.size
    return Flattened(flat, dimming if has_trend else None, tails)
