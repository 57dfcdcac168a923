"""The keywords of a search, checked once for Python, the command line and surveys."""

from dataclasses import asdict, dataclass, fields
from typing import Any

import numpy as np
from astropy import units as u

from .._spectrum.durations import KeplerianDuration, parameters_of
from .._spectrum.settings import OBJECTIVES
from .._support.arguments import (
    choice,
    positive_integer,
    positive_number,
    positive_values,
)
from ..io._choices import Choices

# Wider than that of `power`, for eclipsing binaries and the gaps of sparse data.
MARGIN = 3.0


@dataclass(frozen=True)
class SearchOptions:
    """Keywords of `sbls.search`, with times as plain days."""

    minimum_period: float | None = None
    maximum_period: float | None = None
    objective: str | None = None
    n_candidates: int = 5
    minimum_n_points: int = 3
    robust: bool = True
    duration: KeplerianDuration | list[float] | None = None  # shortest and longest
    exhaustive: bool = False
    detrend: bool | float | None = None  # or a window
    max_signals: int = 5

    def __post_init__(self) -> None:
        for name in "minimum_period", "maximum_period":
            if (period := getattr(self, name)) is not None:
                object.__setattr__(self, name, positive_number(name, period, u.day))
        for name in "n_candidates", "minimum_n_points", "max_signals":
            object.__setattr__(self, name, positive_integer(name, getattr(self, name)))
        if isinstance(self.detrend, bool | np.bool_):
            object.__setattr__(self, "detrend", None if self.detrend else False)
        elif self.detrend is not None:
            window = positive_number("detrend", self.detrend, u.day)
            object.__setattr__(self, "detrend", window)
        choice("objective", self.objective, OBJECTIVES)
        if not isinstance(self.duration, KeplerianDuration | None):
            days = positive_values("duration", self.duration, u.day).tolist()
            object.__setattr__(self, "duration", [min(days), max(days)])


_READING = {field.name for field in fields(Choices)}
_SEARCHING = {field.name for field in fields(SearchOptions)}
OPTION_NAMES = _READING | _SEARCHING


def split_options(options: dict[str, Any]) -> tuple[Choices, SearchOptions]:
    """Tell the options for reading from those for searching, and check them."""
    if unknown := options.keys() - OPTION_NAMES:
        raise TypeError(
            f"unknown options {sorted(unknown)}: use {sorted(OPTION_NAMES)}"
        )
    return (
        Choices(**{name: options[name] for name in _READING & options.keys()}),
        SearchOptions(**{name: options[name] for name in _SEARCHING & options.keys()}),
    )


def stored_settings(choices: Choices, options: SearchOptions) -> dict[str, Any]:
    """Return the options as saved candidates and surveys record them."""
    settings = {**asdict(options), **asdict(choices)}
    if isinstance(options.duration, KeplerianDuration):
        settings["duration"] = parameters_of(options.duration)
    return settings
