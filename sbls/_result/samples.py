"""The table of a star's samples, with what the noise and the signals explain of each."""

import numpy as np
from astropy.table import QTable

from .._samples.curve import difference_unit, median
from .._star.inputs import Star
from .._support.arguments import with_unit
from .._support.tables import ResultTable
from .._support.types import Floats
from .findings import Findings


def samples_of(star: Star, findings: Findings, dimming: Floats) -> QTable:
    """Return it in the caller's order and units. ``dimming`` is that of all signals."""
    curve, flat = star.curve, findings.flat.value
    model = dimming if curve.is_magnitude else -dimming
    level = median(flat - model)
    value, error, unit, scale = curve.value, curve.error, curve.unit, np.ones(len(flat))
    if star.given:
        values, errors, unit = star.given
        value, error = (
            values[curve.rows],
            error if errors is None else errors[curve.rows],
        )
        for own in curve.in_each_band if curve.is_relative else ():
            scale[own] = median(value[own] / curve.value[own])
    if not curve.has_errors:
        error = findings.flat.error * scale
    trend = value - (flat - level) * scale
    # All bands are brought to one level.
    common, factor = (median(trend), median(scale)) if star.given else (level, 1.0)
    columns = {
        "time": star.times(curve.time),
        "value": with_unit(value, unit),
        "error": with_unit(error, difference_unit(unit)),
        "band": np.array(
            curve.band_titles if curve.origins else curve.band_names or [""]
        )[curve.band],
        "trend": with_unit(trend, unit),
        "flat": with_unit(common + (flat - level) * factor, unit),
        "model": with_unit(common + model * factor, unit),
    }
    return ResultTable(columns)[np.argsort(curve.rows)]
