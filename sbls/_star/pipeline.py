"""The stages of a search, in order, and what a result keeps of them."""

import math
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from .._candidates.aliases import aliases_of
from .._candidates.ordered import detection_efficiency
from .._candidates.shortlist import Plan
from .._candidates.table import COLUMNS
from .._decision.table import FIT_COLUMNS, PLANET_COLUMNS, describe
from .._decision.verdict import probabilities
from .._kernels.runs import Singles
from .._measuring.checks import checks_of
from .._measuring.glitches import gain_of_events
from .._measuring.weighing import limits_for, priors_for
from .._models.errors import estimate_of, sampled
from .._models.fitting import Fitter
from .._models.shape import Shape
from .._models.wave import Wave
from .._noise.data import Data, data_of
from .._noise.model import standardised
from .._samples.curve import Curve
from .._spectrum.box import Box
from .._support.threads import mapped
from .._support.types import Floats
from .options import SearchOptions
from .planning import plan_for
from .signals import Detection, Explanation, explain

_POINTS_DRAWN = 4000
_BINS_IN_A_TRANSIT = 5  # at the shortest period
_LONGEST_BIN = 0.007  # days: ten minutes, which is half of a hot Jupiter's ingress

Row = tuple[dict[str, Any], Shape]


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


def _rows_of_signal(signal: Detection, plan: Plan, count: int) -> list[Row]:
    """Describe the first candidates, each with its share of the probability."""
    if (weighing := signal.measured.eclipses) is None:
        return []
    fitter, shown = weighing.fitter, weighing.candidates[:count]
    snr, log_odds = signal.measured.found.snr, signal.verdict.log_odds
    workers = fitter.threads_worth(plan.workers)
    priors = priors_for(plan, fitter.data.sampling.span)
    estimates = mapped(lambda one: estimate_of(one.fit), shown, workers)
    if signal.counts:
        estimates[0] = sampled(shown[0].fit, priors, limits_for(plan))
    rows = [
        describe(one.fit, estimate, checks_of(one.fit, plan), plan)
        for one, estimate in zip(shown, estimates, strict=True)
    ]
    tops = plan.grid.places_of(np.array([row["period"] for row in rows]))
    heights = np.array([snr[max(top - 2, 0) : top + 3].max() for top in tops])
    # Where glitches hold the best candidate down, they hold its alternatives down too.
    highest = gain_of_events(weighing.best)
    if highest == weighing.best.gain:
        highest = math.inf
    efficiencies = detection_efficiency(snr, tops, heights)
    for one, row, sde, probability in zip(
        shown, rows, efficiencies, probabilities(weighing, log_odds), strict=False
    ):
        row.update(sde=sde, log_odds=log_odds, probability=probability)
        row["significance"] = math.sqrt(2 * max(min(one.fit.gain, highest), 0))
        row["log_bayes_factor"] = one.evidence - fitter.null.log_likelihood
    shapes = [one.shape.scaled(fitter.data.unit) for one in estimates]
    return list(zip(rows, shapes, strict=True))


def _rows(signals: list[Detection], plan: Plan) -> list[Row]:
    """List the best candidate of each signal, and then the likeliest alternatives."""
    leaders, others = [], []
    for number, signal in enumerate(signals, 1):
        described = _rows_of_signal(signal, plan, plan.n_shown - len(signals) + 1)
        for row, _ in described:
            row["signal"] = number
        leaders += described[:1]
        others += described[1:]
    if len(signals) > 1:
        others.sort(key=lambda pair: -pair[0]["probability"])
    return (leaders + others)[: plan.n_shown]


def _outline(snr: Singles, plan: Plan) -> tuple[Floats, Floats]:
    """Keep the highest of each stretch of the first pass, to draw. Each end stands alone."""
    grid = plan.grid
    edges = grid.places_of(np.geomspace(grid.shortest, grid.longest, _POINTS_DRAWN))
    starts = np.unique(np.append(edges, min(1, grid.size - 1)))
    middles = (starts + np.append(starts[1:], grid.size)) // 2
    return grid.periods(middles), np.maximum.reduceat(snr, starts).astype(float)


def _wave_of_star(explained: Explanation) -> Wave | None:
    """Return a strict wave or, of a star with no eclipse, one that evolves but dominates."""
    if explained.dominant and not explained.signals:
        return explained.dominant
    return explained.waves[0] if explained.waves else None


class _Flattened(NamedTuple):
    curve: Curve  # without what the noise and the waves explain
    trend: Floats | None  # that dimming
    tails: list[str]  # of what the signals leave, in words


def _flattened(curve: Curve, data: Data, explained: Explanation) -> _Flattened:
    fits = [signal.fit for signal in explained.signals]
    fit = fits[0] if fits else Fitter(explained.left, explained.noise).null
    fitter, noise, residual = fit.fitter, fit.fitter.noise, fit.residual
    for later in fits[1:]:
        residual -= fitter.steady.signal(later.shape)
    run = noise.filtered(residual, noise.student.outlier)
    trend = data.dimming - fitter.data.dimming + noise.smooth_part(residual, run)
    level, error = noise.level - np.median(noise.level), np.sqrt(noise.variance)
    if len(trend) < len(curve.time):
        trend, counts = (
            np.interp(curve.time, data.curve.time, trend),
            data.counts.astype(int),
        )
        level, error = np.repeat(level, counts), np.repeat(error * counts**0.5, counts)
    dimming = (trend + level) * data.unit
    flat = replace(
        curve,
        value=curve.value - dimming * (1 if curve.is_magnitude else -1),
        error=error * data.unit * fit.sigma,
        has_errors=True,
    )
    tails = noise.tails.in_words(standardised(run), fit.scale, noise.stated_scale)
    return _Flattened(flat, dimming if trend.any() else None, tails)


def _longest_bin(plan: Plan) -> float:
    if plan.exhaustive or plan.settings.minimum_points > SearchOptions.minimum_n_points:
        return 0.0
    briefest = plan.settings.durations.resolved(np.array([plan.grid.shortest]))[0]
    return float(min(briefest / _BINS_IN_A_TRANSIT, _LONGEST_BIN))


def run_stages(
    curve: Curve, options: SearchOptions, workers: int, progress: bool
) -> Findings:
    plan = plan_for(curve, options, workers, progress)
    data = data_of(curve, options.detrend, _longest_bin(plan))
    explained = explain(data, plan, min(options.max_signals, options.n_candidates))
    first, noise = explained.first, explained.noise
    wave = _wave_of_star(explained)
    wave = wave and wave.scaled(data.unit)
    kind = "" if explained.signals else explained.kind

    described = _rows(explained.signals or [first], plan)
    rows = [row for row, _ in described]
    boxes = [Box(row["period"], row["duration"], row["transit_time"]) for row in rows]
    for rank, (row, alias) in enumerate(
        zip(rows, aliases_of(curve, boxes), strict=True), 1
    ):
        row.update(alias._asdict(), rank=rank, kind=kind or row["kind"])
        row["wave_period"] = 1 / wave.frequency if wave else math.nan
        row["wave_amplitude"] = wave.amplitude if wave else math.nan
    columns: dict[str, Any] = {
        name: np.array([row[name] for row in rows], dtype)
        for name, dtype in (COLUMNS | FIT_COLUMNS | PLANET_COLUMNS).items()
    }
    depths = [] if first.responses is None else first.responses.tolist()
    waves = [f"a wave of {1 / one.frequency:.5g} d" for one in explained.waves]
    flat = _flattened(curve, data, explained)
    return Findings(
        explained.kind,
        columns,
        [shape for _, shape in described],
        dict(zip(curve.band_names or (), depths, strict=False)),
        flat.curve,
        flat.trend,
        list(dict.fromkeys(term.in_words() for term in noise.terms))
        + waves * (data.detrend is not False),
        wave,
        plan.grid.size,
        *_outline(first.measured.found.snr, plan),
        [*noise.white.words, *flat.tails],
        noise.failures,
    )
