"""What each command does."""

import sys
from argparse import Namespace
from collections import Counter
from pathlib import Path
from typing import Any

from .._result.result import rows_of
from .._search import job_as_read
from .._search import search as search_star
from .._star.inputs import read_part
from .._star.options import OPTION_NAMES, split_options, stored_settings
from .._support.arguments import positive_integer
from .._support.text import one_line, printable, without_secrets
from .._support.threads import count_workers
from ..io import LightCurve
from ..io._columns.choices import Choices
from ..io._read import read_source
from .ahead import compiling_ahead
from .plots import check_plot_path, plot_paths, save_plot
from .simulate import hd209458b
from .tables import check_table_path, save_table
from .terminal import complain, show


def _shared_options(options: Namespace) -> dict[str, Any]:
    return {name: getattr(options, name) for name in OPTION_NAMES}


def demo(options: Namespace) -> int:
    check_plot_path(options.plot, [])
    t, y, dy, box = hd209458b()
    show(f"HD 209458b, simulated: {len(t)} samples in 1000 days.")
    with compiling_ahead(len(t), count_workers(None)):
        found = search_star(t, y, dy, magnitudes=True, progress=sys.stderr.isatty())
    period = found.candidates["period"][0]
    show(f"{found}\nPeriod found: {period:.5f} d. True period: {box.period:.5f} d.")
    if options.plot:
        save_plot(options.plot, found)
    return 0


def _read(path: Path, choices: Choices, join: bool) -> list[LightCurve] | None:
    """Return a file's light curves, or say why not and return None."""
    try:
        return (read_part if join else read_source)(path, choices)
    except OSError as error:
        hint = ": use 'sbls survey' for a folder" if path.is_dir() else ""
        complain(f"{path}: {error.strerror or error}{hint}")
    except (ValueError, ImportError) as error:
        complain(one_line(error))
    return None


def _stars(
    contents: list[list[LightCurve] | None], options: Namespace
) -> list[list[LightCurve]]:
    """Return the light curves of each star."""
    curves = [curve for content in contents for curve in content or []]
    if not options.join:
        ids = Counter(curve.id for curve in curves)
        if shared := [name for name, count in ids.items() if count > 1]:
            complain(
                f"{shared[0]} is in several files: --join searches them as one star",
                "hint",
            )
        return [[curve] for curve in curves]
    if None in contents:
        return []  # A star with a file missing is not what was asked for.
    for path, content in zip(options.files, contents, strict=True):
        if content and len(content) > 1:
            raise ValueError(
                f"{path} holds {len(content)} objects: add --one-object if they are one "
                "star, or join by id with 'sbls survey --join'"
            )
    return [curves]


def search(options: Namespace) -> int:
    choices, settings = split_options(_shared_options(options))
    if options.workers is not None:
        positive_integer("--workers", options.workers)
    workers, progress = count_workers(options.workers), sys.stderr.isatty()
    check_table_path(options.output, options.files)
    check_plot_path(options.plot, options.files)

    # Reading everything first shows a bad file at once, not after a long search.
    contents = [_read(path, choices, options.join) for path in options.files]
    stars = _stars(contents, options)
    pictures = plot_paths(options.plot, [curves[0].id for curves in stars])
    for picture in pictures:
        check_plot_path(picture, options.files)
    found = []
    try:
        for curves, picture in zip(stars, pictures, strict=True):
            try:
                with compiling_ahead(sum(len(one.t) for one in curves), workers):
                    result = job_as_read(curves, choices, settings).result(
                        workers, progress
                    )
            except ValueError as error:
                complain(f"{curves[0].id}: {one_line(error)}")
            else:
                found.append(rows_of(result))
                show(f"{result}\n")
                if picture:
                    save_plot(picture, result)
    finally:
        if options.output and found:  # What is done is kept, even after Ctrl-C.
            save_table(options.output, found, stored_settings(choices, settings))
    return 1 if None in contents or len(found) < len(stars) else 0


def survey(options: Namespace) -> int:
    from ..survey import run

    summary = run(
        options.inputs,
        options.output,
        join="names" if options.join_names else options.join,
        client=options.scheduler,
        workers=options.workers,
        stars=options.stars,
        controls=options.controls,
        progress=sys.stderr.isatty(),
        **_shared_options(options),
    )
    show(
        f"{printable(without_secrets(options.output))} holds {summary.n_curves:,} light curves, "
        f"{summary.n_errors:,} of them with an error."
    )
    if summary.n_errors == summary.n_curves:
        raise ValueError(
            "no light curve could be searched: see the 'error' column in "
            + without_secrets(options.output)
        )
    return 0


def report(options: Namespace) -> int:
    from ..survey import catalogue

    listed = catalogue(options.survey)
    page = listed.report(
        options.output,
        n_pictures=options.pictures,
        workers=options.workers,
        progress=sys.stderr.isatty(),
    )
    show(f"{listed}\nOpen {printable(str(page))} in a browser.")
    return 0


COMMANDS = {"demo": demo, "search": search, "survey": survey, "report": report}
