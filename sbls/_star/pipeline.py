"""The stages of a search, in order, and what a result keeps of them."""

import math
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from .._candidates.aliases import aliases_of
from .._candidates.ordered import detection_efficiency
from .._candidates.shortlist import Plan
from .._candidates.table import COLUMNS
from .._decision.table import (
    FIT_COLUMNS,
    PLANET_COLUMNS,
    blank_row,
    describe,
    describe_unseen,
)
from .._decision.verdict import ECLIPSING, probabilities
from .._measuring.checks import checks_of
from .._measuring.glitches import gain_of_events
from .._measuring.quiet import dimming_factor
from .._measuring.weighing import limits_for, priors_for
from .._models.errors import Estimate, estimate_of, sampled
from .._models.fitting import Fitter
from .._models.shape import Shape
from .._models.wave import Wave
from .._noise import terms
from .._noise.data import Data, data_of
from .._noise.model import standardised
from .._noise.selection import regressed, with_terms_of
from .._priors.margins import QUIET_FACTOR
from .._samples.curve import Curve
from .._spectrum.box import Box
from .._support.threads import mapped
from .._support.types import Floats
from .explaining import Detection, Explanation, explain
from .known import ephemeris_of, explain_with_known
from .options import SearchOptions, as_plain_data
from .planning import plan_for
from .records import Record, dimming_by, outline, record_of

_BINS_IN_A_TRANSIT = 5  # at the shortest period
_LONGEST_BIN = 0.007  # days: ten minutes, which is half of a hot Jupiter's ingress


class Row(NamedTuple):
    columns: dict[str, Any]
    shape: Shape  # in the unit of the values
    estimate: Estimate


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
    model: dict[str, Any] | None = (
        None  # from which the noise and the plan can be rebuilt
    )


def _row_of_unseen(signal: Detection) -> Row:
    fit, log_odds = signal.fit, signal.verdict.log_odds
    columns = describe_unseen(fit) | {"log_odds": log_odds, "probability": 0.0}
    exact = Estimate(fit.shape, np.zeros((len(fit.shape), len(fit.shape))))
    return Row(columns, fit.shape.scaled(0), exact)


def _rows_of_signal(signal: Detection, plan: Plan, count: int) -> list[Row]:
    """Describe the first candidates, each with its share of the probability."""
    if (weighing := signal.measured.eclipses) is None:
        return []
    if signal.measured.checks is None:
        return [_row_of_unseen(signal)]
    fitter, shown = weighing.fitter, weighing.candidates[:count]
    snr, log_odds = signal.measured.found.snr, signal.verdict.log_odds
    workers = fitter.threads_worth(plan.workers)
    priors = priors_for(plan, fitter.data.sampling.span)
    estimates = mapped(lambda one: estimate_of(one.fit), shown, workers)
    if signal.counts and signal.measured.checks.n_events > 1:
        estimates[0] = sampled(shown[0].fit, priors, limits_for(plan))
    checks = [
        signal.measured.checks,
        *(checks_of(one.fit, plan, False) for one in shown[1:]),
    ]
    rows = [
        describe(one.fit, estimate, own, plan)
        for one, estimate, own in zip(shown, estimates, checks, strict=True)
    ]
    tops = plan.grid.places_of(np.array([row["period"] for row in rows]))
    heights = np.array([snr[max(top - 2, 0) : top + 3].max() for top in tops])
    # Where glitches hold the best candidate down, they hold its alternatives down too.
    highest = gain_of_events(weighing.best)
    if highest == weighing.best.gain:
        highest = math.inf
    efficiencies = detection_efficiency(snr, tops, heights)
    for one, row, sde, probability in zip(
        shown, rows, efficiencies, probabilities(weighing, signal.verdict), strict=False
    ):
        row.update(sde=sde, log_odds=log_odds, probability=probability)
        row["significance"] = math.sqrt(2 * max(min(one.fit.gain, highest), 0))
        row["log_bayes_factor"] = one.evidence - fitter.null.log_likelihood
    shapes = [one.fit.shape.scaled(fitter.data.unit) for one in shown]
    return list(map(Row, rows, shapes, estimates))


def _rows(signals: list[Detection], plan: Plan) -> list[Row]:
    """List the best candidate of each signal, and then the likeliest alternatives."""
    leaders, others, n_shown = [], [], max(plan.n_shown, len(signals))
    for number, signal in enumerate(signals, 1):
        rows = _rows_of_signal(signal, signal.plan or plan, n_shown - len(signals) + 1)
        for row in rows:
            row.columns.update(signal=number, known=signal.plan is not None)
        leaders += rows[:1]
        others += rows[1:]
    if len(signals) > 1:
        others.sort(key=lambda row: -row.columns["probability"])
    return (leaders + others)[:n_shown]


def _wave_of_star(explained: Explanation) -> Wave | None:
    """Return a strict wave or, of a star with no eclipse, one that evolves but dominates."""
    if explained.dominant and explained.kind not in ECLIPSING:
        return explained.dominant
    return explained.waves[0] if explained.waves else None


class _Flattened(NamedTuple):
    curve: Curve  # without what the noise and the waves explain
    trend: Floats | None  # that dimming
    tails: list[str]  # of what the signals leave, in words


def _flattened(
    curve: Curve, data: Data, explained: Explanation, records: list[Record]
) -> _Flattened:
    """Fit the trend of all the samples, with every signal taken out."""
    left, noise = explained.left, explained.noise
    values = (
        left.dimming - sum(dimming_by(one, data.curve) for one in records) / data.unit
    )
    if records:
        noise = with_terms_of(noise, left, values)
    fit = Fitter(replace(left, dimming=values), noise).null
    trend = data.dimming - left.dimming + fit.smooth
    level, error = noise.level - np.median(noise.level), np.sqrt(noise.variance)
    if len(trend) < len(curve.time):
        trend, counts = np.interp(curve.time, data.curve.time, trend), data.counts
        level, error = (
            np.repeat(x, counts.astype(int)) for x in (level, error * counts**0.5)
        )
    dimming = (trend + level) * data.unit
    flat = replace(
        curve,
        value=curve.value - dimming * (1 if curve.is_magnitude else -1),
        error=error * data.unit * fit.sigma,
        has_errors=True,
    )
    tails = noise.tails.in_words(standardised(fit.run), fit.scale, noise.stated_scale)
    has_trend = trend.any() or data.regressors.size
    return _Flattened(flat, dimming if has_trend else None, tails)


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


def _columns(
    curve: Curve, rows: list[Row], kind: str, wave: Wave | None
) -> dict[str, Any]:
    """Return the table. ``kind`` is that of every row, if no signal was found."""
    named = [row.columns for row in rows]
    boxes = [Box(row["period"], row["duration"], row["transit_time"]) for row in named]
    for rank, (row, alias) in enumerate(
        zip(named, aliases_of(curve, boxes), strict=True), 1
    ):
        row.update(alias._asdict(), rank=rank, kind=kind or row["kind"])
        row["wave_period"] = 1 / wave.frequency if wave else math.nan
        row["wave_amplitude"] = wave.amplitude if wave else math.nan
    return {
        name: np.array([row[name] for row in named], dtype)
        for name, dtype in (COLUMNS | FIT_COLUMNS | PLANET_COLUMNS).items()
    }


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

    rows = _rows(signals or [first], plan)
    records = [record_of(one, rows[k].estimate, plan) for k, one in enumerate(signals)]
    flat = _flattened(curve, data, explained, records)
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
        _columns(curve, rows, "" if signals else explained.kind, wave),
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
