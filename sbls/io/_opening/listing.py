"""Delimited text with a row for each id. Unlike a light curve's, a row may hold no number."""

from collections.abc import Iterator
from itertools import chain, islice, takewhile

from .raw import RawColumn, RawTable, key_of
from .rows import BLANK, COMMENT, rows_in, split_names
from .shape import DELIMITERS, ROWS_TO_JUDGE_BY
from .text import columns_of, has_decimal_commas


def _header_in(head: list[str]) -> tuple[int, str, list[str]]:
    """Return the number, delimiter and names of the line that names an id.

    That is the first line after any comments, or else the last of those, or one after a title.
    """
    filled = [k for k, line in enumerate(head) if line.strip(BLANK)]
    comments = list(takewhile(lambda k: COMMENT.match(head[k]), filled))
    others = filled[len(comments) :]
    for place in *others[:1], *comments[-1:], *others[1:]:
        for delimiter in (one for one in DELIMITERS if one in head[place]):
            if "id" in map(key_of, names := split_names(head[place], delimiter)):
                return place + 1, delimiter, names
    raise ValueError("no line names the column 'id' and another: add such a header")


def _rows(
    lines: Iterator[str], start: int, delimiter: str, width: int
) -> Iterator[list[str]]:
    reader = rows_in(lines, delimiter, strict=True)
    for row in (one for one in reader if "".join(one).strip(BLANK)):
        # Between spaces, any cell could be the missing one.
        if any(row[width:]) or (len(row) < width and delimiter == " "):
            raise ValueError(
                f"line {start + reader.line_num} has {len(row)} fields where the header has "
                f"{width}: mend or remove it"
            )
        yield (row + [""] * width)[:width]


def read_listing(lines: Iterator[str], name: str) -> RawTable:
    head = list(islice(lines, ROWS_TO_JUDGE_BY))
    start, delimiter, names = _header_in(head)
    columns = columns_of(
        _rows(chain(head[start:], lines), start, delimiter, len(names))
    )
    if not columns:
        raise ValueError("there are no rows after the header")
    named = [RawColumn(*pair) for pair in zip(names, columns, strict=True) if pair[0]]
    return RawTable(named, name, decimal_comma=has_decimal_commas(columns))
