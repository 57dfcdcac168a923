"""Decide which columns of a table hold what."""

import re
from dataclasses import dataclass, replace

from . import _guess
from ._raw import RawColumn, RawTable
from ._surveys import SURVEYS, Series, Survey, TimeSystem


@dataclass(frozen=True)
class Choices:
    """What the user said about a file. None leaves it to the reader."""

    time: str | None = None
    value: str | None = None
    error: str | None = None
    band: str | None = None
    id: str | None = None
    magnitudes: bool | None = None
    split: bool = True


def _named(table: RawTable, name: str | None, role: str) -> RawColumn | None:
    column = table.find(name) if name else None
    if name and column is None:
        raise ValueError(
            f"there is no {role} column {name!r} among {table.describe_columns()}"
        )
    return column


def _recognise(table: RawTable) -> Survey | None:
    for survey in SURVEYS:
        wanted = [
            survey.series[0].time,
            survey.series[0].value,
            *((name,) for name in survey.signature),
        ]
        if re.search(survey.file_name, table.name) and all(
            table.find(*names) for names in wanted
        ):
            return survey
    return None


def _unknown_survey(table: RawTable, choices: Choices) -> Survey:
    if (
        not table.has_header
        and len(table.columns) > 3
        and not (choices.time and choices.value)
    ):
        raise ValueError(
            f"it has no header, so say which of {table.describe_columns()} are which, "
            f"with {_guess.option('time')} and {_guess.option('value')}"
        )
    time, value = (
        _named(table, choices.time, "time"),
        _named(table, choices.value, "value"),
    )
    error = None
    if table.has_header:
        time = time or _guess.guess_time(table)
        value = value or _guess.guess_value(table, choices.magnitudes)
    elif not (time or value):
        time, value, error = [*table.columns, None][:3]
    if time is None or value is None:
        role = "time" if time is None else "value"
        raise ValueError(
            f"no {role} column was recognised among {table.describe_columns()}: "
            f"name it with {_guess.option(role)}"
        )
    series = Series((time.name,), (value.name,), (error.name,) if error else ())
    if table.has_header and choices.error is None:
        series = _with_value(table, series, value)
    return Survey(
        "",
        (series,),
        _guess.is_magnitude(value),
        TimeSystem(None),
        band=_guess.BANDS,
        id=_guess.IDS,
    )


def _with_value(table: RawTable, series: Series, value: RawColumn) -> Series:
    error = _guess.guess_error(table, value)
    return replace(series, value=(value.name,), error=(error.name,) if error else ())


def layout_of(table: RawTable, choices: Choices) -> Survey:
    """Return the table's survey, or a description of it, with the user's choices made."""
    survey = _recognise(table) or _unknown_survey(table, choices)
    series = [one for one in survey.series if table.find(*one.value)]
    time, value = (
        _named(table, choices.time, "time"),
        _named(table, choices.value, "value"),
    )
    if value:
        own = [one for one in series if table.find(*one.value) is value]
        if not own:
            like = next(
                (
                    one
                    for one in series
                    if one.band and value.name.upper().startswith(one.band)
                ),
                series[0],
            )
            own = [
                replace(like, value=(value.name,))
                if choices.error is not None
                else _with_value(table, like, value)
            ]
            survey = replace(survey, magnitudes=_guess.is_magnitude(value))
        series = own
    if time and time is not table.find(*series[0].time):
        series = [replace(one, time=(time.name,)) for one in series]
        survey = replace(survey, time_system=TimeSystem(None))
    if choices.error is not None:
        error = _named(table, choices.error, "error")
        series = [
            replace(one, error=(error.name,) if error else ()) for one in series[:1]
        ]
    for role in "band", "id":
        if (name := getattr(choices, role)) is not None:
            column = _named(table, name, role)
            survey = replace(survey, **{role: (column.name,) if column else ()})  # type: ignore[arg-type]

    magnitudes = survey.magnitudes
    if choices.magnitudes is not None:
        if survey.name and magnitudes not in (None, choices.magnitudes):
            kind = "magnitudes" if magnitudes else "flux"
            raise ValueError(
                f"{survey.name} files are read as {kind}: leave out magnitudes= "
                f"(--magnitudes, --flux), or choose another column with {_guess.option('value')}"
            )
        magnitudes = choices.magnitudes
    if magnitudes is None:
        raise ValueError(
            f"nothing says whether column {series[0].value[0]!r} is flux or magnitudes: "
            "give magnitudes=True or False (--magnitudes or --flux)"
        )
    return replace(
        survey,
        series=tuple(series),
        magnitudes=magnitudes,
        id=survey.id if choices.split else (),
    )
