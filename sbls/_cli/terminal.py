"""Print users' text so that it stays text."""

import re
import sys

from .._support.text import one_line, printable

_FLAGS = {
    "minimum_period": "--min-period",
    "maximum_period": "--max-period",
    "minimum_n_points": "--min-points",
    "n_candidates": "--candidates",
    "max_signals": "--max-signals",
    "pass robust=True": "leave out --no-robust",
}
_SETTINGS = "duration|radius|mass|detrend|workers|exhaustive|objective|join"
# What is quoted is the user's own text.
_PYTHON = re.compile(
    r"(?<!\w)'[^']*'|\w+=(?:True or False|False|''|\"names\")? \((--[^)]*)\)"
    rf"|\b({'|'.join(_FLAGS)})\b(=?)|(?:^|(?<=\()|(?<=; ))({_SETTINGS})(?= must| was)"
)


def _as_flag(match: re.Match[str]) -> str:
    if match[2]:
        return _FLAGS[match[2]] + " " * len(match[3])
    return match[1] or (f"--{match[4]}" if match[4] else match[0])


def show(text: str) -> None:
    """Print text that is `printable`, escaping what the terminal could not show."""
    encoding = sys.stdout.encoding or "ascii"
    print(text.encode(encoding, "backslashreplace").decode(encoding), flush=True)


def complain(message: str, kind: str = "error") -> None:
    print(f"sbls: {kind}: {printable(_PYTHON.sub(_as_flag, message))}", file=sys.stderr)


def show_warning(message: Warning | str, *_: object) -> None:
    complain(one_line(ValueError(message)), "warning")
