"""Keep the table of stars in a survey's folder, and look stars up in it."""

import hashlib
import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from .._star.options import SearchOptions
from ..io import LightCurve
from ..io._columns.layout import TimeSystem
from ..io._sampling.light_curve import reading_of
from ..io._sampling.times import to_barycentre
from ._folder import Folder
from ._side_table import USED

Row = dict[str, Any]

_USED_FILE = "_stars/used.parquet"
# A worker reads only the row groups of its own stars.
_ROWS_IN_A_GROUP, _ROWS_IN_A_CARRIED_GROUP = 2048, 1 << 18
_MOST_NAMED = 3


def _used_part(stars: Any) -> Any:
    return stars.select(["id", *(name for name in USED if name in stars.column_names)])


def digest_of_used(stars: Any) -> str | None:
    """Return that of the columns that change a search, if there are any."""
    if stars is None or (used := _used_part(stars)).num_columns == 1:
        return None
    digest = hashlib.sha256(str(used.column_names).encode())
    for batch in used.to_batches(_ROWS_IN_A_CARRIED_GROUP):
        digest.update(
            pd.util.hash_pandas_object(batch.to_pandas(), index=False).array.to_numpy()
        )
    return digest.hexdigest()


def carried_name(stars: Any) -> str:
    """Name a file for a table's columns, so that a new version of it replaces the old."""
    digest = hashlib.sha256(ascii(sorted(stars.column_names)).encode())
    return f"_stars/carried-{digest.hexdigest()[:12]}.parquet"


def save_stars(folder: Folder, stars: Any) -> None:
    folder.make("_stars")
    if (used := _used_part(stars)).num_columns > 1:
        folder.write(_USED_FILE, used, row_group_size=_ROWS_IN_A_GROUP)
    folder.write(carried_name(stars), stars, row_group_size=_ROWS_IN_A_CARRIED_GROUP)


def rows_with(folder: Folder, name: str, ids: Iterable[str]) -> Any:
    """Return the rows of some ids, from a file that is in order of id."""
    wanted = sorted(set(ids))
    asked = pa.array(wanted, pa.string())
    with folder.open(name) as file:
        parts = [file.schema_arrow.empty_table()]
        for number in range(file.num_row_groups):
            limits = file.metadata.row_group(number).column(0).statistics
            first = bisect_left(wanted, limits.min) if limits else 0
            if first < len(wanted) and (not limits or wanted[first] <= limits.max):
                group = file.read_row_group(number, use_threads=False)
                parts.append(group.filter(pc.is_in(group["id"], asked)))
    return pa.concat_tables(parts)


def look_up(folder: Folder, ids: Iterable[str]) -> dict[str, list[Row]]:
    found = defaultdict(list)
    for row in rows_with(folder, _USED_FILE, ids).to_pylist():
        found[row["id"]].append(row)
    return found


def with_own_options(options: SearchOptions, rows: list[Row]) -> SearchOptions:
    """Add a star's radius, mass and known planets. A size that is not positive is unknown."""
    own: dict[str, Any] = {}
    for row in rows:
        for name in "radius", "mass":
            if 0 < row.get(name, math.nan) < math.inf:
                own[name] = row[name], abs(row.get(f"{name}_err", math.nan))
    known = [
        [row["known_period"], row["known_time"]]
        for row in rows
        if row.get("known_period", math.nan) > 0
    ]
    return replace(options, **own, known=[*(options.known or ()), *known])


def at_own_position(curve: LightCurve, rows: list[Row]) -> LightCurve:
    """Move times that are still at the Earth to the barycentre."""
    reading = reading_of(curve)
    if not (placed := [x for x in rows if math.isfinite(x.get("dec", math.nan))]):
        return curve
    system, position = reading.time_system, (placed[0]["ra"], placed[0]["dec"])
    if reading.is_at_the_earth:
        reading = reading._replace(
            days=to_barycentre(reading.days, system, *position),
            time_system=TimeSystem(system.offset, "tdb", "BJD"),
        )
    return LightCurve(reading._replace(position=position))


def hashes_of(ids: Any) -> Any:
    return pd.util.hash_array(ids.to_numpy(zero_copy_only=False), categorize=False)


def _examples(ids: list[str], count: int) -> str:
    return ", ".join(map(repr, ids[:_MOST_NAMED])) + ", ..." * (count > _MOST_NAMED)


def unmatched(folder: Folder, stars: Any) -> Iterator[str]:
    """Say which ids are only in the survey, and which only in the table."""
    ids = stars["id"].unique()
    step = _ROWS_IN_A_CARRIED_GROUP
    chunks = [hashes_of(ids[k : k + step]) for k in range(0, len(ids), step)]
    listed = pd.Index(np.concatenate([np.zeros(0, np.uint64), *chunks]))
    is_seen, n_unlisted, unlisted = np.zeros(len(ids), bool), 0, list[str]()
    for name in folder.parts():
        own = folder.read(name, ["id"])["id"].unique()
        places = listed.get_indexer(hashes_of(own))
        is_seen[places[places >= 0]] = True
        n_unlisted += int(np.count_nonzero(places < 0))
        unlisted = (unlisted + own.filter(places < 0).to_pylist())[:_MOST_NAMED]
    if n_unlisted:
        yield (
            f"{n_unlisted:,} of the survey's ids have no row in the table of stars "
            f"({_examples(unlisted, n_unlisted)})"
        )
    if n_unseen := int(np.count_nonzero(~is_seen)):
        unseen = ids.filter(~is_seen)[:_MOST_NAMED].to_pylist()
        yield (
            f"{n_unseen:,} ids in the table of stars match no light curve "
            f"({_examples(unseen, n_unseen)})"
        )
