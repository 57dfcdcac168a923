"""Read a survey's parts once, keeping its signals and only a summary of all else."""

import re
from collections import Counter
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from .._inference.decide import ECLIPSING
from .._support.types import Floats
from ._completeness import INJECTION_COLUMNS
from ._folder import CONTROLS, Folder, first_rows
from ._shared import EPHEMERIS

# Log odds are counted in these bins: even near 0, and in the log far from it.
ODDS_EDGES = 4 * np.sinh(np.linspace(-2.5, 5.5, 33))
_OF_EVERY_STAR = ["rank", "signal", "kind", "log_odds", "error", "warnings", *EPHEMERIS]
_MOST_WITNESSES, _MOST_INJECTIONS, _MOST_REMARKS = 500_000, 50_000, 1000
_PARTS_AT_ONCE = 128  # A table costs memory for each of its pieces, however small.
_NUMBER = re.compile(r"\d[\d,.]*\d|\d")


def _counted(log_odds: Floats) -> Any:
    inside = np.clip(log_odds[~np.isnan(log_odds)], *ODDS_EDGES[[0, -1]])
    return np.histogram(inside, ODDS_EDGES)[0]


def _no_counts() -> Any:
    return _counted(np.zeros(0))


@dataclass
class Stars:
    """What the parts hold."""

    signals: Any = (
        None  # an Arrow table of their best rows, with the name of each one's part
    )
    # The ephemerides of some other stars' best guesses, as rows.
    witnesses: list[Floats] = field(default_factory=list)
    kinds: Counter[str] = field(default_factory=Counter)  # of stars, with 'error'
    remarks: Counter[str] = field(
        default_factory=Counter
    )  # warnings, without their numbers
    n_warned: int = 0
    odds: Any = field(default_factory=_no_counts)

    def count(self, table: Any) -> None:
        """Add some parts' rows, of `_OF_EVERY_STAR`."""
        firsts = first_rows(table)
        for one in pc.value_counts(firsts["kind"].fill_null("error")).to_pylist():
            self.kinds[one["values"]] += one["counts"]
        self.odds += _counted(firsts["log_odds"].to_numpy())
        texts = firsts["error"].drop_null().to_pylist()
        if "warnings" in firsts.column_names:
            texts += (warned := firsts["warnings"].drop_null().to_pylist())
            self.n_warned += len(warned)
        for remark in (
            x for text in texts for x in _NUMBER.sub("N", text).split(" | ")
        ):
            if remark in self.remarks or len(self.remarks) < _MOST_REMARKS:
                self.remarks[remark] += 1
        if sum(one.shape[1] for one in self.witnesses) < _MOST_WITNESSES:
            others = firsts.filter(
                pc.invert(pc.is_in(firsts["kind"], pa.array(ECLIPSING)))
            )
            self.witnesses.append(np.array([others[x].to_numpy() for x in EPHEMERIS]))


def _read_part(folder: Folder, name: str) -> tuple[Any, Any]:
    """Return a few columns of all its rows, and all the columns of its signals."""
    with folder.open(name) as file:
        brief = file.read(_OF_EVERY_STAR, use_threads=False)
        is_signal = pc.and_(
            pc.equal(brief["rank"], brief["signal"]),
            pc.is_in(brief["kind"], pa.array(ECLIPSING)),
        )
        if not pc.any(is_signal).as_py():
            return brief, None
        signals = file.read(use_threads=False).filter(is_signal)
    return brief, signals.append_column("part", pa.repeat(name, len(signals)))


def scan_stars(folder: Folder, parts: list[str]) -> Stars:
    with folder.open(parts[0]) as file:
        schema = file.schema_arrow.remove_metadata().append(
            pa.field("part", pa.string())
        )
    stars, signals = Stars(), [schema.empty_table()]
    for start in range(0, len(parts), _PARTS_AT_ONCE):
        some = [
            _read_part(folder, name) for name in parts[start : start + _PARTS_AT_ONCE]
        ]
        stars.count(pa.concat_tables(brief for brief, _ in some))
        if found := [own for _, own in some if own is not None]:
            signals.append(pa.concat_tables(found).combine_chunks())
    stars.signals = pa.concat_tables(signals)
    return stars


@dataclass
class Controls:
    """What the controls hold."""

    n_scrambled: int
    n_failed: int
    odds: Any  # the counts of each scrambled star's first
    signals: tuple[Floats, Floats]  # the log odds and events of all their signals
    injections: dict[str, Floats]  # of as many as are worth fitting


def scan_controls(folder: Folder) -> Controls:
    parts, found = (
        folder.parts(CONTROLS),
        Controls(0, 0, _no_counts(), (np.zeros(0),) * 2, {}),
    )
    signals, injections = [np.zeros((2, 0))], [np.zeros((len(INJECTION_COLUMNS), 0))]
    for start in range(0, len(parts), _PARTS_AT_ONCE):
        table = pa.concat_tables(
            map(folder.read, parts[start : start + _PARTS_AT_ONCE])
        )
        found.n_failed += table["log_odds"].null_count
        found.n_scrambled += len(table) - table["log_odds"].null_count
        odds, events = (
            pc.list_flatten(table[x]).to_numpy() for x in ("log_odds", "n_transits")
        )
        found.odds += _counted(
            pc.list_flatten(pc.list_slice(table["log_odds"], 0, 1)).to_numpy()
        )
        signals.append(np.array([odds, events])[:, odds > 0])
        own = np.array([table[name].to_numpy() for name in INJECTION_COLUMNS])
        own = own[:, np.isfinite(own).all(axis=0)]
        step = len(own.T) * (len(parts) // _PARTS_AT_ONCE + 1) // _MOST_INJECTIONS + 1
        injections.append(own[:, ::step].copy())
    found.signals = tuple(np.hstack(signals))
    found.injections = dict(zip(INJECTION_COLUMNS, np.hstack(injections), strict=True))
    return found
