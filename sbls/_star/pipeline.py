"""The stages of a search, in order, and what a result keeps of them."""

import math
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from .._candidates.shortlist import Plan
from .._decision.table import blank_row
from .._decision.verdict import ECLIPSING
from .._measuring.quiet import dimming_factor
from .._models.shape import Shape
from .._models.wave import Wave
from .._noise import terms
from .._noise.data import Data, data_of
from .._noise.selection import regressed
from .._priors.margins import QUIET_FACTOR
from .._samples.curve import Curve
from .._support.types import Floats
from .explaining import Explanation, explain
from .flattening import flattened
from .known import ephemeris_of, explain_with_known
from .options import SearchOptions, as_plain_data
from .planning import plan_for
from .records import Record, outline, record_of
from .rows import columns_of, rows_for

_BINS_IN_A_TRANSIT = 5  # at the shortest period
_LONGEST_BIN = 0.007  # days: ten minutes, which is half of a hot Jupiter's ingress


class Findings(NamedTuple):
    """Pickles of version 0.2 hold the fields that have no default, by position."""

    kind: str
    columns: dict[str, Any]
    shapes: list[Shape]  # of each row
    band_depths: dict[Any, float]  # of the first, relative to its depth
    flat: Curve  # the star's curve without the trend
    trend: Floats | None  # the dimming that the noise model and the waves explain
    removed: list[str]  # the terms of that, in words
    wave: Wave | None  # in the unit of the values
    n_periods: int
    period: Floats  # the outline of the first pass
    snr: Floats
    white_noise: list[str] | None = None  # what it has besides one scale, in words
    failures: tuple[str, ...] = ()  # the terms that could not be fitted
    signals: list[Record] | None = None
    model: dict[str, Any] | None = None  # to rebuild the noise and the plan


def _wave_of_star(explained: Explanation) -> Wave | None:
    """Return a strict wave or, of a star with no eclipse, one that evolves but dominates."""
    if explained.dominant and explained.kind not in ECLIPSING:
        return explained.dominant
    return explained.waves[0] if explained.waves else None


def _longest_bin(plan: Plan) -> float:
    if plan.exhaustive or plan.settings.minimum_points > SearchOptions.minimum_n_points:
        return 0.0
    briefest = plan.settings.durations.resolved(np.array([plan.grid.shortest]))[0]
    return float(min(briefest / _BINS_IN_A_TRANSIT, _LONGEST_BIN))


def prepared(
    curve: Curve,
    options: SearchOptions,
    workers: int,
    progress: bool,
    regressors: Any = None,
) -> tuple[Data, Plan]:
    plan = plan_for(curve, options, workers, progress)
    return data_of(curve, options.detrend, _longest_bin(plan), regressors), plan


def _without_regressors(
    curve: Curve, regressors: Floats, options: SearchOptions
) -> Floats:
    """Return the dimming that they explain at first sight. Each noise model improves on it."""
    if not regressors.size:
        return np.zeros(1)
    data = data_of(curve, options.detrend, 0, regressors)
    return regressed(data) * data.unit


def _skipped(curve: Curve) -> Findings:
    """Return one row, so that a survey's table has the star."""
    row = blank_row() | {"rank": 1, "signal": 1, "skipped": True}
    row |= {"log_odds": -math.inf, "probability": 0.0}
    columns = {name: np.array([value]) for name, value in row.items()}
    none = np.zeros(0)
    return Findings(
        "none", columns, [], {}, curve, None, [], None, 0, none, none, [], (), []
    )


def run_stages(
    curve: Curve,
    options: SearchOptions,
    workers: int,
    progress: bool,
    known: list[tuple[float, float]],
    regressors: Floats,
) -> Findings:
    linear = _without_regressors(curve, regressors, options)
    curve = replace(
        curve, value=curve.value - linear * (1 if curve.is_magnitude else -1)
    )
    data, plan = prepared(curve, options, workers, progress, regressors)
    if options.skip_quiet and not known and dimming_factor(data) < QUIET_FACTOR:
        return _skipped(curve)
    most = min(options.max_signals, max(options.n_candidates, len(known) + 1))
    if boxes := [ephemeris_of(*pair, data, plan) for pair in known]:
        explained = explain_with_known(data, plan, boxes, most)
    else:
        explained = explain(data, plan, most)
    first, noise, signals = explained.first, explained.noise, explained.signals
    wave = _wave_of_star(explained)
    wave = wave and wave.scaled(data.unit)

    rows = rows_for(signals or [first], plan)
    records = [record_of(one, rows[k].estimate, plan) for k, one in enumerate(signals)]
    flat = flattened(curve, data, explained, records)
    count = regressors.shape[1]
    removed = [
        *dict.fromkeys(term.in_words() for term in noise.terms),
        *[f"{count} regressor{'s' * (count > 1)}"] * (count > 0),
    ]
    waves = [
        one.scaled(data.unit) for one in explained.waves if data.detrend is not False
    ]
    searched = plan if most > len(known) else first.plan or plan
    spectrum = (
        records[0]["periodogram"]
        if records
        else outline(first.measured.found.snr, plan)
    )
    return Findings(
        explained.kind,
        columns_of(curve, rows, "" if signals else explained.kind, wave),
        [row.shape for row in rows],
        records[0]["responses"] if records else {},
        flat.curve,
        None if flat.trend is None else flat.trend + linear,
        removed + [f"a wave of {1 / one.frequency:.5g} d" for one in waves],
        wave,
        searched.grid.size,
        spectrum[0],
        spectrum[1],
        [*noise.white.words, *flat.tails],
        noise.failures,
        records,
        {
            "options": as_plain_data(options),
            "linear": linear,
            "periods": (searched.grid.shortest, searched.grid.longest),
            "waves": [one._asdict() for one in waves],
            "terms": [terms.as_plain_data(term) for term in noise.terms],
            "log_sigma": noise.log_sigma,
            "unit": data.unit,
        },
    )
