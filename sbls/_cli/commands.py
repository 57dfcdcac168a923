"""What each command does."""

import sys
from argparse import Namespace
from collections.abc import Iterator
from dataclasses import asdict, fields
from typing import Any

from .._arguments import positive_integer
from .._periodogram import SparseBoxLeastSquares
from .._pipeline import SearchOptions, one_line, search_light_curve
from .._report import candidate_lines
from .._simulate import hd209458b
from ..io import LightCurve, read
from ..io._layout import Choices
from .output import check_plot_path, check_table_path, plot_paths, save_plot, save_table


def _values_for(kind: Any, options: Namespace) -> dict[str, Any]:
    return {field.name: getattr(options, field.name) for field in fields(kind)}


def _printable(text: str) -> str:
    """Escape what a terminal would act on or could not show."""
    shown = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)
    encoding = sys.stdout.encoding or "ascii"
    return shown.encode(encoding, "backslashreplace").decode(encoding)


def demo(options: Namespace) -> int:
    check_plot_path(options.plot, [])
    t, y, dy, box = hd209458b()
    print(
        f"HD 209458b, simulated: {len(t)} samples in 1000 days. The first run also compiles.",
        flush=True,
    )
    model = SparseBoxLeastSquares(t, y, dy, magnitudes=True)
    results = model.autopower(objective="evidence", progress=sys.stderr.isatty())
    candidates = model.candidates(results)
    print(*candidate_lines(candidates), sep="\n")
    print(f"Searched {len(results.period):,} periods.")
    print(
        f"Period found: {candidates['period'][0]:.5f} d. True period: {box.period:.5f} d."
    )
    if options.plot:
        save_plot(options.plot, model, results, candidates, "HD 209458b, simulated")
    return 0


def search(options: Namespace) -> int:
    settings = SearchOptions(**_values_for(SearchOptions, options))
    reading = _values_for(Choices, options)
    if options.workers is not None:
        positive_integer("--workers", options.workers)
    check_table_path(options.output, options.files)
    check_plot_path(options.plot, options.files)
    failures = []

    def fail(message: str) -> None:
        failures.append(message)
        print(f"sbls: error: {_printable(message)}", file=sys.stderr)

    def curves() -> Iterator[LightCurve]:
        for path in options.files:
            try:
                yield from read(path, **reading)
            except OSError as error:
                hint = ": use 'sbls survey' for a folder" if path.is_dir() else ""
                fail(f"{path}: {error.strerror or error}{hint}")
            except (ValueError, ImportError) as error:
                fail(one_line(error))

    # Reading everything first shows a bad file at once, not after a long search.
    everything, rows = list(curves()), []
    pictures = plot_paths(options.plot, [curve.id for curve in everything])
    try:
        for curve, picture in zip(everything, pictures, strict=True):
            try:
                outcome = search_light_curve(
                    curve, settings, options.workers, sys.stderr.isatty()
                )
            except ValueError as error:
                fail(f"{curve.id}: {one_line(error)}")
                continue
            rows.append(outcome.rows())
            periods, candidates = outcome.results.period.value, outcome.candidates()
            print(_printable(curve.id), _printable(curve.report), sep="\n")
            print(
                f"Searched {len(periods):,} periods from {periods[0]:g} "
                f"to {periods[-1]:g} d by {outcome.results.objective}."
            )
            print(*candidate_lines(candidates), "", sep="\n", flush=True)
            if picture:
                save_plot(
                    picture,
                    outcome.model,
                    outcome.results,
                    candidates,
                    _printable(curve.id),
                )
    finally:
        if options.output and rows:  # What is done is kept, even after Ctrl-C.
            save_table(options.output, rows, {**asdict(settings), **reading})
    return 1 if failures else 0


def survey(options: Namespace) -> int:
    from ..survey import run

    summary = run(
        options.inputs,
        options.output,
        client=options.scheduler,
        workers=options.workers,
        progress=sys.stderr.isatty(),
        **_values_for(SearchOptions, options),
        **_values_for(Choices, options),
    )
    print(
        f"{options.output} holds {summary.n_curves:,} light curves, "
        f"{summary.n_errors:,} of them with an error."
    )
    if summary.n_errors == summary.n_curves:
        raise ValueError(
            f"no light curve could be searched: see the 'error' column in {options.output}"
        )
    return 0


COMMANDS = {"demo": demo, "search": search, "survey": survey}
