"""Delimited text as people save it: the rows of samples, without whatever lies among them."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .cells import SUMMARY, as_text, distinct
from .header import keywords_in, name_in
from .raw import RawColumn, RawTable, flattened
from .rows import (
    BLANK,
    is_data,
    is_number_or_date,
    rows_in,
    split,
    starts_with_number,
)
from .shape import ROWS_TO_JUDGE_BY, Shape, find_shape, first_lines

_BLOCK = 2000  # rows that are held as Python's strings at once


def _is_sample(row: list[str], first: list[str], shape: Shape) -> bool:
    """Tell it from a blank row, the header again, and totals where a number should be."""
    label = row[0].strip() if row else ""
    if is_number_or_date(first[0].strip()) and SUMMARY.fullmatch(label):
        return False
    return bool("".join(row).strip(BLANK)) and list(map(str.strip, row)) != shape.names


def _check_quotes(row: list[str], line: int, delimiter: str) -> None:
    later = (part for cell in row for part in cell.split("\n")[1:])
    if any(is_data(split(part, delimiter)) for part in later):
        raise ValueError(
            f"a quote on line {line} is not closed there: mend or remove it"
        )


def _body(lines: Iterable[str], shape: Shape) -> Iterator[list[str]]:
    """Yield the rows of samples, each with one cell for each name."""
    dialect, n_names = shape.dialect, len(shape.names)
    lines = ("" if not x[:1].isalnum() and dialect.is_comment(x) else x for x in lines)
    reader, first, last_line = rows_in(lines, dialect.delimiter), None, 0
    doubtful: list[tuple[int, list[str]]] = []  # a footer, unless more samples follow
    for row in reader:
        line, last_line = shape.start + last_line + 1, reader.line_num
        if shape.start + last_line > line:
            _check_quotes(row, line, dialect.delimiter)
        first = first or row
        if len(row) == n_names and row[0][:1].isdigit() and not doubtful:
            yield row
        elif _is_sample(row, first, shape):
            doubtful.append((line, row := list(map(str.strip, row))))
            if len(row) >= shape.width and is_data(row):
                yield from (_padded(*one, shape) for one in doubtful)
                doubtful.clear()
    while doubtful and not (
        is_data(row := doubtful[-1][1]) or starts_with_number(row, 1)
    ):
        doubtful.pop()
    # A short last line may be a download that was cut.
    yield from (_padded(*one, shape, one[0] == line) for one in doubtful)


def _padded(
    line: int, row: list[str], shape: Shape, is_last: bool = False
) -> list[str]:
    # Spreadsheets leave out empty last cells. But between spaces any could be the missing one.
    may_be_short = shape.dialect.delimiter != " " and not is_last and len(row) >= 2
    n_names = len(shape.names)
    if any(row[n_names:]) or (len(row) < shape.width and not may_be_short):
        raise ValueError(
            f"line {line} has {len(row)} fields where the others have {shape.width}: mend or "
            "remove it, and quote any number that has a comma in it"
        )
    return (row + [""] * n_names)[:n_names]


def _as_array(cells: tuple[str, ...]) -> NDArray[Any]:
    return np.array(cells, "S" if "".join(cells).isascii() else "U")


def columns_of(rows: Iterator[list[str]]) -> list[NDArray[Any]]:
    blocks = []
    while block := list(islice(rows, _BLOCK)):
        blocks.append(list(map(_as_array, zip(*block, strict=True))))
    return [np.concatenate(parts) for parts in zip(*blocks, strict=True)]


def _are_commented_out(ids: NDArray[Any]) -> NDArray[np.bool_]:
    """Mark the rows whose id begins like a comment, and is also there without that mark."""
    labels, places = distinct(ids)
    bare = np.char.lstrip(labels, "#%!/")
    return np.asarray(((bare != labels) & np.isin(bare, labels))[places])


def _column(name: str, values: NDArray[Any]) -> RawColumn:
    some = as_text(values[:ROWS_TO_JUDGE_BY]).tolist()
    if any(cell[:1] in ("[", "(") and "," in cell for cell in some):
        lists = [
            np.array(cell[1:-1].split(",")) if cell[:1] in ("[", "(") else None
            for cell in as_text(values).tolist()
        ]
        return flattened(name, lists)
    return RawColumn(name, values)


def _object_name(titles: list[str]) -> str:
    """Return the name that Gaia Alerts writes above its header, if it is there."""
    names = (title.strip(" ,;\t") for title in titles)
    return next((name for name in names if re.fullmatch(r"Gaia\d\d[a-z]+", name)), "")


def read_text(lines: Iterator[str], name: str) -> RawTable:
    shape = find_shape(head := first_lines(lines))
    columns = columns_of(_body(chain(head[shape.start :], lines), shape))
    if shape.dialect.n_with_ids and (is_out := _are_commented_out(columns[0])).any():
        columns = [column[~is_out] for column in columns]
    meta = keywords_in(shape.above)
    return RawTable(
        list(map(_column, shape.names, columns)),
        name,
        _object_name(shape.titles) or name_in(meta),
        has_header=shape.has_header,
        decimal_comma=has_decimal_commas(columns),
        meta=meta,
    )


def has_decimal_commas(columns: list[NDArray[Any]]) -> bool:
    """Tell whether a comma in a number marks decimals rather than thousands."""
    cells = [x for one in columns for x in as_text(one[:ROWS_TO_JUDGE_BY]).tolist()]
    with_comma = [
        cell
        for cell in cells
        if "," in cell and re.fullmatch(r"[<>]?[-+]?[\d.\s]*,\d+([eE][-+]?\d+)?", cell)
    ]
    if not with_comma:
        return False
    n_points = sum(bool(re.fullmatch(r"[-+]?[\d,]*\.\d+", cell)) for cell in cells)
    if any(not re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", cell) for cell in with_comma):
        return 4 * len(with_comma) > n_points  # A few are lists of codes.
    return not n_points
