"""Parquet and Arrow tables, flat or nested, as a `RawTable`."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from ..._support.extras import require
from .limit import check_size
from .raw import Counts, RawColumn, RawTable

require("survey", "pyarrow")

import pyarrow as pa  # noqa: E402
import pyarrow.compute as pc  # noqa: E402
import pyarrow.parquet as pq  # noqa: E402


def _is_list(kind: Any) -> bool:
    return bool(
        pa.types.is_list(kind)
        or pa.types.is_large_list(kind)
        or pa.types.is_fixed_size_list(kind)
    )


def decoded(array: Any) -> Any:
    return (
        array.cast(array.type.value_type)
        if pa.types.is_dictionary(array.type)
        else array
    )


def _values(array: Any) -> np.ndarray:
    array = decoded(array)
    if not array.null_count:
        return array.to_numpy(zero_copy_only=False)
    missing = array.is_null().to_numpy(zero_copy_only=False)
    # Left to pyarrow, integers with nulls become floats, which 19-digit ids do not survive.
    if pa.types.is_integer(array.type):
        array = array.fill_null(0)
    elif pa.types.is_boolean(array.type):
        array = array.fill_null(False)
    return np.ma.array(array.to_numpy(zero_copy_only=False), mask=missing)


def _leaves(
    name: str, array: Any, unit: str, lengths: tuple[Counts, ...] = ()
) -> Iterator[RawColumn]:
    if isinstance(array, pa.ExtensionArray):
        array = array.storage
    if pa.types.is_struct(array.type):
        for field, child in zip(array.type, array.flatten(), strict=True):
            yield from _leaves(f"{name}.{field.name}", child, "", lengths)
    elif _is_list(array.type):
        own = pc.list_value_length(array).fill_null(0).to_numpy().astype(np.int64)
        yield from _leaves(name, array.flatten(), unit, (*lengths, own))
    else:
        yield RawColumn(name, _values(array), unit, lengths)


def _units(schema: Any) -> dict[str, str]:
    """Return the units that astropy keeps in the files it writes."""
    header = (schema.metadata or {}).get(b"table_meta_yaml")
    if header is None:
        return {}
    from astropy.table.meta import get_header_from_yaml

    columns = get_header_from_yaml(header.decode().splitlines())["datatype"]
    return {column["name"]: column.get("unit", "") for column in columns}


def from_arrow(table: Any, name: str) -> RawTable:
    units = _units(table.schema)
    columns = {
        leaf.name: leaf
        for field, column in zip(table.schema, table.columns, strict=True)
        for leaf in _leaves(
            field.name, column.combine_chunks(), units.get(field.name, "")
        )
    }
    # Astropy stores the mask of a column as another.
    for key, column in list(columns.items()):
        if key in columns and (mask := columns.pop(f"{key}.mask", None)):
            masked = np.ma.array(column.values, mask=mask.values)
            columns[key] = replace(column, values=masked)
    return RawTable(list(columns.values()), name)


def open_parquet(source: Path | BinaryIO) -> Any:
    try:
        return pq.ParquetFile(source, buffer_size=1 << 20, pre_buffer=False)
    except pa.ArrowException as error:
        raise ValueError(
            f"cannot be read as Parquet, and may be cut short: {error}"
        ) from None


def read_parquet(source: BinaryIO, name: str) -> RawTable:
    size = 0
    with open_parquet(source) as file:
        for group in map(file.metadata.row_group, range(file.num_row_groups)):
            n_values = sum(group.column(k).num_values for k in range(group.num_columns))
            check_size(size := size + max(group.total_byte_size, 4 * n_values))
        return from_arrow(file.read(), name)
