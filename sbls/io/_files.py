"""Open a file of any supported format, told by its content, as a `RawTable`."""

import bz2
import gzip
import io
import re
import warnings
import zlib
from pathlib import Path
from typing import Any

import numpy as np
from astropy.io import fits
from astropy.table import Table
from astropy.time import Time

from ._raw import RawColumn, RawTable, flattened
from ._text import decode, read_text

_DECOMPRESS = {b"\x1f\x8b": gzip.decompress, b"BZh": bz2.decompress}
_PARQUET = b"PAR1"
_NAME_KEYS = "OBJECT", "STAR_ID"


def is_parquet(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(4) == _PARQUET


def open_table(path: Path) -> RawTable:
    content = path.read_bytes()
    for magic, decompress in _DECOMPRESS.items():
        if content.startswith(magic):
            try:
                content = decompress(content)
            except (OSError, EOFError, ValueError, zlib.error) as error:
                raise ValueError(
                    f"the compressed file is damaged ({error}): download it again"
                ) from None
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise ValueError(
            "this is a zip archive or a workbook: unpack it, or save it as CSV"
        )
    if content.startswith(_PARQUET):
        from ._parquet import read_parquet

        return read_parquet(io.BytesIO(content), path.name)
    if content.startswith(b"SIMPLE  ="):
        return _with_astropy("FITS", _read_fits, content, path.name)

    text = decode(content)
    start = text.lstrip()[:4000]
    if start.startswith("<"):
        if "VOTABLE" not in start.upper():
            raise ValueError(
                "this is a web page or XML, not a table: check the download"
            )
        return _with_astropy("VOTable", _read_votable, text, path.name)
    lines = re.split(r"\r\n|\r|\n", text.strip("\x1a"))
    if start.startswith("# %ECSV"):
        return _with_astropy("ECSV", _read_ecsv, lines, path.name)
    if re.search(r"^\|.*\|\s*\n\|", text, re.MULTILINE) and start[0] in "\\|":
        return _with_astropy("IPAC", _read_ipac, lines, path.name)
    return read_text(lines, path.name)


def _read_fits(content: bytes) -> Table:
    with fits.open(io.BytesIO(content)) as hdus:
        tables = [
            hdu for hdu in hdus if isinstance(hdu, fits.BinTableHDU | fits.TableHDU)
        ]
        if not tables:
            raise ValueError("it holds no table")
        table = Table.read(tables[0], unit_parse_strict="silent")
        for column in tables[0].columns:
            scale = (column.coord_type or "").lower()
            if scale in Time.SCALES and table[column.name].shape[1:] == (2,):
                # Astropy stores a Time as the two parts of a Julian date.
                parts = np.asarray(table[column.name], float).T
                table[column.name] = Time(*parts, format="jd", scale=scale)
        table.meta.setdefault("OBJECT", hdus[0].header.get("OBJECT", ""))
        return table


def _read_votable(text: str) -> Table:
    # The text is decoded already, whatever its declaration says.
    content = re.sub(r"<\?xml.*?\?>", "", text, count=1).strip().encode()
    return Table.read(
        io.BytesIO(content), format="votable", table_id=0, use_names_over_ids=True
    )


def _read_ecsv(lines: list[str]) -> Table:
    lines = [line for line in lines if line.strip()]
    return Table.read(
        lines, format="ascii.ecsv", fill_values=[("", "0"), ("null", "0")]
    )


def _read_ipac(lines: list[str]) -> Table:
    table = Table.read(lines, format="ascii.ipac")
    table.meta.update(
        {key: item["value"] for key, item in table.meta.pop("keywords", {}).items()}
    )
    return table


def _with_astropy(kind: str, reader: Any, content: Any, name: str) -> RawTable:
    try:
        # Archives bend these standards in ways that astropy warns of but reads well.
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return from_astropy(reader(content), name)
    except Exception as error:  # Damage shows up as errors of every kind.
        raise ValueError(
            f"cannot be read as {kind}, and may be cut short: {error}"
        ) from error


def from_astropy(table: Table, name: str) -> RawTable:
    columns, meta = [], dict(table.meta)
    for column_name, column in table.columns.items():
        if isinstance(column, Time):
            meta["TIMESYS"] = column.scale
            columns.append(RawColumn(column_name, np.ma.array(column.jd), "JD"))
            continue
        unit = str(getattr(column, "unit", None) or "")
        values = np.ma.array(np.asarray(column), mask=getattr(column, "mask", False))
        holds_lists = values.dtype == object and any(
            isinstance(cell, np.ndarray) for cell in values.data
        )
        if values.ndim > 1 or holds_lists:
            columns.append(flattened(column_name, values, unit))
        else:
            columns.append(RawColumn(column_name, values, unit))
    object_name = next((str(meta[key]) for key in _NAME_KEYS if meta.get(key)), "")
    return RawTable(columns, name, object_name.strip(), meta=meta)
