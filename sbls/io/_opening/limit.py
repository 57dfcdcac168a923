"""The most that is read at once."""

import io
from collections.abc import Callable
from typing import Any

# Of a file that is read whole, as stored or decompressed. Ten years of samples every
# 20 seconds take a half of it as text.
LARGEST = 1 << 30


def check_size(size: float) -> None:
    if size > LARGEST:
        raise ValueError(
            f"it holds more than the {LARGEST / 2**30:g} GiB that is read at once: split it, or "
            "save it as Parquet, which 'sbls survey' reads in parts"
        )


def read_all(open_stream: Callable[[], Any]) -> bytes:
    """Return the content of a pipe or a compressed file, whose size is not known before."""
    content = io.BytesIO()
    with open_stream() as stream:
        while part := stream.read(1 << 22):
            check_size(content.tell() + len(part))
            content.write(part)
    return content.getvalue()
