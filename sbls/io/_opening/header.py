"""What a file's header or comments say of its times, its star and its columns."""

import re
from contextlib import suppress
from typing import Any

import numpy as np

from ..._support.types import Floats
from .raw import RawColumn, RawTable

MJD = 2400000.5  # the origin of the modified Julian date
_NAME_KEYS = "OBJECT", "STAR_ID", "LABEL", "OBJECTID"
_ORIGINS = {"BJDREF": 0.0, "JDREF": 0.0, "HJDREF": 0.0, "MJDREF": MJD}
_POSITIONS = (
    *(("RA_OBJ", "DEC_OBJ"), ("RA", "DEC"), ("RA", "DECL"), ("RAJ2000", "DEJ2000")),
    ("REQUESTED INPUT R.A.", "REQUESTED INPUT DEC."),
)
_POSITION_COLUMNS = "ra", "dec", "coord_ra", "coord_dec", "ra", "decl"
_LISTED = re.compile(
    r"\W*(?:col(?:umn)?s?\.?\s*)?\(?(\d+)\)?(?:\s*[-:=.)]\s*|\s+)([^\W\d].*)", re.I
)
_ONE_FIELD = 0.01  # degrees


def keywords_in(comments: list[str]) -> dict[str, Any]:
    """Read ``KEY = value`` and ``KEY: value``, with upper-case keys."""
    pairs = (
        re.fullmatch(r"\W*([A-Za-z][\w. -]*?)\s*[=:]\s*(.*?)(?: / .*)?", part.strip())
        for line in comments
        for part in line.split(";")
    )
    return {pair[1].upper(): pair[2].strip("' ,") for pair in pairs if pair}


def listed_names(comments: list[str], width: int) -> list[str]:
    """Return the names in a numbered list of as many columns, or none."""
    names: list[str] = []
    last = -2
    for match in filter(None, map(_LISTED.fullmatch, comments)):
        number, name = int(match[1]), re.split(r" - (?=\D)|\s{2,}", match[2])[0].strip()
        if number != last + 1:
            if len(names) == width:
                break
            names = []
        if names or number <= 1:
            names.append(name)
        last = number
    return names if len(names) == width else []


def name_in(meta: dict[str, Any]) -> str:
    tic = f"TIC {meta['TIC_ID']}" if meta.get("TIC_ID") else ""
    return next((str(meta[key]) for key in _NAME_KEYS if meta.get(key)), tic).strip()


def _number(meta: dict[str, Any], key: str) -> float | None:
    with suppress(KeyError, ValueError, IndexError):
        return float(str(meta[key]).split()[0])
    return None


def origin_in(meta: dict[str, Any]) -> tuple[float, str] | None:
    """Return the Julian date of time 0, and the keyword that gave it."""
    for key, offset in _ORIGINS.items():
        whole = _number(meta, f"{key}I")
        parts = whole, _number(meta, f"{key}F")
        if whole is None:
            parts = _number(meta, key), None
        if parts[0] is not None:
            return offset + parts[0] + (parts[1] or 0) + (
                _number(meta, "TIMEZERO") or 0
            ), key
    return None


def position_of(table: RawTable) -> tuple[float, float] | None:
    """Return where on the sky a table's one star is, if it says."""
    for keys in _POSITIONS:
        ra, dec = (_number(table.meta, key) for key in keys)
        if ra is not None and dec is not None and " " not in _bare(table.meta[keys[0]]):
            return ra, dec
    with suppress(ValueError):
        if angles := angles_in(table, _POSITION_COLUMNS):
            ra_values, dec_values = (angle[np.isfinite(angle)] for angle in angles)
            if len(ra_values) and len(dec_values) and np.ptp(dec_values) < _ONE_FIELD:
                return float(ra_values[0]), float(dec_values[0])
    return None


def angles_in(
    table: RawTable, names: tuple[str, ...], like: RawColumn | None = None
) -> list[Floats] | None:
    """Return in degrees the first of some pairs of columns that a table has."""
    for pair in zip(names[::2], names[1::2], strict=True):
        if len(found := [one for name in pair if (one := table.find(name))]) == 2:
            angles = [table.numbers(one, like).values for one in found]
            return list(np.degrees(angles)) if found[0].unit == "rad" else angles
    return None


def _bare(angle: Any) -> str:
    """Take the unit off an angle, which leaves spaces only in a sexagesimal one."""
    return re.sub(r"\s*deg\w*$", "", str(angle).strip())
