"""Vet the planets that the caller knows of, and then search for others."""

import math
from dataclasses import replace

import numpy as np

from .._candidates.shortlist import Lead, Plan
from .._decision.verdict import Verdict
from .._measuring.weighing import Hypothesis, Weighing
from .._models import planet
from .._models.fitting import Fitter
from .._models.shape import Shape
from .._noise.data import Data
from .._priors.margins import PLAY_OF_A_KNOWN_PERIOD
from .._spectrum.box import Box
from .._spectrum.grids import even_grid
from .explaining import (
    Detection,
    Explanation,
    as_two_planets,
    explain,
    first_signal,
    follows_orbit,
    masked_out,
    with_colours,
)

_ON_TIME = 2.0  # durations
_USUAL_CHORD = math.sqrt(3) / 2  # at an impact parameter of a half


def ephemeris_of(period: float, time: float, data: Data, plan: Plan) -> Box:
    """Give a known planet a usual duration, and an epoch in the middle of the data."""
    duration = _USUAL_CHORD * float(plan.usual_duration(period))
    middle = data.sampling.time[len(data.dimming) // 2]
    epoch = time + period * round((middle - time) / period)
    return Box(period, min(duration, 0.3 * period), epoch)


def _plan_about(known: Box, data: Data, plan: Plan) -> Plan:
    ends = (known.period * (1 + sign * PLAY_OF_A_KNOWN_PERIOD) for sign in (-1, 1))
    grid = even_grid(data.curve.baseline, plan.settings.durations, *ends)
    return plan._replace(grid=grid, shortest=grid.shortest, known=known, taken=())


def _is_the_planet(found: Detection, known: Box) -> bool:
    """Tell it from one event of another planet, which any period can be made to hit."""
    shape, checks = found.fit.shape, found.measured.checks
    late = abs(known.offset(shape.epoch))
    is_on_time = late < _ON_TIME * max(known.duration, shape.duration)
    return bool(is_on_time or (checks and checks.one_event.passed))


def _unseen(explained: Explanation, known: Box) -> Detection:
    """Return a transit of no depth at the ephemeris as it was given."""
    fitter = Fitter(explained.left, explained.noise)
    shape = Shape(fitter.null.shape.level, 1e-9, known.epoch, 1 / known.period)
    shape = shape._replace(
        width=known.duration / known.period,
        slope=planet.USUAL_SLOPE,
        roundness=planet.USUAL_ROUNDNESS,
    )
    fit = replace(fitter.null, shape=shape, measured={})
    guess = [Hypothesis(fit, Lead(known), fit.log_likelihood)]
    eclipses = Weighing(fitter, guess, [], -math.inf, -math.inf)
    first = explained.first
    # If an event elsewhere made the odds good, they are not this planet's.
    log_odds = -math.inf if first.counts else first.verdict.log_odds
    measured = first.measured._replace(eclipses=eclipses, checks=None)
    return Detection(measured, Verdict("none", log_odds, False))


def _at_given_period(found: Detection, known: Box) -> Detection:
    """Keep the period that was given, where one event is all that the data hold."""
    best = found.eclipses.candidates[0]
    shape = best.fit.shape.at_harmonic(best.fit.shape.period / known.period)
    best = best._replace(fit=replace(best.fit, shape=shape, measured={}))
    eclipses = found.eclipses._replace(candidates=[best])
    return found._replace(measured=found.measured._replace(eclipses=eclipses))


def _vetted(data: Data, plan: Plan, known: Box) -> tuple[Detection, Explanation]:
    about = _plan_about(known, data, plan)
    explained = first_signal(data, about)
    if not (explained.signals and _is_the_planet(found := explained.signals[0], known)):
        return _unseen(explained, known)._replace(plan=about), explained
    found = (as_two_planets(found._replace(plan=about), plan) or [found])[0]
    found = with_colours(found, about)
    if found.verdict.kind == "single event":
        found = _at_given_period(found, known)
    return found._replace(plan=about), explained


def explain_with_known(
    data: Data, plan: Plan, known: list[Box], most: int
) -> Explanation:
    """Return the known planets, seen or not, and then others up to so many in all."""
    left, later, vetted, whole = data, plan, [], None
    for box in known:
        found, explained = _vetted(left, later, box)
        vetted.append((found, left))
        whole = whole or explained
        left, later = masked_out(found.fit, later) or (left, later)
    assert whole is not None
    seen = [found.fit for found, _ in vetted if found.counts]
    others, noise, kind = [], vetted[-1][0].eclipses.fitter.noise, "none"
    if most > len(known):
        rest = explain(left, later, most - len(known), "later" if seen else "first")
        others = [one for one in rest.signals if not follows_orbit(one, seen)]
        noise = rest.noise
    signals, found_fits = [], [*seen, *(one.fit for one in others)]
    for box, (found, own) in zip(known, vetted, strict=True):
        # It may have been hidden by the signals that were found after it.
        if not found.counts and found_fits:
            time, exposure = own.sampling.time, own.sampling.exposure
            hiding = [fit for fit in found_fits if len(fit.fitter.time) <= len(time)]
            if hiding:
                dimming = np.sum(
                    [fit.shape.dimming(time, exposure) for fit in hiding], 0
                )
                found = _vetted(own.without(dimming), plan, box)[0]
        signals.append(found)
    signals += others
    if whole.kind == "variable":
        kind = "variable"
    first = next((one for one in signals if one.counts), signals[0])
    kind = first.verdict.kind if first.counts else kind
    return whole._replace(kind=kind, signals=signals, first=first, noise=noise)
