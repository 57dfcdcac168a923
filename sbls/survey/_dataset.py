"""A survey as it runs: a manifest, and one Parquet file for each finished task.

A part is renamed into place when whole, so the parts that open are the record of
what is done.
"""

import hashlib
import warnings
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

from astropy.utils.exceptions import AstropyUserWarning

from .._result.result import FORMAT_VERSION
from .._star.options import SearchOptions, stored_settings
from .._support.text import without_secrets
from .._version import __version__
from ..io._columns.choices import Choices
from ._controls import is_control
from ._folder import CONTROLS, MANIFEST, Folder, first_rows, notes_of, part_name
from ._plan import Planner
from ._stars import carried_name, digest_of_used, look_up, save_stars
from ._store import Entry, Store, inside, is_url
from ._table import Searcher, id_of
from ._tasks import Task, as_plain_data

# Larger inputs are known by their times of writing, not by their content.
_MOST_BYTES_READ, _MOST_FILES_READ = 1 << 28, 10_000
_COUNTS = "n_curves", "n_errors", "n_warned"
_CHANGED = "the input files have been moved, added to or changed"
_OTHER_STARS = "the table of stars had other ids, sizes, positions or known planets"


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


@dataclass(frozen=True)
class Dataset:
    folder: Folder
    choices: Choices
    options: SearchOptions
    join: bool | str = False
    controls: float = 0.0
    has_stars: bool = False

    def _description(self) -> dict[str, Any]:
        settings = stored_settings(self.choices, self.options) | {"join": self.join}
        return {
            "format_version": FORMAT_VERSION,
            "sbls_version": __version__,
            "settings": settings,
        }

    def _stored_manifest(self) -> dict[str, Any] | None:
        if MANIFEST not in (names := self.folder.names()):
            if any(not name.startswith(".") for name in names):
                raise ValueError(
                    f"{self.folder} holds files that are not a survey: choose an empty folder"
                )
            return None
        stored = self.folder.manifest()
        release = stored["sbls_version"]
        if (stored["format_version"], release) == (FORMAT_VERSION, __version__):
            return stored
        raise ValueError(
            f"{self.folder} was begun by sbls {release}, and this is {__version__}, whose odds "
            "would not be comparable. It is left as it is, and pandas.read_parquet opens it: "
            f"finish it with sbls {release}, or choose another folder"
        )

    def _refuse(self, changes: list[str]) -> None:
        if changes:
            raise ValueError(
                f"{self.folder} holds a survey with other settings ({'; '.join(changes)}): "
                "repeat those to resume it, or choose another folder"
            )

    def begin(self, files: list[Entry], stars: Any) -> tuple["Dataset", list[Task]]:
        """Start the dataset, unless this same survey is there, and return its tasks.

        The dataset that is returned keeps any earlier table of stars, and share of controls.
        """
        used, store = digest_of_used(stars), self.folder.store
        if stored := self._stored_manifest():
            changes = [
                f"{name} was {stored['settings'].get(name)!r}, not {value!r}"
                for name, value in self._description()["settings"].items()
                if stored["settings"].get(name) != value
            ]
            self._refuse(
                changes + [_OTHER_STARS] * (used not in (None, stored["stars"]))
            )
        planner = Planner(store, self.choices)
        if self.join:
            tasks = planner.joining_tasks(files, by_name=self.join == "names")
        else:
            tasks = planner.tasks(files)
        inputs = {
            "inputs": _digest(files, tasks),
            "contents": _digest_of_contents(store, files),
        }
        if stored:
            self._refuse(
                [_CHANGED] * any(stored.get(key) != inputs[key] for key in inputs)
            )
        manifest: dict[str, Any] = (
            self._description() | inputs | {"n_parts": len(tasks)}
        )
        manifest |= stored or {"stars": used, "carried": [], "controls": 0.0}
        manifest["controls"] = max(manifest["controls"], self.controls)
        if stars is not None:
            latest = carried_name(stars)
            manifest["carried"] = [
                *(x for x in manifest["carried"] if x != latest),
                latest,
            ]
        if manifest != stored:
            self.folder.make()
            self.folder.write_manifest(manifest)
        if stars is not None:
            save_stars(self.folder, stars)
        if manifest["controls"]:
            self.folder.make(CONTROLS)
        kept = {"controls": manifest["controls"], "has_stars": bool(manifest["stars"])}
        return replace(self, **kept), tasks

    def _notes(
        self, numbers: Iterable[int], among: str = ""
    ) -> Iterable[tuple[int, Any]]:
        """Yield those of each of some parts that is whole. Name any that is damaged."""
        names = set(self.folder.parts(among))
        for number in numbers:
            if (name := part_name(number, among)) in names:
                try:
                    with self.folder.open(name) as file:
                        notes = notes_of(file)
                except (ValueError, KeyError, TypeError):
                    warnings.warn(
                        f"{inside(str(self.folder), name)} is damaged, so its stars are "
                        "searched again",
                        AstropyUserWarning,
                        stacklevel=4,
                    )
                else:
                    yield number, notes

    def searched(self, numbers: Iterable[int]) -> dict[int, Counter[str]]:
        """Return the counts of those of some parts whose stars are searched."""
        return {
            number: Counter({key: notes[key] for key in _COUNTS})
            for number, notes in self._notes(numbers)
        }

    def controlled(self, numbers: Iterable[int]) -> set[int]:
        """Return those of some parts that have all their controls."""
        if not self.controls:
            return set(numbers)
        found = self._notes(numbers, CONTROLS)
        return {number for number, notes in found if notes["share"] >= self.controls}

    def write_part(self, number: int, task: Task, is_searched: bool) -> None:
        """Write a task's stars and its controls or, if the stars are searched, the latter."""
        self.folder.check_visible()
        items = task.read(self.folder.store, self.choices)
        if is_searched:
            items = (x for x in items if is_control(id_of(x[1]), self.controls))
        stars = {}
        if self.has_stars:
            items = iter(held := list(items))
            stars = look_up(self.folder, (id_of(item) for _, item in held))
        searcher = Searcher(self.choices, self.options, stars, self.controls)
        table, controls = searcher.tables(items)
        if not is_searched:
            firsts = first_rows(table)
            notes = self._description() | {
                "n_curves": len(firsts),
                "n_errors": len(firsts) - firsts["error"].null_count,
                "n_warned": len(firsts) - firsts["warnings"].null_count,
                "task": _without_secrets(as_plain_data(task)),
            }
            self.folder.write(part_name(number), table, notes)
        if self.controls:
            notes = {"share": self.controls}
            self.folder.write(part_name(number, CONTROLS), controls, notes)


def _without_secrets(plain: Any) -> Any:
    if isinstance(plain, list | tuple):
        return [_without_secrets(one) for one in plain]
    return without_secrets(plain) if isinstance(plain, str) else plain
