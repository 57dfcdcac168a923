"""One planet, binary or single event of a result."""

from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from astropy.table import QTable

from .._drawing.page import draw_signal
from .._inference.checks import Check
from .._star.pairs import as_days
from .._support.arguments import with_unit
from .._support.tables import ResultTable
from .._support.types import Floats
from .meanings import MEANINGS
from .records import Record, band_depths_of

if TYPE_CHECKING:
    from .result import SearchResult

_EVENT_COLUMNS = "number", "time", "time_err", "depth", "depth_err", "n_points"
_MOST_PREDICTED = 1_000_000


def _transits(one: dict[str, float], start: float, stop: float) -> Floats:
    """Return the time, error, period and probability of each event of an ephemeris."""
    first, last = ((time - one["epoch"]) / one["period"] for time in (start, stop))
    if last - first > _MOST_PREDICTED:
        raise ValueError(
            "there are over a million events from start to stop: ask for fewer"
        )
    cycles = np.arange(np.ceil(first), np.floor(last) + 1)
    error = np.hypot(one["time_err"], one["period_err"] * (cycles - one["best_timed"]))
    time = one["epoch"] + cycles * one["period"]
    return np.array(np.broadcast_arrays(time, error, one["period"], one["probability"]))


class Signal:
    """One planet, binary or single event: see :ref:`follow-up`.

    The :ref:`columns <candidates>` of its best candidate are its attributes, such as
    ``kind``, ``period``, ``transit_time`` and ``radius_ratio``.

    `SearchResult.signals` lists them. The constructor is not public.
    """

    __module__ = "sbls"  # the name that pickles keep

    def __init__(self, result: "SearchResult", place: int, /) -> None:
        self._result, self._place = result, place

    def __reduce__(self) -> tuple[Any, ...]:
        return Signal, (self._result, self._place)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name not in self._result._findings.columns:
            raise AttributeError(f"a Signal has no attribute {name!r}")
        return self._result._by_signal[name][self._place]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._result.candidates.colnames]

    def __repr__(self) -> str:
        period = self._result._findings.columns["period"][self._place]
        return f"<Signal {self._place + 1}: {self.kind}, period {period:.7g} d>"

    @property
    def _record(self) -> Record:
        return self._result._records("a signal's details")[self._place]

    @cached_property
    def periodogram(self) -> QTable:
        """The ``period`` and ``snr`` of the search that found it.

        It is the :ref:`first pass <first-pass>`, thinned to the highest value in each of
        4000 stretches. Earlier signals are left out of it.
        """
        period, snr = self._record["periodogram"]
        return QTable({"period": self._result._star.intervals(period), "snr": snr})

    @cached_property
    def checks(self) -> QTable:
        """The ``name``, ``value``, ``limit``, ``passed`` and ``meaning`` of each check.

        ``passed`` is true where it is as a planet would be. The value is NaN, and the
        check passed, where the data cannot tell.
        """
        rows = [
            (name, *check, Check(*check).passed, MEANINGS[name])
            for name, check in self._record["checks"].items()
        ]
        names = "name", "value", "limit", "passed", "meaning"
        return QTable(
            rows=rows or None, names=names, dtype=(str, float, float, bool, str)
        )

    @cached_property
    def depths(self) -> QTable:
        """The ``depth`` and ``depth_err`` in each ``band``, each measured by itself.

        The sectors and cameras of one filter are one band. A band with no sample in any
        event has a depth of NaN.
        """
        depths = band_depths_of(
            self._record, self._result._findings.columns, self._place
        )
        unit = self._result._star.curve.depth_unit
        depth, error = np.reshape(list(depths.values()), (-1, 2)).T
        columns = {"depth": with_unit(depth, unit), "depth_err": with_unit(error, unit)}
        return ResultTable({"band": np.array(list(depths), str), **columns})

    @cached_property
    def events(self) -> QTable:
        """Each event's ``number``, ``time``, ``depth``, their errors, and ``n_points``.

        Number 0 is at ``transit_time``. An event with no sample on an edge has the time of
        the ephemeris, and a ``time_err`` of NaN. A binary's secondaries are not listed.
        """
        star = self._result._star
        events = self._record["events"] or dict.fromkeys(_EVENT_COLUMNS, np.zeros(0))
        depths = {
            name: with_unit(events[name], star.curve.depth_unit)
            for name in ("depth", "depth_err")
        }
        times = {
            "time": star.times(events["time"]),
            "time_err": star.intervals(events["time_err"]),
        }
        return ResultTable(events | depths | times)

    def predict(self, start: Any, stop: Any) -> QTable:
        """List the events between two times, for every period that is still likely.

        Parameters
        ----------
        start, stop : `~astropy.time.Time`, `~astropy.units.Quantity` or float
            A plain number is a Julian date, or a time as the input has them.

        Returns
        -------
        `~astropy.table.QTable`
            The ``time`` and ``time_err`` of each, in order, with the ``period`` that
            predicts it and the ``probability`` of that. Times are in the light curve's
            own system, so usually at the barycentre.
        """
        star, columns = self._result._star, self._result._findings.columns
        if self.kind == "single event" and not self.known:
            raise ValueError(
                "a single event has no measured period, so none can be predicted"
            )
        first, last = (
            star.elapsed(as_days(name, time, **star.clock_of_input))
            for name, time in (("start", start), ("stop", stop))
        )
        if not -np.inf < first <= last < np.inf:
            raise ValueError(
                f"start must be finite and before stop, not {start} and {stop}"
            )
        rows = np.hstack(
            [_transits(one, first, last) for one in self._record["ephemerides"]]
        )
        time, error, period, probability = rows[:, np.argsort(rows[0], kind="stable")]
        error = np.hypot(error, np.nan_to_num(columns["timing_scatter"][self._place]))
        return ResultTable(
            {
                "time": star.times(time),
                "time_err": star.intervals(error),
                "period": star.intervals(period),
                "probability": probability,
            }
        )

    def plot(self) -> Any:
        """Draw its periodogram, its folds and its events. It needs the ``plot`` extra.

        Returns
        -------
        `matplotlib.figure.Figure`
        """
        result = self._result
        return draw_signal(
            result._panels()[self._place], result._verdict()[self._place]
        )
