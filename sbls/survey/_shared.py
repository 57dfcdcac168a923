"""Mark the candidates whose ephemeris many stars share, which is then the instrument's."""

import math
import os
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from .._support.types import Floats, Mask

EPHEMERIS = ["period", "period_err", "transit_time", "duration"]
_NEEDED = ["id", "rank", "signal", *EPHEMERIS]
_SIGMAS = 4.0  # within which two periods are the same
_NARROWEST, _WIDEST = 1e-5, 5e-3  # of that, as a part of the period
_NEIGHBOURS = 100  # on either side in period, which keeps the cost linear
_CHANCE = 1e-4  # the most that a candidate is marked by coincidence


def _pairs(
    star: Any, period: Floats, error: Floats, epoch: Floats, duration: Floats
) -> Iterator[tuple[Any, Any, Mask, Floats]]:
    """Yield neighbours of other stars, whether they are in phase, and the chance of that.

    They are in order of period.
    """
    reach = np.clip(_SIGMAS * error, _NARROWEST * period, _WIDEST * period)
    first = np.arange(len(period))
    for step in range(1, _NEIGHBOURS + 1):
        first = first[first + step < len(period)]
        first = first[period[first + step] - period[first] < _WIDEST * period[first]]
        apart = period[first + step] - period[first]
        is_near = apart < np.hypot(reach[first], reach[first + step])
        one = first[is_near & (star[first] != star[first + step])]
        other = one + step
        play = 0.5 * (duration[one] + duration[other]) / period[one]
        cycles = (epoch[other] - epoch[one]) / period[one]
        yield one, other, abs(cycles - np.rint(cycles)) < play, 2 * play


def _sharing(*columns: Any) -> tuple[Floats, Mask]:
    """Count the neighbours that are in phase with each, and tell if that is no chance."""
    counts = np.zeros((3, len(columns[0])))
    for one, other, is_in_phase, chance in _pairs(*columns):
        found = np.array([np.ones(len(one)), is_in_phase, chance])
        counts[:, one] += found
        counts[:, other] += found
    is_shared, marked = _is_no_chance(*counts), np.zeros(len(columns[0]))
    # In a small group, one stray neighbour can leave some members short of the bar.
    for one, other, is_in_phase, _ in _pairs(*columns) if is_shared.any() else ():
        marked[one] += is_in_phase & is_shared[other]
        marked[other] += is_in_phase & is_shared[one]
    return counts[1], is_shared | (marked > 0.5 * counts[0])


def _is_no_chance(near: Floats, in_phase: Floats, expected: Floats) -> Any:
    """Apply Chernoff's bound to the number of neighbours that are in phase."""
    share, chance = (
        np.clip(one / np.maximum(near, 1), 1e-12, 1 - 1e-12)
        for one in (in_phase, expected)
    )
    surprise = share * np.log(share / chance)
    surprise += (1 - share) * np.log((1 - share) / (1 - chance))
    return (share > chance) & (near * surprise > -math.log(_CHANCE))


def sharing(stars: Any, ephemerides: Floats) -> tuple[Floats, Mask]:
    """Return the two columns of `mark_shared`, from a row for each of `EPHEMERIS`."""
    # A single event has no period to share.
    rows = np.flatnonzero(np.isfinite(ephemerides).all(axis=0))
    rows = rows[np.argsort(ephemerides[0, rows], kind="stable")]
    n_sharing, shared = np.zeros(len(stars)), np.zeros(len(stars), bool)
    n_sharing[rows], shared[rows] = _sharing(stars[rows], *ephemerides[:, rows])
    return n_sharing, shared


def mark_shared(candidates: Any) -> pd.DataFrame:
    """Mark the candidates whose period and epoch many stars share.

    Planets of different stars transit at unrelated times, so these are artefacts. Each
    signal's best candidate is compared with up to 200 of other stars that have its period.
    It is marked if so many of them are in phase with it that the chance is under 1 in 10,000,
    or if most of them are both marked and in phase with it.

    Parameters
    ----------
    candidates : path-like or `pandas.DataFrame`
        The folder of a survey, or its table. Give the whole of it: the best candidates of
        stars of kind ``none`` are witnesses too.

    Returns
    -------
    `pandas.DataFrame`
        The table with two more columns. ``n_sharing`` counts the other stars that are in
        phase, and ``shared`` is true where that is no coincidence.

    Examples
    --------
    >>> import pandas as pd
    >>> from sbls.survey import mark_shared
    >>> table = pd.DataFrame({"id": range(8), "rank": 1, "signal": 1, "duration": 0.1})
    >>> table = table.assign(period=1.692, period_err=0.001, transit_time=[0.5] * 7 + [1.2])
    >>> mark_shared(table)["shared"].tolist()
    [True, True, True, True, True, True, True, False]
    """
    is_path = isinstance(candidates, str | os.PathLike)
    table = pd.read_parquet(candidates) if is_path else pd.DataFrame(candidates)
    own = table if "signal" in table else table.assign(signal=1)  # as in format 1
    if missing := [name for name in _NEEDED if name not in own]:
        raise ValueError(f"the table lacks {missing}: give a survey's folder or table")
    rank, signal, *columns = (
        own[name].to_numpy(float, na_value=np.nan) for name in _NEEDED[1:]
    )
    rows = np.flatnonzero(rank == signal)
    n_sharing, shared = np.zeros(len(table), int), np.zeros(len(table), bool)
    stars = pd.factorize(own["id"].to_numpy()[rows])[0]
    n_sharing[rows], shared[rows] = sharing(stars, np.array(columns)[:, rows])
    return table.assign(n_sharing=n_sharing, shared=shared)
