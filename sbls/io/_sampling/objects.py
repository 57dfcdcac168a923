"""Tell which object each row of a table belongs to."""

from typing import Any

import numpy as np

from .._columns.layout import Layout
from .._opening.cells import SUMMARY, as_ids
from .._opening.names import IDS, file_id
from .._opening.raw import RawColumn, RawTable


def has_object_rows(table: RawTable, layout: Layout) -> bool:
    """Tell whether a row holds lists of samples, rather than one sample."""
    return bool(table.column("time", *layout.series[0].time).lengths)


def id_columns(table: RawTable, layout: Layout) -> list[RawColumn]:
    """Return the columns that might tell objects apart, likeliest first."""
    names = layout.id
    if has_object_rows(table, layout):
        # Each row of lists is an object. Its parts, such as bands, may have ids of their own.
        table = RawTable([c for c in table.columns if not c.lengths], table.name)
        names = (*names, *IDS) if names else ()
    return list(
        {found.name: found for name in names if (found := table.find(name))}.values()
    )


def has_labels(column: RawColumn) -> bool:
    return not len(column.values) or any(as_ids(column.name, column.values)[0])


def _grouping_ids(columns: list[RawColumn], is_nested: bool) -> tuple[Any, Any]:
    """Read the first column that is not a serial number of the samples."""
    for column in columns:
        labels, owner = as_ids(column.name, column.values)
        is_last = column is columns[-1]
        if (
            is_nested
            or len(owner) <= 3
            or len(labels) <= (len(owner) - 1 if is_last else len(owner) / 2)
        ):
            return labels, owner
    labels, owner = as_ids(columns[0].name, columns[0].values)
    if len(labels) < len(owner):
        return labels, owner
    raise ValueError(
        f"every row has its own {columns[0].name!r}, so that cannot be an object's id: "
        "name another with id= (--id-column), or use split=False (--one-object)"
    )


def objects_in(
    table: RawTable, layout: Layout, first_row: int
) -> tuple[list[str], RawColumn | None]:
    """Return the ids in order of appearance, and each row's place among them."""
    time = table.column("time", *layout.series[0].time)
    own_name = table.object_name or file_id(table.name)
    ids = owner = None
    if columns := id_columns(table, layout):
        ids, owner = _grouping_ids(columns, bool(time.lengths))
    n_lists = len(time.lengths[0]) if time.lengths and layout.id else 0
    if n_lists > 1 or (n_lists and first_row):  # A row is an object, with an id or not.
        labels = np.array([f"{own_name}[{first_row + k}]" for k in range(n_lists)])
        if ids is not None:
            labels = np.where(ids[owner] == "", labels, ids[owner])
        ids, owner = np.unique(labels, return_inverse=True)
    if ids is None or owner is None:
        return [own_name], None

    first = np.zeros(len(ids), np.intp)
    first[owner[::-1]] = np.arange(len(owner))[::-1]
    counts = np.bincount(owner, minlength=len(ids))
    is_object = np.array([not SUMMARY.fullmatch(label) for label in ids.tolist()], bool)
    is_object |= (counts > 1) | bool(time.lengths)
    order = np.flatnonzero(is_object)[first[is_object].argsort()]
    places = np.full(len(ids), -1)  # A total belongs to no object.
    places[order] = np.arange(len(order))
    # Rows with no id could be anyone's.
    owners = np.ma.array(places[owner], mask=((ids == "") & (len(order) > 1))[owner])
    return [label or own_name for label in ids[order].tolist()], RawColumn("id", owners)
