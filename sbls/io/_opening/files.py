"""Open a file of any supported format, told by its content, as a `RawTable`."""

import csv
import io
import re
import zipfile
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import PurePosixPath
from typing import Any
from urllib.parse import unquote

import numpy as np
from charset_normalizer import from_bytes
from xopen import xopen

from .limit import check_size, read_all
from .names import TIMES, file_id, may_hold_data
from .raw import RawColumn, RawTable, key_of
from .standards import read_standard
from .text import read_text

TextReader = Callable[[Iterator[str], str], RawTable]

# Best first. The library's own ranking would take some valid UTF-8 for a code page.
_ENCODINGS = ["utf_8", "cp1252", "utf_16", "utf_32", "utf_16_le", "utf_16_be"]
_WORKBOOK = (
    "this is a workbook, or a damaged zip archive: save it as CSV, or get it again"
)


def is_parquet(start: bytes) -> bool:
    return start.startswith(b"PAR1")


def keys_lacking(location: str, names: list[str]) -> dict[str, str | None]:
    """Return the columns that a partitioned dataset keeps in its folders' names alone."""
    # A folder's date is too coarse to be the time.
    taken = {*TIMES, *(key_of(name.rpartition(".")[2]) for name in names)}
    pairs = (
        part.split("=", 1) for part in re.split(r"[/\\]", location)[:-1] if "=" in part
    )
    return {
        unquote(key): None if value == "__HIVE_DEFAULT_PARTITION__" else unquote(value)
        for key, value in pairs
        if key_of(unquote(key)) not in taken
    }


def tables_in(
    content: bytes, name: str, location: str, of_text: TextReader = read_text
) -> Iterator[tuple[str, Callable[[], RawTable]]]:
    """Yield the name of a file, or of each in a zip archive, and a call that opens it."""
    if not zipfile.is_zipfile(file := io.BytesIO(content)) or content[:2] != b"PK":
        yield name, partial(_table_in, content, name, location, of_text)
        return
    archive = zipfile.ZipFile(file)
    if {"[Content_Types].xml", "mimetype"} & set(archive.namelist()):
        raise ValueError(_WORKBOOK)
    members = [
        one
        for one in archive.infolist()
        if not one.is_dir() and may_hold_data(PurePosixPath(one.filename).name)
    ]
    if not members:
        raise ValueError("this zip archive holds no tables")
    check_size(sum(one.file_size for one in members))
    stems = Counter(file_id(one.filename) for one in members)
    for one in members:
        has_namesake = stems[file_id(one.filename)] > 1
        yield (
            one.filename,
            partial(_member, archive, one, location, has_namesake, of_text),
        )


def _unpacked(open_stream: Callable[[], Any]) -> bytes:
    try:
        return read_all(open_stream)
    except (ValueError, ImportError):
        raise
    except Exception as error:  # Each compression has errors of its own.
        raise ValueError(
            f"the compressed file is damaged or locked ({error}): download it again"
        ) from None


def _member(
    archive: zipfile.ZipFile,
    member: zipfile.ZipInfo,
    location: str,
    has_namesake: bool,
    of_text: TextReader,
) -> RawTable:
    path = PurePosixPath(member.filename)
    content = _unpacked(partial(archive.open, member))
    table = _table_in(content, path.name, f"{location}/{path}", of_text)
    if has_namesake and not table.object_name:
        table.object_name = str(path.with_name(file_id(path.name)))
    return table


def _table_in(
    content: bytes, name: str, location: str, of_text: TextReader
) -> RawTable:
    """Read a file, with the columns that the folders of its location are named for."""
    table = _parsed(
        _unpacked(partial(xopen, io.BytesIO(content), "rb", threads=0)), name, of_text
    )
    keys = keys_lacking(location, [column.name for column in table.columns])
    if not (keys and table.columns and table.has_header):
        return table
    first = table.columns[0]
    n_rows = len(first.lengths[0] if first.lengths else first.values)
    added = [
        RawColumn(key, np.full(n_rows, value or "")) for key, value in keys.items()
    ]
    return replace(table, columns=table.columns + added)


def _parsed(content: bytes, name: str, of_text: TextReader) -> RawTable:
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise ValueError(_WORKBOOK)
    if is_parquet(content):
        from .parquet import read_parquet

        return read_parquet(io.BytesIO(content), name)
    if content.startswith(b"SIMPLE  ="):
        return read_standard("FITS", content, name)

    readings = from_bytes(content, cp_isolation=_ENCODINGS, threshold=1)
    decoded = min(
        readings, key=lambda one: _ENCODINGS.index(one.encoding), default=None
    )
    # Old programs pad a file, or mark its end.
    if decoded is None or "\0" in (text := str(decoded).rstrip("\0\x1a")):
        raise ValueError("this is neither text, FITS nor Parquet")
    start = text[:8000].lstrip()
    if start.startswith("<"):
        if "VOTABLE" not in start.upper():
            raise ValueError(
                "this is a web page or XML, not a table: check the download"
            )
        return read_standard("VOTable", text, name)
    lines = io.TextIOWrapper(io.BytesIO(text.encode()), "utf-8")
    if start.startswith("# %ECSV"):
        return read_standard("ECSV", lines, name)
    if start[:1] in "\\|" and re.search(r"^\|.*\|\s*\n\|", text, re.MULTILINE):
        return read_standard("IPAC", lines, name)
    del readings, decoded, text
    try:
        return of_text(lines, name)
    except csv.Error as error:
        raise ValueError(f"a quote in it may not be closed ({error})") from None
