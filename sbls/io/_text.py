"""Delimited text as people save it: find the encoding, the delimiter and the header."""

import codecs
import csv
import re
from collections import Counter

import numpy as np

from ._raw import RawColumn, RawTable, flattened

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# In order of preference: with semicolons or tabs, a comma may be a decimal mark.
_DELIMITERS = ";", "\t", "|", ",", " "
# A spreadsheet's error in a row's first cell does not make the row a comment.
_COMMENT = re.compile(r"\s*(#(?!N/A|DIV/0!|[A-Z]+[!?])|%|!|//)")
_NUMERIC = re.compile(
    r"[<>]?\s*[-+\u2212]?[.,]?\d[-+\d.,:eEdDTZ/\s]*|[\[(].*\d,.*[\])]"
)
_SAMPLE = 300


def decode(content: bytes) -> str:
    encoding = next(
        (name for mark, name in _BYTE_ORDER_MARKS.items() if content.startswith(mark)),
        "utf-8",
    )
    start = content[:200]
    if encoding == "utf-8" and start.count(0) > len(start) // 3:
        encoding = (
            "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
        )
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError:
        text = content.decode(
            "cp1252", "replace"
        )  # Digits are the same in every code page.
    if "\0" in text.rstrip("\0"):
        raise ValueError("this is neither text, FITS nor Parquet")
    return text.rstrip("\0")


def _split(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        line = re.sub(r"[ \t]+", " ", line.strip())
    if '"' in line:
        return [
            cell.strip()
            for cell in next(
                csv.reader([line], delimiter=delimiter, skipinitialspace=True)
            )
        ]
    return [cell.strip() for cell in line.split(delimiter)]


def _is_data(cells: list[str]) -> bool:
    return sum(bool(_NUMERIC.fullmatch(cell)) for cell in cells) >= 2


def _find_delimiter(lines: list[str]) -> str:
    """Return the first delimiter that makes rows of numbers of most lines."""
    sample = [line for line in lines if not _COMMENT.match(line)][:_SAMPLE]
    counts = {}
    for delimiter in _DELIMITERS:
        rows = [_split(line, delimiter) for line in sample]
        # A comma between digits, with spaces elsewhere, is a decimal mark.
        spaced = delimiter == "," and all(
            len(re.findall(r"(?<!\S)-?\d+,\d+(?!\S)", line)) >= 2
            for line in sample[-2:]
        )
        counts[delimiter] = 0 if spaced else sum(map(_is_data, rows))
    if not any(counts.values()):
        raise ValueError("no rows with a time and a value were found in it")
    return next(d for d in _DELIMITERS if counts[d] >= 0.8 * max(counts.values()))


def _find_header(above: list[str], delimiter: str, width: int) -> int | None:
    """Return which of the lines above the data names its columns."""
    for k in reversed(range(len(above))):
        cells = _split(above[k].lstrip("#%! \ufeff"), delimiter)
        is_words = sum(bool(re.search(r"[^\W\d]", cell)) for cell in cells) >= 2
        is_units = all(
            re.fullmatch(r"[\[(].*[\])]|d|days?|mag|s|", cell) for cell in cells
        )
        if len(cells) >= width and is_words and not is_units and not _is_data(cells):
            return k
    return None


def _column(name: str, cells: tuple[str, ...]) -> RawColumn:
    if any(cell[:1] in ("[", "(") and "," in cell for cell in cells[:_SAMPLE]):
        lists = [
            np.array(cell[1:-1].split(",")) if cell[:1] in ("[", "(") else None
            for cell in cells
        ]
        return flattened(name, lists)
    return RawColumn(name, np.array(cells, dtype=str))


def read_text(all_lines: list[str], name: str) -> RawTable:
    numbered = [
        (k, line) for k, line in enumerate(all_lines, 1) if line.strip(' \t,;|"\xa0')
    ]
    lines = [line for _, line in numbered]
    delimiter = _find_delimiter(lines)
    rows = [None if _COMMENT.match(line) else _split(line, delimiter) for line in lines]
    data = [k for k, row in enumerate(rows) if row and _is_data(row)]
    usual = Counter(len(rows[k] or ()) for k in data).most_common(1)[0][0]
    # A title can hold numbers too, but seldom as many cells as a row.
    first = next(
        k
        for k in data
        if len(rows[k] or ()) >= usual
        or k - 1 == _find_header(lines[:k], delimiter, usual)
    )
    filled = len(
        re.sub("x*$", "", "".join("v" if cell else "x" for cell in rows[first] or ()))
    )
    header = _find_header(lines[:first], delimiter, filled)

    names = [f"col{k + 1}" for k in range(usual)]
    if header is not None:
        names = _split(lines[header].lstrip("#%! \ufeff"), delimiter)
        if delimiter == " " and len(names) > usual:
            header, names = (
                None,
                [f"col{k + 1}" for k in range(usual)],
            )  # a sentence, not names
    start = first
    while start - 1 > (-1 if header is None else header) and _starts_with_number(
        rows[start - 1], usual
    ):
        start -= 1  # Leading rows whose values are missing.

    body = []
    for k in range(start, len(rows)):
        row = rows[k]
        if (
            row is None
            or row == names
            or (k > data[-1] and not _starts_with_number(row, 1))
        ):
            continue  # a comment, a repeated header, or a footer
        if any(row[len(names) :]) or (
            len(row) < usual
            and (delimiter == " " or k == len(rows) - 1 or len(row) < 2)
        ):
            raise ValueError(
                f"line {numbered[k][0]} has {len(row)} fields where the others have {usual}: "
                "mend or remove it, and quote any number that has a comma in it"
            )
        body.append((row + [""] * len(names))[: len(names)])

    columns = [
        _column(*both) for both in zip(names, zip(*body, strict=True), strict=True)
    ]
    titles = [
        line
        for line in lines[: header or 0]
        if re.fullmatch(r"Gaia\d\d[a-z]+", line.strip(" ,;\t"))
    ]
    cells = [cell for row in body[:_SAMPLE] for cell in row]
    return RawTable(
        columns,
        name,
        titles[0].strip(" ,;\t") if titles else "",
        has_header=header is not None,
        decimal_comma=_has_decimal_commas(cells, delimiter),
    )


def _starts_with_number(row: list[str] | None, width: int) -> bool:
    return (
        row is not None
        and len(row) >= width
        and any(_NUMERIC.fullmatch(cell) for cell in row[:2])
    )


def _has_decimal_commas(cells: list[str], delimiter: str) -> bool:
    """Tell whether a comma in a number marks decimals rather than thousands."""
    with_comma = [
        cell
        for cell in cells
        if re.fullmatch(r"[<>]?[-+]?[\d.\s]*,\d+([eE][-+]?\d+)?", cell)
    ]
    if any(not re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", cell) for cell in with_comma):
        return True
    has_points = any(re.fullmatch(r"[-+]?[\d,]*\.\d+", cell) for cell in cells)
    return bool(with_comma) and not has_points
