"""Read a column's cells as numbers, dates, flags or labels."""

import re
from datetime import UTC, datetime
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._support.types import Floats, Mask

_MISSING = {
    *("", "-", "--", "---", "...", "?"),
    *("na", "n/a", "#n/a", "nan", "null", "none", "indef", "untrusted"),
}
_WORDS = {"true": 1.0, "t": 1.0, "yes": 1.0, "false": 0.0, "f": 0.0, "no": 0.0}
_UNIX_EPOCH = 2440587.5
_ROUNDED = re.compile(r"\d[.,]\d+[eE]\+?\d\d")  # as a spreadsheet writes a long id


class Numbers(NamedTuple):
    values: Floats  # NaN where missing
    is_limit: Mask


def _is_text(values: NDArray[Any]) -> bool:
    return values.dtype.kind in "OSU"


def as_text(values: NDArray[Any]) -> NDArray[np.str_]:
    plain = np.ma.getdata(values)
    if plain.dtype.kind == "S":
        plain = np.char.decode(plain, "utf-8", "replace")
    text = plain.astype(str)
    return np.where(np.ma.getmaskarray(values), "", np.char.strip(text))


def _number(cell: str, decimal_comma: bool) -> float:
    if cell.lower() in _MISSING:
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
    """Read numbers; with ``words``, true and false too."""
    no_limits = np.zeros(len(values), bool)
    if not _is_text(values):
        plain = np.ma.getdata(values).astype(np.float64)
        return Numbers(np.where(np.ma.getmaskarray(values), np.nan, plain), no_limits)
    text = as_text(values)
    if not decimal_comma:
        try:
            return Numbers(text.astype(np.float64), no_limits)
        except ValueError:
            pass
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


def holds_dates(values: NDArray[Any]) -> bool:
    if not _is_text(values):
        return values.dtype.kind == "M"
    return any(
        re.match(r"\d+[-/.]\w+[-/.]\d+(\s|T|$)", cell) for cell in as_text(values[:20])
    )


def as_julian_dates(name: str, values: NDArray[Any]) -> Floats:
    """Read dates, as UTC unless they give a zone."""
    if values.dtype.kind == "M":
        days = (np.ma.getdata(values) - np.datetime64(0, "s")) / np.timedelta64(1, "D")
        return np.where(np.ma.getmaskarray(values), np.nan, days + _UNIX_EPOCH)
    dates = np.full(len(values), np.nan)
    for k, cell in enumerate(as_text(values).tolist()):
        if cell.lower() in _MISSING:
            continue
        try:
            date = datetime.fromisoformat(cell.removesuffix(" UTC"))
        except ValueError:
            raise ValueError(
                f"{cell!r} in row {k + 1} of column {name!r} is not an ISO date: "
                "write dates as 2024-01-31T12:00:00, or as Julian dates"
            ) from None
        seconds = date.replace(tzinfo=date.tzinfo or UTC).timestamp()
        dates[k] = seconds / 86400 + _UNIX_EPOCH
    return dates


def as_ids(name: str, values: NDArray[Any]) -> NDArray[np.str_]:
    """Read identifiers as text, refusing ones that have been through a float."""
    if values.dtype.kind == "f":
        numbers = np.ma.filled(values, np.nan)
        damaged = np.abs(numbers) > 2.0 ** (np.finfo(numbers.dtype).nmant + 1)
        text = np.where(np.isnan(numbers), "", np.char.mod("%.17g", numbers))
    else:
        labels, places = np.unique(as_text(values), return_inverse=True)
        whole = [re.sub(r"^(\d+)\.0$", r"\1", label) for label in labels.tolist()]
        text = np.array(whole, str)[places]
        is_rounded = [bool(_ROUNDED.fullmatch(label)) for label in whole]
        damaged = np.array(is_rounded, bool)[places]
    if damaged.any():
        raise ValueError(
            f"the id {text[damaged][0]} in column {name!r} has lost digits, so different "
            "objects may share it: save the ids as text, or read the file as one "
            "object with split=False (--one-object)"
        )
    return text
