"""The stages of a search, in order."""

import math
from typing import Any, NamedTuple

import numpy as np

from .._candidates.aliases import aliases_of
from .._candidates.shortlist import Plan
from .._candidates.table import COLUMNS
from .._samples.curve import Curve
from .._shapes.shape import Shape
from .._shapes.table import FIT_COLUMNS
from .._shapes.wave import Wave
from .._spectrum.box import Box
from .._support.types import Floats
from .options import SearchOptions
from .planning import plan_for
from .removal import Removal
from .signal import Look, look_at, remeasured, rows_of_look, with_peaks_of

# What is left of a signal or a wave is not quite noise, so more is asked of the next.
_ODDS_OF_A_LATER_SIGNAL = 4.0
_ODDS_UNDER_A_WAVE = 10.0
_MOST_WAVES = 2
_POINTS_DRAWN = 4000


class Findings(NamedTuple):
    kind: str
    columns: dict[str, Any]
    shapes: list[Shape]  # of each row
    band_depths: dict[Any, float]  # of the first, relative to its depth
    flat: Curve  # what the first was measured on
    trend: Floats | None  # the dimming removed from the star's curve
    removed: list[str]  # in words
    wave: Wave | None  # in the unit of the values
    n_periods: int
    period: Floats  # the outline of the first pass
    snr: Floats


def _keeps_step(shape: Shape, removal: Removal) -> bool:
    """Tell whether events keep step with something that was removed, as its remains do."""
    k, m = np.mgrid[1:7, 1:7]

    def drift(other: Shape | Wave) -> Floats:
        return abs(shape.frequency - m / k * other.frequency) * removal.curve.baseline

    # Planets are often near a resonance, but not within a duration of it.
    is_multiple = (k == 1) | (m == 1)
    return any(
        np.any(drift(wave) < max(2 * shape.width, 0.05)) for wave in removal.waves
    ) or any(
        np.any(is_multiple & (drift(one) < shape.width)) for one in removal.signals
    )


def _is_new(look: Look, removal: Removal, odds: float) -> bool:
    return look.comparison.eclipse_odds > odds and not _keeps_step(look.shape, removal)


def _first_look(removal: Removal, plan: Plan) -> tuple[Removal, Look]:
    """Search the star and, if it is a wave, what is left without that."""
    look = first = look_at(removal.flat(), plan)
    beneath = removal
    for _ in range(_MOST_WAVES if removal.detrend is not False else 0):
        if not look.comparison.is_variable:
            break
        beneath = beneath.and_wave(look.comparison)
        look = look_at(beneath.flat(), plan)
        if _is_new(look, beneath, _ODDS_UNDER_A_WAVE):
            return beneath, look
        if look.comparison.eclipse_odds > 0:  # The wave may be the binary's own.
            whole = with_peaks_of(first, look, plan)
            if whole.comparison.eclipse_odds > _ODDS_UNDER_A_WAVE:
                return removal, whole
    return removal, first


def _signals(
    removal: Removal, look: Look, plan: Plan, most: int
) -> tuple[Removal, list[Look]]:
    """Measure a signal with its events masked from the trend; then mask it, and go on."""
    looks: list[Look] = []
    while True:
        before, removal = removal, removal.and_signal(look.shape)
        if before.trend or removal.trend or len(look.curve.in_each_band) > 1:
            look = remeasured(look, removal.flat(but_last=True), plan)
            removal = removal.with_last(look.shape)
        looks.append(look)
        if len(looks) == most or not removal.leaves(plan.settings.minimum_points):
            return removal, looks
        plan = plan._replace(taken=(*plan.taken, look.shape.period))
        look = look_at(removal.flat(), plan)
        if not _is_new(look, removal, _ODDS_OF_A_LATER_SIGNAL):
            return removal, looks


def _rows(looks: list[Look], plan: Plan) -> list[tuple[dict[str, Any], Shape]]:
    """List the best candidate of each signal, and then the likeliest alternatives."""
    leaders, others = [], []
    for number, look in enumerate(looks, 1):
        described = rows_of_look(look, plan, plan.n_shown - len(looks) + 1)
        for row, _ in described:
            row["signal"] = number
        leaders += described[:1]
        others += described[1:]
    if len(looks) > 1:
        others.sort(key=lambda pair: -pair[0]["probability"])
    return (leaders + others)[: plan.n_shown]


def _outline(look: Look, plan: Plan) -> tuple[Floats, Floats]:
    """Keep the highest of each stretch of the first pass, to draw."""
    grid = plan.grid
    edges = grid.places_of(np.geomspace(grid.shortest, grid.longest, _POINTS_DRAWN))
    starts = np.unique(
        np.append(edges, min(1, grid.size - 1))
    )  # Each end stands alone.
    middles = (starts + np.append(starts[1:], grid.size)) // 2
    return grid.periods(middles), np.maximum.reduceat(look.found.snr, starts).astype(
        float
    )


def run_stages(
    curve: Curve, options: SearchOptions, workers: int, progress: bool
) -> Findings:
    plan = plan_for(curve, options, workers, progress)
    removal, look = _first_look(Removal.of(curve, options.detrend), plan)
    looks, kind = [look], ""
    if look.comparison.eclipse_odds > 0:
        most = min(options.max_signals, options.n_candidates)
        removal, looks = _signals(removal, look, plan, most)
        wave = removal.waves[0] if removal.waves else None
    else:
        wave = removal.wave_of_star(look.comparison)
        kind = "variable" if wave else "none"

    described = _rows(looks, plan)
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
    return Findings(
        kind or rows[0]["kind"],
        columns,
        [shape for _, shape in described],
        looks[0].band_depths,
        looks[0].curve,
        removal.smooth_dimming(),
        removal.in_words(),
        wave,
        plan.grid.size,
        *_outline(look, plan),
    )
