"""A search on plain arrays: choose a kernel, run it, and scale what it finds."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._curve import Curve
from ._evidence import log_bayes_factor
from ._kernels.bounded.search import BoundedSearch
from ._kernels.lanes.network import MOST_SAMPLES
from ._kernels.lanes.search import LaneSearch
from ._kernels.plain import PlainSearch
from ._kernels.runs import LIGHTEST_WEIGHT, Fits, Floats, Samples
from ._settings import Settings
from ._threads import Work, run_in_chunks

Kernel = type[PlainSearch] | type[LaneSearch] | type[BoundedSearch]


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


def choose_kernel(samples: Samples, method: str) -> Kernel:
    if method == "slow" or samples.weight.min() < LIGHTEST_WEIGHT:
        return PlainSearch
    return LaneSearch if len(samples.time) <= MOST_SAMPLES else BoundedSearch


def _seconds_per_period(kernel: Kernel, n: int) -> float:
    if kernel is BoundedSearch:
        return 5e-6 + 4e-9 * n
    return 1e-8 * n + 5e-10 * n * n if kernel is PlainSearch else 7e-9 * n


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
        return np.asarray(
            np.logaddexp(0, log_bayes_factor(curve, periods, settings, workers))
        )
    return best_runs(curve, periods, settings, workers).power


def best_runs(
    curve: Curve, periods: Floats, settings: Settings, workers: int = 1, bar: Any = None
) -> Spectrum:
    """Find the best run at each period. For the evidence, that is by its SNR."""
    size = len(periods)
    spectrum = Spectrum._make(
        [*(np.empty(size) for _ in range(7)), np.empty(size, np.int64)]
    )
    samples, rule = curve.samples, settings.rule(curve)
    unsettled: list[NDArray[np.intp]] = []

    def run(kernel: Kernel, chosen: NDArray[np.intp] | None, bar: Any) -> None:
        def make_work() -> Work:
            find_runs = kernel(samples, rule)

            def work(chunk: slice) -> None:
                places = chunk if chosen is None else chosen[chunk]
                trial = periods[places]
                fits = Fits._make(
                    [*np.empty((5, len(trial))), np.empty(len(trial), np.int64)]
                )
                find_runs(trial, settings.durations.longest(trial), fits)
                if chosen is None and not fits.rest.all():
                    unsettled.append(np.flatnonzero(fits.rest == 0) + chunk.start)
                _store(spectrum, places, fits, curve, settings.objective)

            return work

        cost = _seconds_per_period(kernel, len(samples.time))
        run_in_chunks(
            make_work, size if chosen is None else len(chosen), cost, workers, bar
        )

    run(choose_kernel(samples, settings.method), None, bar)
    if unsettled:
        run(PlainSearch, np.concatenate(unsettled), None)
    return spectrum


def _store(
    spectrum: Spectrum, places: Any, fits: Fits, curve: Curve, objective: str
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
    spectrum.power[places] = {"likelihood": likelihood, "sr": residue}.get(
        objective, snr
    )
    spectrum.depth_snr[places] = snr
    spectrum.log_likelihood[places] = likelihood
    spectrum.duration[places] = fits.duration
    spectrum.transit_time[places] = fits.centre
    spectrum.n_points[places] = fits.n_points
