"""Search some of a survey's stars again, from its inputs and with its settings."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from .._result.result import SearchResult
from .._star.options import restored_settings
from .._support.text import one_line
from ._folder import Folder, notes_of
from ._reading import Failure, Item
from ._stars import look_up
from ._store import UnreachableError
from ._table import Searcher, checksum_of, id_of
from ._tasks import from_plain_data

_FIRST_WITH_PLACES = 4  # the format that first recorded where each star is


class Place(NamedTuple):
    """Where a star was in a survey, and what its samples were."""

    id: str
    part: str
    source: str
    checksum: int


def why_not_again(manifest: dict[str, Any]) -> str:
    """Say why a survey's searches cannot be repeated, if they cannot."""
    if manifest["format_version"] >= _FIRST_WITH_PLACES:
        return ""
    return (
        f"this survey was made by sbls {manifest['sbls_version']}, which kept too little to "
        "repeat a search: give sbls.search the file in the column 'source'"
    )


def _item_at(place: Place, items: list[Item]) -> Item:
    failures = [one.error for one in items if isinstance(one, Failure)]
    own = [x for x in items if not isinstance(x, Failure) and id_of(x) == place.id]
    for item in own:
        if checksum_of(item) == place.checksum:
            return item
    what = "its samples have changed" if own else "it is no longer there"
    raise ValueError(
        f"the input of {place.id!r}, {place.source}, has moved or changed since the survey "
        f"({failures[0] if failures and not own else what}): put it back as it was"
    )


def results_at(
    folder: Folder, manifest: dict[str, Any], places: list[Place], workers: int = 1
) -> Iterator[SearchResult | ValueError]:
    """Yield the result at each of some places in one part, or why there is none."""
    choices, options = restored_settings(manifest["settings"])
    stars = look_up(folder, (one.id for one in places)) if manifest["stars"] else {}
    searcher, task, items = Searcher(choices, options, stars), None, list[Item]()
    with folder.open(places[0].part) as file:
        plain = notes_of(file)["task"]
    for place in places:
        try:
            if task != (own := from_plain_data(plain, place.source)):
                task, items = own, [item for _, item in own.read(folder.store, choices)]
            yield searcher.job(_item_at(place, items)).result(workers)
        except (ValueError, UnreachableError) as error:
            yield ValueError(one_line(error))
