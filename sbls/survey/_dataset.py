"""A survey's folder: a manifest, and one Parquet file for each finished task.

A part is renamed into place when whole, so the parts that exist are the record of
what is done.
"""

import hashlib
import io
import json
from dataclasses import dataclass, field, replace
from typing import Any

import pyarrow.parquet as pq

from .._star.options import SearchOptions, stored_settings
from .._support.atomic import UNFINISHED
from .._support.text import without_secrets
from .._version import __version__
from ..io._columns.choices import Choices
from ._plan import Planner
from ._store import Entry, Store, inside, is_url
from ._table import FORMAT_VERSION, search_items
from ._tasks import Task

_MANIFEST = "_sbls.json"  # Parquet readers skip names that start with an underscore.
# Larger inputs are known by their times of writing, not by their content.
_MOST_BYTES_READ, _MOST_FILES_READ = 1 << 28, 10_000
_CHANGED = "the input files have been moved, added to or changed"


def _digest(files: list[Entry], tasks: list[Task]) -> str:
    texts = [*(ascii((file.location, file.size)) for file in files), *map(ascii, tasks)]
    digest = hashlib.sha256()
    for text in texts:
        # A new password or signature does not make it another survey.
        digest.update(without_secrets(text).encode())
    return digest.hexdigest()


def _digest_of_contents(store: Store, files: list[Entry], version: int) -> str:
    is_small = (
        len(files) <= _MOST_FILES_READ
        and sum(f.size for f in files) <= _MOST_BYTES_READ
    )
    digest = hashlib.sha256()
    for file in files:
        # A download for this alone would double the cost of a survey.
        is_read = is_small and not (version > 2 and is_url(file.location))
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
    join: bool = False
    store: Store = field(default_factory=Store)
    format_version: int = FORMAT_VERSION

    def __str__(self) -> str:
        return without_secrets(self.folder)

    def _description(self) -> dict[str, Any]:
        return {
            "format_version": self.format_version,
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
            if stored["format_version"] <= FORMAT_VERSION:
                return {**stored, "settings": dict(stored["settings"])}
        except (ValueError, KeyError, TypeError):
            raise ValueError(
                f"{inside(str(self), _MANIFEST)} is damaged: restore it to resume, or choose "
                "another folder"
            ) from None
        raise ValueError(
            f"{self} was written by sbls {stored.get('sbls_version')}, in a newer format: "
            "upgrade sbls"
        )

    def _refuse(self, changes: list[str]) -> None:
        if changes:
            raise ValueError(
                f"{self} holds a survey with other settings ({'; '.join(changes)}): "
                "repeat those to resume it, or choose another folder"
            )

    def begin(self, files: list[Entry]) -> tuple["Dataset", list[Task]]:
        """Start the dataset, or return the one that is there if it is this same survey."""
        if stored := self._stored_manifest():
            # A setting that is newer than the survey had its default.
            usual = Dataset("", Choices(), SearchOptions())._description()["settings"]
            settings = usual | stored["settings"]
            self._refuse(
                [
                    f"{name} was {settings[name]!r}, not {value!r}"
                    for name, value in self._description()["settings"].items()
                    if settings[name] != value
                ]
            )
        version = stored["format_version"] if stored else FORMAT_VERSION
        planner = Planner(self.store, self.choices, version)
        tasks = planner.joining_tasks(files) if self.join else planner.tasks(files)
        inputs = {"inputs": _digest(files, tasks)}
        if version > 1:
            inputs["contents"] = _digest_of_contents(self.store, files, version)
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
        return replace(self, format_version=version), tasks

    def missing(self, n_parts: int) -> list[int]:
        names = self.store.children(self.folder)
        return [number for number in range(n_parts) if part_name(number) not in names]

    def write_part(self, number: int, task: Task) -> None:
        try:
            self.store.entry(inside(self.folder, _MANIFEST))
        except FileNotFoundError:
            raise OSError(
                f"a worker cannot see {self}: inputs and output must be on a shared file "
                "system, or at URLs"
            ) from None
        items = task.read(self.store, self.choices)
        table = search_items(items, self.choices, self.options, self.format_version)
        n_errors = len(table) - table["error"].null_count
        counts = {
            "n_curves": n_errors + table["rank"].to_pylist().count(1),
            "n_errors": n_errors,
        }
        description = json.dumps({**self._description(), **counts})
        content = io.BytesIO()
        pq.write_table(table.replace_schema_metadata({"sbls": description}), content)
        self.store.write(inside(self.folder, part_name(number)), content.getvalue())

    def finish(self, n_parts: int) -> tuple[int, int]:
        """Clear away what killed workers left, and count the curves and the errors."""
        for name in self.store.children(self.folder):
            if name.startswith(UNFINISHED):
                self.store.remove(inside(self.folder, name))
        n_curves = n_errors = 0
        for number in range(n_parts):
            schema = pq.read_schema(
                self.store.open(inside(self.folder, part_name(number)))
            )
            description = json.loads(schema.metadata[b"sbls"])
            n_curves += description["n_curves"]
            n_errors += description["n_errors"]
        return n_curves, n_errors
