"""Open a file of any supported format, told by its content, as a `RawTable`."""

import bz2
import codecs
import gzip
import io
import re
import zlib
from dataclasses import replace
from pathlib import Path
from typing import Any
from urllib.parse import unquote

import numpy as np

from .clean_text import read_clean_text
from .limit import LARGEST, check_size
from .names import TIMES
from .raw import RawColumn, RawTable
from .standards import read_standard
from .text import read_text

_OPEN_COMPRESSED: dict[bytes, Any] = {b"\x1f\x8b": gzip.open, b"BZh": bz2.open}
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_PARQUET = b"PAR1"


def is_parquet(start: bytes) -> bool:
    return start.startswith(_PARQUET)


def _read_within_limit(file: Any) -> bytes:
    parts, size = [], 0
    while part := file.read(1 << 24):
        check_size(size := size + len(part))
        parts.append(part)
    return b"".join(parts)


def _decompressed(content: bytes) -> bytes:
    for magic, open_compressed in _OPEN_COMPRESSED.items():
        if content.startswith(magic):
            try:
                # Counting first keeps a file that is refused from filling the memory.
                with open_compressed(io.BytesIO(content)) as file:
                    check_size(file.seek(LARGEST + 1))
                    file.seek(0)
                    content = file.read()
            except (OSError, EOFError, zlib.error) as error:
                raise ValueError(
                    f"the compressed file is damaged ({error}): download it again"
                ) from None
    return content


def partition_keys(location: str) -> dict[str, str | None]:
    """Return the columns that a partitioned dataset keeps in its folders' names."""
    pairs = (
        part.split("=", 1) for part in re.split(r"[/\\]", location)[:-1] if "=" in part
    )
    return {
        unquote(key): None if value == "__HIVE_DEFAULT_PARTITION__" else unquote(value)
        for key, value in pairs
        if key.lower() not in TIMES  # A folder's date is too coarse to be the time.
    }


def _encoding_of(content: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if content.startswith(mark):
            return encoding
    start = content[:200]
    if start.count(0) <= len(start) // 3:
        return "utf-8"
    return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"


def _decoded(content: bytes) -> str:
    try:
        text = content.decode(_encoding_of(content))
    except UnicodeDecodeError:  # Digits are the same in every code page.
        text = content.decode("cp1252", "replace")
    if "\0" in text.rstrip("\0"):
        raise ValueError("this is neither text, FITS nor Parquet")
    return text.rstrip("\0")


def open_table(path: Path) -> RawTable:
    check_size(path.stat().st_size)
    with path.open("rb") as file:  # A pipe does not tell its size.
        return table_in(_read_within_limit(file), path.name, partition_keys(str(path)))


def table_in(content: bytes, name: str, keys: dict[str, str | None]) -> RawTable:
    table = _parsed(_decompressed(content), name)
    if not (keys and table.columns and table.has_header):
        return table
    first = table.columns[0]
    n_rows = len(first.lengths[0] if first.lengths else first.values)
    added = [
        RawColumn(key, np.full(n_rows, value or ""))
        for key, value in keys.items()
        if not table.find(key)
    ]
    return replace(table, columns=table.columns + added)


def _parsed(content: bytes, name: str) -> RawTable:
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise ValueError(
            "this is a zip archive or a workbook: unpack it, or save it as CSV"
        )
    if content.startswith(_PARQUET):
        from .parquet import read_parquet

        return read_parquet(io.BytesIO(content), name)
    if content.startswith(b"SIMPLE  ="):
        return read_standard("FITS", content, name)

    is_delimited = not re.match(
        rb"\s*(<|# %ECSV|[\\|])", content.removeprefix(codecs.BOM_UTF8)
    )
    is_delimited &= _encoding_of(content).startswith("utf-8")
    if is_delimited and (
        table := read_clean_text(content.removeprefix(codecs.BOM_UTF8), name)
    ):
        return table
    text = _decoded(content)
    start = text.lstrip()[:4000]
    if start.startswith("<"):
        if "VOTABLE" not in start.upper():
            raise ValueError(
                "this is a web page or XML, not a table: check the download"
            )
        return read_standard("VOTable", text, name)
    lines = re.split(r"\r\n|\r|\n", text.strip("\x1a"))
    if start.startswith("# %ECSV"):
        return read_standard("ECSV", lines, name)
    if re.search(r"^\|.*\|\s*\n\|", text, re.MULTILINE) and start[0] in "\\|":
        return read_standard("IPAC", lines, name)
    return read_text(lines, name).table
