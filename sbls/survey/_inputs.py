"""List the files of a survey."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from .._support.text import without_secrets
from ..io._opening.names import may_hold_data
from ._store import Entry, Store, inside, is_url

# What Parquet's writers and file managers leave beside the data.
_SIDECARS = re.compile(r"_(common_)?metadata|_SUCCESS|\.DS_Store|\._.*|\..*\.crc")


def resolved(folder: str) -> str:
    return folder if is_url(folder) else str(Path(folder).resolve())


def _files_in(store: Store, folder: str, seen: set[str]) -> Iterator[Entry | str]:
    """Yield the files to search, and the location of whatever is passed over."""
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
        if _SIDECARS.fullmatch(name):
            continue
        # A folder such as _temporary holds a writer's drafts of the data.
        if not may_hold_data(name) or (entry is None and name.startswith("_")):
            yield inside(folder, name)
        elif entry is None:
            yield from _files_in(store, resolved(inside(folder, name)), seen)
        else:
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


def list_files(
    store: Store, inputs: Iterable[str], output: str
) -> tuple[list[Entry], list[str]]:
    """Return each file once, by its absolute path or its URL, and what was passed over."""
    files: set[Entry | str] = set()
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
    kept = {one.location: one for one in files if isinstance(one, Entry)}
    if not kept:
        raise ValueError("the inputs hold no files to search")
    passed_over = (one for one in files if isinstance(one, str) and one not in kept)
    return sorted(kept.values()), sorted(passed_over)
