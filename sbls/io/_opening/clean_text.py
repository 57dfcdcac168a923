"""Give the rows of a long, clean table to NumPy's compiled parser, a block at a time.

`text` judges the first lines. Whatever in the rest is not just like them sends the
whole file back to it, so that both ways give the same table.
"""

import io
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from .cells import as_numbers
from .names import BANDS, IDS
from .raw import RawColumn, RawTable, key_of
from .text import COMMENT_MARK, read_text

_HEAD, _BLOCK = 1 << 16, 1 << 20  # bytes
_ROWS_JUDGED = 200
_SPARE_CHARACTERS = 12
_IDS = {key_of(name) for name in IDS}
_LABELS = _IDS | {key_of(name) for name in BANDS}
_FLOAT = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?|nan|NaN|")
_INTEGER = re.compile(r"0|-?[1-9]\d{0,18}")
# With every column as text, these would pass for rows: blank ones, and totals.
_NOT_A_ROW = re.compile(
    rb'(?im)^(?:[ \t,;|"]+\r?$|[^\d\n,;]*(?:total|sum|mean|average|median|count))'
)
_COMMENT = re.compile(rf"\n[ \t]*(?:{COMMENT_MARK})[^\n]*".encode())


class _NotCleanError(Exception):
    """The careful parser must read this file."""


def _text_type(column: RawColumn, letter: str) -> str:
    return f"{letter}{column.values.itemsize // 4 + _SPARE_CHARACTERS}"


def _number_type(column: RawColumn) -> str | None:
    cells = column.values.tolist()
    if all(map(_INTEGER.fullmatch, cells)):
        return "i8"
    is_label = key_of(column.name) in _LABELS or not any("." in cell for cell in cells)
    return "f8" if not is_label and all(map(_FLOAT.fullmatch, cells)) else None


def _parse(block: bytes, types: list[str], delimiter: str) -> list[Any] | None:
    with suppress(ValueError, OverflowError, DeprecationWarning):
        rows = np.loadtxt(
            io.StringIO(block.decode(), newline=None),
            [(f"f{k}", kind) for k, kind in enumerate(types)],
            comments=None,
            delimiter=None if delimiter == " " else delimiter,
            quotechar='"',
            ndmin=1,
        )
        columns = [np.ascontiguousarray(rows[name]) for name in rows.dtype.names or ()]
        for k, column in enumerate(columns):
            if column.dtype.kind in "SU":
                letters = column.view(f"{column.dtype.kind}1").reshape(len(column), -1)
                used = np.flatnonzero(letters.view(np.uint8).any(axis=0))
                width = used.max(initial=0) // letters.itemsize + 1
                if width == letters.shape[1]:
                    return None  # A cell filled its room, and so may have been cut.
                columns[k] = column.astype(f"{column.dtype.kind}{width}")
        return columns
    return None


def _parse_with_blanks(
    block: bytes, types: list[str], delimiter: str
) -> list[Any] | None:
    """Fill the empty cells after a row's first, which is far quicker than reading text."""
    mark = delimiter.encode()
    # A row whose first cell is empty may be blank throughout.
    if delimiter == " " or any(
        one in b"\n" + block for one in (b"nan", b'"', b"\n" + mark)
    ):
        return None
    for end in mark, mark, b"\r", b"\n":
        block = block.replace(mark + end, mark + b"nan" + end)
    columns = _parse(block, types, delimiter)
    for column in columns or ():
        if column.dtype.kind in "SU":
            column[column == column.dtype.type("nan")] = ""
    return columns


def _blocks(file: IO[bytes], has_ids_first: bool) -> Iterator[bytes]:
    """Yield whole rows, without the comments."""
    while block := file.read(_BLOCK) + file.readline():
        if (
            b'"' in block and (block.count(b'"') % 2 or b'\\"' in block)
        ) or b"\0" in block:
            raise _NotCleanError
        if any(mark in block for mark in (b"#", b"%", b"!", b"/")):
            block = b"\n" + block
            # An id may begin with a comment's mark, and so may a line within quotes.
            is_unsure = b'"' in block or has_ids_first
            for comment in _COMMENT.findall(block) if is_unsure else ():
                if b'"' in comment or re.match(rb"\s*\S\S.*[,;|\s]\d", comment):
                    raise _NotCleanError
            block = _COMMENT.sub(b"", block)
        if block and not block.isspace():
            yield block


def _as_type(text: NDArray[Any], kind: str | None) -> NDArray[Any]:
    """Return text as the numbers that the rest of its column holds, if it is no more."""
    with suppress(ValueError, OverflowError):
        if (
            kind == "f8"
            and not (found := as_numbers("", text, False, False)).is_limit.any()
        ):
            return found.values
        if kind == "i8" and np.array_equal(
            (whole := text.astype(kind)).astype(text.dtype), text
        ):
            return whole
    return text


def _columns_of(
    block: bytes, table: RawTable, kinds: list[Any], delimiter: str
) -> list[Any]:
    texts = [_text_type(one, "S" if block.isascii() else "U") for one in table.columns]
    types = [kind or text for kind, text in zip(kinds, texts, strict=True)]
    if (columns := _parse(block, types, delimiter)) is not None:
        return columns
    if (columns := _parse_with_blanks(block, types, delimiter)) is not None:
        return columns
    ends_in_a_row = re.search(rb"\d[^\n]*\d[^\n]*\s*\Z", block[-2000:])
    has_names = table.has_header and table.columns[-1].name.encode() in block
    if ends_in_a_row and not (has_names or _NOT_A_ROW.search(block)):
        columns = _parse(block, texts, delimiter)
    if columns is None:
        raise _NotCleanError
    return list(map(_as_type, columns, kinds))


def _joined(parts: list[NDArray[Any]]) -> NDArray[Any]:
    """Join a column's blocks, letting go of each at once so that memory holds one copy."""
    if len(kinds := {part.dtype.kind for part in parts}) > 1:
        parts[:] = [part.astype("U" if "U" in kinds else "S") for part in parts]
    whole = np.empty(
        sum(map(len, parts)), max((x.dtype for x in parts), key=lambda x: x.itemsize)
    )
    stop = len(whole)
    while parts:
        part = parts.pop()
        whole[stop - len(part) : stop], stop = part, stop - len(part)
    return whole


def read_clean_text(file: IO[bytes], name: str) -> RawTable | None:
    """Return the table in the rest of some UTF-8, or None if it is short or not clean."""
    start, head = file.tell(), file.read(2 * _HEAD)
    if len(head) < 2 * _HEAD:
        return None
    try:
        lines = re.split(r"\r?\n", head[: head.rindex(b"\n", 0, _HEAD)].decode())
        first = next(
            k for k, line in enumerate(lines) if re.match(r"[^#%!].*\d\.\d", line)
        )
        table, delimiter, n_above = read_text(lines[: first + _ROWS_JUDGED], name)
    except (ValueError, StopIteration):
        return None
    if table.decimal_comma or any(column.lengths for column in table.columns):
        return None
    file.seek(start + len(head) - len(head.split(b"\n", n_above)[-1]))
    kinds = [_number_type(column) for column in table.columns]
    parts: list[list[Any]] = [[] for _ in kinds]
    try:
        for block in _blocks(file, key_of(table.columns[0].name) in _IDS):
            for own, part in zip(
                parts, _columns_of(block, table, kinds, delimiter), strict=True
            ):
                own.append(part)
    except _NotCleanError:
        return None
    pairs = zip(table.columns, parts, strict=True)
    return replace(
        table, columns=[replace(one, values=_joined(own)) for one, own in pairs]
    )
