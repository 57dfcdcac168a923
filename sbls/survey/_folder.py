"""The files of a survey's folder, wherever that is.

Parquet readers skip names that start with an underscore, so only the parts of the real stars
have none.
"""

import io
import json
import re
from dataclasses import dataclass, field
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from .._support.atomic import UNFINISHED
from .._support.text import without_secrets
from .._version import __version__
from ._store import Store, inside

MANIFEST, CONTROLS = "_sbls.json", "_controls"


def part_name(number: int, among: str = "") -> str:
    return f"{among}/part-{number:08d}.parquet".lstrip("/")


def first_rows(part: Any) -> Any:
    """Return one for each light curve: its best candidate's, or its error's."""
    return part.filter(pc.equal(part["rank"], 1).fill_null(True))


def notes_of(file: Any) -> dict[str, Any]:
    """Return what an open part says of itself."""
    return dict(json.loads(file.metadata.metadata[b"sbls"]))


@dataclass(frozen=True)
class Folder:
    location: str
    store: Store = field(default_factory=Store)

    def __str__(self) -> str:
        return without_secrets(self.location)

    def _at(self, name: str) -> str:
        return inside(self.location, name) if name else self.location

    def names(self, among: str = "") -> list[str]:
        return sorted(self.store.children(self._at(among)))

    def parts(self, among: str = "") -> list[str]:
        found = (re.fullmatch(r"part-(\d+)\.parquet", x) for x in self.names(among))
        return [part_name(int(one[1]), among) for one in found if one]

    def make(self, name: str = "") -> None:
        self.store.make_folder(self._at(name))

    def manifest(self) -> dict[str, Any]:
        """Return it, or raise `FileNotFoundError`."""
        try:
            stored = json.loads(self.store.read(self._at(MANIFEST)))
            is_ours = stored["format_version"] and stored["sbls_version"] == __version__
            # Another release's settings may have any form.
            return {
                **stored,
                **({"settings": dict(stored["settings"])} if is_ours else {}),
            }
        except (ValueError, KeyError, TypeError):
            raise ValueError(
                f"{inside(str(self), MANIFEST)} is damaged: restore it, or choose another folder"
            ) from None

    def check_visible(self) -> None:
        try:
            self.store.entry(self._at(MANIFEST))
        except FileNotFoundError:
            raise OSError(
                f"a worker cannot see {self}: inputs and output must be on a shared file "
                "system, or at URLs"
            ) from None

    def write_manifest(self, manifest: dict[str, Any]) -> None:
        self.store.write(self._at(MANIFEST), json.dumps(manifest, indent=2).encode())

    def open(self, name: str) -> Any:
        try:
            return pq.ParquetFile(self.store.open(self._at(name)))
        except pa.ArrowInvalid:
            raise ValueError(
                f"{inside(str(self), name)} is damaged: run the survey again to mend it"
            ) from None

    def read(self, name: str, columns: list[str] | None = None) -> Any:
        with self.open(name) as file:
            return file.read(columns, use_threads=False)

    def write(
        self, name: str, table: Any, notes: dict[str, Any] | None = None, **options: Any
    ) -> None:
        if notes:
            table = table.replace_schema_metadata(
                {"sbls": json.dumps(notes, default=str)}
            )
        pq.write_table(table, content := io.BytesIO(), **options)
        self.store.write(self._at(name), content.getvalue())

    def clear_drafts(self) -> None:
        """Clear away what killed workers left."""
        for among in "", CONTROLS:
            for name in self.names(among):
                if name.startswith(UNFINISHED):
                    self.store.remove(inside(self._at(among), name))
