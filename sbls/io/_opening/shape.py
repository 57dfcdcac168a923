"""Find the delimiter, the header and the first row of a table, from a file's first lines."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from .header import listed_names
from .names import IDS, TIMES
from .raw import key_of
from .rows import (
    BLANK,
    COMMENT,
    is_data,
    rows_in,
    split,
    split_names,
    starts_with_number,
)

# In order of preference: with semicolons or tabs, a comma may be a decimal mark.
DELIMITERS = ";", "\t", "|", ",", " "
_IDS_FIRST = re.compile(
    rf"""(?i)[#%!\s"]*(?:{"|".join(IDS).replace("_", "[_ ]?")})"?([,;|\s])"""
)
ROWS_TO_JUDGE_BY = 300


class Dialect(NamedTuple):
    delimiter: str
    n_with_ids: int  # the number of names, if the first is an id's

    def is_comment(self, line: str) -> bool:
        """Tell it from a whole row whose id begins like one."""
        if not COMMENT.match(line):
            return False
        if not (self.n_with_ids and re.match(r"\s*\S\S", line)):
            return True
        cells = split(line, self.delimiter)
        return len(cells) != self.n_with_ids or not is_data(cells[1:])


class Shape(NamedTuple):
    """Where a table lies among the lines of a file."""

    dialect: Dialect
    names: list[str]
    width: int  # of most rows
    titles: list[str]  # the lines above the header
    above: list[str]  # those above the first row
    has_header: bool
    start: int  # the number of lines before the first row, blank ones too


def first_lines(lines: Iterator[str]) -> list[str]:
    """Take enough lines to judge by."""
    head, n_rows = [], 0
    for line in lines:
        head.append(line)
        n_rows += bool(line.strip(BLANK) and not COMMENT.match(line))
        if n_rows == ROWS_TO_JUDGE_BY:
            break
    return head


def _find_dialect(lines: list[str]) -> Dialect:
    filled = [line.rstrip("\n") for line in lines if line.strip(BLANK)]
    dialect = Dialect("", 0)
    if header := next(filter(None, map(_IDS_FIRST.match, filled)), None):
        dialect = Dialect(header[1], len(split_names(header.string, header[1])))
    sample = [line for line in filled if not dialect.is_comment(line)]
    return dialect._replace(delimiter=_find_delimiter(sample[:ROWS_TO_JUDGE_BY]))


def _find_delimiter(sample: list[str]) -> str:
    """Return the first delimiter that makes rows of numbers of most lines."""
    counts = {}
    for delimiter in DELIMITERS:
        rows = [split(line, delimiter) for line in sample]
        # A comma between digits, with spaces elsewhere, is a decimal mark.
        spaced = delimiter == "," and all(
            len(re.findall(r"(?<!\S)-?\d+,\d+(?!\S)", line)) >= 2
            for line in sample[-2:]
        )
        counts[delimiter] = 0 if spaced else sum(map(is_data, rows))
    if not any(counts.values()):
        raise ValueError("no rows with a time and a value were found in it")
    return next(d for d in DELIMITERS if counts[d] >= 0.8 * max(counts.values()))


def _find_header(above: list[str], delimiter: str, width: int) -> int | None:
    """Return which of the lines above the data names its columns."""
    for k in reversed(range(len(above))):
        cells = split_names(above[k], delimiter)
        is_words = sum(bool(re.search(r"[^\W\d]", cell)) for cell in cells) >= 2
        is_units = all(
            re.fullmatch(r"[\[(].*[\])]|d|days?|mag|s|", cell) for cell in cells
        )
        if len(cells) >= width and is_words and not is_units and not is_data(cells):
            return k
    return None


def _one_short(line: str, row: list[str], delimiter: str) -> list[str]:
    """Return the names of a header that lacks the last, if its first is plainly the time's."""
    names = split_names(line, delimiter)
    is_time = key_of(names[0]) in TIMES and "." in row[0]
    return (
        [*names, f"col{len(row)}"] if is_time and 2 < len(names) == len(row) - 1 else []
    )


def _whole_rows(
    lines: list[str], dialect: Dialect
) -> Iterator[tuple[int, str, list[str] | None]]:
    """Yield the place, the text and the cells of each row. A comment has no cells."""
    place = 0
    while place < len(lines):
        line, cells, count = lines[place], None, 1
        if line.strip(BLANK):
            if not dialect.is_comment(line):
                reader = rows_in(islice(lines, place, None), dialect.delimiter)
                cells, count = [cell.strip() for cell in next(reader)], reader.line_num
            yield place, "".join(lines[place : place + count]).rstrip("\n"), cells
        place += count


def find_shape(head: list[str]) -> Shape:
    dialect = _find_dialect(head)
    delimiter = dialect.delimiter
    places, lines, rows = map(list, zip(*_whole_rows(head, dialect), strict=True))
    data = {k: row for k, row in enumerate(rows) if row and is_data(row)}
    if not data:
        raise ValueError("a quote in it is never closed: mend or remove it")
    width = Counter(map(len, data.values())).most_common(1)[0][0]
    # A title can hold numbers too, but seldom as many cells as a row.
    start = next(
        k
        for k, row in data.items()
        if len(row) >= width or k - 1 == _find_header(lines[:k], delimiter, width)
    )
    n_filled = max(k for k, cell in enumerate(data[start], 1) if cell)
    header = _find_header(lines[:start], delimiter, n_filled)
    names = [] if header is None else split_names(lines[header], delimiter)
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
    while start > earliest and starts_with_number(rows[start - 1], width):
        start -= 1  # Leading rows whose values are missing.
    titles, has_header = lines[: header or 0], header is not None
    return Shape(
        dialect, names, width, titles, lines[:start], has_header, places[start]
    )
