"""Alert packets, in which each row has one detection and a list of the earlier ones."""

from dataclasses import replace

import numpy as np

from .._opening.raw import RawColumn, RawTable

# Each history of ZTF's and Rubin's, and the alert's own detection if that belongs to it.
_HISTORIES = {
    "prv_candidates": "candidate",
    "prvDiaSources": "diaSource",
    "prvDiaForcedSources": "",
}


def holds_alerts(table: RawTable) -> bool:
    return any(column.name.partition(".")[0] in _HISTORIES for column in table.columns)


def _with_own(history: RawColumn, own: RawColumn | None) -> RawColumn:
    """Put an alert's own value, or a blank, after each of the lists."""
    (lengths,), n_earlier = history.lengths, len(history.values)
    values = own.values if own else np.ma.masked_all(len(lengths), history.values.dtype)
    order = np.insert(
        np.arange(n_earlier), lengths.cumsum(), n_earlier + np.arange(len(lengths))
    )
    values = np.ma.concatenate((history.values, values))[order]
    return replace(history, values=values, lengths=(lengths + 1,))


def with_whole_histories(table: RawTable) -> RawTable:
    """Add each alert's own detection to its history."""
    by_name, columns = {one.name: one for one in table.columns}, []
    outer_names = {name.partition(".")[0] for name in by_name}
    for column in table.columns:
        outer, _, field = column.name.partition(".")
        if (own := _HISTORIES.get(outer)) in outer_names and len(column.lengths) == 1:
            column = _with_own(column, by_name.get(f"{own}.{field}"))
        columns.append(column)
    return replace(table, columns=columns)
