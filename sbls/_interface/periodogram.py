"""The public class: arguments in, results out. The work is done elsewhere."""

import copy
import warnings
from typing import Any, Self

import numpy as np
from astropy.table import QTable
from astropy.timeseries import BinnedTimeSeries, BoxLeastSquares, TimeSeries
from astropy.utils.exceptions import AstropyUserWarning

from .._candidates.ordered import in_order
from .._candidates.ranking import ranked_peaks
from .._candidates.table import candidate_columns, with_units
from .._samples.cleaning import Inputs, make_curve
from .._samples.curve import Curve
from .._samples.robust import for_searching
from .._spectrum.box import Box, box_values
from .._spectrum.durations import durations_from
from .._spectrum.false_alarm import false_alarm_probability
from .._spectrum.grids import period_grid
from .._spectrum.memory import check_results_fit
from .._spectrum.power import search
from .._spectrum.settings import checked_settings
from .._spectrum.statistics import statistics
from .._support.arguments import (
    positive_integer,
    positive_number,
    positive_values,
    with_unit,
)
from .._support.threads import count_workers, progress_bar
from .._support.types import Mask
from .results import SparseBoxLeastSquaresResults, make_results, unpack


class SparseBoxLeastSquares(BoxLeastSquares):
    """An exact search for transits, with no phase bins and no duration grid.

    A drop-in replacement for `~astropy.timeseries.BoxLeastSquares` that implements
    Sparse BLS [1]_: at each period it tries every run of samples that are consecutive
    in phase.

    Parameters
    ----------
    t : array-like, `~astropy.units.Quantity`, `~astropy.time.Time` or `~astropy.time.TimeDelta`
        The times, in any order. Without a unit they are taken as days wherever a
        physical scale is needed.
    y : array-like or `~astropy.units.Quantity`
        The fluxes or magnitudes.
    dy : float, array-like or `~astropy.units.Quantity`, optional
        The standard errors of ``y``.
    magnitudes : bool, optional
        If true a transit is a rise in ``y``. Otherwise it is a fall, as in astropy,
        whatever the unit.
    bands : array-like, optional
        The filter of each sample. Each band is taken about its own weighted mean:
        flux is also divided by its median, so that depths are then fractions.
        Samples within two minutes are one visit, and count once towards
        ``minimum_n_points``.
    robust : bool, optional
        Guard against outliers, wrong errors and heavily sampled nights. Errors are
        scaled to the scatter, and searches see the curve clipped at five times it.
        See :ref:`robust`.

    Attributes
    ----------
    t, y, dy
        The inputs, with all their rows.

    Warns
    -----
    AstropyUserWarning
        If rows are left out for being masked, NaN or infinite, or for ``dy <= 0``; if
        one sample holds most of the weight; or if ``y`` is in magnitudes and
        ``magnitudes`` is not given.

    References
    ----------
    .. [1] Panahi & Zucker (2021), "Sparse Box-fitting Least Squares", arXiv:2103.06193

    Examples
    --------
    >>> import numpy as np
    >>> from sbls import SparseBoxLeastSquares
    >>> rng = np.random.default_rng(1)
    >>> t = rng.uniform(0, 300, 200)
    >>> y = rng.normal(1, 0.001, 200) - 0.01 * (t % 3.5 < 0.15)
    >>> model = SparseBoxLeastSquares(t, y, 0.001)
    >>> results = model.autopower()
    >>> print(f"{results.period[results.power.argmax()]:.2f}")
    3.50

    Take the best candidate, and look at its transit:

    >>> best = model.candidates(results)[0]
    >>> box = best["period"], best["duration"], best["transit_time"]
    >>> print(model.transit_mask(t, *box).sum() == best["n_points"])
    True
    >>> print("{:.3f} +/- {:.4f}".format(*model.compute_stats(*box)["depth"]))
    0.009 +/- 0.0004
    >>> print(f"{np.std(y - model.model(t, *box)):.3f}")
    0.001

    Noise alone seldom does as well, and nothing is left without it:

    >>> model.false_alarm_probability(results, n_trials=9)
    0.1
    >>> rest = model.without(best)
    >>> print(rest.autopower().depth_snr.max() < best["depth_snr"] / 5)
    True
    """

    def __init__(
        self,
        t: Any,
        y: Any,
        dy: Any = None,
        *,
        magnitudes: bool | None = None,
        bands: Any = None,
        robust: bool = False,
    ) -> None:
        # The base class's set-up is skipped: it cannot take masked or missing rows.
        given = Inputs(t, y, dy, magnitudes, bands, robust)
        self._curve, cautions = make_curve(given)
        self._searched = for_searching(self._curve)
        for caution in cautions:
            warnings.warn(caution, AstropyUserWarning, stacklevel=2)
        given = given.as_arrays()
        self.t, self.y, self.dy = given.t, given.y, given.dy
        self._given = given.copied()  # The caller may go on to change its arrays.

    @classmethod
    def from_timeseries(
        cls,
        timeseries: Any,
        signal_column_name: str | None = None,
        uncertainty: Any = None,
        **kwargs: Any,
    ) -> Self:
        """Make a model from a time series, keeping all its rows.

        Parameters
        ----------
        timeseries : `~astropy.timeseries.TimeSeries` or `~astropy.timeseries.BinnedTimeSeries`
            The light curve. Bins are placed at their centres.
        signal_column_name : str
            The column of fluxes or magnitudes.
        uncertainty : str, float or `~astropy.units.Quantity`, optional
            The column of errors, or one error for all rows.
        **kwargs
            ``magnitudes``, ``robust`` and ``bands``, which may name a column.

        Returns
        -------
        SparseBoxLeastSquares
        """
        if signal_column_name is None:
            raise ValueError(
                "Give signal_column_name: the column of fluxes or magnitudes"
            )
        if not isinstance(timeseries, TimeSeries | BinnedTimeSeries):
            raise TypeError(
                "timeseries must be a TimeSeries or BinnedTimeSeries, "
                f"not a {type(timeseries).__name__}"
            )
        is_binned = isinstance(timeseries, BinnedTimeSeries)
        time = timeseries.time_bin_center if is_binned else timeseries.time
        if isinstance(uncertainty, str):
            uncertainty = timeseries[uncertainty]
        if isinstance(kwargs.get("bands"), str):
            kwargs["bands"] = timeseries[kwargs["bands"]]
        return cls(time, timeseries[signal_column_name], uncertainty, **kwargs)

    def autoperiod(
        self,
        duration: Any = None,
        minimum_period: Any = None,
        maximum_period: Any = None,
        minimum_n_transit: int = 3,
        frequency_factor: float = 1.0,
    ) -> Any:
        """Make a grid of trial periods.

        Parameters
        ----------
        duration : `KeplerianDuration`, float, array-like or `~astropy.units.Quantity`, optional
            Numbers give astropy's grid. Otherwise the grid is uniform in the cube root
            of frequency (Ofir 2014), and one step moves the last transit by a third of
            the duration of a central one.
        minimum_period : float or `~astropy.units.Quantity`, optional
            By default 0.5 days, or twice the longest duration given.
        maximum_period : float or `~astropy.units.Quantity`, optional
            By default the longest at which ``minimum_n_transit`` transits fit.
        minimum_n_transit : int, optional
            Sets the default of ``maximum_period``.
        frequency_factor : float, optional
            Multiplies the step.

        Returns
        -------
        array-like or `~astropy.units.Quantity`
            The periods, increasing.

        Raises
        ------
        ValueError
            If the results of searching the grid would not fit in memory.
        """
        curve = self._curve
        periods = period_grid(
            curve,
            durations_from(duration, curve.clock),
            minimum_period,
            maximum_period,
            minimum_n_transit,
            frequency_factor,
        )
        return with_unit(periods, curve.clock.unit)

    def autopower(
        self,
        duration: Any = None,
        objective: str | None = None,
        method: str | None = None,
        oversample: int = 10,
        minimum_n_transit: int = 3,
        minimum_period: Any = None,
        maximum_period: Any = None,
        frequency_factor: float = 1.0,
        *,
        minimum_n_points: int = 3,
        workers: int | None = None,
        progress: bool = False,
    ) -> SparseBoxLeastSquaresResults:
        """Search the grid that `autoperiod` makes.

        Parameters
        ----------
        duration, objective, method, oversample
            See `power`.
        minimum_n_transit, minimum_period, maximum_period, frequency_factor
            See `autoperiod`.
        minimum_n_points, workers, progress
            See `power`.

        Returns
        -------
        SparseBoxLeastSquaresResults
        """
        period = self.autoperiod(
            duration,
            minimum_period,
            maximum_period,
            minimum_n_transit,
            frequency_factor,
        )
        return self.power(
            period,
            duration,
            objective,
            method,
            oversample,
            minimum_n_points=minimum_n_points,
            workers=workers,
            progress=progress,
        )

    def power(
        self,
        period: Any,
        duration: Any = None,
        objective: str | None = None,
        method: str | None = None,
        oversample: int = 10,
        *,
        minimum_n_points: int = 3,
        workers: int | None = None,
        progress: bool = False,
    ) -> SparseBoxLeastSquaresResults:
        """Find the best box at each of the given periods.

        Parameters
        ----------
        period : float, array-like or `~astropy.units.Quantity`
            The trial periods, in any order.
        duration : `KeplerianDuration`, float, array-like or `~astropy.units.Quantity`, optional
            Numbers allow every box from the shortest to the longest of them. The
            default is ``KeplerianDuration()``.
        objective : {'likelihood', 'snr', 'sr', 'evidence'}, optional
            What ``power`` measures: astropy's log likelihood (the default), the depth
            over its error, the paper's signal residue, or ``log(1 + B)`` for the
            Bayes factor ``B`` of a transit at this period against none.
        method : {'fast', 'slow'}, optional
            Both are exact. 'slow' is the paper's double loop, written plainly.
        oversample : int, optional
            Accepted as in astropy, and without effect: there are no bins.
        minimum_n_points : int, optional
            The fewest samples that make a transit.
        workers : int, optional
            The most threads to use. By default one for each core, or
            ``NUMBA_NUM_THREADS``. It does not change the results.
        progress : bool, optional
            Show a progress bar.

        Returns
        -------
        SparseBoxLeastSquaresResults
        """
        curve = self._searched
        check_results_fit(np.size(period), curve.clock)
        periods = positive_values("period", period, curve.clock.unit)
        settings = checked_settings(
            curve, periods, duration, objective, method, oversample, minimum_n_points
        )
        with progress_bar(progress, len(periods), "period") as bar:
            spectrum = search(curve, periods, settings, count_workers(workers), bar)
        return make_results(curve, periods, settings, spectrum)

    def transit_mask(
        self, t: Any, period: Any, duration: Any, transit_time: Any
    ) -> Mask:
        """Tell which times fall in a transit.

        Given the values that a search reported, it selects exactly the samples that
        gave the reported power.

        Parameters
        ----------
        t : array-like, `~astropy.units.Quantity` or `~astropy.time.Time`
            The times to test.
        period, duration : float or `~astropy.units.Quantity`
            Of the transit.
        transit_time : float, `~astropy.units.Quantity` or `~astropy.time.Time`
            Any mid-transit.

        Returns
        -------
        array-like of bool
            False where a time is NaN or masked.
        """
        clock = self._curve.clock
        box = Box.from_arguments(clock, period, duration, transit_time)
        return box.covers(clock.elapsed("t", t))

    def model(self, t_model: Any, period: Any, duration: Any, transit_time: Any) -> Any:
        """Evaluate the box that fits the light curve best for an ephemeris.

        Parameters
        ----------
        t_model : array-like, `~astropy.units.Quantity` or `~astropy.time.Time`
            The times at which to evaluate it.
        period, duration, transit_time
            See `transit_mask`.

        Returns
        -------
        array-like or `~astropy.units.Quantity`
            In the unit of ``y``. With ``bands``, relative to each band's mean.
        """
        curve = self._curve
        box = Box.from_arguments(curve.clock, period, duration, transit_time)
        time = curve.clock.elapsed("t_model", t_model)
        return with_unit(box_values(curve, box, time), curve.unit)

    def compute_stats(
        self, period: Any, duration: Any, transit_time: Any
    ) -> dict[str, Any]:
        """Compute the statistics with which to vet a transit.

        Parameters
        ----------
        period, duration, transit_time
            See `transit_mask`.

        Returns
        -------
        dict
            The keys of `astropy.timeseries.BoxLeastSquares.compute_stats` and, with
            ``bands``, ``depth_by_band``: a depth and its error for each band. A depth
            that no sample measures is 0 with an infinite error. With no sample in
            transit, the per-transit arrays are empty.
        """
        box = Box.from_arguments(self._curve.clock, period, duration, transit_time)
        return statistics(self._curve, box)

    def candidates(self, results: SparseBoxLeastSquaresResults, n: int = 5) -> QTable:
        """List the distinct peaks of a search, best first.

        Each is searched again on a finer grid. They are ranked by ``probability`` for
        the evidence, and otherwise by power, with ties going to the more probable.

        Parameters
        ----------
        results : SparseBoxLeastSquaresResults
            A search of this model, with any objective and order of periods.
        n : int, optional
            The most candidates to return.

        Returns
        -------
        `~astropy.table.QTable`
            With the columns that :ref:`candidates` describes. It is empty if no
            dimming counts at any period.
        """
        periods, settings, spectrum = unpack(self._searched, results)
        peaks = ranked_peaks(
            self._searched,
            in_order(periods, spectrum),
            settings,
            positive_integer("n", n),
        )
        return with_units(self._curve, candidate_columns(self._curve, peaks))

    def false_alarm_probability(
        self,
        results: SparseBoxLeastSquaresResults,
        n_trials: int = 100,
        seed: Any = 0,
        *,
        workers: int | None = None,
        progress: bool = False,
    ) -> float:
        """Estimate how often noise alone gives a peak as high as the highest.

        Each trial shuffles the pairs ``(y, dy)`` over the times, within each band, and
        repeats the search. That assumes that without a transit any order of the
        samples is as likely as any other. Trends, stellar variability and errors that
        are shared by a night or a visit all make the estimate too low.

        Parameters
        ----------
        results : SparseBoxLeastSquaresResults
            A search of this model.
        n_trials : int, optional
            The number of shuffles. Each takes as long as the search.
        seed : int or `numpy.random.Generator`, optional
            The same seed gives the same answer.
        workers, progress
            See `power`.

        Returns
        -------
        float
            ``(k + 1) / (n_trials + 1)`` if ``k`` trials reached the peak, so never 0.
        """
        periods, settings, _ = unpack(self._searched, results)
        n_trials = positive_integer("n_trials", n_trials)
        n_workers = count_workers(workers)
        with progress_bar(progress, n_trials, "trial") as bar:
            return false_alarm_probability(
                self._searched, periods, settings, n_trials, seed, n_workers, bar
            )

    def without(self, candidate: Any, margin: float = 2.0) -> Self:
        """Return a model that leaves out a candidate's transits, to search for more.

        Parameters
        ----------
        candidate : `~astropy.table.Row` or dict
            Anything with a ``period``, a ``duration`` and a ``transit_time``.
        margin : float, optional
            How many durations to leave out at each transit, so that none of the
            ingress or egress remains.

        Returns
        -------
        SparseBoxLeastSquares
            Its ``t``, ``y`` and ``dy`` still have all the rows.
        """
        curve = self._curve
        box = Box.from_candidate(curve.clock, candidate)
        wide = box._replace(duration=box.duration * positive_number("margin", margin))
        other = copy.copy(self)
        other._curve, _ = make_curve(self._given, curve.rows[~wide.covers(curve.time)])
        other._searched = for_searching(other._curve)
        return other


def curve_of(model: SparseBoxLeastSquares) -> Curve:
    """Return a model's clean curve, which is what the other stages take."""
    return model._curve
