"""The keywords of a search, checked once for Python, the command line and surveys."""

import math
from dataclasses import asdict, dataclass, fields
from typing import Any

import numpy as np
from astropy import units as u

from .. import _effort as effort
from .._spectrum.durations import KeplerianDuration, parameters_of
from .._spectrum.settings import OBJECTIVES
from .._support.arguments import (
    as_floats,
    choice,
    positive_integer,
    positive_number,
    positive_values,
)
from ..io._columns.choices import Choices
from .pairs import checked_ephemerides, checked_ranges

# Wider than that of `power`, for eclipsing binaries and the gaps of sparse data.
MARGIN = 3.0


def _measured(name: str, given: Any, unit: u.UnitBase) -> list[float] | None:
    """Return a value and its error, of which NaN is unknown."""
    parts = (
        list(given) if isinstance(given, list | tuple) or np.ndim(given) else [given]
    )
    if not 1 <= len(parts) <= 2:
        raise ValueError(f"{name} must be one value, or a value and its error")
    if parts[0] is None:
        return None
    value, error = (float(as_floats(name, x, unit)) for x in (*parts, 0.0)[:2])
    if error < 0:
        raise ValueError(f"the error of the {name} must not be negative, not {error}")
    if math.isnan(value):
        return None
    return [positive_number(name, value), 0.0 if math.isnan(error) else error]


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
    max_signals: int | None = None
    skip_quiet: bool = False
    # In plain days, as the input counts them or as Julian dates.
    mask: list[list[float]] | None = None  # starts and stops
    known: list[list[float]] | None = None  # periods and times of transit
    # In solar units: a value and its error.
    radius: list[float] | None = None
    mass: list[float] | None = None

    @property
    def most_new_signals(self) -> int:
        """Besides the known planets."""
        if self.max_signals is None:
            return effort.SIGNALS
        return max(self.max_signals - len(self.known or ()), 0)

    def __post_init__(self) -> None:
        for name in "minimum_period", "maximum_period":
            if (period := getattr(self, name)) is not None:
                object.__setattr__(self, name, positive_number(name, period, u.day))
        for name in "n_candidates", "minimum_n_points", "max_signals":
            if (count := getattr(self, name)) is not None or name != "max_signals":
                object.__setattr__(self, name, positive_integer(name, count))
        for name, unit in ("radius", u.R_sun), ("mass", u.M_sun):
            object.__setattr__(self, name, _measured(name, getattr(self, name), unit))
            is_rule = isinstance(self.duration, KeplerianDuration)
            if getattr(self, name) and is_rule and name in parameters_of(self.duration):  # type: ignore[arg-type]
                raise ValueError(f"give the {name} once: by itself, or in the duration")
        if isinstance(self.detrend, bool | np.bool_):
            object.__setattr__(self, "detrend", None if self.detrend else False)
        elif self.detrend is not None:
            window = positive_number("detrend", self.detrend, u.day)
            object.__setattr__(self, "detrend", window)
        choice("objective", self.objective, OBJECTIVES)
        if not isinstance(self.duration, KeplerianDuration | None):
            days = positive_values("duration", self.duration, u.day).tolist()
            object.__setattr__(self, "duration", [min(days), max(days)])
        object.__setattr__(self, "mask", checked_ranges(self.mask))
        object.__setattr__(self, "known", checked_ephemerides(self.known))


_READING = {field.name for field in fields(Choices)}
_SEARCHING = {field.name for field in fields(SearchOptions)}
OPTION_NAMES = _READING | _SEARCHING


def names_of_regressors(given: Any) -> list[str] | None:
    """Return the names of columns, if that is what was given."""
    names = [given] if isinstance(given, str) else given
    are_names = isinstance(names, list | tuple) and all(
        isinstance(x, str) for x in names
    )
    return list(names) if are_names else None


def split_options(options: dict[str, Any]) -> tuple[Choices, SearchOptions]:
    """Tell the options for reading from those for searching, and check them."""
    if unknown := options.keys() - OPTION_NAMES:
        raise TypeError(
            f"unknown options {sorted(unknown)}: use {sorted(OPTION_NAMES)}"
        )
    if (names := options.get("regressors")) is not None:
        options = options | {"regressors": names_of_regressors(names)}
        if options["regressors"] is None:
            raise TypeError("for many stars, regressors must be the names of columns")
    for name in "radius", "mass":
        if options.get(f"{name}_column") and options.get(name) is not None:
            raise ValueError(
                f"give a column of each star's {name}, or one {name} for all, not both"
            )
    return (
        Choices(**{name: options[name] for name in _READING & options.keys()}),
        SearchOptions(**{name: options[name] for name in _SEARCHING & options.keys()}),
    )


def as_plain_data(options: SearchOptions) -> dict[str, Any]:
    settings = asdict(options)
    if isinstance(options.duration, KeplerianDuration):
        settings["duration"] = parameters_of(options.duration)
    return settings


def restored(settings: dict[str, Any]) -> SearchOptions:
    """Undo `as_plain_data`."""
    if isinstance(settings["duration"], dict):
        settings = settings | {"duration": KeplerianDuration(**settings["duration"])}
    return SearchOptions(**settings)


def stored_settings(choices: Choices, options: SearchOptions) -> dict[str, Any]:
    """Return the options as saved candidates and surveys record them."""
    return as_plain_data(options) | asdict(choices)


def restored_settings(stored: dict[str, Any]) -> tuple[Choices, SearchOptions]:
    """Undo `stored_settings`."""
    choices = Choices(**{name: stored[name] for name in _READING})
    return choices, restored({name: stored[name] for name in _SEARCHING})
