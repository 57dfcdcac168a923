"""The stages of a search, in order, and what a result keeps of them."""

import math
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from .._candidates.aliases import aliases_of
from .._candidates.ordered import detection_efficiency
from .._candidates.shortlist import Plan
from .._candidates.table import COLUMNS
from .._decision.events import gain_of_events
from .._decision.table import FIT_COLUMNS, describe
from .._decision.weighing import limits_for
from .._kernels.runs import Singles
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
from .signals import Explanation, Signal, explain

_POINTS_DRAWN = 4000
_FEWEST_CYCLES = 3  # of a wave that is the star's own, and not a drift
_ROUNDING = 1e-9  # which must not take a sum of probabilities past 1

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


def _rows_of_signal(signal: Signal, plan: Plan, count: int) -> list[Row]:
    """Describe the first candidates, each with its share of the probability."""
    if (weighing := signal.weighing) is None:
        return []
    fitter, shown, snr = (
        weighing.fitter,
        weighing.candidates[:count],
        signal.measured.found.snr,
    )
    workers = fitter.threads_worth(plan.workers)
    rows = mapped(lambda one: describe(fitter, one, limits_for(plan)), shown, workers)
    tops = plan.grid.places_of(np.array([row["period"] for row in rows]))
    heights = np.array([snr[max(top - 2, 0) : top + 3].max() for top in tops])
    doubt = np.logaddexp(0, -signal.log_odds) + _ROUNDING
    # Where glitches hold the best candidate down, they hold its alternatives down too.
    highest = gain_of_events(fitter, weighing.best)
    if highest == fitter.gain(weighing.best):
        highest = math.inf
    for one, row, sde in zip(
        shown, rows, detection_efficiency(snr, tops, heights), strict=True
    ):
        row["sde"], row["log_odds"] = sde, signal.log_odds
        row["significance"] = math.sqrt(2 * max(min(fitter.gain(one.fit), highest), 0))
        row["probability"] = np.exp(one.evidence - weighing.evidence - doubt)
        row["log_bayes_factor"] = one.evidence - fitter.null.log_likelihood
    shapes = [one.fit.shape.scaled(fitter.data.unit) for one in shown]
    return list(zip(rows, shapes, strict=True))


def _rows(signals: list[Signal], plan: Plan) -> list[Row]:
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


def _wave_of_star(data: Data, explained: Explanation) -> Wave | None:
    """Return a strict wave or, of a star with no eclipse, one that evolves but dominates."""
    wave = explained.first.measured.dominant
    if (
        wave
        and not explained.signals
        and wave.frequency * data.sampling.span > _FEWEST_CYCLES
    ):
        return wave
    return explained.waves[0] if explained.waves else None


class _Flattened(NamedTuple):
    curve: Curve  # without what the noise and the waves explain
    trend: Floats | None  # that dimming
    tails: list[str]  # of what the signals leave, in words


def _flattened(data: Data, explained: Explanation) -> _Flattened:
    curve, first = data.curve, explained.first
    if explained.signals and first.weighing:
        fitter, fit = first.weighing.fitter, first.weighing.candidates[0].fit
    else:
        fitter = Fitter(explained.left, explained.noise)
        fit = fitter.null
    noise, residual = fitter.noise, fitter.residual(fit)
    for later in explained.signals[1:]:
        assert later.weighing is not None
        residual -= fitter.signal(later.weighing.candidates[0].fit.shape)
    run = noise.filtered(residual, noise.student.outlier)
    trend = data.dimming - fitter.data.dimming + noise.smooth_part(residual, run)
    dimming = (trend + noise.level - np.median(noise.level)) * data.unit
    flat = replace(
        curve,
        value=curve.value - dimming * (1 if curve.is_magnitude else -1),
        error=np.sqrt(noise.variance) * data.unit * fit.scale / noise.student.scale,
        has_errors=True,
    )
    tails = noise.tails.in_words(standardised(run), fit.scale, noise.stated_scale)
    return _Flattened(flat, dimming if trend.any() else None, tails)


def run_stages(
    curve: Curve, options: SearchOptions, workers: int, progress: bool
) -> Findings:
    plan, data = (
        plan_for(curve, options, workers, progress),
        data_of(curve, options.detrend),
    )
    explained = explain(data, plan, min(options.max_signals, options.n_candidates))
    first, noise = explained.first, explained.noise
    wave = _wave_of_star(data, explained)
    wave = wave and wave.scaled(data.unit)
    kind = "" if explained.signals else "variable" if wave else "none"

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
        for name, dtype in (COLUMNS | FIT_COLUMNS).items()
    }
    depths = [] if first.responses is None else first.responses.tolist()
    waves = [f"a wave of {1 / one.frequency:.5g} d" for one in explained.waves]
    flat = _flattened(data, explained)
    return Findings(
        kind or rows[0]["kind"],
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
