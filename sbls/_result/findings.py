"""All that a result keeps of a search."""

import math
from typing import Any, NamedTuple

import numpy as np

from .._candidates.plan import Plan
from .._inference.decide import Verdict
from .._inference.hypothesis import Hypothesis
from .._models.shape import Shape
from .._models.wave import Wave
from .._noise import terms
from .._samples.curve import Curve
from .._star.options import SearchOptions, as_plain_data
from .._support.types import Floats
from .flattening import flattened
from .listing import Entry, best_guess, entries_of, notes_on, variation_of
from .records import Record, outline, record_of
from .rows import columns_of, order_by_power, rows_for
from .table import blank_row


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
    notes: tuple[str, ...] = ()  # on how the search went
    order: list[int] | None = None  # of the rows, by the caller's objective


def skipped(curve: Curve) -> Findings:
    """Return one row, so that a survey's table has the star."""
    row = blank_row() | {"rank": 1, "signal": 1, "skipped": True}
    row |= {"log_odds": -math.inf, "probability": 0.0}
    columns = {name: np.array([value]) for name, value in row.items()}
    none = np.zeros(0)
    return Findings(
        "none", columns, [], {}, curve, None, [], None, 0, none, none, [], (), []
    )


def findings_of(
    curve: Curve,
    star: Hypothesis,
    last: Verdict | None,
    plan: Plan,
    options: SearchOptions,
    linear: Floats,
) -> Findings:
    """Describe the best hypothesis. ``linear`` is what regressors took from the curve."""
    data, noise = star.data, star.noise
    entries, wave = (
        entries_of(star, last, plan, options.most_new_signals),
        variation_of(star),
    )
    seen = [entry.verdict.kind for entry in entries if entry.verdict]
    kind = seen[0] if seen else "variable" if wave else "none"
    guess = None if entries else best_guess(star, last, wave)
    rows = rows_for(entries or [Entry(guess)] * bool(guess), star, options.n_candidates)
    records = [record_of(one, rows[k].estimate) for k, one in enumerate(entries)]
    flat, count = flattened(curve, star, records), data.regressors.shape[1]
    waves = [one.scaled(data.unit) for one in star.waves if data.detrend is not False]
    removed = [
        *noise.in_words(),
        *[f"{count} regressor{'s' * (count > 1)}"] * (count > 0),
        *(f"a wave of {1 / one.frequency:.5g} d" for one in waves),
    ]
    found = (guess or next(iter(star.parts), last)).tried.found  # type: ignore[union-attr]
    assert found is not None
    period, snr = records[0]["periodogram"] if records else outline(found)
    wave = wave and wave.scaled(data.unit)
    return Findings(
        kind,
        columns_of(curve, rows, "" if entries else kind, wave),
        [row.shape for row in rows],
        records[0]["responses"] if records else {},
        flat.curve,
        None if flat.trend is None else flat.trend + linear,
        removed,
        wave,
        found.grid.size,
        period,
        snr,
        [*noise.white.words, *flat.tails],
        noise.failures,
        records,
        {
            "options": as_plain_data(options),
            "linear": linear,
            "periods": (found.grid.shortest, found.grid.longest),
            "waves": [one._asdict() for one in waves],
            "terms": [terms.as_plain_data(term) for term in noise.terms],
            "log_sigma": noise.log_sigma,
            "unit": data.unit,
        },
        notes_on(entries, options),
        order_by_power(rows, star, plan, options.objective),
    )
