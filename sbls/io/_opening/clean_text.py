"""Give the rows of a long, clean table to NumPy's compiled parser.

`_text` judges the first lines. Whatever in the rest is not just like them sends the
whole file back to it, so that both ways give the same table.
"""

import io
import re
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from .names import BANDS, IDS
from .raw import RawColumn, RawTable, key_of
from .text import read_text

_HEAD = 1 << 16  # bytes
_SPARE_CHARACTERS = 12
_LABELS = {key_of(name) for name in (*IDS, *BANDS)}
_FLOAT = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?|nan|NaN")
_INTEGER = re.compile(r"0|-?[1-9]\d{0,18}")
# With every column as text, these would pass for rows: blank ones, and totals.
_NOT_A_ROW = re.compile(
    rb'(?i)\n(?:[ \t,;|"]+\r?\n|[^\d\n,;]*(?:total|sum|mean|average|median|count))'
)


def _text_type(column: RawColumn, letter: str) -> str:
    return f"{letter}{column.values.itemsize // 4 + _SPARE_CHARACTERS}"


def _type_of(column: RawColumn, letter: str) -> str:
    cells = column.values.tolist()
    if all(map(_INTEGER.fullmatch, cells)):
        return "i8"
    is_label = key_of(column.name) in _LABELS or not any("." in cell for cell in cells)
    if not is_label and all(map(_FLOAT.fullmatch, cells)):
        return "f8"
    return _text_type(column, letter)


def _parse(body: bytes, types: list[str], delimiter: str) -> list[Any] | None:
    with suppress(ValueError, OverflowError, DeprecationWarning):
        rows = np.loadtxt(
            io.TextIOWrapper(io.BytesIO(body), "utf-8"),
            [(f"f{k}", kind) for k, kind in enumerate(types)],
            comments=None,
            delimiter=None if delimiter == " " else delimiter,
            quotechar='"',
            ndmin=1,
        )
        columns = [np.ascontiguousarray(rows[name]) for name in rows.dtype.names or ()]
        texts = [column for column in columns if column.dtype.kind in "SU"]
        last = (
            text.view(f"{text.dtype.kind}1").reshape(len(text), -1)[:, -1]
            for text in texts
        )
        if not any((ends != ends.dtype.type()).any() for ends in last):
            return columns  # No cell filled its room, and so may have been cut.
    return None


def read_clean_text(content: bytes, name: str) -> RawTable | None:
    """Return the table in some UTF-8, or None if it is short or not clean."""
    if len(content) < 2 * _HEAD:
        return None
    try:
        head = content[: content.rindex(b"\n", 0, _HEAD)].decode()
        table, delimiter, n_above = read_text(re.split(r"\r?\n", head), name)
    except (ValueError, StopIteration):
        return None
    *above, body = content.split(b"\n", n_above)
    marks = b"\n#", b"\n%", b"\n!", b"\n//", b"\n #", b'\\"', b"\0"
    is_plain = not (
        table.decimal_comma or any(column.lengths for column in table.columns)
    )
    if not is_plain or any(mark[-1:] in body and mark in body for mark in marks):
        return None
    letter = "S" if body.isascii() else "U"
    values = _parse(body, [_type_of(c, letter) for c in table.columns], delimiter)
    if values is None and not _NOT_A_ROW.search(body):
        repeats_header = any(line.strip() and line in body for line in above[-3:])
        ends_in_a_row = re.search(rb"\d[^\n]*\d[^\n]*\s*\Z", body[-2000:])
        if ends_in_a_row and not repeats_header:
            values = _parse(
                body, [_text_type(c, letter) for c in table.columns], delimiter
            )
    if values is None:
        return None
    pairs = zip(table.columns, values, strict=True)
    return replace(
        table, columns=[replace(column, values=own) for column, own in pairs]
    )
