"""Settle a table's layout: an archive's or a guessed one, with the user's choices."""

import re
from dataclasses import dataclass, replace

from .._opening.names import BANDS, IDS
from .._opening.raw import RawColumn, RawTable, key_of, leaf_of
from .archives import recognise
from .guess import (
    guess_error,
    guess_flags,
    guess_time,
    guess_value,
    is_magnitude,
    option,
)
from .layout import Layout, Series, TimeSystem

# The choices that name columns to keep beside the samples.
FURTHER_CHOICES = "regressors", "radius_column", "mass_column"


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
    regressors: list[str] | None = None
    radius_column: str | None = None
    mass_column: str | None = None

    @property
    def further_columns(self) -> list[str]:
        """Those to keep beside the samples."""
        names = *(self.regressors or ()), self.radius_column, self.mass_column
        return [name for name in names if name]


def with_one_nest(table: RawTable, choices: Choices) -> RawTable:
    """Of several nested light curves, keep the one that is named, or else the forced one."""
    nests = {c.name.split(".")[0] for c in table.columns if c.lengths and "." in c.name}
    names = choices.time, choices.value, choices.error, choices.band
    named = nests & {name.split(".")[0] for name in names if name}
    kept = named or {nest for nest in nests if "forced" in nest.lower()}
    if len(nests) < 2 or not kept:
        return table
    columns = [c for c in table.columns if c.name.split(".")[0] not in nests - kept]
    return replace(table, columns=columns)


def _first_layout(table: RawTable, choices: Choices) -> Layout:
    """Return an archive's or a guessed one. Lightkurve's flux and rows are the user's own."""
    layout = recognise(table)
    if not (table.is_from_lightkurve and (flux := table.find("flux"))):
        return layout or _guessed(table, choices)
    series = Series(("time_original", "time"), ("flux",), ("flux_err",))
    magnitudes = bool(re.match(r"[mu]?mag\b", flux.unit))
    if layout and table.column("time", *series.time).unit in ("JD", "BJD"):
        system = replace(layout.time_system, offset=0)
        return Layout(layout.archive, (series,), magnitudes, system, BANDS)
    return Layout("", (series,), magnitudes, TimeSystem(None), BANDS)


def layout_of(table: RawTable, choices: Choices) -> Layout:
    layout = _first_layout(table, choices)
    present = tuple(
        replace(series, value=_names(table.most_filled(*series.value)))
        for series in layout.series
        if table.find(*series.value)
    )
    layout = _with_value(replace(layout, series=present), table, choices)
    layout = _with_time(layout, table, choices)
    layout = _with_error(layout, table, choices)
    if choices.band is not None:
        layout = replace(layout, band=_names(_named(table, choices.band, "band")))
    if choices.id is not None:
        layout = replace(layout, id=_names(_named_id(table, choices.id)))
    if not choices.split:
        layout = replace(layout, id=())
    return replace(layout, magnitudes=_are_magnitudes(layout, choices))


def _named(table: RawTable, name: str | None, role: str) -> RawColumn | None:
    return table.column(role, name) if name else None


def _named_id(table: RawTable, name: str) -> RawColumn | None:
    """Where a row holds lists of samples, its id is one value, perhaps in a struct."""
    column = _named(table, name, "id")
    if column and column.lengths:
        leaf = key_of(leaf_of(column))
        of_rows = [one for one in table.columns if not one.lengths]
        column = next(
            (x for x in of_rows if key_of(x.name.split(".")[-1]) == leaf), None
        )
        if column is None:
            names = RawTable(of_rows, "").describe_columns() or "none"
            raise ValueError(
                f"{name!r} has a value for each sample, so it cannot be the id of a row: "
                f"those that could are {names}"
            )
    return column


def _names(column: RawColumn | None) -> tuple[str, ...]:
    return (column.name,) if column else ()


def _guessed(table: RawTable, choices: Choices) -> Layout:
    time = _named(table, choices.time, "time")
    value = _named(table, choices.value, "value")
    error = None
    if table.has_header:
        time = time or guess_time(table)
        value = value or (time and guess_value(table, time, choices.magnitudes))
    elif len(table.columns) > 3 and not (time and value):
        raise ValueError(
            f"it has no header, so say which of {table.describe_columns()} are which, "
            f"with {option('time')} and {option('value')}"
        )
    elif not (time or value):
        time, value, error = [*table.columns, None][:3]
    if time is None or value is None:
        role = "time" if time is None else "value"
        raise ValueError(
            f"no {role} column was recognised among {table.describe_columns()}: "
            f"name it with {option(role)}"
        )
    if table.has_header and choices.error is None:
        error = guess_error(table, value)
    series = Series(
        _names(time), _names(value), _names(error), flags=guess_flags(table, time)
    )
    return Layout(
        "",
        (series,),
        is_magnitude(value),
        TimeSystem(None),
        BANDS,
        IDS,
        camera=("camera",),
    )


def _with_value(layout: Layout, table: RawTable, choices: Choices) -> Layout:
    value = _named(table, choices.value, "value")
    if value is None:
        return layout
    if own := [one for one in layout.series if table.find(*one.value) is value]:
        return replace(layout, series=tuple(own))
    # Another of an archive's columns keeps the times and flags of its band.
    name = value.name.upper()
    of_its_band = (
        one for one in layout.series if one.band and name.startswith(one.band)
    )
    error = guess_error(table, value) if choices.error is None else None
    like = next(of_its_band, layout.series[0])
    series = replace(
        like, value=_names(value), error=_names(error), convert=None, unit=None
    )
    return replace(layout, series=(series,), magnitudes=is_magnitude(value))


def _with_time(layout: Layout, table: RawTable, choices: Choices) -> Layout:
    time = _named(table, choices.time, "time")
    if time is None or time is table.find(*layout.series[0].time):
        return layout
    series = tuple(replace(one, time=_names(time)) for one in layout.series)
    return replace(
        layout, series=series, time_system=TimeSystem(None), exposure=0, time_unit=""
    )


def _with_error(layout: Layout, table: RawTable, choices: Choices) -> Layout:
    if choices.error is None:
        return layout
    error = _named(table, choices.error, "error")
    if error and len(layout.series) > 1:
        if own := [one for one in layout.series if table.find(*one.error) is error]:
            return replace(layout, series=tuple(own))
        values = ", ".join(repr(one.value[0]) for one in layout.series)
        raise ValueError(
            f"the errors in {error.name!r} could go with any of {values}: "
            f"choose with {option('value')}"
        )
    series = tuple(replace(one, error=_names(error)) for one in layout.series)
    return replace(layout, series=series)


def _are_magnitudes(layout: Layout, choices: Choices) -> bool:
    if choices.magnitudes is None:
        if layout.magnitudes is None:
            raise ValueError(
                f"nothing says whether column {layout.series[0].value[0]!r} is flux or "
                "magnitudes: give magnitudes=True or False (--magnitudes or --flux)"
            )
        return layout.magnitudes
    if layout.archive and layout.magnitudes not in (None, choices.magnitudes):
        kind = "magnitudes" if layout.magnitudes else "flux"
        raise ValueError(
            f"{layout.archive} files are read as {kind}: leave out magnitudes= "
            f"(--magnitudes, --flux), or choose another column with {option('value')}"
        )
    return choices.magnitudes
