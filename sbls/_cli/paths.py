"""Refuse an output's name before the search, not after it."""

import os
from collections.abc import Callable, Collection
from pathlib import Path


def check_output(
    path: Path,
    suffixes: Collection[str],
    inputs: list[Path],
    is_ours: Callable[[Path], bool],
) -> None:
    if path.suffix.lower() not in suffixes:
        raise ValueError(
            f"cannot tell a format from {path.name!r}: end it in {', '.join(suffixes)}"
        )
    if path.is_dir() or not (path.parent.is_dir() and os.access(path.parent, os.W_OK)):
        raise ValueError(
            f"cannot write {path}: name a file in a folder that exists and is writable"
        )
    if not path.exists():
        return
    if any(map(path.samefile, filter(Path.exists, inputs))):
        raise ValueError(f"{path} is also an input: choose another name")
    if path.stat().st_size and not is_ours(path):
        raise ValueError(
            f"{path} exists, and is not as sbls wrote it, so it is not replaced: choose "
            "another name, or remove it"
        )
