"""Search the best stars again on a cluster, and draw them."""

import io
import multiprocessing
import threading
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from typing import Any, NamedTuple

from ..._support.text import one_line
from .._again import Place, results_at
from .._cluster import completed
from .._folder import Folder

_DPI = 90
_ONE_AT_A_TIME = threading.Lock()  # Pyplot is not made for threads.
_STARS_AT_ONCE = 4  # of one part, which is read once for them


class Drawing(NamedTuple):
    """Whose stars to draw, how many, and where."""

    folder: Folder
    manifest: dict[str, Any]
    n_pictures: int
    client: Any
    workers: int
    progress: bool


class Picture(NamedTuple):
    png: bytes  # empty if there is none
    checks: list[list[dict[str, Any]]]  # the rows of each signal's
    problem: str = ""


def _drawn(
    folder: Folder, manifest: dict[str, Any], places: list[Place]
) -> list[tuple[Place, Picture]]:
    from matplotlib import pyplot

    if multiprocessing.parent_process():  # A worker has no use for windows.
        pyplot.switch_backend("agg")
    found = []
    for place, result in zip(places, results_at(folder, manifest, places), strict=True):
        if isinstance(result, ValueError):
            found.append((place, Picture(b"", [], str(result))))
            continue
        with _ONE_AT_A_TIME:
            figure = result.plot()
            figure.savefig(content := io.BytesIO(), format="png", dpi=_DPI)
            pyplot.close(figure)
        checks = [list(map(dict, signal.checks)) for signal in result.signals]
        found.append((place, Picture(content.getvalue(), checks)))
    return found


def _or_why_not(draw: Any, places: list[Place]) -> list[tuple[Place, Picture]]:
    try:
        return list(draw(places))
    except Exception as error:  # No star may stop a report.
        return [(place, Picture(b"", [], one_line(error))) for place in places]


def pictures_of(
    places: list[Place], drawing: Drawing
) -> Iterator[tuple[Place, Picture]]:
    by_part = defaultdict(list)
    for place in places:
        by_part[place.part].append(place)
    draw = partial(_drawn, drawing.folder, drawing.manifest)
    calls = [
        partial(_or_why_not, draw, own[start : start + _STARS_AT_ONCE])
        for own in by_part.values()
        for start in range(0, len(own), _STARS_AT_ONCE)
    ]
    where = drawing.client, drawing.workers, drawing.progress
    for outcome in completed(calls, *where, "batch") if calls else ():
        if isinstance(outcome, BaseException):
            raise OSError(f"the pictures could not be drawn ({one_line(outcome)})")
        yield from outcome
