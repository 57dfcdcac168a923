"""A survey's folder: a manifest, and one Parquet file for each finished task.

A part is renamed into place when whole, so the parts that open are the record of
what is done.
"""

import hashlib
import io
import json
import warnings
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq
from astropy.utils.exceptions import AstropyUserWarning

from .._result.result import FORMAT_VERSION
from .._star.options import SearchOptions, stored_settings
from .._support.atomic import UNFINISHED
from .._support.text import without_secrets
from .._version import __version__
from ..io._columns.choices import Choices
from ._plan import Planner
from ._store import Entry, Store, inside, is_url
from ._table import search_items
from ._tasks import Task

_MANIFEST = "_sbls.json"  # Parquet readers skip names that start with an underscore.
# Larger inputs are known by their times of writing, not by their content.
_MOST_BYTES_READ, _MOST_FILES_READ = 1 << 28, 10_000
_COUNTS = "n_curves", "n_errors", "n_warned"
_CHANGED = "the input files have been moved, added to or changed"


def _digest(files: list[Entry], tasks: list[Task]) -> str:
    texts = [*(ascii((file.location, file.size)) for file in files), *map(ascii, tasks)]
    digest = hashlib.sha256()
    for text in texts:
        # A new password or signature does not make it another survey.
        digest.update(without_secrets(text).encode())
    return digest.hexdigest()


def _digest_of_contents(store: Store, files: list[Entry]) -> str:
    is_small = (
        len(files) <= _MOST_FILES_READ
        and sum(f.size for f in files) <= _MOST_BYTES_READ
    )
    digest = hashlib.sha256()
    for file in files:
        # A download for this alone would double the cost of a survey.
        is_read = is_small and not is_url(file.location)
        try:
            digest.update(store.read(file.location) if is_read else file.stamp.encode())
        except (PermissionError, FileNotFoundError):
            continue  # Its task will say so.
    return digest.hexdigest()


def part_name(number: int) -> str:
    return f"part-{number:08d}.parquet"


@dataclass(frozen=True)
class Dataset:
    folder: str
    choices: Choices
    options: SearchOptions
    join: bool | str = False
    store: Store = field(default_factory=Store)

    def __str__(self) -> str:
        return without_secrets(self.folder)

    def _description(self) -> dict[str, Any]:
        return {
            "format_version": FORMAT_VERSION,
            "sbls_version": __version__,
            "settings": {
                **stored_settings(self.choices, self.options),
                "join": self.join,
            },
        }

    def _stored_manifest(self) -> dict[str, Any] | None:
        names = self.store.children(self.folder)
        if _MANIFEST not in names:
            if any(not name.startswith(".") for name in names):
                raise ValueError(
                    f"{self} holds files that are not a survey: choose an empty folder"
                )
            return None
        try:
            stored = json.loads(self.store.read(inside(self.folder, _MANIFEST)))
            release = stored["format_version"], stored["sbls_version"]
            if release == (FORMAT_VERSION, __version__):
                return {**stored, "settings": dict(stored["settings"])}
        except (ValueError, KeyError, TypeError):
            raise ValueError(
                f"{inside(str(self), _MANIFEST)} is damaged: restore it to resume, or choose "
                "another folder"
            ) from None
        raise ValueError(
            f"{self} was begun by sbls {release[1]}, and this is {__version__}, whose odds "
            "would not be comparable. It is left as it is, and pandas.read_parquet opens it: "
            f"finish it with sbls {release[1]}, or choose another folder"
        )

    def _refuse(self, changes: list[str]) -> None:
        if changes:
            raise ValueError(
                f"{self} holds a survey with other settings ({'; '.join(changes)}): "
                "repeat those to resume it, or choose another folder"
            )

    def begin(self, files: list[Entry]) -> list[Task]:
        """Start the dataset, unless this same survey is there, and return its tasks."""
        if stored := self._stored_manifest():
            self._refuse(
                [
                    f"{name} was {stored['settings'].get(name)!r}, not {value!r}"
                    for name, value in self._description()["settings"].items()
                    if stored["settings"].get(name) != value
                ]
            )
        planner = Planner(self.store, self.choices)
        if self.join:
            tasks = planner.joining_tasks(files, by_name=self.join == "names")
        else:
            tasks = planner.tasks(files)
        inputs = {
            "inputs": _digest(files, tasks),
            "contents": _digest_of_contents(self.store, files),
        }
        if stored:
            self._refuse(
                [_CHANGED] * any(stored.get(key) != inputs[key] for key in inputs)
            )
        else:
            manifest = {**self._description(), **inputs, "n_parts": len(tasks)}
            self.store.make_folder(self.folder)
            self.store.write(
                inside(self.folder, _MANIFEST), json.dumps(manifest, indent=2).encode()
            )
        return tasks

    def finished(self, numbers: Iterable[int]) -> dict[int, Counter[str]]:
        """Return the counts of each of some parts that is whole. Name any that is damaged."""
        names, counts = self.store.children(self.folder), {}
        for number in numbers:
            if (name := part_name(number)) in names:
                try:
                    schema = pq.read_schema(self.store.open(inside(self.folder, name)))
                    own = json.loads(schema.metadata[b"sbls"])
                    counts[number] = Counter({key: own[key] for key in _COUNTS})
                except (pa.ArrowInvalid, KeyError, TypeError):
                    warnings.warn(
                        f"{inside(str(self), name)} is damaged, so its stars are searched again",
                        AstropyUserWarning,
                        stacklevel=3,
                    )
        return counts

    def write_part(self, number: int, task: Task) -> None:
        try:
            self.store.entry(inside(self.folder, _MANIFEST))
        except FileNotFoundError:
            raise OSError(
                f"a worker cannot see {self}: inputs and output must be on a shared file "
                "system, or at URLs"
            ) from None
        items = task.read(self.store, self.choices)
        table = search_items(items, self.choices, self.options)
        stars = table.filter(pc.equal(table["rank"], 1).fill_null(True))
        counts = {
            "n_curves": len(stars),
            "n_errors": len(stars) - stars["error"].null_count,
            "n_warned": len(stars) - stars["warnings"].null_count,
        }
        description = json.dumps({**self._description(), **counts})
        content = io.BytesIO()
        pq.write_table(table.replace_schema_metadata({"sbls": description}), content)
        self.store.write(inside(self.folder, part_name(number)), content.getvalue())

    def clear_drafts(self) -> None:
        """Clear away what killed workers left."""
        for name in self.store.children(self.folder):
            if name.startswith(UNFINISHED):
                self.store.remove(inside(self.folder, name))
