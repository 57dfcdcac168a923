"""What a search of one star returns."""

import html
from functools import cached_property
from typing import Any

import numpy as np
from astropy.table import QTable

from .._candidates.table import COLUMNS, TIME_COLUMNS
from .._candidates.text import candidate_lines
from .._drawing.page import draw_page
from .._samples.curve import Curve
from .._support.arguments import with_unit
from .._support.text import printable
from .inputs import Star
from .pipeline import Findings

ROW_COLUMNS = {"id": str, **COLUMNS, "time_system": str, "depth_unit": str}


class SearchResult:
    """The answer for one star. Print it, plot it, or read its table.

    `search` makes them. The constructor is not public.
    """

    def __init__(self, star: Star, findings: Findings, /) -> None:
        self._star, self._findings = star, findings

    def __getstate__(self) -> dict[str, Any]:
        return {"_star": self._star, "_findings": self._findings}

    @cached_property
    def candidates(self) -> QTable:
        """A `~astropy.table.QTable` of the :ref:`candidates <candidates>`, best first."""
        star, columns = self._star, dict(self._findings.columns)
        for name in TIME_COLUMNS:
            convert = star.times if name == "transit_time" else star.intervals
            columns[name] = convert(columns[name])
        for name in "depth", "depth_err":
            columns[name] = with_unit(columns[name], star.curve.depth_unit)
        return QTable(columns)

    def plot(self) -> Any:
        """Draw the one-page summary. It needs the ``plot`` extra.

        Returns
        -------
        `matplotlib.figure.Figure`
        """
        findings = self._findings
        return draw_page(
            self._star.curve,
            (findings.objective, findings.period, findings.power),
            findings.columns,
            candidate_lines(self.candidates),
            printable(self._star.id),
        )

    def __str__(self) -> str:
        star, findings = self._star, self._findings
        searched = (
            f"Searched {len(findings.period):,} periods from {findings.period[0]:g} "
            f"to {findings.period[-1]:g} d by {findings.objective}."
        )
        lines = [star.id, star.report, searched, *candidate_lines(self.candidates)]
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
