"""Choose what a result lists: the known planets, the other signals, or else a best guess."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from .._candidates.plan import Plan
from .._inference.decide import Verdict
from .._inference.hypothesis import Hypothesis
from .._inference.known import known_of
from .._models.colours import least_diluted
from .._models.densities import is_period_of
from .._models.wave import Wave
from .._noise.harmonics import IN_STEP
from .._noise.nightly import drift_through_the_night
from .._noise.terms import Oscillation
from .._priors.companions import USUAL_DILUTION
from .._priors.margins import FEWEST_CYCLES, NEARLY_A_SIGNAL, SIGMAS
from .._spectrum.box import Box
from .._star.options import SearchOptions
from .._support.mixtures import log_sum


class Entry(NamedTuple):
    verdict: Verdict | None  # none for a known planet that the data do not show
    known: Box | None = None
    last: Verdict | None = None  # in which that planet lost

    @property
    def log_odds(self) -> float:
        if self.verdict or not (self.last and self.known):
            return self.verdict.log_odds if self.verdict else -math.inf
        own = [bool(known_of(one.fit, (self.known,))) for one in self.last.candidates]
        return self.last.prior_log_odds + log_sum(self.last.factors[:-1][own])


def entries_of(
    star: Hypothesis, last: Verdict | None, plan: Plan, most: int
) -> list[Entry]:
    """List the known planets, seen or not, and then up to so many other signals."""
    others, entries = star.signals, []
    for box in plan.known:
        own = next((one for one in others if one.known == box), None)
        entries.append(Entry(own, box, last or star.parts[-1]))
        others = [one for one in others if one is not own]
    return entries + [Entry(one) for one in others[:most]]


def variation_of(star: Hypothesis) -> Wave | None:
    """Return a strict wave or, of a star with no eclipse, one that evolves but dominates."""
    sampling = star.data.sampling
    is_nightly = star.alone.noise.nightly
    strict = next(
        (
            wave
            for wave in star.waves
            if not is_nightly
            or drift_through_the_night(wave.frequency) * sampling.span
            > IN_STEP / wave.frequency
        ),
        None,
    )
    if star.signals or not (wave := star.alone.strongest_wave):
        return strict
    first = star.alone.fitter
    turning = sum(
        math.exp(2 * x.values[0])
        for x in first.noise.terms
        if isinstance(x, Oscillation)
    )
    is_dominant = wave.dominates(first) or turning > 0.5 * first.dimming.var() > 0
    is_cyclic = wave.frequency * star.data.sampling.span > FEWEST_CYCLES
    return wave if is_dominant and is_cyclic else strict


def best_guess(
    star: Hypothesis, last: Verdict | None, wave: Wave | None
) -> Verdict | None:
    """Return the first contest, unless a later one nearly shows a signal.

    A variable's own periods are listed first: the others leave its wave unexplained.
    """
    verdicts = [one for one in (*star.parts, last) if one and one.candidates]
    if not verdicts:
        return None
    best = max(verdicts, key=lambda one: one.log_odds)
    if not wave or (best is not verdicts[0] and best.log_odds > NEARLY_A_SIGNAL):
        return best
    first, span = verdicts[0], star.data.sampling.span
    is_other = [
        min(abs(k * one.fit.shape.frequency - wave.frequency) for k in (1, 2)) * span
        > IN_STEP
        for one in first.candidates
    ]
    order = np.argsort(is_other, kind="stable")
    candidates = [first.candidates[k] for k in order]
    return replace(first, candidates=candidates, factors=first.factors[[*order, -1]])


def notes_on(entries: list[Entry], options: SearchOptions) -> tuple[str, ...]:
    """Say where the data differ from what was known or from each other, and if more is there."""
    notes = [
        f"The data show a period of {shape.period:.7g} d, where {known.period:.7g} d was given"
        for verdict, known, _ in entries
        if verdict and known and verdict.kind != "single event"
        for shape in [verdict.chosen.fit.shape]
        if not is_period_of(shape.period, known)
    ]
    for number, (verdict, _, _) in enumerate(entries, 1):
        undiluted, error = least_diluted(verdict.chosen.fit) if verdict else (1, 0)
        if (
            verdict
            and verdict.kind == "transit"
            and undiluted > 1 + max(SIGMAS * error, 3 * USUAL_DILUTION)
        ):
            notes.append(
                f"Signal {number} is diluted by other light in some of the data: its size is "
                f"from where it is deepest, {undiluted:.2g} times the mean"
            )
    n_new = sum(entry.known is None for entry in entries)
    if n_new and n_new >= options.most_new_signals:
        notes.append(
            f"The search stopped at max_signals={len(entries)}, and there may be more"
        )
    return tuple(notes)
