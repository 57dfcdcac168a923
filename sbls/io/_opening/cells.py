"""Read a column's cells as numbers, dates, flags or labels."""

import re
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._support.types import Floats, Mask

_MISSING = {
    *("", "-", "--", "---", "...", "?"),
    *("na", "n/a", "nan", "null", "none", "indef", "untrusted"),
}
# What a spreadsheet writes where a formula fails, in any language.
FAILED_FORMULA = r"#(?:N/[ADV]|NV|DIV/0!|[A-Z]+[!?])|Err:\d{3}"
_FAILED_FORMULA = re.compile(FAILED_FORMULA, re.IGNORECASE)
_WORDS = {"true": 1.0, "t": 1.0, "yes": 1.0, "false": 0.0, "f": 0.0, "no": 0.0}
_FILLER = re.compile(r"(0|-9{3,5})([.,]0*)?")
# The label of a row that a spreadsheet adds.
SUMMARY = re.compile(r"(?i)(.* |sub)?totals?:?|(sum|mean|average|median|count):?")
_ROUNDED = re.compile(r"\d[.,]\d+[eE]\+?\d\d")  # as a spreadsheet writes a long id


class Numbers(NamedTuple):
    values: Floats  # NaN where missing
    is_limit: Mask


def is_missing(cell: str) -> bool:
    return cell.lower() in _MISSING or bool(_FAILED_FORMULA.fullmatch(cell))


def is_text(values: NDArray[Any]) -> bool:
    return values.dtype.kind in "OSU"


def as_text(values: NDArray[Any]) -> NDArray[np.str_]:
    plain = np.ma.getdata(values)
    if plain.dtype.kind == "S":
        try:
            plain = plain.astype(str)
        except UnicodeDecodeError:
            plain = np.char.decode(plain, "utf-8", "replace")
    text = plain.astype(str)
    return np.where(np.ma.getmaskarray(values), "", np.char.strip(text))


def _number(cell: str, decimal_comma: bool) -> float:
    if is_missing(cell):
        return np.nan
    cell = cell.replace("\u2212", "-").lstrip("<>'").strip()
    mark, thousands = (",", r"[.\s']") if decimal_comma else (".", r"[,\s']")
    if re.fullmatch(rf"[-+]?[1-9]\d{{0,2}}({thousands}\d{{3}})+([{mark}]\d*)?", cell):
        if re.fullmatch(r"[-+]?\d+\.\d+", cell):
            raise ValueError  # Among decimal commas, 1.234 could be either.
        cell = re.sub(thousands, "", cell)
    if "_" in cell:
        raise ValueError
    return float(re.sub("[dD]", "e", cell.replace(mark, ".")))


def as_numbers(
    name: str, values: NDArray[Any], decimal_comma: bool, words: bool
) -> Numbers:
    """Read numbers, which may not be written to; with ``words``, true and false too."""
    no_limits = np.zeros(len(values), bool)
    if not is_text(values):
        plain = np.ma.getdata(values).astype(np.float64, copy=False)
        if np.ma.is_masked(values):
            plain = np.where(np.ma.getmaskarray(values), np.nan, plain)
        return Numbers(plain, no_limits)
    if not decimal_comma and values.dtype.kind != "O":
        plain = np.ma.getdata(values)
        is_filled = (plain != plain.dtype.type()) & ~np.ma.getmaskarray(values)
        with suppress(ValueError):
            numbers = np.full(len(plain), np.nan)
            numbers[is_filled] = plain[is_filled].astype(np.float64)
            return Numbers(numbers, no_limits)
    text = as_text(values)
    numbers = np.empty(len(text))
    for k, cell in enumerate(text.tolist()):
        try:
            if words and cell.lower() in _WORDS:
                numbers[k] = _WORDS[cell.lower()]
            else:
                numbers[k] = _number(cell, decimal_comma)
        except ValueError:
            raise ValueError(
                f"{cell!r} in row {k + 1} of column {name!r} is not a number: "
                "mend it, or empty the cell"
            ) from None
    is_limit = np.char.startswith(text, ">") | np.char.startswith(text, "<")
    return Numbers(numbers, is_limit)


def filled_share(values: NDArray[Any]) -> float:
    """Return the share of some cells that are not blank, NaN, 0 or a marker."""
    values = values[:: len(values) // 1000 | 1]
    if not len(values):
        return 1.0
    if is_text(values):
        cells = [cell.lower() for cell in as_text(values).tolist()]
        return float(
            np.mean(
                [not (is_missing(cell) or _FILLER.fullmatch(cell)) for cell in cells]
            )
        )
    if values.dtype.kind not in "fiu":
        return 1 - float(np.ma.getmaskarray(values).mean())
    numbers = np.ma.filled(values.astype(float), np.nan)
    is_filler = np.isin(numbers.round(), (-9999, -999, -99999)) | (numbers == 0)
    return float(np.mean(np.isfinite(numbers) & ~is_filler))


def distinct(values: NDArray[Any]) -> tuple[NDArray[np.str_], NDArray[np.intp]]:
    """Return the different cells as text, and each cell's place among them."""
    plain, missing = np.ma.getdata(values), np.ma.getmaskarray(values)
    if plain.dtype.kind == "O" or missing.any():
        plain = as_text(values)
    # Equal cells mostly come in runs, and sorting text is slow.
    starts = np.flatnonzero(np.append(True, plain[1:] != plain[:-1])[: len(plain)])
    labels, places = np.unique(plain[starts], return_inverse=True)
    return as_text(labels), np.repeat(places, np.diff(starts, append=len(plain)))


def _tidy_id(label: str) -> str:
    label = re.sub(
        "[\xa0\u2007\u202f]", " ", re.sub("[\u200b\ufeff]", "", label)
    ).strip()
    return re.sub(r"^(\d+)\.0$", r"\1", label)


def as_ids(
    name: str, values: NDArray[Any]
) -> tuple[NDArray[np.str_], NDArray[np.intp]]:
    """Like `distinct` for identifiers, refusing ones that have been through a float."""
    if values.dtype.kind == "f":
        numbers, places = np.unique(np.ma.filled(values, np.nan), return_inverse=True)
        damaged = np.abs(numbers) > 2.0 ** (np.finfo(numbers.dtype).nmant + 1)
        text = np.where(np.isnan(numbers), "", np.char.mod("%.17g", numbers))
    else:
        text, places = distinct(values)
        text = np.array([_tidy_id(label) for label in text.tolist()], str)
        damaged = np.array([bool(_ROUNDED.fullmatch(label)) for label in text], bool)
    if damaged.any():
        raise ValueError(
            f"the id {text[damaged][0]} in column {name!r} has lost digits, so different "
            "objects may share it: save the ids as text, or read the file as one "
            "object with split=False (--one-object)"
        )
    labels, merged = np.unique(text, return_inverse=True)
    return labels, merged[places]
