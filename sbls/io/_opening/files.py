"""Open a file of any supported format, told by its content, as a `RawTable`."""

import bz2
import codecs
import gzip
import io
import re
import zlib
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from tempfile import SpooledTemporaryFile
from typing import IO, Any
from urllib.parse import unquote

import numpy as np

from .clean_text import read_clean_text
from .limit import check_size
from .names import TIMES
from .raw import RawColumn, RawTable, key_of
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
_HELD_IN_MEMORY = 1 << 26  # bytes


def is_parquet(start: bytes) -> bool:
    return start.startswith(_PARQUET)


def _spooled(file: Any, stack: ExitStack) -> IO[bytes]:
    """Copy a stream that cannot seek. A large one goes to the disk, and not to memory."""
    copy = stack.enter_context(SpooledTemporaryFile(_HELD_IN_MEMORY))  # noqa: SIM115
    while part := file.read(1 << 22):
        check_size(copy.tell() + len(part))
        copy.write(part)
    copy.seek(0)
    return copy


def _start_of(file: IO[bytes]) -> bytes:
    start = file.read(4000)
    file.seek(0)
    return start


def _decompressed(file: IO[bytes], stack: ExitStack) -> IO[bytes]:
    for magic, open_compressed in _OPEN_COMPRESSED.items():
        if _start_of(file).startswith(magic):
            try:
                file = _spooled(stack.enter_context(open_compressed(file)), stack)
            except (OSError, EOFError, zlib.error) as error:
                raise ValueError(
                    f"the compressed file is damaged ({error}): download it again"
                ) from None
    return file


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
    with path.open("rb") as file:
        return table_in(file, path.name, str(path))


def table_in(file: IO[bytes], name: str, location: str) -> RawTable:
    """Read an open file, with the columns that the folders of its location are named for."""
    with ExitStack() as stack:
        file = file if file.seekable() else _spooled(file, stack)
        table = _parsed(_decompressed(file, stack), name)
    keys = keys_lacking(location, [column.name for column in table.columns])
    if not (keys and table.columns and table.has_header):
        return table
    first = table.columns[0]
    n_rows = len(first.lengths[0] if first.lengths else first.values)
    added = [
        RawColumn(key, np.full(n_rows, value or "")) for key, value in keys.items()
    ]
    return replace(table, columns=table.columns + added)


def _parsed(file: IO[bytes], name: str) -> RawTable:
    head = _start_of(file)
    if head.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise ValueError(
            "this is a zip archive or a workbook: unpack it, or save it as CSV"
        )
    if is_parquet(head):
        from .parquet import read_parquet

        return read_parquet(io.BytesIO(file.read()), name)
    if head.startswith(b"SIMPLE  ="):
        return read_standard("FITS", file.read(), name)

    bare = head.removeprefix(codecs.BOM_UTF8)
    if _encoding_of(head).startswith("utf-8") and not re.match(
        rb"\s*(<|# %ECSV|[\\|])", bare
    ):
        file.seek(len(head) - len(bare))
        if table := read_clean_text(file, name):
            return table
    file.seek(0)
    text = _decoded(file.read())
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
