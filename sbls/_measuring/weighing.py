"""Fit every model at some leads, and add up their evidence for each distinct period."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from .._candidates.shortlist import STRONG_GAIN, Lead, Plan, Shortlist
from .._models import planet
from .._models.catalogue import fits_at
from .._models.densities import Priors
from .._models.fitting import MOST_STEPS, Fit, Fitter, Limits, Model
from .._models.laplace import log_evidence
from .._models.peak import Peak
from .._priors.margins import FEW_INSIDE, SHARE_OF_A_FIT_OF_FEW
from .._samples.curve import median
from .._spectrum.durations import BoxRange
from .._support.mixtures import log_sum
from .summing import can_sum, summed_evidences

# These only save time.
_SHARE_OF_A_RIVAL = 0.7  # of the best gain, at which the next lead is tried as fully
_SLACK = 12.0  # a gain: how far below that another lead is pursued, if it has as much
_SHARE_OF_THE_BEST = 0.3  # of its weight, under which a lead is fitted roughly
_ALIKE = 0.1  # the difference in width between two fits of one eclipse


class Hypothesis(NamedTuple):
    fit: Fit
    lead: Lead  # that it came from
    evidence: float  # its log; for a candidate, that of all models at its period


class Weighing(NamedTuple):
    """The eclipses that a star may have, under one model of its noise."""

    fitter: Fitter
    candidates: list[Hypothesis]  # the best model of each period, in the table's order
    planets: list[Hypothesis]  # every fit of one eclipse that repeats
    rest: float  # the log evidence of the periods that were not fitted
    aperiodic: float  # the log evidence of such dips at random times, if it is known

    @property
    def evidence(self) -> float:
        """The log of that of all periods."""
        return log_sum(
            np.array([self.rest, *(one.evidence for one in self.candidates)])
        )

    @property
    def best(self) -> Fit:
        return max(self.candidates, key=lambda one: one.evidence).fit


_priors = lru_cache(16)(Priors)  # which keep what they have worked out


def priors_for(plan: Plan, baseline: float) -> Priors:
    periods, durations = (plan.shortest, plan.grid.longest), plan.settings.durations
    return _priors(*periods, durations, baseline, plan.taken, plan.radius or 1.0)


def limits_for(plan: Plan) -> Limits:
    limits = Limits(
        # A known planet may yet be a binary at twice its period.
        (plan.shortest, plan.grid.longest * (2 if plan.known else 1)),
        fewest=plan.settings.minimum_points,
        multiples=not plan.by_power,
        may_be_single=not plan.known,
    )
    if isinstance(durations := plan.settings.durations, BoxRange):
        return limits._replace(durations=(durations.shortest, durations.limit))
    if plan.is_star_known:
        return limits._replace(transit=durations.margin * durations.transit)
    return limits


def _same_period(one: Fit, other: Fit, baseline: float) -> bool:
    a, b = one.shape, other.shape
    if not (one.model.repeats and other.model.repeats):
        return one.model is other.model and abs(a.epoch - b.epoch) < a.duration
    return abs(a.frequency - b.frequency) * baseline < max(a.width, b.width)


def _is_again(fit: Fit, earlier: Fit) -> bool:
    is_alike = (
        fit.model is earlier.model
        and abs(fit.shape.width / earlier.shape.width - 1) < _ALIKE
    )
    return is_alike and _same_period(fit, earlier, fit.fitter.data.sampling.span)


def _candidates(hypotheses: list[Hypothesis], baseline: float) -> list[Hypothesis]:
    """Return the distinct periods, the most probable first. Each model counts once in each."""
    groups: list[tuple[Hypothesis, dict[tuple[Model, str], float]]] = []
    for one in sorted(hypotheses, key=lambda one: -one.evidence):
        model = one.fit.model, one.fit.fitter.variation.name
        for leader, evidences in groups:
            if _same_period(one.fit, leader.fit, baseline):
                evidences.setdefault(model, one.evidence)
                break
        else:
            groups.append((one, {model: one.evidence}))
    candidates = [
        leader._replace(evidence=float(np.logaddexp.reduce(list(evidences.values()))))
        for leader, evidences in groups
    ]
    return sorted(candidates, key=lambda one: -one.evidence)


def _scaled_rest(hypotheses: list[Hypothesis], found: Shortlist) -> float:
    """Return the evidence of the periods that were not fitted, in proportion to their boxes."""
    fitted: dict[int, tuple[float, float]] = {}
    for one in sorted(hypotheses, key=lambda one: one.evidence):
        if one.lead.sums:
            fitted[id(one.lead.sums)] = one.evidence, one.lead.weight
    if not fitted:
        return -math.inf
    evidences, weights = np.array(list(fitted.values())).T
    # A heavier lead that is not among them has been fitted before, and has lost.
    others = [one.weight for one in found.leads if one.weight < weights.min()]
    scale = min(median(evidences - weights), log_sum(evidences) - log_sum(weights))
    rest = np.append(others, found.rest.weight)
    # Whatever its box said, none of them is taken to beat those that were fitted.
    return float(min(scale + log_sum(rest), median(evidences) + math.log1p(len(rest))))


def _planets(fitter: Fitter, leads: list[Lead], limits: Limits) -> list[Fit]:
    """Fit a planet at each lead; only roughly, if its box is far fainter than the best."""
    strongest = max(lead.weight for lead in leads)
    faint = strongest - max(STRONG_GAIN, (1 - _SHARE_OF_THE_BEST) * strongest)
    fits = []
    for lead in leads:
        is_faint = -math.inf < lead.weight < faint and limits.multiples
        fits.append(planet.fit_at(fitter, lead.box, limits, is_rough=is_faint))
    return fits


def _with_sums(
    hypotheses: list[Hypothesis],
    sums: dict[int, float],
    planets: list[Fit],
) -> list[Hypothesis]:
    """Average each planet's evidence with its peak's sum, which is then taken from those.

    The sum knows how far edges can move between samples, and the fit knows the limb.
    """
    averaged = []
    for one in hypotheses:
        if any(one.fit is fit for fit in planets) and id(one.lead.sums) in sums:
            share = SHARE_OF_A_FIT_OF_FEW if one.fit.n_inside <= FEW_INSIDE else 0.5
            both = (
                one.evidence + math.log(share),
                sums.pop(id(one.lead.sums)) + math.log1p(-share),
            )
            one = one._replace(evidence=float(np.logaddexp(*both)))
        averaged.append(one)
    return averaged


def weigh(
    fitter: Fitter,
    leads: list[Lead],
    found: Shortlist,
    plan: Plan,
    earlier: Sequence[Hypothesis] = (),
) -> Weighing:
    """Weigh some leads by their fits, and the rest of a shortlist by its boxes.

    Earlier fits are improved too, unless a lead has led back to them.
    """
    priors, limits = priors_for(plan, fitter.data.sampling.span), limits_for(plan)
    planets = _planets(fitter, leads, limits)
    gains = [fit.gain for fit in planets]
    order = sorted(range(len(leads)), key=lambda k: -gains[k])
    highest = gains[order[0]]
    close = highest - (1 - _SHARE_OF_A_RIVAL) * abs(highest)

    def at_lead(k: int) -> list[Hypothesis]:
        fits = [planets[k]]
        is_hint = leads[k].sums is None
        is_leading = is_hint or (k in order[:2] and gains[k] >= close)
        # Transits that wander are clear in a box, though a fit may take them for outliers.
        is_leading |= k == 0 and highest < STRONG_GAIN < leads[k].weight
        if is_leading or gains[k] >= max(close - _SLACK, _SLACK):
            fits = fits_at(Peak(fits, limits, is_leading, leads[k].weight))
        return [Hypothesis(fit, leads[k], log_evidence(fit, priors)) for fit in fits]

    hypotheses = [one for k in order for one in at_lead(k)]
    for old, lead, _ in earlier:
        if not any(_is_again(one.fit, old) for one in hypotheses):
            steps = MOST_STEPS if old is earlier[0].fit else 1
            varied, scale = (
                fitter.under(old.fitter.variation),
                fitter.noise.student.scale,
            )
            fit = varied.fit(old.shape, old.model, limits, scale, steps)
            hypotheses.append(Hypothesis(fit, lead, log_evidence(fit, priors)))
    rest, aperiodic = _scaled_rest(hypotheses, found), -math.inf
    if can_sum(planets[order[0]]) and found.leads:
        peaks = [lead.sums for lead in found.leads if lead.sums]
        (*of_peaks, of_rest), aperiodic = summed_evidences(
            planets[order[0]], peaks, found.rest, priors, limits.fewest
        )
        sums = dict(zip(map(id, peaks), of_peaks, strict=True))
        # The sums are of planets, so for a binary they say nothing of the other periods.
        is_binary = max(hypotheses, key=lambda one: one.evidence).fit.model.is_full
        hypotheses = _with_sums(hypotheses, sums, planets)
        summed = log_sum(np.array([of_rest, *sums.values()]))
        rest = max(rest, summed) if is_binary else summed
    candidates = _candidates(hypotheses, priors.baseline)
    if plan.by_power:
        candidates.sort(key=lambda one: (one.lead.power, one.evidence), reverse=True)
    planet_fits = [one for one in hypotheses if one.fit.model is planet.PLANET]
    return Weighing(fitter, candidates, planet_fits, rest, aperiodic)
