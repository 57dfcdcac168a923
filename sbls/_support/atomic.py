"""Write a file so that it is either whole or absent, whenever the process dies."""

import errno
import os
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

# Parquet readers skip names that start with a dot.
UNFINISHED = ".sbls-unfinished-"


@contextmanager
def explaining_refusal(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if error.errno not in (errno.EACCES, errno.EPERM, errno.EROFS):
            raise
        raise PermissionError(
            f"cannot write in {folder} ({error.strerror}): choose a folder that you may write in"
        ) from None


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Give a path to write to, and move it into place afterwards."""
    unfinished = path.with_name(f"{UNFINISHED}{uuid.uuid4().hex}{path.suffix}")
    try:
        with explaining_refusal(path.parent):
            yield unfinished
            with unfinished.open("rb+") as file:
                os.fsync(file.fileno())
            unfinished.replace(path)
    finally:
        with suppress(OSError):
            unfinished.unlink()
