"""What a search of one star returns."""

import html
from functools import cached_property
from typing import Any

import numpy as np
from astropy.table import QTable, Table

from .._candidates.table import COLUMNS, TIME_COLUMNS
from .._candidates.text import candidate_lines
from .._decision.table import DEPTH_COLUMNS, FIT_COLUMNS, FIT_TIME_COLUMNS
from .._drawing.page import Page, draw_page
from .._samples.curve import Curve
from .._samples.level import level_of
from .._support.arguments import with_unit
from .._support.text import printable
from .inputs import Star
from .pickling import as_plain_data, from_plain_data
from .pipeline import Findings
from .wording import depth_in_words, noise_lines, verdict_lines

FIRST_ROW_COLUMNS = {"id": str, **COLUMNS, "time_system": str, "depth_unit": str}
# Format 1 of saved candidates and of surveys ends before the columns of the fit.
ROW_COLUMNS = FIRST_ROW_COLUMNS | FIT_COLUMNS
DAY_COLUMNS = TIME_COLUMNS | FIT_TIME_COLUMNS
_SHOWN = (
    *("rank", "signal", "kind", "period", "period_err", "transit_time", "duration"),
    *("depth", "significance", "n_points", "n_transits", "probability"),
)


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

    @cached_property
    def candidates(self) -> QTable:
        """A `~astropy.table.QTable` of the :ref:`candidates <candidates>`, best first."""
        star, columns = self._star, dict(self._findings.columns)
        for name in DAY_COLUMNS:
            convert = star.times if name == "transit_time" else star.intervals
            columns[name] = convert(columns[name])
        for name in DEPTH_COLUMNS:
            columns[name] = with_unit(columns[name], star.curve.depth_unit)
        return QTable(columns)

    def plot(self) -> Any:
        """Draw the one-page summary. It needs the ``plot`` extra.

        Returns
        -------
        `matplotlib.figure.Figure`
        """
        star, findings = self._star, self._findings
        return draw_page(
            Page(
                star.curve,
                findings.trend,
                findings.flat,
                (findings.period, findings.snr),
                findings.columns["period"],
                findings.shapes[0] if findings.shapes else None,
                findings.wave if self.kind == "variable" else None,
                self.kind == "single event",
            ),
            self._verdict(),
            self._table(),
        )

    def _verdict(self) -> list[str]:
        star, findings = self._star, self._findings
        columns = rows_of(self)
        rows = [
            dict(zip(columns, row, strict=True))
            for row in zip(*columns.values(), strict=True)
        ]
        wave = findings.wave and (1 / findings.wave.frequency, findings.wave.amplitude)
        first, *others = verdict_lines(self.kind, rows, wave, level_of(star.curve))
        return [printable(f"{star.id}: {first}" if star.id else first), *others]

    def _table(self) -> list[str]:
        level, columns = level_of(self._star.curve), rows_of(self)
        if not len(columns["rank"]):
            return []
        depths = [depth_in_words(depth, level) for depth in columns["depth"]]
        return candidate_lines(Table({**columns, "depth": depths}), _SHOWN)

    def __str__(self) -> str:
        star, findings = self._star, self._findings
        cameras = [f"offsets between {star.n_cameras} cameras"] * bool(star.n_cameras)
        noise = noise_lines(
            cameras + findings.removed, findings.white_noise, findings.failures
        )
        depth, level = findings.columns["depth"], level_of(star.curve)
        bands = ", ".join(
            f"{name} {depth_in_words(share * depth[0], level)}"
            for name, share in findings.band_depths.items()
        )
        lines = [
            *self._verdict(),
            f"Depth by band: {bands}." if bands and not star.n_cameras else "",
            *star.report.split("\n"),
            *noise[:-1],
            f"{noise[-1]} Searched {findings.n_periods:,} periods from "
            f"{findings.period[0]:g} to {findings.period[-1]:g} d.",
            *self._table(),
        ]
        return "\n".join(printable(line) for line in lines if line)

    __repr__ = __str__

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(str(self))}</pre>"


def rows_of(result: SearchResult) -> dict[str, Any]:
    """Return `ROW_COLUMNS` as plain arrays, with times in days."""
    star, columns = result._star, result._findings.columns
    labels = {
        "id": star.id,
        "time_system": star.time_system,
        "depth_unit": _name_of_depth_unit(star.curve),
    }
    columns = {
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
