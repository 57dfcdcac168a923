"""Print users' text so that it stays text."""

import sys

from .._support.text import one_line, printable


def show(text: str) -> None:
    """Print text that is `printable`, escaping what the terminal could not show."""
    encoding = sys.stdout.encoding or "ascii"
    print(text.encode(encoding, "backslashreplace").decode(encoding), flush=True)


def complain(message: str, kind: str = "error") -> None:
    print(f"sbls: {kind}: {printable(message)}", file=sys.stderr)


def show_warning(message: Warning | str, *_: object) -> None:
    complain(one_line(ValueError(message)), "warning")
