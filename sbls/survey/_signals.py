"""Make the table of a survey's signals."""

from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from astropy import units as u
from astropy.table import Column, MaskedColumn

from .._support.tables import ResultTable
from ._folder import Folder
from ._reliability import q_values, reliabilities
from ._scan import Controls, Stars
from ._shared import EPHEMERIS, sharing
from ._stars import rows_with

_FIRST = "id", "signal", "kind", "reliability", "q_value", "log_odds", "shared"
_LEFT_OUT = (
    "rank",
    "error",
    "skipped",
    "depth_limit",
    "alias_of",
    "alias",
    "checksum",
    "part",
)
_MOST_BYTES_OF_TEXT = (
    1 << 26
)  # in a column of one width. Past that, each cell has its own.


def ranked(stars: Stars, controls: Controls) -> Any:
    """Return the signals with their reliability, the most reliable first."""
    table, count = stars.signals, len(stars.signals)
    own = np.array([table[name].to_numpy() for name in EPHEMERIS])
    ephemerides = np.hstack([own, *stars.witnesses])
    owners = np.arange(ephemerides.shape[1])
    owners[:count] = pd.factorize(table["id"].to_numpy())[0]
    shared = sharing(owners, ephemerides)[1][:count]
    odds, events = (table[name].to_numpy() for name in ("log_odds", "n_transits"))
    reliability = np.full(count, np.nan)
    if controls.n_scrambled:
        weight = (stars.kinds.total() - stars.kinds["error"]) / controls.n_scrambled
        # No control has what many stars share, which is known to be false.
        reliability[shared] = 0
        real = odds[~shared], events[~shared]
        reliability[~shared] = reliabilities(real, controls.signals, weight)
    order = np.lexsort((-odds, shared, -np.nan_to_num(reliability)))
    table = table.take(order).append_column("shared", pa.array(shared[order]))
    table = table.append_column("reliability", pa.array(reliability[order]))
    return table.append_column("q_value", pa.array(q_values(reliability[order])))


def _column(field: Any, values: Any) -> Any:
    if pa.types.is_string(field.type):
        values = values.fill_null("")
        width = pc.max(pc.utf8_length(values)).as_py() or 1
        is_small = 4 * width * len(values) < _MOST_BYTES_OF_TEXT
        return Column(values.to_numpy(), dtype=f"U{width}" if is_small else object)
    unit = u.Unit(
        (field.metadata or {}).get(b"unit", b"").decode(), parse_strict="silent"
    )
    if pa.types.is_floating(field.type) or not values.null_count:
        has_unit = unit != u.one and pa.types.is_floating(field.type)
        return Column(values.to_numpy(), unit=unit if has_unit else None)
    filled = values.fill_null(pa.scalar(0).cast(field.type)).to_numpy()
    return MaskedColumn(filled, mask=values.is_null().to_numpy())


def _carried(folder: Folder, name: str, signals: Any) -> Any:
    """Return a row of a table of stars for each signal, without the columns that join them."""
    rows = rows_with(folder, name, signals["id"].to_pylist())
    keys = [key for key in ("id", "signal") if key in rows.column_names]
    places = (
        rows.select(keys).to_pandas().reset_index(names="place").drop_duplicates(keys)
    )
    found = signals.select(keys).to_pandas().merge(places, "left", keys)["place"]
    # A star may have several known planets, and a signal need be none of them.
    dropped = [*keys, *({"known_period", "known_time"} & set(rows.column_names))]
    return rows.drop_columns(dropped).take(
        pa.array(found, pa.int64(), from_pandas=True)
    )


def as_table(signals: Any, folder: Folder, carried: list[str]) -> ResultTable:
    names = [x for x in signals.column_names if x not in _LEFT_OUT]
    columns = {
        name: _column(signals.field(name), signals[name])
        for name in dict.fromkeys((*_FIRST, *names))
    }
    for table in (_carried(folder, name, signals) for name in carried):
        for field in table.schema:
            name = f"star_{field.name}" if field.name in names else field.name
            columns[name] = _column(field, table[field.name])
    return ResultTable(columns, copy=False)
