"""The ``sbls`` command. Nothing outside this package prints."""

import sys
import warnings

from .._pipeline import one_line
from .commands import COMMANDS
from .parser import make_parser


def main(arguments: list[str] | None = None) -> int:
    options = make_parser().parse_args(arguments)
    with warnings.catch_warnings():
        warnings.showwarning = lambda message, *_: print(
            f"sbls: warning: {one_line(ValueError(message))}", file=sys.stderr
        )
        try:
            return COMMANDS[options.command](options)
        except KeyboardInterrupt:
            print("sbls: interrupted", file=sys.stderr)
            return 130
        except BrokenPipeError:  # The reader, such as `head`, has had enough.
            sys.stdout = None
            return 1
        except Exception as error:
            print(f"sbls: error: {one_line(error)}", file=sys.stderr)
            return 1
