"""Candidates as lines of text."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from astropy.table import Table
from astropy.time import Time

_FORMATS = {
    "rank": "d",
    "period": ".7g",
    "period_err": ".1e",
    "transit_time": ".4f",
    "duration": ".3g",
    "depth": ".3g",
    "depth_snr": ".1f",
    "sde": ".1f",
    "n_points": "d",
    "n_transits": "d",
    "probability": ".3f",
}
_FIT_FORMATS = {"signal": "d", "kind": "", "significance": ".1f"}
_HEADINGS = {
    "significance": "sigma",
    "period_err": "+/-",
    "depth_snr": "snr",
    "n_points": "points",
    "n_transits": "events",
    "probability": "prob",
}
_FLAGS = {"single_event": "one event", "odd_even": "odd/even", "secondary": "secondary"}
_LINKS = {
    "same samples": "same samples as",
    "harmonic": "harmonic of",
    "one-day": "one-day alias of",
}


def _remarks(candidate: Any) -> str:
    remarks = [words for flag, words in _FLAGS.items() if candidate[flag]]
    if candidate["alias_of"]:
        link = _LINKS[candidate["alias"]]
        remarks.insert(0, f"{link} {candidate['alias_of']}")
    return ", ".join(remarks)


def as_text(candidates: Any, names: Iterable[str] = _FORMATS) -> Table:
    """Return some columns with each cell in words, and the remarks."""
    table = Table()
    for name in names:
        column, form = candidates[name], (_FORMATS | _FIT_FORMATS)[name]
        values = column.jd if isinstance(column, Time) else np.asarray(column)
        table[_HEADINGS.get(name, name)] = [
            value if isinstance(value, str) else format(value, form) for value in values
        ]
    table["remarks"] = [_remarks(candidate) for candidate in candidates]
    return table


def candidate_lines(candidates: Any, names: Iterable[str] = _FORMATS) -> list[str]:
    if not len(candidates):
        return ["No candidates: no dimming has enough samples at any period."]
    table = as_text(candidates, names)
    lines = table.pformat(
        max_lines=-1, max_width=-1, align=[">"] * (len(table.columns) - 1) + ["<"]
    )
    return [line.rstrip() for line in lines]
