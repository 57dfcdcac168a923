"""The whole search: climb from a hypothesis to a better one, until none is."""

import math
from collections.abc import Iterator
from dataclasses import replace

from .. import _effort as effort
from .._candidates.plan import Plan
from .._models.fitting import Fitter
from .._models.planet import PLANET
from .._noise.data import Data
from .contest import contest, contest_again
from .decide import Verdict, decide
from .hypothesis import Hypothesis
from .options import Tried
from .rivals import keeps_step


def climb(data: Data, plan: Plan, most: int) -> tuple[Hypothesis, Verdict | None]:
    """Explain a star by its known planets and so many more signals.

    Return also the verdict that nothing more is there, unless a limit ended the search.
    """
    best = Hypothesis(data.with_dips())
    for _ in range(most + len(plan.known) + 2 * effort.NUISANCES):
        further = best.plan_for_more(plan, most)
        n_nuisances = len(best.parts) - len(best.signals)
        if not (further.is_blind or further.known) or n_nuisances > effort.NUISANCES:
            break
        part = contest(best, further)
        if not part.winner:
            return _fitted_together(best, plan, most), part
        swaps = (one for swap in SWAPS for one in swap(best, part, plan, most))
        best = next(swaps, None) or best.adding(part)
    return _fitted_together(best, plan, most), None


def _one_for_both(
    star: Hypothesis, part: Verdict, plan: Plan, most: int
) -> Iterator[Hypothesis]:
    """Let one eclipse replace some dips and the earlier part that they keep step with."""
    for earlier in star.parts:
        if part.chosen.lead and keeps_step(part.chosen.fit, earlier.chosen):
            others = star.without(earlier)
            fitter = Fitter(others.left, part.chosen.noise)
            further = others.plan_for_more(plan, most)
            both = contest_again(fitter, further, others.parts, earlier, part)
            if both.is_signal and both.differs_from(earlier):
                merged = others.adding(both)
                if merged.log_posterior > star.log_posterior:
                    yield merged


def _two_planets(
    star: Hypothesis, part: Verdict, plan: Plan, most: int
) -> Iterator[Hypothesis]:
    """Let two planets replace a shallow binary, or a signal whose events differ."""
    fit = part.chosen.fit
    is_plain = part.kind != "binary" and fit.fitter.variation.name == "steady"
    if is_plain or not part.is_signal or fit.fraction > effort.DEEPEST_PAIR:
        return
    # One planet must leave some of the events to the other.
    shortest = fit.shape.period * (0.4 if fit.model.is_full else 1.5)
    planets = tuple(
        one
        for one in part.tried.eclipses
        if one.fit.model is PLANET and one.fit.shape.period > shortest
    )
    steady = [one for one in planets if one.fit.fitter.variation.name == "steady"]
    if not part.checks.tide.passed:
        return
    for one in Tried(part.tried.null, tuple(steady)).candidates[: effort.LATER_LEADS]:
        tried = replace(part.tried, eclipses=(one,), rest=-math.inf)
        first = decide(tried, part.plan, part.prior_log_odds, star.parts)
        if first.is_signal:
            half = star.adding(first)
            second = contest(half, half.plan_for_more(plan, most + 1))
            pair = half.adding(second) if second.is_signal else half
            if (
                pair is not half
                and pair.log_posterior > star.adding(part).log_posterior
            ):
                yield pair


# Each yields a hypothesis, if that is better than adding the new part as it is.
SWAPS = _one_for_both, _two_planets


def _fitted_together(star: Hypothesis, plan: Plan, most: int) -> Hypothesis:
    """Decide on each signal again, without what was found after it."""
    for part in star.signals:
        place = star.parts.index(part)
        later = (one.chosen.fit.gain for one in star.parts[place + 1 :])
        if len(star.signals) > 1 or max(later, default=0) > part.chosen.fit.gain:
            others = star.without(part)
            further, fitter = others.plan_for_more(plan, most + 1), others.fitter
            again = contest_again(fitter, further, star.parts[:place], part)
            parts = (again if one is part else one for one in star.parts)
            star = star.with_parts(tuple(one for one in parts if one.winner))
    return star
