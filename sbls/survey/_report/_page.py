"""Write the report's folder. No name in it comes from a user's text."""

import hashlib
import math
import re
import warnings
from importlib.resources import files
from pathlib import Path
from typing import Any

import jinja2
import numpy as np
from astropy.table import Table
from astropy.utils.exceptions import AstropyUserWarning

from ..._result.meanings import MEANINGS
from ..._support.atomic import explaining_refusal, replacing
from ..._support.tables import rows_in, write_ecsv
from ..._version import __version__
from .._again import Place, why_not_again
from .._store import name_of
from ._glance import Glance, figures_of
from ._pictures import Drawing, Picture, pictures_of

_MARK = ".sbls-report"
_PICTURE = re.compile(r"(\d+|odds|epochs|completeness)\.png")
_MOST_ROWS = 3000  # that a browser sorts at once
_N_REMARKS = 8
# The columns of the table, each with its heading and its format.
_COLUMNS = {
    "kind": ("Kind", ""),
    "q_value": ("q value", ".3f"),
    "period": ("Period (d)", ".6g"),
    "fractional_depth": ("Depth", ".3%"),
    "n_transits": ("Events", "d"),
    "log_odds": ("Log odds", ".1f"),
    "probability": ("Prob.", ".2f"),
    "reliability": ("Reliability", ".3f"),
}


def check_folder(output: Path, survey: str) -> None:
    if output.resolve().is_relative_to(survey):
        raise ValueError(
            f"{output} is in the survey's folder, which would then not open as Parquet: choose "
            "another"
        )
    is_empty = output.is_dir() and not any(output.iterdir())
    if output.exists() and not (is_empty or (output / _MARK).exists()):
        raise ValueError(
            f"{output} is not a report, and not empty: choose another folder"
        )


def _shown(value: Any, form: str = ".4g") -> str:
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return ""
    return format(value, form) if isinstance(value, float) else str(value)


def _drawn(
    output: Path, places: list[Place], drawing: Drawing
) -> dict[Place, dict[str, Any]]:
    """Save the pictures of the first stars, and return what the page needs of each."""
    numbers = {
        place: k
        for k, place in enumerate(list(dict.fromkeys(places))[: drawing.n_pictures], 1)
    }
    found: dict[Place, dict[str, Any]] = {}
    for place, picture in pictures_of(list(numbers), drawing):
        name = f"pictures/{numbers[place]}.png"
        if picture.png:
            (output / name).write_bytes(picture.png)
        found[place] = picture._asdict() | {"png": name * bool(picture.png)}
    if problems := [one["problem"] for one in found.values() if one["problem"]]:
        warnings.warn(
            f"{len(problems):,} stars have no picture: {problems[0]}",
            AstropyUserWarning,
            stacklevel=4,
        )
    return found


def _rows(
    output: Path, signals: Table, ranked: Any, drawing: Drawing
) -> list[dict[str, Any]]:
    """Return the first signals, each with its picture and checks."""
    shown = signals[: max(_MOST_ROWS, drawing.n_pictures)]
    rows = [dict(zip(shown.colnames, row, strict=True)) for row in rows_in(shown)]
    why_not = why_not_again(drawing.manifest)
    blank = Picture(b"", [], why_not or "it is not among the best")._asdict()
    drawn = [blank] * len(rows)
    if not why_not:
        places = [
            Place(**x) for x in ranked[: len(rows)].select(Place._fields).to_pylist()
        ]
        pictures = _drawn(output, places, drawing)
        drawn = [pictures.get(place, blank) for place in places]
    for row, own in zip(rows, drawn, strict=True):
        values = [
            {
                "name": name,
                "value": row.get(f"check_{name}"),
                "limit": None,
                "passed": True,
            }
            for name in MEANINGS
        ]
        checks = own["checks"][row["signal"] - 1 : row["signal"]] or [values]
        row["_drawn"] = own | {"checks": checks[0]}
    return rows


def _save_figures(
    output: Path, glance: Glance, signals: Table
) -> list[tuple[str, str]]:
    captions = []
    for name, caption, figure in figures_of(glance, signals):
        figure.savefig(output / f"pictures/{name}.png", dpi=110)
        captions.append((f"pictures/{name}.png", caption))
    return captions


def _prepare(output: Path) -> None:
    with explaining_refusal(output):
        (output / "pictures").mkdir(parents=True, exist_ok=True)
        (output / _MARK).touch()
    # An earlier page would show these pictures beside the wrong stars.
    (output / "index.html").unlink(missing_ok=True)
    for old in (output / "pictures").iterdir():
        if _PICTURE.fullmatch(old.name):
            old.unlink()
    for name in "report.css", "report.js":
        (output / name).write_bytes(files(__package__).joinpath(name).read_bytes())


def write_report(
    output: Path, signals: Any, ranked: Any, glance: Glance, drawing: Drawing
) -> Path:
    """Return the path of the page. ``ranked`` has the place of each signal's star."""
    _prepare(output)
    signals = Table(signals, copy=False)
    with replacing(output / "catalogue.ecsv") as unfinished:
        write_ecsv(signals, unfinished)
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__, "."),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["shown"] = _shown
    manifest, q_value = drawing.manifest, np.asarray(signals["q_value"])
    page = environment.get_template("index.html").render(
        name=name_of(drawing.folder.location),
        # The marks that a browser keeps are for these inputs, wherever the report is.
        key=hashlib.sha256(
            ascii((manifest["inputs"], manifest["settings"])).encode()
        ).hexdigest(),
        version=__version__,
        glance=glance,
        remarks=glance.stars.remarks.most_common(_N_REMARKS),
        n_signals=len(signals),
        n_shared=np.count_nonzero(signals["shared"]),
        n_reliable=np.count_nonzero(q_value <= 0.1),
        figures=_save_figures(output, glance, signals),
        columns={
            name: column
            for name, column in _COLUMNS.items()
            if name == "kind"
            or (name in signals.colnames and np.isfinite(signals[name]).any())
        },
        carried=[
            x
            for x in signals.colnames
            if x not in (*ranked.column_names, "mark", "note")
        ],
        rows=_rows(output, signals, ranked, drawing),
        meanings=MEANINGS,
    )
    with replacing(output / "index.html") as unfinished:
        unfinished.write_text(page, "utf-8")
    return output / "index.html"
