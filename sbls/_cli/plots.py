"""Save one-page summaries, under names that no id can turn into a path."""

import re
from pathlib import Path
from typing import Any

from .._result.result import SearchResult
from .._support.atomic import replacing
from .._support.extras import require
from .paths import check_output

_MARK = "Drawn by sbls"
# Where each format keeps it.
_MARKED: dict[str, dict[str, Any]] = {
    ".png": {"metadata": {"Software": _MARK}},
    ".pdf": {"metadata": {"Creator": _MARK}},
    ".svg": {"metadata": {"Creator": _MARK}},
    ".jpg": {"pil_kwargs": {"comment": _MARK}},
}


def check_plot_path(path: Path | None, inputs: list[Path]) -> None:
    if path:
        check_output(
            path, _MARKED, inputs, lambda old: _MARK.encode() in old.read_bytes()
        )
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


def save_plot(path: Path, result: SearchResult) -> None:
    import matplotlib

    matplotlib.use("agg")
    from matplotlib import pyplot

    figure = result.plot()
    with replacing(path) as unfinished:
        figure.savefig(unfinished, dpi=120, **_MARKED[path.suffix.lower()])
    pyplot.close(figure)
