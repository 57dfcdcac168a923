"""The public call."""

import warnings
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from astropy.utils.exceptions import AstropyUserWarning

from ._inference.climb import climb
from ._inference.quiet import is_quiet
from ._noise.data import data_of
from ._noise.selection import regressed
from ._result.findings import Findings, findings_of, skipped
from ._result.result import SearchResult
from ._samples.curve import Curve
from ._star.inputs import Source, Star, in_days, star_of_arrays, star_of_source
from ._star.knowledge import (
    is_for_each_sample,
    regressors_of,
    with_mask,
    with_star_from_columns,
)
from ._star.options import SearchOptions, names_of_regressors
from ._star.pairs import pairs_of
from ._star.planning import prepared, with_known
from ._support.blas import one_blas_thread
from ._support.threads import count_workers
from ._support.types import Floats
from .io._columns.choices import FURTHER_CHOICES, Choices


def search(
    t: Any,
    y: Any = None,
    dy: Any = None,
    *,
    magnitudes: bool | None = None,
    bands: Any = None,
    mask: Any = None,
    known: Any = None,
    regressors: Any = None,
    radius: Any = None,
    mass: Any = None,
    duration: Any = None,
    minimum_period: Any = None,
    maximum_period: Any = None,
    detrend: Any = None,
    max_signals: int | None = None,
    exhaustive: bool = False,
    skip_quiet: bool = False,
    objective: str | None = None,
    n_candidates: int = SearchOptions.n_candidates,
    minimum_n_points: int = SearchOptions.minimum_n_points,
    robust: bool = True,
    workers: int | None = None,
    progress: bool = False,
    time: str | None = None,
    value: str | None = None,
    error: str | None = None,
    band: str | None = None,
    id: str | None = None,
    split: bool = True,
) -> SearchResult:
    """Search one star for transits and eclipses.

    Parameters
    ----------
    t : array-like, `~astropy.time.Time`, path-like or table
        The times, which are days if they have no unit. With no ``y``, the whole light
        curve: a file, an `sbls.io.LightCurve`, an astropy table or time series, a
        lightkurve light curve or a data frame. A list of these is :ref:`joined <joining>`
        into one star.
    y : array-like or `~astropy.units.Quantity`, optional
        The fluxes or magnitudes.
    dy : float, array-like or `~astropy.units.Quantity`, optional
        The standard errors of ``y``.
    magnitudes : bool, optional
        Whether the values are magnitudes. By default their unit or their column's name
        tells, and a plain array is flux.
    bands : array-like or str, optional
        The filter of each sample, or the name of their column.
    mask : array-like, optional
        True for each row to leave out, or pairs of times between which to leave all out.
        A time is a `~astropy.time.Time`, a Julian date, or a number as the input has them.
    known : list of pairs, optional
        The period and a time of transit of each known planet. They are hints, and the
        data decide. Each is reported first, seen or not, and then any other signals.
        With ``max_signals=len(known)`` they are only vetted.
    regressors : array-like, table or list of str, optional
        Columns that the noise may follow linearly, such as the star's position or the
        airmass: a value for each row, or the names of the input's columns.
    radius, mass : float, `~astropy.units.Quantity` or pair, optional
        Of the star, in solar units if they have none. A pair is a value and its error,
        and NaN is unknown. They set the durations, the priors and the planet's size.
    duration : `KeplerianDuration`, array-like or `~astropy.units.Quantity`, optional
        The shortest and longest duration, or a rule for them. By default up to three
        times that of a central transit of the star, or of the Sun.
    minimum_period, maximum_period : float or `~astropy.units.Quantity`, optional
        By default from 0.1 days to the baseline, the longest at which two events fit.
        With no minimum, deep and brief eclipses are followed down to 20 minutes.
    detrend : bool, float or `~astropy.units.Quantity`, optional
        By default the :ref:`noise model <trends>` has the trends that the star needs.
        False allows none. With a window, whatever varies more slowly is a trend.
    max_signals : int, optional
        The most planets or binaries to look for. By default all that are there.
    exhaustive : bool, optional
        Run the exact search at every period, not only where a first pass points.
    skip_quiet : bool, optional
        Leave a sparse star unsearched if its values alone all but rule out a detection: see
        :ref:`skip-quiet`.
    objective : {'likelihood', 'snr', 'sr', 'evidence'}, optional
        Sort the table by this power, and not by probability. It changes nothing else.
    n_candidates : int, optional
        The most rows in the table, which has one for each signal at least.
    minimum_n_points : int, optional
        The fewest samples that make a transit.
    robust : bool, optional
        Guard against outliers and wrong errors: see :ref:`trends`.
    workers : int, optional
        The most threads to use, by default one for each core. It does not change the
        answer.
    progress : bool, optional
        Show a progress bar.
    time, value, error, band, id, split : optional
        How to read a file or table: see `sbls.io.read`.

    Returns
    -------
    SearchResult

    Examples
    --------
    >>> import numpy as np
    >>> import sbls
    >>> rng = np.random.default_rng(1)
    >>> t = rng.uniform(0, 300, 200)
    >>> flux = rng.normal(1, 0.001, 200) - 0.01 * (t % 3.5 < 0.15)
    >>> found = sbls.search(t, flux, 0.001)
    >>> print(f"{found.candidates['period'][0]:.2f}")
    3.50
    """
    n_workers = count_workers(workers)
    options = SearchOptions(
        minimum_period=in_days(minimum_period, t),
        maximum_period=in_days(maximum_period, t),
        objective=objective,
        n_candidates=n_candidates,
        minimum_n_points=minimum_n_points,
        robust=robust,
        duration=in_days(duration, t),
        exhaustive=bool(exhaustive),
        detrend=in_days(detrend, t),
        max_signals=max_signals,
        radius=radius,
        mass=mass,
        skip_quiet=bool(skip_quiet),
    )
    if (names := names_of_regressors(regressors)) is not None:
        names, regressors = names or None, None
    if y is None and isinstance(bands, str):
        band, bands = bands, None
    choices = Choices(time, value, error, band, id, magnitudes, split, names)
    if y is not None:
        if choices != Choices(magnitudes=magnitudes):
            raise TypeError(
                "time, value, error, band, id, split and the names of regressors are for a "
                "file or a table: with arrays, give y, dy, bands and regressors as arrays"
            )
        star = star_of_arrays(t, y, dy, magnitudes, bands, robust)
        source = Source(np.arange(len(t)), len(t), {})
    elif dy is None and bands is None:
        star, source = star_of_source(t, choices, options)
    else:
        raise TypeError(
            "dy and bands as arrays need y too. With a file or a table, name their "
            "columns with error= and band="
        )
    clock, is_for_samples = star.clock_of_input, is_for_each_sample(mask)
    options = replace(
        options,
        mask=None if is_for_samples else pairs_of("mask", mask, **clock),
        known=pairs_of("known", known, **clock),
    )
    arrays = mask if is_for_samples else None, regressors
    job = _job_for(star, source, choices, options, _warn, *arrays)
    return job.result(n_workers, progress)


def _warn(caution: str) -> None:
    warnings.warn(caution, AstropyUserWarning, stacklevel=4)


class Job(NamedTuple):
    """A star, and all that its search depends on."""

    star: Star
    options: SearchOptions
    known: list[tuple[float, float]]  # on the curve's own clock
    regressors: Floats

    @one_blas_thread()
    def findings(self, workers: int = 1, progress: bool = False) -> Findings:
        """Run all the stages."""
        curve, options = self.star.curve, self.options
        linear = _without_regressors(curve, self.regressors, options)
        curve = curve.dimmed(-linear)
        if options.skip_quiet and not self.known and is_quiet(curve):
            return skipped(curve)
        data, plan = prepared(curve, options, workers, progress, self.regressors)
        plan = with_known(plan, self.known, data)
        star, last = climb(data, plan, options.most_new_signals)
        return findings_of(curve, star, last, plan, options, linear)

    def result(self, workers: int = 1, progress: bool = False) -> SearchResult:
        return SearchResult(self.star, self.findings(workers, progress))


def job_as_read(
    curves: Any,
    choices: Choices,
    options: SearchOptions,
    warn: Callable[[str], None] = _warn,
) -> Job:
    """Return that of a `LightCurve`, or those of one star, that were read with these choices."""
    further = {name: getattr(choices, name) for name in FURTHER_CHOICES}
    star, source = star_of_source(curves, Choices(**further), options)
    return _job_for(star, source, choices, options, warn)


def _job_for(
    star: Star,
    source: Source,
    choices: Choices,
    options: SearchOptions,
    warn: Callable[[str], None],
    mask: Any = None,
    regressors: Any = None,
) -> Job:
    star = with_mask(star, source, mask, options)
    columns, cautions = regressors_of(star, source, regressors, choices)
    for caution in star.cautions + cautions:
        warn(caution)
    star = replace(star, cautions=[*source.cautions, *star.cautions, *cautions])
    options = with_star_from_columns(options, source, choices)
    known = [(period, star.epoch(time)) for period, time in options.known or ()]
    return Job(star, options, known, columns)


def _without_regressors(
    curve: Curve, regressors: Floats, options: SearchOptions
) -> Floats:
    """Return the dimming that they explain at first sight. Each noise model improves on it."""
    if not regressors.size:
        return np.zeros(1)
    data = data_of(curve, options.detrend, 0, regressors)
    return regressed(data) * data.unit
