"""The rows of a result's table of candidates."""

import math
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from .._candidates.aliases import aliases_of
from .._candidates.ordered import detection_efficiency
from .._candidates.plan import Plan
from .._candidates.table import COLUMNS
from .._inference.checks import checks_of
from .._inference.decide import Verdict
from .._inference.hypothesis import Hypothesis
from .._inference.rivals import gain_of_events
from .._inference.searches import made_for_searching
from .._models import planet
from .._models.densities import priors_for
from .._models.errors import Estimate, estimate_of, sampled
from .._models.fitting import Fit, Fitter, limits_for
from .._models.shape import Shape
from .._models.wave import Wave
from .._samples.curve import Curve
from .._spectrum.box import Box
from .._spectrum.power import best_runs
from .listing import Entry
from .table import FIT_COLUMNS, LIGHT_COLUMNS, PLANET_COLUMNS, describe, describe_unseen

_UNLIKELY = 0.01  # the probability under which a candidate is barely described


class Row(NamedTuple):
    columns: dict[str, Any]
    shape: Shape  # in the unit of the values
    estimate: Estimate


def _row_of_unseen(known: Box, fitter: Fitter, log_odds: float) -> Row:
    """Describe a transit of no depth, at the ephemeris as it was given."""
    shape = planet.start_at(known, fitter.null.shape.level)
    fit = replace(fitter.null, shape=shape, measured={})
    columns = describe_unseen(fit) | {"log_odds": log_odds, "probability": 0.0}
    exact = Estimate(shape, np.zeros((len(shape), len(shape))))
    return Row(columns, shape.scaled(0), exact)


def _at_given_period(fit: Fit, known: Box) -> Estimate:
    """Keep the period that was given, where one event is all that the data hold."""
    factor = fit.shape.period / known.period
    scales = np.array(
        Shape._make([1.0] * len(fit.shape))._replace(frequency=0, width=factor)
    )
    covariance = estimate_of(fit).covariance * np.outer(scales, scales)
    return Estimate(fit.shape.at_harmonic(factor), covariance)


def _rows_of_verdict(verdict: Verdict, known: Box | None, count: int) -> list[Row]:
    """Describe the first candidates, each with its share of the probability."""
    plan, found = verdict.plan, verdict.tried.found
    # One event of many, taken alone, is no other period for them.
    places = [
        k
        for k, one in enumerate(verdict.candidates)
        if not k or one.fit.model.repeats or verdict.probabilities[k] > _UNLIKELY
    ]
    shown = [verdict.candidates[k] for k in places[:count]]
    best, rows = shown[0].fit, []
    estimates = [estimate_of(one.fit) for one in shown]
    if known and verdict.checks.is_lone:
        shown, estimates = shown[:1], [_at_given_period(best, known)]
    elif verdict.is_signal and verdict.checks.n_events > 1:
        priors = priors_for(plan, best.fitter.data.sampling.span)
        estimates[0] = sampled(best, priors, limits_for(plan))
    # Where glitches hold the best candidate down, they hold its alternatives down too.
    highest = gain_of_events(best) if gain_of_events(best) < best.gain else math.inf
    for k, (one, estimate) in enumerate(zip(shown, estimates, strict=True)):
        fit, probability = one.fit, verdict.probabilities[places[k]]
        checks = checks_of(fit, plan, False) if k else verdict.checks
        is_likely = probability > _UNLIKELY or (verdict.is_signal and not k)
        row = describe(fit, estimate, checks, plan, is_likely)
        row.update(log_odds=verdict.log_odds, probability=probability)
        row["significance"] = math.sqrt(2 * max(min(fit.gain, highest), 0))
        row["log_bayes_factor"] = one.evidence - fit.fitter.null.log_likelihood
        rows.append(Row(row, fit.shape.scaled(fit.fitter.data.unit), estimate))
    assert found is not None
    tops = found.grid.places_of(np.array([row.columns["period"] for row in rows]))
    heights = np.array([found.snr[max(top - 2, 0) : top + 3].max() for top in tops])
    for one_row, sde in zip(
        rows, detection_efficiency(found.snr, tops, heights), strict=True
    ):
        one_row.columns["sde"] = sde
    return rows


def rows_for(entries: list[Entry], star: Hypothesis, count: int) -> list[Row]:
    """List the best candidate of each signal, and then the likeliest alternatives."""
    leaders, others, count = [], [], max(count, len(entries))
    for number, entry in enumerate(entries, 1):
        if entry.verdict:
            rows = _rows_of_verdict(
                entry.verdict, entry.known, count - len(entries) + 1
            )
        elif entry.known:
            rows = [_row_of_unseen(entry.known, star.fitter, entry.log_odds)]
        for row in rows:
            row.columns.update(signal=number, known=entry.known is not None)
        leaders += rows[:1]
        others += rows[1:]
    if len(entries) > 1:
        others.sort(key=lambda row: -row.columns["probability"])
    return (leaders + others)[:count]


def order_by_power(
    rows: list[Row], star: Hypothesis, plan: Plan, objective: str | None
) -> list[int] | None:
    """Return that of some rows by the power at their periods, if the caller asked for it."""
    if objective in (None, "evidence") or not rows:
        return None
    curve = made_for_searching(Fitter(star.data, star.noise), plan).curve
    periods = np.array([row.columns["period"] for row in rows])
    power = best_runs(curve, periods, replace(plan.settings, objective=objective)).power
    return list(np.argsort(-power, kind="stable").tolist())


def columns_of(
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
        for name, dtype in (
            COLUMNS | FIT_COLUMNS | PLANET_COLUMNS | LIGHT_COLUMNS
        ).items()
    }
