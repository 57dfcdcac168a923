"""Save candidates, with users' text kept as text."""

import csv
import json
import re
import warnings
from pathlib import Path
from typing import Any

import numpy as np
from astropy import units as u
from astropy.table import Table

from .._result.result import DAY_COLUMNS, FIRST_ROW_COLUMNS, FORMAT_VERSION, ROW_COLUMNS
from .._result.table import DEPTH_COLUMNS, PLANET_UNITS
from .._support.atomic import replacing
from .._support.extras import require
from .._support.tables import rows_in, write_ecsv
from .._version import __version__
from .paths import check_output


def _holds_candidates(path: Path) -> bool:
    """Tell whether a file has the columns that some release saved, and no others."""
    suffix = path.suffix.lower()[1:]
    options = {"encoding": "utf-8", "guess": False} if "csv" in suffix else {}
    try:
        with warnings.catch_warnings(action="ignore"):
            form = f"ascii.{suffix}" if options else suffix
            names = Table.read(path, format=form, **options).colnames
    except Exception:  # Another program's file can fail in any way.
        return False
    return names == list(ROW_COLUMNS)[: max(len(names), len(FIRST_ROW_COLUMNS))]


def check_table_path(path: Path | None, inputs: list[Path]) -> None:
    if path:
        if path.suffix.lower() == ".parquet":
            require("survey", "pyarrow")
        check_output(path, _WRITERS, inputs, _holds_candidates)


def _inert(cell: Any) -> Any:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    is_formula = (
        isinstance(cell, str)
        and re.match(r"\s*[=+@-]", cell)
        and not re.fullmatch(r"-\d+", cell)
    )
    return f"'{cell}" if is_formula else cell


def _write_csv(table: Table, path: Path) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerow(table.colnames)
        writer = csv.writer(file, quoting=csv.QUOTE_NONNUMERIC)
        writer.writerows(map(_inert, row) for row in rows_in(table))


def _write_fits(table: Table, path: Path) -> None:
    for name in table.colnames:
        if table[name].dtype.kind == "U":  # FITS holds ASCII only.
            table[name] = np.char.encode(table[name], "ascii", "backslashreplace")
        elif table[name].unit == u.earthRad:  # It has no such unit.
            table[name].unit = None
    table.meta = {_FITS_KEYS[key]: value for key, value in table.meta.items()}
    table.meta["SETTINGS"] = json.dumps(table.meta["SETTINGS"])
    table.write(path, format="fits")


_FITS_KEYS = {
    "sbls_version": "SBLS_VER",
    "format_version": "SBLS_FMT",
    "time_system": "TIME_SYS",
    "settings": "SETTINGS",
}
_WRITERS = {
    ".csv": _write_csv,
    ".ecsv": write_ecsv,
    ".fits": _write_fits,
    ".parquet": lambda table, path: table.write(path, format="parquet"),
}


def save_table(
    path: Path, parts: list[dict[str, Any]], settings: dict[str, Any]
) -> None:
    table = Table(
        {name: np.concatenate([part[name] for part in parts]) for name in ROW_COLUMNS}
    )
    for name in DAY_COLUMNS:
        table[name].unit = u.day
    for name, unit in PLANET_UNITS.items():
        table[name].unit = unit
    if len(units := set(table["depth_unit"])) == 1 and not units & {"flux", "fraction"}:
        for name in DEPTH_COLUMNS:
            table[name].unit = table["depth_unit"][0]
    table.meta.update(
        sbls_version=__version__,
        format_version=FORMAT_VERSION,
        time_system=", ".join(sorted(set(table["time_system"].tolist()))),
        settings=settings,
    )
    with replacing(path) as unfinished:
        _WRITERS[path.suffix.lower()](table, unfinished)
