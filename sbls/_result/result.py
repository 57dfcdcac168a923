"""What a search of one star returns."""

import json
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
from astropy import units as u
from astropy.table import QTable, Table

from .._candidates.table import COLUMNS, TIME_COLUMNS
from .._candidates.text import as_text, candidate_lines
from .._drawing.page import Page, Panels, draw_page
from .._inference.decide import ECLIPSING
from .._samples.curve import Curve, median
from .._samples.level import level_of
from .._samples.robust import robust_scatter
from .._star.inputs import Star
from .._support.arguments import with_unit
from .._support.blas import one_blas_thread
from .._support.tables import ResultTable
from .._support.text import printable
from .._support.types import Floats
from .completeness import Sensitivity
from .findings import Findings
from .grid import completeness_table
from .meanings import MEANINGS
from .notebook import as_html
from .pickling import as_plain_data, from_plain_data
from .records import Record, band_depths_of, dimming_by, strict_time
from .samples import samples_of
from .signal import Signal
from .table import (
    DEPTH_COLUMNS,
    FIT_COLUMNS,
    FIT_TIME_COLUMNS,
    LIGHT_COLUMNS,
    PLANET_COLUMNS,
    PLANET_UNITS,
)
from .wording import depth_in_words, noise_lines, sensitivity_line, verdict_lines

FORMAT_VERSION = 4  # of saved candidates and surveys
# Each format has added its columns after those of the one before.
FIRST_ROW_COLUMNS = {"id": str, **COLUMNS, "time_system": str, "depth_unit": str}
ROW_COLUMNS = FIRST_ROW_COLUMNS | FIT_COLUMNS | PLANET_COLUMNS | {"warnings": str}
ROW_COLUMNS |= LIGHT_COLUMNS | {"band_depths": str, "n_samples": int, "baseline": float}
ROW_COLUMNS |= {"scatter": float} | {f"check_{name}": float for name in MEANINGS}
DAY_COLUMNS = TIME_COLUMNS | FIT_TIME_COLUMNS | {"baseline"}
_SHOWN = (
    *("rank", "signal", "kind", "period", "period_err", "transit_time", "duration"),
    *("depth", "significance", "n_points", "n_transits", "probability"),
)
_NEGLIGIBLE = 1e-3  # a probability, over that of the first candidate


class SearchResult:
    """The answer for one star. Print it, plot it, or read its table.

    `search` makes them. The constructor is not public.
    """

    __module__ = "sbls"  # the name that pickles keep

    def __init__(self, star: Star, findings: Findings, /) -> None:
        self._star, self._findings = star, findings

    def __getstate__(self) -> dict[str, Any]:
        return as_plain_data(self._star, self._findings)

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._star, self._findings = from_plain_data(state)

    @property
    def kind(self) -> str:
        """What the first signal is: see :ref:`verdict`.

        One of 'transit', 'binary', 'single event', 'variable' and 'none'.
        """
        return self._findings.kind

    @property
    def warnings(self) -> list[str]:
        """What was warned of in reading and searching this star, as text."""
        return [*self._star.cautions, *self._findings.notes]

    @cached_property
    def candidates(self) -> QTable:
        """A `~astropy.table.QTable` of the :ref:`candidates <candidates>`, best first."""
        return self._with_units(_sorted(self._findings.columns, self._findings.order))

    @cached_property
    def _by_signal(self) -> QTable:
        """The candidates with each signal's best in its place, whatever the objective."""
        return self._with_units(self._findings.columns)

    def _with_units(self, columns: dict[str, Any]) -> QTable:
        star, columns = self._star, dict(columns)
        for name in DAY_COLUMNS & columns.keys():
            convert = star.times if name == "transit_time" else star.intervals
            columns[name] = convert(columns[name])
        for name in columns.keys() & DEPTH_COLUMNS:
            columns[name] = with_unit(columns[name], star.curve.depth_unit)
        for name in PLANET_UNITS.keys() & columns.keys() if star.unit else ():
            columns[name] = with_unit(columns[name], u.Unit(PLANET_UNITS[name]))
        return ResultTable(columns)

    @cached_property
    def signals(self) -> list[Signal]:
        """A `Signal` for each planet, binary or single event, after any that were known."""
        columns, records = self._findings.columns, self._findings.signals
        count = int(columns["signal"].max()) if self.kind in ECLIPSING else 0
        return [
            Signal(self, k) for k in range(count if records is None else len(records))
        ]

    @cached_property
    def samples(self) -> QTable:
        """A `~astropy.table.QTable` with a row for each valid sample that was not masked.

        It has the input's ``time``, ``value``, ``error`` and ``band``. ``trend`` is all that
        the noise model explains, with the star's level. ``flat`` is the value without the
        trend, at one level for all bands, and ``model`` is all the signals at that level.
        """
        none = np.zeros(len(self._star.curve.time))
        return samples_of(self._star, self._findings, sum(self._dimmings, none))

    def completeness(
        self, periods: Any = None, depths: Any = None, *, workers: int | None = None
    ) -> QTable:
        """Tell how often a further planet would have been found, with its period first.

        It takes as long as 10 to 20 searches: see :ref:`completeness`.

        Parameters
        ----------
        periods : array-like or `~astropy.units.Quantity`, optional
            By default eight, from half a day to half the baseline.
        depths : array-like or `~astropy.units.Quantity`, optional
            Plain numbers are fractions of the star's light. By default ten that suit the star.
        workers : int, optional
            The most threads to use.

        Returns
        -------
        `~astropy.table.QTable`
            The ``fraction`` that are found, for each ``period`` and ``depth``.
            `sbls.plot.completeness` draws it.
        """
        self._records("completeness")
        if self._is_skipped:
            raise ValueError(
                "this star was skipped: search it without skip_quiet first"
            )
        return completeness_table(self._star, self._findings, periods, depths, workers)

    def plot(self) -> Any:
        """Draw the summary, with every signal. It needs the ``plot`` extra.

        Returns
        -------
        `matplotlib.figure.Figure`
        """
        findings = self._findings
        wave = findings.wave if self.kind == "variable" else None
        panels = self._panels() if self.signals or not wave else []
        spectrum = findings.period, findings.snr
        page = Page(self._star.curve, findings.trend, spectrum, panels, wave)
        return draw_page(page, self._verdict(), self._lines_of_table())

    def _records(self, what: str) -> list[Record]:
        if self._findings.signals is None:
            raise ValueError(
                f"sbls 0.2 made this result, and kept too little for {what}: search again"
            )
        return self._findings.signals

    @cached_property
    def _dimmings(self) -> list[Floats]:
        """That of each signal."""
        curve, findings = self._star.curve, self._findings
        if findings.signals is None:
            return [
                one.dimming(curve.time) for one in findings.shapes[: len(self.signals)]
            ]
        return [dimming_by(one, curve) for one in findings.signals]

    def _panels(self) -> list[Panels]:
        """Return those of each signal, or else of the best candidate."""
        findings, columns, panels = self._findings, self._findings.columns, []
        flat, sign = findings.flat, 1 if findings.flat.is_magnitude else -1
        for k, shape in enumerate(findings.shapes[: len(self.signals) or 1]):
            others = sum(one for j, one in enumerate(self._dimmings) if j != k)
            curve, events = replace(flat, value=flat.value - sign * others), None
            spectrum, responses = None if k else (findings.period, findings.snr), None
            if findings.signals:
                record = findings.signals[k]
                curve = replace(curve, time=strict_time(record, curve.time))
                spectrum, events = record["periodogram"], record["events"]
                responses = np.array(
                    [record["responses"].get(x, 1.0) for x in curve.band_names or [""]]
                )
            own = (columns["signal"] == k + 1) & self._is_shown()
            ranked = dict(
                zip(columns["rank"][own], columns["period"][own], strict=True)
            )
            name = f"Signal {k + 1}" if self.signals else "The best candidate"
            is_single = columns["period_err"][k] == np.inf
            panels.append(
                Panels(
                    name, curve, shape, is_single, spectrum, ranked, events, responses
                )
            )
        return panels

    def _verdict(self) -> list[str]:
        star, findings = self._star, self._findings
        columns = _unsorted_rows(self)
        rows = [
            dict(zip(columns, row, strict=True))
            for row in zip(*columns.values(), strict=True)
        ]
        wave = findings.wave and (1 / findings.wave.frequency, findings.wave.amplitude)
        first, *others = verdict_lines(self.kind, rows, wave, level_of(star.curve))
        return [printable(f"{star.id}: {first}" if star.id else first), *others]

    @property
    def _is_skipped(self) -> bool:
        return not self._findings.n_periods

    def _is_shown(self) -> Any:
        """Leave out of print the alternatives whose probability is negligible."""
        columns = self._findings.columns
        first = columns["probability"][columns["signal"] - 1]
        is_likely = columns["probability"] >= _NEGLIGIBLE * first
        is_all_shown = not self._findings.signals or self._findings.order is not None
        if self._is_skipped:
            return ~is_likely
        return is_likely | (columns["rank"] == columns["signal"]) | is_all_shown

    def _table(self) -> Table:
        level, columns = level_of(self._star.curve), rows_of(self)
        depths = [depth_in_words(depth, level) for depth in columns["depth"]]
        return Table({**columns, "depth": depths})[self._is_shown()]

    def _lines_of_table(self) -> list[str]:
        return candidate_lines(table, _SHOWN) if len(table := self._table()) else []

    @cached_property
    def _details(self) -> list[str]:
        star, findings = self._star, self._findings
        if self._is_skipped:
            return [printable(line) for line in star.report.split("\n") if line]
        cameras = [f"offsets between {star.n_cameras} cameras"] * bool(star.n_cameras)
        noise = noise_lines(
            cameras + findings.removed, findings.white_noise, findings.failures
        )
        level, first = level_of(star.curve), {"responses": findings.band_depths}
        depths = {}
        if self.signals:
            depths = band_depths_of(
                (findings.signals or [first])[0], findings.columns, 0
            )
        bands = ", ".join(
            f"{name} {depth_in_words(depth, level)}"
            for name, (depth, _) in depths.items()
            if len(depths) > 1 and np.isfinite(depth)
        )
        low, high = (
            findings.model["periods"] if findings.model else findings.period[[0, -1]]
        )
        reach = None
        if self.kind == "none" and findings.signals == []:
            with one_blas_thread():
                reach = Sensitivity(star.curve, findings).reach()
        lines = [
            *(f"{note}." for note in findings.notes),
            sensitivity_line(*reach, level) if reach else "",
            f"Depth by band: {bands}." if bands else "",
            *star.report.split("\n"),
            f"The mask left out {star.n_masked} samples." if star.n_masked else "",
            *noise[:-1],
            f"{noise[-1]} Searched {findings.n_periods:,} periods from {low:g} to {high:g} d.",
        ]
        return [printable(line) for line in lines if line]

    def __str__(self) -> str:
        return "\n".join([*self._verdict(), *self._lines_of_table(), *self._details])

    __repr__ = __str__

    def _repr_html_(self) -> str:
        table = self._table()
        cells = as_text(table, _SHOWN) if len(table) else None
        return as_html(self._verdict(), self._details, cells)


def _sorted(columns: dict[str, Any], order: list[int] | None) -> dict[str, Any]:
    if order is None:
        return columns
    ranks = np.append(0, np.argsort(order) + 1)
    columns = {name: column[order] for name, column in columns.items()}
    return columns | {name: ranks[columns[name]] for name in ("rank", "alias_of")}


def rows_of(result: SearchResult) -> dict[str, Any]:
    """Return `ROW_COLUMNS` as plain arrays, with times in days."""
    return _sorted(_unsorted_rows(result), result._findings.order)


def _scatter_of(flat: Curve) -> float:
    return robust_scatter(flat.value - median(flat.value))


def _columns_of_signals(findings: Findings) -> dict[str, Any]:
    """Return the checks and depths of each signal, in the row of its best candidate."""
    records, count = findings.signals or [], len(findings.columns["rank"])
    columns: dict[str, Any] = {f"check_{x}": np.full(count, np.nan) for x in MEANINGS}
    texts = [""] * count
    for k, record in enumerate(records):
        for name, (value, _) in record["checks"].items():
            columns[f"check_{name}"][k] = value
        if len(depths := band_depths_of(record, findings.columns, k)) > 1:
            measured = {name: x for name, x in depths.items() if np.isfinite(x).all()}
            texts[k] = json.dumps(measured)
    return columns | {"band_depths": np.array(texts, str)}


def _unsorted_rows(result: SearchResult) -> dict[str, Any]:
    star, columns = result._star, result._findings.columns
    labels = {
        "id": star.id,
        "time_system": star.time_system,
        "depth_unit": _name_of_depth_unit(star.curve),
        "warnings": " | ".join(map(printable, result.warnings)),
        "n_samples": len(star.curve.time),
        "baseline": star.curve.baseline,
        "scatter": _scatter_of(result._findings.flat),
    }
    blanks = {  # for a result of version 0.2
        name: np.full(len(columns["rank"]), np.nan if kind is float else False)
        for name, kind in (PLANET_COLUMNS | LIGHT_COLUMNS).items()
        if name not in columns
    }
    columns = {
        **blanks,
        **_columns_of_signals(result._findings),
        **columns,
        "transit_time": columns["transit_time"] + star.curve.clock.origin,
        **{name: np.full(len(columns["rank"]), text) for name, text in labels.items()},
    }
    return {name: columns[name] for name in ROW_COLUMNS}


def _name_of_depth_unit(curve: Curve) -> str:
    if stated := str(curve.depth_unit or ""):
        return stated
    if curve.is_magnitude:
        return "mag"
    return "fraction" if curve.is_relative else "flux"
