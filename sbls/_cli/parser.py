"""The command's options."""

import argparse
from pathlib import Path
from typing import Any, NoReturn

from .._spectrum.settings import OBJECTIVES
from .._star.options import SearchOptions
from .._version import __version__
from .terminal import complain

_COLUMNS = {
    "time": "times",
    "value": "fluxes or magnitudes",
    "error": "errors ('' for none)",
    "band": "filters ('' for none)",
    "id": "object ids",
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        complain(f"{message} (see '{self.prog} --help')")
        self.exit(2)


def _add_reading(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading, where a file does not speak for itself")
    kind = group.add_mutually_exclusive_group()
    kind.add_argument(
        "--magnitudes",
        action="store_const",
        const=True,
        help="the values are magnitudes",
    )
    kind.add_argument(
        "--flux",
        dest="magnitudes",
        action="store_const",
        const=False,
        help="the values are fluxes",
    )
    for role, holds in _COLUMNS.items():
        group.add_argument(
            f"--{role}-column", dest=role, metavar="NAME", help=f"the column of {holds}"
        )
    group.add_argument(
        "--one-object",
        dest="split",
        action="store_false",
        help="take a file as one object, whatever its ids",
    )


def _add_searching(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("searching")
    group.add_argument(
        "--min-period",
        dest="minimum_period",
        type=float,
        metavar="DAYS",
        help="default: 0.1",
    )
    group.add_argument(
        "--max-period",
        dest="maximum_period",
        type=float,
        metavar="DAYS",
        help="default: the baseline",
    )
    for name in "radius", "mass":
        group.add_argument(
            f"--{name}",
            type=float,
            metavar="SOLAR",
            help=f"the star's {name}, which sets the durations and a planet's size",
        )
        group.add_argument(
            f"--{name}-column", metavar="NAME", help=f"the column of each star's {name}"
        )
    pairs: dict[str, Any] = {"nargs": 2, "type": float, "action": "append"}
    group.add_argument(
        "--mask",
        metavar=("START", "STOP"),
        help="leave out these times: Julian dates, or as the file has them (repeatable)",
        **pairs,
    )
    group.add_argument(
        "--known",
        metavar=("PERIOD", "TIME"),
        help="vet a known planet first, and then search for others (repeatable)",
        **pairs,
    )
    group.add_argument(
        "--regressor",
        dest="regressors",
        action="append",
        metavar="NAME",
        help="a column that the noise may follow linearly (repeatable)",
    )
    group.add_argument(
        "--duration",
        nargs=2,
        type=float,
        metavar=("MIN", "MAX"),
        help="the shortest and longest duration in days, at every period",
    )
    trend = group.add_mutually_exclusive_group()
    trend.add_argument(
        "--detrend",
        type=float,
        metavar="DAYS",
        help="remove what is slower than this (default: what the star needs)",
    )
    trend.add_argument(
        "--no-detrend",
        dest="detrend",
        action="store_const",
        const=False,
        help="remove no trend, offset or wave",
    )
    group.add_argument(
        "--max-signals",
        type=int,
        metavar="N",
        help="the most planets or binaries to look for (default: all)",
    )
    group.add_argument(
        "--exhaustive",
        action="store_true",
        help="run the exact search at every period, with no first pass",
    )
    group.add_argument(
        "--skip-quiet",
        action="store_true",
        help="do not search a sparse star whose values alone all but rule out a detection",
    )
    group.add_argument(
        "--objective", choices=OBJECTIVES, help="rank by this, and not by probability"
    )
    group.add_argument(
        "--candidates",
        dest="n_candidates",
        type=int,
        default=SearchOptions.n_candidates,
        metavar="N",
        help="how many to list (default: %(default)s)",
    )
    group.add_argument(
        "--min-points",
        dest="minimum_n_points",
        type=int,
        default=SearchOptions.minimum_n_points,
        metavar="N",
        help="the fewest samples in transit (default: %(default)s)",
    )
    group.add_argument(
        "--no-robust",
        dest="robust",
        action="store_false",
        help="take values and errors as they are, without clipping",
    )
    group.add_argument(
        "--workers", type=int, metavar="N", help="how many cores to use (default: all)"
    )


def _add_report(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "survey", metavar="SURVEY", help="the folder or URL of a survey"
    )
    parser.add_argument(
        "--output", type=Path, metavar="DIR", required=True, help="the folder to write"
    )
    parser.add_argument(
        "--pictures",
        type=int,
        default=300,
        metavar="N",
        help="how many of the best stars to draw (default: %(default)s)",
    )
    parser.add_argument(
        "--workers", type=int, metavar="N", help="how many cores to use (default: all)"
    )


def make_parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="sbls",
        description="Search light curves for transits and eclipses.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"sbls {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)

    def add(name: str, purpose: str) -> argparse.ArgumentParser:
        # Abbreviations would stop working as options are added.
        return commands.add_parser(
            name, help=purpose, description=purpose, allow_abbrev=False
        )

    demo = add("demo", "Simulate HD 209458b and search for it blind.")
    demo.add_argument(
        "--plot", type=Path, metavar="FILE", help="save a one-page summary"
    )

    search = add(
        "search", "Search the light curves in some files and print their candidates."
    )
    search.add_argument("files", nargs="+", type=Path, metavar="FILE")
    search.add_argument(
        "--output",
        type=Path,
        metavar="FILE",
        help="save the candidates as .csv, .ecsv, .fits or .parquet",
    )
    search.add_argument(
        "--plot",
        type=Path,
        metavar="FILE",
        help="save a one-page summary; with several objects, one each",
    )

    survey = add(
        "survey", "Search many light curves with Dask. Run it again to resume."
    )
    survey.add_argument(
        "inputs", nargs="+", metavar="INPUT", help="folders, files or URLs"
    )
    survey.add_argument(
        "--output",
        metavar="DIR",
        required=True,
        help="the folder or URL of the Parquet dataset to write",
    )
    survey.add_argument(
        "--scheduler",
        metavar="ADDRESS",
        help="a Dask scheduler to use in place of the local cores",
    )

    survey.add_argument(
        "--stars",
        metavar="FILE",
        help="a table by id: radius, mass, ra, dec, known_period, known_time, and any others",
    )
    survey.add_argument(
        "--controls",
        type=float,
        default=0.0,
        metavar="SHARE",
        help="of the stars to search again scrambled, and with a planet put in (default: 0)",
    )
    _add_report(
        add("report", "Write a survey's catalogue, and pages to look through it.")
    )

    search.add_argument(
        "--join", action="store_true", help="search the files as one star"
    )
    survey.add_argument(
        "--join", action="store_true", help="join what shares an id, across files"
    )
    survey.add_argument(
        "--join-names",
        action="store_true",
        help="as --join, and files of one name are one star in any folder",
    )
    for command in search, survey:
        _add_searching(command)
        _add_reading(command)
    return parser
