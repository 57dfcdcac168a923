"""Save candidates and plots, with users' text kept as text."""

import csv
import io
import json
import os
import re
from pathlib import Path
from typing import Any

import numpy as np
from astropy import units as u
from astropy.table import Table

from .._atomic import replacing
from .._extras import require
from .._pipeline import DAY_COLUMNS, ROW_COLUMNS
from .._version import __version__

FORMAT_VERSION = 1


def _check_path(path: Path, suffixes: Any, inputs: list[Path]) -> None:
    if path.suffix.lower() not in suffixes:
        raise ValueError(
            f"cannot tell a format from {path.name!r}: end it in {', '.join(suffixes)}"
        )
    if path.is_dir() or not (path.parent.is_dir() and os.access(path.parent, os.W_OK)):
        raise ValueError(
            f"cannot write {path}: name a file in a folder that exists and is writable"
        )
    if path.exists() and any(
        other.exists() and path.samefile(other) for other in inputs
    ):
        raise ValueError(f"{path} is also an input: choose another name")


def check_table_path(path: Path | None, inputs: list[Path]) -> None:
    if path:
        _check_path(path, _WRITERS, inputs)
        if path.suffix.lower() == ".parquet":
            require("survey", "pyarrow")


def check_plot_path(path: Path | None, inputs: list[Path]) -> None:
    if path:
        _check_path(path, (".png", ".pdf", ".svg", ".jpg"), inputs)
        require("plot", "matplotlib")


def plot_paths(path: Path | None, ids: list[str]) -> list[Path | None]:
    """Name a file for each object, beside ``path`` whatever is in the ids."""
    if path is None or len(ids) == 1:
        return [path] * len(ids)
    paths: list[Path | None] = []
    taken = set()
    for number, object_id in enumerate(ids, 1):
        label = re.sub(r"[^A-Za-z0-9+-]+", "_", object_id)[:80]
        while label.lower() in taken:
            label += f"_{number}"
        taken.add(label.lower())
        paths.append(path.with_name(f"{path.stem}-{label}{path.suffix}"))
    return paths


def save_plot(
    path: Path, model: Any, results: Any, candidates: Any, title: str
) -> None:
    import matplotlib

    matplotlib.use("agg")
    from matplotlib import pyplot

    from ..plot import summary

    figure = summary(model, results, candidates, title=title)[0].figure
    with replacing(path) as unfinished:
        figure.savefig(unfinished, dpi=120)
    pyplot.close(figure)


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
        rows = zip(*(column.tolist() for column in table.itercols()), strict=True)
        csv.writer(file, quoting=csv.QUOTE_NONNUMERIC).writerows(
            map(_inert, row) for row in rows
        )


def _write_ecsv(table: Table, path: Path) -> None:
    # Astropy would leave an id that starts with # unquoted, to be read as a comment.
    header = io.StringIO()
    table[:0].write(header, format="ascii.ecsv")
    with path.open("w", newline="", encoding="utf-8") as file:
        file.write(header.getvalue())
        writer = csv.writer(
            file, delimiter=" ", quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n"
        )
        writer.writerows(
            zip(*(column.tolist() for column in table.itercols()), strict=True)
        )


def _write_fits(table: Table, path: Path) -> None:
    for name in table.colnames:
        if table[name].dtype.kind == "U":  # FITS holds ASCII only.
            table[name] = np.char.encode(table[name], "ascii", "backslashreplace")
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
    ".ecsv": _write_ecsv,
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
    if len(units := set(table["depth_unit"])) == 1 and not units & {"flux", "fraction"}:
        table["depth"].unit = table["depth_err"].unit = units.pop()
    table.meta.update(
        sbls_version=__version__,
        format_version=FORMAT_VERSION,
        time_system=", ".join(sorted(set(table["time_system"].tolist()))),
        settings=settings,
    )
    with replacing(path) as unfinished:
        _WRITERS[path.suffix.lower()](table, unfinished)
