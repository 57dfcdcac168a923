"""The results of a search, with their units."""

from typing import Any

import numpy as np
from astropy import units as u
from astropy.timeseries import BoxLeastSquaresResults

from .._samples.curve import Curve
from .._spectrum.power import Spectrum
from .._spectrum.settings import Settings
from .._support.arguments import as_floats, with_unit
from .._support.types import Floats


class SparseBoxLeastSquaresResults(BoxLeastSquaresResults):
    """The best box at each trial period, as a dictionary with attribute access.

    Where no run of samples counts, ``power``, ``depth``, ``duration`` and
    ``n_points`` are 0 and ``depth_err`` is infinite.

    Attributes
    ----------
    objective : str
        What ``power`` measures.
    period : array-like or `~astropy.units.Quantity`
        The trial periods, in the order given.
    power : array-like or `~astropy.units.Quantity`
        The objective at each period. Never NaN or infinite.
    depth, depth_err : array-like or `~astropy.units.Quantity`
        The depth, positive for a dimming, and its standard error.
    duration : array-like or `~astropy.units.Quantity`
        The duration of the box.
    transit_time : array-like, `~astropy.units.Quantity` or `~astropy.time.Time`
        The first mid-transit at or after the earliest sample.
    depth_snr : array-like or `~astropy.units.Quantity`
        The depth over its error.
    log_likelihood : array-like or `~astropy.units.Quantity`
        The gain in log likelihood of the samples in transit, as in astropy.
    n_points : array-like
        The number of samples in transit.
    """

    def __init__(self, *args: Any) -> None:
        super().__init__(*args[:9])
        self.update(zip(["n_points"], args[9:], strict=False))


def make_results(
    curve: Curve, periods: Floats, settings: Settings, spectrum: Spectrum
) -> SparseBoxLeastSquaresResults:
    ratio_unit = None if curve.unit is None else u.one
    power_units = {"likelihood": curve.likelihood_unit, "sr": curve.depth_unit}
    results = SparseBoxLeastSquaresResults(
        settings.objective,
        with_unit(periods, curve.clock.unit),
        with_unit(spectrum.power, power_units.get(settings.objective, ratio_unit)),
        with_unit(spectrum.depth, curve.depth_unit),
        with_unit(spectrum.depth_err, curve.depth_unit),
        with_unit(spectrum.duration, curve.clock.unit),
        curve.clock.times(spectrum.transit_time),
        with_unit(spectrum.depth_snr, ratio_unit),
        with_unit(spectrum.log_likelihood, curve.likelihood_unit),
        spectrum.n_points,
    )
    # Not a key: code written for astropy takes every other key to be an array.
    object.__setattr__(results, "_settings", settings)
    object.__setattr__(results, "_fingerprint", curve.fingerprint)
    return results


def unpack(
    curve: Curve, results: SparseBoxLeastSquaresResults
) -> tuple[Floats, Settings, Spectrum]:
    """Invert `make_results`, checking that they came from this light curve."""
    settings = getattr(results, "_settings", None)
    if not isinstance(settings, Settings):
        raise TypeError("results must be what this model's power or autopower returned")
    if getattr(results, "_fingerprint", None) != curve.fingerprint:
        raise ValueError(
            "results are from another light curve: search this model first"
        )
    columns = {
        name: np.asarray(results[name])
        for name in Spectrum._fields
        if name != "transit_time"
    }
    epochs = curve.clock.elapsed("transit_time", results.transit_time)
    periods = as_floats("period", results.period, curve.clock.unit)
    return periods, settings, Spectrum(transit_time=epochs, **columns)
