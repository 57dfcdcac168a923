"""A survey's folder: a manifest, and one Parquet file for each finished task.

A part is renamed into place when whole, so the parts that exist are the record of
what is done.
"""

import hashlib
import json
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import pyarrow.parquet as pq

from .._star.options import SearchOptions, stored_settings
from .._support.atomic import UNFINISHED, replacing
from .._version import __version__
from ..io._choices import Choices
from ._table import FORMAT_VERSION, search_items
from ._tasks import Task

_MANIFEST = "_sbls.json"  # Parquet readers skip names that start with an underscore.


def _digest(files: list[str], tasks: list[Task]) -> str:
    digest = hashlib.sha256()
    for file in files:
        digest.update(ascii((file, Path(file).stat().st_size)).encode())
    for task in tasks:
        digest.update(ascii(task).encode())
    return digest.hexdigest()


@dataclass(frozen=True)
class Dataset:
    folder: Path
    choices: Choices
    options: SearchOptions
    format_version: int = FORMAT_VERSION

    def _description(self) -> dict[str, Any]:
        return {
            "format_version": self.format_version,
            "sbls_version": __version__,
            "settings": stored_settings(self.choices, self.options),
        }

    def begin(self, files: list[str], tasks: list[Task]) -> "Dataset":
        """Start the dataset, or return the one that is there if it is this same survey."""
        manifest = {
            **self._description(),
            "inputs": _digest(files, tasks),
            "n_parts": len(tasks),
        }
        path = self.folder / _MANIFEST
        if path.exists():
            try:
                stored = json.loads(path.read_bytes())
                self._check(stored, manifest)
            except (json.JSONDecodeError, UnicodeError, KeyError, TypeError):
                raise ValueError(
                    f"{path} is damaged: restore it to resume, or choose another folder"
                ) from None
            return replace(self, format_version=stored["format_version"])
        self.folder.mkdir(parents=True, exist_ok=True)
        if any(not entry.name.startswith(".") for entry in self.folder.iterdir()):
            raise ValueError(
                f"{self.folder} holds files that are not a survey: choose an empty folder"
            )
        with replacing(path) as unfinished:
            unfinished.write_text(json.dumps(manifest, indent=2))
        return self

    def _check(self, stored: dict[str, Any], wanted: dict[str, Any]) -> None:
        if stored["format_version"] > FORMAT_VERSION:
            raise ValueError(
                f"{self.folder} was written by sbls {stored['sbls_version']}, "
                "in a newer format: upgrade sbls"
            )
        # A setting that is newer than the survey had its default.
        settings = stored_settings(Choices(), SearchOptions()) | stored["settings"]
        changes = [
            f"{name} was {settings[name]!r}, not {value!r}"
            for name, value in wanted["settings"].items()
            if settings[name] != value
        ]
        if not changes and stored["inputs"] != wanted["inputs"]:
            changes = ["the input files have been moved, added to or changed"]
        if changes:
            raise ValueError(
                f"{self.folder} holds a survey with other settings ({'; '.join(changes)}): "
                "repeat those to resume it, or choose another folder"
            )

    def part(self, number: int) -> Path:
        return self.folder / f"part-{number:08d}.parquet"

    def write_part(self, number: int, task: Task) -> None:
        if not (self.folder / _MANIFEST).exists():
            raise OSError(
                f"a worker cannot see {self.folder}: "
                "inputs and output must be on a shared file system"
            )
        table = search_items(task.read(self.choices), self.options, self.format_version)
        n_errors = len(table) - table["error"].null_count
        counts = {
            "n_curves": n_errors + table["rank"].to_pylist().count(1),
            "n_errors": n_errors,
        }
        description = json.dumps({**self._description(), **counts})
        table = table.replace_schema_metadata({"sbls": description})
        with replacing(self.part(number)) as unfinished:
            pq.write_table(table, unfinished)

    def finish(self, n_parts: int) -> tuple[int, int]:
        """Clear away what killed workers left, and count the curves and the errors."""
        for leftover in self.folder.glob(f"{UNFINISHED}*"):
            leftover.unlink(missing_ok=True)
        n_curves = n_errors = 0
        for number in range(n_parts):
            schema = pq.read_schema(self.part(number))
            description = json.loads(schema.metadata[b"sbls"])
            n_curves += description["n_curves"]
            n_errors += description["n_errors"]
        return n_curves, n_errors
