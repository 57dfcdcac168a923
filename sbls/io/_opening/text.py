"""Delimited text as people save it: find the delimiter, the header and the rows."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from .cells import FAILED_FORMULA, SUMMARY
from .dates import DATE
from .header import keywords_in, listed_names, name_in
from .names import IDS, TIMES
from .raw import RawColumn, RawTable, flattened, key_of

# In order of preference: with semicolons or tabs, a comma may be a decimal mark.
_DELIMITERS = ";", "\t", "|", ",", " "
# A spreadsheet's error in a row's first cell does not make the row a comment.
COMMENT_MARK = rf"(?!{FAILED_FORMULA})#|%|!|//"
_COMMENT = re.compile(rf"\s*(?:{COMMENT_MARK})")
_IDS_FIRST = re.compile(
    rf"""(?i)[#%!\s"]*(?:{"|".join(IDS).replace("_", "[_ ]?")})"?([,;|\s])"""
)
_BROKEN_CELL = re.compile(r'(?:^|[,;|\t ])"(?:[^"\n]|"")*\n(?:[^"]|"")*"(?:[,;|\t ]|$)')
_MOST_LINES_OF_A_ROW = 20
_NUMERIC = re.compile(
    r"[<>]?\s*[-+\u2212]?[.,]?\d[-+\d.,:eEdDTZ/\s]*|[\[(].*\d,.*[\])]"
)
_BLANK = ' \t,;|"\xa0'
_LINES_TO_JUDGE_BY = 300

_Row = list[str] | None  # None for a comment


def _split(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        line = re.sub(r"[ \t]+", " ", line.strip())
    if '"' in line:
        # Some writers escape a quote with a backslash; but a cell may end in one.
        line = re.sub(rf'\\"(?!{re.escape(delimiter)}|$)', '""', line)
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    else:
        cells = line.split(delimiter)
    return [cell.strip() for cell in cells]


def _split_names(line: str, delimiter: str) -> list[str]:
    """Split a header, which is often written as a comment."""
    line = re.sub(r"(?i)^(columns?|fields)\s*[:=]\s*", "", line.lstrip("#%! \ufeff"))
    # Names may have commas between them where the rows have spaces.
    return _split(line, "," if delimiter == " " and ", " in line else delimiter)


def _is_data(cells: list[str]) -> bool:
    numbers = (
        cell for cell in cells if _NUMERIC.fullmatch(cell) or DATE.fullmatch(cell)
    )
    return len(list(islice(numbers, 2))) == 2


def _with_whole_rows(lines: list[str]) -> list[str]:
    """Join the lines of a row that has a line break within quotes. Blanks keep the count."""
    lines = lines.copy()
    for k in range(len(lines)):
        if (
            '"' in (line := lines[k])
            and line.count('"') % 2
            and not _COMMENT.match(line)
        ):
            for stop in range(k + 2, min(k + _MOST_LINES_OF_A_ROW, len(lines)) + 1):
                if (row := "\n".join(lines[k:stop])).count('"') % 2 == 0:
                    if _BROKEN_CELL.search(row) and '\\"' not in row:
                        lines[k:stop] = [row] + [""] * (stop - k - 1)
                    break
    return lines


def _comments_among(lines: list[str]) -> list[bool]:
    """Tell which are comments. A whole row whose id begins like one is not.

    But if that id is also there without the mark, the row has been commented out.
    """
    are_comments = [bool(_COMMENT.match(line)) for line in lines]
    headers = enumerate(map(_IDS_FIRST.match, lines[:_LINES_TO_JUDGE_BY]))
    start, header = next(((k, one) for k, one in headers if one), (0, None))
    if not (header and any(are_comments[start + 1 :])):
        return are_comments
    delimiter, rest = header[1], range(start + 1, len(lines))
    width = len(_split_names(lines[start], delimiter))
    ids = {_split(lines[k], delimiter)[0] for k in rest if not are_comments[k]}
    for k in rest:
        if are_comments[k] and re.match(r"\s*\S\S", lines[k]):
            cells = _split(lines[k], delimiter)
            is_row = len(cells) == width and _is_data(cells[1:])
            are_comments[k] = not is_row or cells[0].lstrip("#%!/") in ids
    return are_comments


def _find_delimiter(sample: list[str]) -> str:
    """Return the first delimiter that makes rows of numbers of most lines."""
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
        cells = _split_names(above[k], delimiter)
        is_words = sum(bool(re.search(r"[^\W\d]", cell)) for cell in cells) >= 2
        is_units = all(
            re.fullmatch(r"[\[(].*[\])]|d|days?|mag|s|", cell) for cell in cells
        )
        if len(cells) >= width and is_words and not is_units and not _is_data(cells):
            return k
    return None


def _column(name: str, cells: tuple[str, ...]) -> RawColumn:
    if any(
        cell[:1] in ("[", "(") and "," in cell for cell in cells[:_LINES_TO_JUDGE_BY]
    ):
        lists = [
            np.array(cell[1:-1].split(",")) if cell[:1] in ("[", "(") else None
            for cell in cells
        ]
        return flattened(name, lists)
    return RawColumn(name, np.array(cells, dtype=str))


def _starts_with_number(row: _Row, width: int) -> bool:
    return (
        row is not None
        and len(row) >= width
        and any(_NUMERIC.fullmatch(cell) for cell in row[:2])
    )


class _Shape(NamedTuple):
    """Where a table lies among the lines of a file."""

    header: int | None
    start: int
    last: int  # the last line with numbers
    names: list[str]
    width: int  # of most rows


def _one_short(line: str, row: list[str], delimiter: str) -> list[str]:
    """Return the names of a header that lacks the last, if its first is plainly the time's."""
    names = _split_names(line, delimiter)
    is_time = key_of(names[0]) in TIMES and "." in row[0]
    return (
        [*names, f"col{len(row)}"] if is_time and 2 < len(names) == len(row) - 1 else []
    )


def _find_shape(lines: list[str], rows: list[_Row], delimiter: str) -> _Shape:
    data = {k: row for k, row in enumerate(rows) if row and _is_data(row)}
    width = Counter(map(len, data.values())).most_common(1)[0][0]
    # A title can hold numbers too, but seldom as many cells as a row.
    start = next(
        k
        for k, row in data.items()
        if len(row) >= width or k - 1 == _find_header(lines[:k], delimiter, width)
    )
    n_filled = max(k for k, cell in enumerate(data[start], 1) if cell)
    header = _find_header(lines[:start], delimiter, n_filled)
    names = [] if header is None else _split_names(lines[header], delimiter)
    is_sentence = delimiter == " " and len(names) > width
    is_entry = header is not None and re.match(r"(?i)\W+(col\w*\W*)?\d", lines[header])
    if (header is None or is_sentence or is_entry) and (
        listed := listed_names(lines[:start], width)
    ):
        header, names = start - 1, listed
    elif (
        header is None
        and start
        and (short := _one_short(lines[start - 1], data[start], delimiter))
    ):
        header, names = start - 1, short
    elif header is None or is_sentence:
        header, names = None, [f"col{k + 1}" for k in range(width)]

    earliest = 0 if header is None else header + 1
    while start > earliest and _starts_with_number(rows[start - 1], width):
        start -= 1  # Leading rows whose values are missing.
    return _Shape(header, start, max(data), names, width)


def _is_summary(row: list[str], first: _Row) -> bool:
    """Tell a row of totals whose label stands where the other rows have a number."""
    is_label = not row[0][-1:].isdigit() and SUMMARY.fullmatch(row[0])
    return bool(
        is_label
        and first
        and (_NUMERIC.fullmatch(first[0]) or DATE.fullmatch(first[0]))
    )


def _body(
    rows: list[_Row], line_numbers: list[int], shape: _Shape, delimiter: str
) -> Iterator[list[str]]:
    """Yield the rows of samples, each with one cell for each name."""
    n_names = len(shape.names)
    for k, row in enumerate(rows[shape.start :], shape.start):
        is_footer = k > shape.last and not _starts_with_number(row, 1)
        if (
            row is None
            or row == shape.names
            or is_footer
            or _is_summary(row, rows[shape.start])
        ):
            continue
        # Spreadsheets leave out empty last cells. But between spaces any cell could be
        # the missing one, and a short last line may be a download that was cut.
        may_be_short = delimiter != " " and k < len(rows) - 1 and len(row) >= 2
        if any(row[n_names:]) or (len(row) < shape.width and not may_be_short):
            raise ValueError(
                f"line {line_numbers[k]} has {len(row)} fields where the others have "
                f"{shape.width}: mend or remove it, and quote any number that has a "
                "comma in it"
            )
        yield (row + [""] * n_names)[:n_names]


def _object_name(titles: list[str]) -> str:
    """Return the name that Gaia Alerts writes above its header, if it is there."""
    names = (title.strip(" ,;\t") for title in titles)
    return next((name for name in names if re.fullmatch(r"Gaia\d\d[a-z]+", name)), "")


class Text(NamedTuple):
    table: RawTable
    delimiter: str
    n_above: int  # lines before the first row


def read_text(all_lines: list[str], name: str) -> Text:
    numbered = enumerate(_with_whole_rows(all_lines), 1)
    filled = {k: line for k, line in numbered if line.strip(_BLANK)}
    lines = list(filled.values())
    kept = [
        None if is_comment else line
        for line, is_comment in zip(lines, _comments_among(lines), strict=True)
    ]
    delimiter = _find_delimiter(list(islice(filter(None, kept), _LINES_TO_JUDGE_BY)))
    rows = [_split(line, delimiter) if line else None for line in kept]
    shape = _find_shape(lines, rows, delimiter)
    body = list(_body(rows, list(filled), shape, delimiter))
    cells = [cell for row in body[:_LINES_TO_JUDGE_BY] for cell in row]
    meta = keywords_in(lines[: shape.start])
    table = RawTable(
        list(map(_column, shape.names, zip(*body, strict=True))),
        name,
        _object_name(lines[: shape.header or 0]) or name_in(meta),
        has_header=shape.header is not None,
        decimal_comma=_has_decimal_commas(cells),
        meta=meta,
    )
    return Text(table, delimiter, list(filled)[shape.start] - 1)


def _has_decimal_commas(cells: list[str]) -> bool:
    """Tell whether a comma in a number marks decimals rather than thousands."""
    with_comma = [
        cell
        for cell in cells
        if re.fullmatch(r"[<>]?[-+]?[\d.\s]*,\d+([eE][-+]?\d+)?", cell)
    ]
    n_points = sum(bool(re.fullmatch(r"[-+]?[\d,]*\.\d+", cell)) for cell in cells)
    if any(not re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", cell) for cell in with_comma):
        return 4 * len(with_comma) > n_points  # A few are lists of codes.
    return bool(with_comma) and not n_points
