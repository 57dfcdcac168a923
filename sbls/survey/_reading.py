"""Read Arrow tables of many objects, keeping one object's fault from the others."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

import pyarrow as pa
import pyarrow.compute as pc

from .._support.text import one_line
from ..io import LightCurve
from ..io._columns.alerts import holds_alerts
from ..io._columns.choices import Choices, layout_of, with_one_nest
from ..io._opening.cells import as_text
from ..io._opening.names import file_id
from ..io._opening.parquet import decoded, from_arrow
from ..io._sampling.curves import light_curves
from ..io._sampling.objects import has_object_rows, id_columns
from ._store import UnreachableError


class Failure(NamedTuple):
    id: str
    error: str


# A curve, the curves of one star, or what is wrong.
Item = LightCurve | list[LightCurve] | Failure
# Each after the file that it is from.
Items = Iterator[tuple[str, Item]]


class Form(NamedTuple):
    """What the tables that are cut into tasks together share."""

    id_names: tuple[str, ...]  # the columns that could be the id, likeliest first
    schema: Any  # of a table in long form; None for an object a row
    is_alerts: bool = False  # An object may have one row or many, as in long form.


def form_of(schema: Any, name: str, choices: Choices) -> Form | None:
    """Tell how a table holds its objects, or return None if it holds just one."""
    table = with_one_nest(from_arrow(schema.empty_table(), name), choices)
    layout = layout_of(table, choices)
    names = tuple(column.name for column in id_columns(table, layout))
    if names and holds_alerts(table):
        return Form(names[:1], schema.remove_metadata(), True)
    if has_object_rows(table, layout):
        return Form(names[:1], None) if layout.id else None
    return Form(names, schema.remove_metadata()) if names else None


def ids_in(table: Any, column: str, as_text: bool = False) -> Any:
    """Return a column of a table or batch, which may be the field of a struct."""
    if column in table.schema.names:
        ids = table[column]
    else:
        outer, *fields = column.split(".")
        ids = pc.struct_field(table[outer], fields)
    ids = decoded(ids)
    return ids.cast(pa.string()) if as_text else ids


def attempt(
    label: str, read: Callable[[], Iterable[LightCurve | Failure]]
) -> list[LightCurve | Failure]:
    try:
        return list(read())
    except UnreachableError:
        raise
    except Exception as error:  # No input may stop a survey.
        return [Failure(label, one_line(error))]


def read_objects(
    table: Any, name: str, choices: Choices, id_name: str | None, first_row: int = 0
) -> list[LightCurve | Failure]:
    """Read a table whole or, if that fails, object by object."""

    def read(label: str, part: Any, row: int) -> list[LightCurve | Failure]:
        return attempt(
            label, lambda: light_curves(from_arrow(part, name), choices, row)
        )

    together = read("", table, first_row)
    if not (together and isinstance(together[0], Failure)):
        return together

    items: list[LightCurve | Failure] = []
    if id_name is None:
        for k, label in enumerate(_row_labels(table, name, choices)):
            row = first_row + k
            items += read(label or f"{file_id(name)}[{row}]", table.slice(k, 1), row)
        return items
    ids = ids_in(table, id_name)
    if ids.null_count:
        items.append(Failure(file_id(name), f"{ids.null_count} rows have no id"))
    for one in pc.unique(ids.drop_null()):
        items += read(str(one.as_py()), table.filter(pc.equal(ids, one)), 0)
    return items


def _row_labels(table: Any, name: str, choices: Choices) -> list[str]:
    raw = with_one_nest(from_arrow(table, name), choices)
    columns = id_columns(raw, layout_of(raw, choices))
    return as_text(columns[0].values).tolist() if columns else [""] * len(table)
