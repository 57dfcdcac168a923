"""The ``sbls`` command. Nothing outside this package prints."""

import atexit
import gc
import sys
import warnings

from .._support.text import one_line
from .commands import COMMANDS
from .parser import make_parser
from .terminal import complain, show_warning


def main(arguments: list[str] | None = None) -> int:
    if arguments is None:  # The process is ours: keep the collector off what is loaded.
        gc.freeze()
        atexit.register(gc.freeze)
    options = make_parser().parse_args(arguments)
    with warnings.catch_warnings():
        warnings.showwarning = show_warning  # type: ignore[assignment]
        try:
            return COMMANDS[options.command](options)
        except KeyboardInterrupt:
            print("sbls: interrupted", file=sys.stderr)
            return 130
        except BrokenPipeError:  # The reader, such as `head`, has had enough.
            sys.stdout = None
            return 1
        except Exception as error:
            complain(one_line(error))
            return 1
