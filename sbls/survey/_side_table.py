"""Read the caller's table of stars into Arrow, with ids as text and the units that we use."""

import os
import re
from contextlib import suppress
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from astropy import units as u

from .._support.text import without_secrets
from ..io._opening.cells import as_ids, as_text, is_text
from ..io._opening.files import is_parquet, tables_in
from ..io._opening.listing import read_listing
from ..io._opening.parquet import from_arrow, open_parquet
from ..io._opening.raw import RawColumn, RawTable
from ..io._opening.tables import from_memory
from ._store import Store, located, name_of

# The columns that a search uses. A time of transit is as the light curve has them.
USED = {
    **dict.fromkeys(("radius", "radius_err"), u.R_sun),
    **dict.fromkeys(("mass", "mass_err"), u.M_sun),
    **dict.fromkeys(("ra", "dec"), u.deg),
    "known_period": u.day,
    "known_time": None,
}
_OF_THE_STAR = "radius", "mass", "ra", "dec"
_INERT = r"^'(\s*[=+@-])"  # as a saved CSV keeps text from being run as a formula
_PADDED = r"^0\d"


def _opened(given: Any, store: Store) -> RawTable:
    if not isinstance(given, str | os.PathLike):
        try:
            return from_memory(given)
        except TypeError:
            raise TypeError("stars must be a file, a table or a data frame") from None
    location = located(given)
    try:
        if is_parquet(store.start_of(location)):
            with open_parquet(store.open(location)) as file:
                return from_arrow(file.read(), name_of(location))
        _, table = next(
            tables_in(store.read(location), name_of(location), "", read_listing)
        )
    except FileNotFoundError:
        raise ValueError(f"{without_secrets(location)} does not exist") from None
    return table()


def _text(values: Any) -> Any:
    text = pa.array(as_text(values), pa.string())
    text = pc.replace_substring_regex(text, _INERT, r"\1")
    return pc.if_else(pc.equal(text, ""), None, text)


def _ids(column: RawColumn) -> Any:
    if column.values.dtype.kind in "iu":
        return pa.array(column.values).cast(pa.string())
    labels, places = as_ids(column.name, column.values)
    return _text(labels).take(places)


def _carried(raw: RawTable, column: RawColumn) -> Any:
    """Return a column as it is, but with numbers that were read as text made numbers."""
    values = column.values
    if not is_text(values):
        return pa.array(values.astype(values.dtype.newbyteorder("=")))
    text = _text(values)
    if not pc.any(pc.match_substring_regex(text, _PADDED), min_count=0).as_py():
        with suppress(ValueError):
            return text if text.null_count == len(text) else text.cast(pa.int64())
        with suppress(ValueError):
            if not (numbers := raw.numbers(column)).is_limit.any():
                return pa.array(numbers.values)
    return text


def _in_our_unit(raw: RawTable, column: RawColumn, unit: Any) -> Any:
    values = raw.numbers(column).values
    if unit is None or not column.unit:
        return values
    try:
        return values * u.Unit(column.unit).to(unit)
    except ValueError:
        raise ValueError(
            f"{column.name!r} is in {column.unit!r}: give it in {unit}"
        ) from None


def _refuse(table: Any, is_wrong: Any, why: str) -> None:
    if np.any(is_wrong):
        raise ValueError(f"{table['id'][int(np.argmax(is_wrong))].as_py()!r} {why}")


def _check(table: Any) -> None:
    """Refuse a table, sorted by id, that a search could only misread."""
    none = np.full(len(table), np.nan)
    own = {x: table[x].to_numpy() if x in table.column_names else none for x in USED}
    for pair in ("known_period", "known_time"), ("ra", "dec"):
        is_half = np.isfinite(own[pair[0]]) != np.isfinite(own[pair[1]])
        _refuse(
            table,
            is_half,
            "has only one of {} and {}: give both or neither".format(*pair),
        )
    _refuse(table, abs(own["dec"]) > 90, "has a dec beyond 90: give it in degrees")
    is_again = pc.equal(table["id"][1:], table["id"][:-1]).to_numpy()
    is_same = is_again.copy()
    for name in {"known_period", "signal"} & set(table.column_names):
        is_same &= ~(abs(np.diff(table[name].to_numpy())) > 0)
    _refuse(table, is_same, "has several rows: keep one, or one for each known_period")
    for name in _OF_THE_STAR:
        differs = is_again & (abs(np.diff(own[name])) > 0)
        _refuse(table, differs, f"has two values of {name}: keep one")


def _as_arrow(raw: RawTable) -> Any:
    ids = raw.column("id", "id")
    fields = [(pa.field("id", pa.string()), _ids(ids))]
    used = {found.name: name for name in USED if (found := raw.find(name))}
    for column in raw.columns:
        name, unit = used.get(column.name, column.name), column.unit
        if column.lengths:
            raise ValueError(f"{name!r} holds lists: leave that column out")
        if name in USED:
            values, unit = pa.array(_in_our_unit(raw, column, USED[name])), USED[name]
        elif name == "signal":
            values = pa.array(raw.numbers(column).values)
        elif column is not ids:
            values = _carried(raw, column)
        else:
            continue
        metadata = {"unit": str(unit)} if unit else None
        fields.append((pa.field(name, values.type, metadata=metadata), values))
    table = pa.table([x for _, x in fields], pa.schema(field for field, _ in fields))
    keys = [x for x in ("id", "signal", "known_period") if x in table.column_names]
    table = table.filter(table["id"].is_valid())
    return table.sort_by([(name, "ascending") for name in keys])


def read_stars(given: Any, store: Store) -> Any:
    """Return the table in order of id."""
    try:
        _check(table := _as_arrow(_opened(given, store)))
    except ValueError as error:
        reason = re.sub(r",? or read the file as one.*", "", str(error))
        raise ValueError(f"in the table of stars, {reason}") from None
    return table
