"""The rows of a result's table of candidates."""

import math
from typing import Any, NamedTuple

import numpy as np

from .._candidates.aliases import aliases_of
from .._candidates.ordered import detection_efficiency
from .._candidates.shortlist import Plan
from .._candidates.table import COLUMNS
from .._decision.table import (
    FIT_COLUMNS,
    PLANET_COLUMNS,
    describe,
    describe_unseen,
)
from .._decision.verdict import probabilities
from .._measuring.checks import checks_of
from .._measuring.glitches import gain_of_events
from .._measuring.weighing import limits_for, priors_for
from .._models.errors import Estimate, estimate_of, sampled
from .._models.shape import Shape
from .._models.wave import Wave
from .._samples.curve import Curve
from .._spectrum.box import Box
from .explaining import Detection


class Row(NamedTuple):
    columns: dict[str, Any]
    shape: Shape  # in the unit of the values
    estimate: Estimate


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
    priors = priors_for(plan, fitter.data.sampling.span)
    estimates = [estimate_of(one.fit) for one in shown]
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


def rows_for(signals: list[Detection], plan: Plan) -> list[Row]:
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
        for name, dtype in (COLUMNS | FIT_COLUMNS | PLANET_COLUMNS).items()
    }
