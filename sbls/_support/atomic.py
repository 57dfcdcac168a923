"""Write a file so that it is either whole or absent, whenever the process dies."""

import os
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

# Parquet readers skip names that start with a dot.
UNFINISHED = ".sbls-unfinished-"


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Give a path to write to, and move it into place afterwards."""
    unfinished = path.with_name(f"{UNFINISHED}{uuid.uuid4().hex}{path.suffix}")
    try:
        yield unfinished
        with unfinished.open("rb+") as file:
            os.fsync(file.fileno())
        unfinished.replace(path)
    finally:
        unfinished.unlink(missing_ok=True)
