"""List the files of a survey."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from .._support.text import without_secrets
from ._store import Entry, Store, inside, is_url

# Every other file is tried, so that no light curve goes missing for its name.
_NOT_DATA = {".md", ".rst", ".json", ".log", ".png", ".jpg", ".pdf", ".py", ".ipynb"}


def resolved(folder: str) -> str:
    return folder if is_url(folder) else str(Path(folder).resolve())


def _files_in(store: Store, folder: str, seen: set[str]) -> Iterator[Entry]:
    if folder in seen:  # Links can form loops.
        return
    seen.add(folder)
    children = store.children(folder)
    # A HATS catalogue keeps indexes, previews and copies of its margins beside the data.
    if collection := children.get("collection.properties"):
        text = store.read(collection.location).decode()
        if primary := re.search(
            r"^hats_primary_table_url\s*=\s*(.+?)\s*$", text, re.MULTILINE
        ):
            yield from _files_in(store, resolved(inside(folder, primary[1])), seen)
            return
    if children.get("dataset", "") is None:
        orders = [
            name
            for name in store.children(inside(folder, "dataset"))
            if name.startswith("Norder")
        ]
        if orders:
            folder, children = inside(folder, "dataset"), dict.fromkeys(orders)
    for name, entry in sorted(children.items()):
        if name.startswith((".", "_")):
            continue
        if entry is None:
            yield from _files_in(store, resolved(inside(folder, name)), seen)
        elif Path(name).suffix.lower() not in _NOT_DATA:
            yield entry


def _is_folder(store: Store, location: str) -> bool:
    if not is_url(location):
        return Path(location).is_dir()
    if not location.startswith("http"):
        return (
            store.patiently(location, lambda system, path: system.info(path))["type"]
            == "directory"
        )
    # A web server shows a folder as a page of links.
    info = store.patiently(location, lambda system, path: system.info(path))
    return str(info.get("mimetype")).startswith("text/html")


def list_files(store: Store, inputs: Iterable[str], output: str) -> list[Entry]:
    """Return each file once, by its absolute path or its URL, in a fixed order."""
    files: set[Entry] = set()
    seen = {output}
    for location in inputs:
        try:
            if _is_folder(store, location):
                files.update(_files_in(store, resolved(location), seen))
            elif is_url(location):
                files.add(store.entry(location))
            else:
                path = Path(location)
                files.add(store.entry(str(path.parent.resolve() / path.name)))
        except (FileNotFoundError, NotADirectoryError):
            raise ValueError(
                f"the input {without_secrets(location)} does not exist"
            ) from None
    if not files:
        raise ValueError("the inputs hold no files")
    return sorted({entry.location: entry for entry in files}.values())
