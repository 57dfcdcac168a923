"""Cut lines of text into rows of cells, and tell a row of samples from any other."""

import csv
import re
from collections.abc import Iterable
from itertools import islice
from typing import Any

from .cells import FAILED_FORMULA
from .dates import LIKE_A_DATE

# A spreadsheet's error in a row's first cell does not make the row a comment.
COMMENT = re.compile(rf"\s*(?:(?!{FAILED_FORMULA})#|%|!|//)")
NUMERIC = re.compile(r"[<>]?\s*[-+\u2212]?[.,]?\d[-+\d.,:eEdDTZ/\s]*|[\[(].*\d,.*[\])]")
BLANK = ' \t,;|"\xa0\n'


def rows_in(lines: Iterable[str], delimiter: str, strict: bool = False) -> Any:
    """Return a reader of the cells of each row, which takes more than a line if its quotes do."""
    if delimiter == " ":
        lines = (line.replace("\t", " ").strip() + "\n" for line in lines)
    # AAVSO escapes a quote with a backslash, but a cell may also end in one.
    escaped = re.compile(rf'\\"(?!{re.escape(delimiter)}|$)')
    lines = (escaped.sub('""', line) if "\\" in line else line for line in lines)
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)


def split(line: str, delimiter: str) -> list[str]:
    return [cell.strip() for cell in next(rows_in([line], delimiter), [])]


def split_names(line: str, delimiter: str) -> list[str]:
    """Split a header, which is often written as a comment."""
    line = re.sub(r"(?i)^(columns?|fields)\s*[:=]\s*", "", line.lstrip("#%! \ufeff"))
    # Names may have commas between them where the rows have spaces.
    return split(line, "," if delimiter == " " and ", " in line else delimiter)


def is_number_or_date(cell: str) -> bool:
    return bool(NUMERIC.fullmatch(cell) or LIKE_A_DATE.fullmatch(cell))


def is_data(cells: list[str]) -> bool:
    return len(list(islice(filter(is_number_or_date, cells), 2))) == 2


def starts_with_number(row: list[str] | None, width: int) -> bool:
    return bool(row and len(row) >= width and any(map(NUMERIC.fullmatch, row[:2])))
