"""A search on plain arrays: choose a kernel, run it, and scale what it finds."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._kernels.bounded.search import BoundedSearch
from .._kernels.cadence.lattice import lattice_of
from .._kernels.cadence.search import CadenceSearch
from .._kernels.lanes.network import MOST_SAMPLES
from .._kernels.lanes.search import LaneSearch
from .._kernels.plain import PlainSearch
from .._kernels.runs import LIGHTEST_WEIGHT, Fits, Samples, empty_fits
from .._samples.curve import Curve
from .._support.types import Floats, Mask
from .driver import Job, Kernel, Places, run_kernels
from .durations import BoxRange
from .evidence import log_bayes_factor
from .settings import Settings


class Spectrum(NamedTuple):
    """The results of a search, without units."""

    power: Floats
    depth: Floats
    depth_err: Floats
    duration: Floats
    transit_time: Floats  # from the earliest sample
    depth_snr: Floats
    log_likelihood: Floats
    n_points: NDArray[np.int64]


def choose_kernel(samples: Samples, method: str) -> Kernel[Fits]:
    if method == "slow" or samples.weight.min() < LIGHTEST_WEIGHT:
        return PlainSearch
    return LaneSearch if len(samples.time) <= MOST_SAMPLES else BoundedSearch


def seconds_per_period(curve: Curve, settings: Settings) -> float:
    """Guess what `best_runs` costs, by a fixed formula."""
    kernel = choose_kernel(curve.samples, settings.method)
    return kernel.seconds_per_period(len(curve.time))


def search(
    curve: Curve, periods: Floats, settings: Settings, workers: int = 1, bar: Any = None
) -> Spectrum:
    """Evaluate the objective, and find the best run, at each period."""
    if settings.objective != "evidence":
        return best_runs(curve, periods, settings, workers, bar)
    spectrum = best_runs(curve, periods, settings, workers)
    log_factor = log_bayes_factor(curve, periods, settings, workers, bar)
    np.logaddexp(0, log_factor, out=spectrum.power)
    return spectrum


def power_at(
    curve: Curve, periods: Floats, settings: Settings, workers: int = 1
) -> Floats:
    """Evaluate the objective alone."""
    if settings.objective == "evidence":
        return np.logaddexp(0, log_bayes_factor(curve, periods, settings, workers))
    return best_runs(curve, periods, settings, workers).power


def best_runs(
    curve: Curve, periods: Floats, settings: Settings, workers: int = 1, bar: Any = None
) -> Spectrum:
    """Find the best run at each period. For the evidence, that is by its SNR."""
    size = len(periods)
    spectrum = Spectrum._make(
        np.empty(size, np.int64 if name == "n_points" else np.float64)
        for name in Spectrum._fields
    )

    def store(places: Places, fits: Fits) -> Mask:
        _store(spectrum, places, fits, curve, settings.objective)
        return fits.rest == 0

    inputs = curve.samples, settings.rule(curve)
    job = Job(inputs, periods, settings.durations, empty_fits, store)
    kernels: list[Kernel[Fits]] = [
        choose_kernel(curve.samples, settings.method),
        PlainSearch,
    ]
    if kernels[0] is BoundedSearch and isinstance(settings.durations, BoxRange):
        limit = settings.durations.limit
        if lattice := lattice_of(*inputs, periods, limit):
            kernels.insert(0, CadenceSearch(lattice, periods, limit))
    run_kernels(kernels, job, workers, bar)
    return spectrum


def _store(
    spectrum: Spectrum, places: Places, fits: Fits, curve: Curve, objective: str
) -> None:
    """Turn the sums of each best run into statistics in the units of the data."""
    with np.errstate(divide="ignore", invalid="ignore"):
        inverse_root = 1 / np.sqrt(fits.r * fits.rest)
        spectrum.depth_err[places] = curve.mean_error * inverse_root
        inverse_root[fits.n_points == 0] = 0
        residue = fits.s * curve.scatter * inverse_root  # eq. 4
        snr = residue / curve.mean_error
        likelihood = 0.5 * snr * snr / fits.rest
        spectrum.depth[places] = residue * inverse_root  # eq. 5
    powers = {"likelihood": likelihood, "sr": residue, "snr": snr, "evidence": snr}
    spectrum.power[places] = powers[objective]
    spectrum.depth_snr[places] = snr
    spectrum.log_likelihood[places] = likelihood
    spectrum.duration[places] = fits.duration
    spectrum.transit_time[places] = fits.centre
    spectrum.n_points[places] = fits.n_points
