"""Fit every model at some leads, and add up their evidence for each distinct period."""

import math
from typing import NamedTuple

import numpy as np

from .._candidates.shortlist import Lead, Plan, Shortlist
from .._models import binary, planet, single
from .._models.fitting import Fit, Fitter, Limits, Model
from .._models.laplace import log_evidence
from .._models.priors import Priors
from .._spectrum.durations import BoxRange
from .._support.mixtures import log_sum
from .._support.threads import mapped
from .summing import can_sum, summed_evidences

# These only save time. A weak and shallow event shows no more than a planet's fit does.
STRONG_GAIN = 30.0
_DEEP = 0.02
_FEW_EVENTS = 6

# With so few samples in transit Laplace's method is lost, and the fit counts only where it
# is far better than any box. Set on Gaia's known planets.
_FEW_INSIDE, _SHARE_OF_A_FIT_OF_FEW = 6, 0.002
_SHARE_OF_A_RIVAL = 0.7  # of the best gain, at which the next lead is tried as fully
_SHARE_OF_THE_BEST = 0.3  # of its gain, under which a lead is not pursued


class Hypothesis(NamedTuple):
    fit: Fit
    lead: Lead  # that it came from
    evidence: float  # its log; for a candidate, that of all models at its period


class Weighing(NamedTuple):
    """The eclipses that a star may have, under one model of its noise."""

    fitter: Fitter
    candidates: list[Hypothesis]  # the best model of each period, in the table's order
    evidence: float  # the log of that of all periods
    aperiodic: float  # the log evidence of such dips at random times, if it is known

    @property
    def best(self) -> Fit:
        return max(self.candidates, key=lambda one: one.evidence).fit


def priors_for(plan: Plan, baseline: float) -> Priors:
    grid = plan.grid
    return Priors(
        grid.shortest, grid.longest, plan.settings.durations, baseline, plan.taken
    )


def limits_for(plan: Plan) -> Limits:
    limits = Limits(
        (plan.grid.shortest, plan.grid.longest),
        fewest=plan.settings.minimum_points,
        multiples=not plan.by_power,
    )
    if isinstance(durations := plan.settings.durations, BoxRange):
        return limits._replace(durations=(durations.shortest, durations.limit))
    if plan.is_star_known:
        return limits._replace(transit=durations.margin * durations.transit)
    return limits


def _variants(
    fitter: Fitter, start: Fit, highest: float, is_best: bool, limits: Limits
) -> list[Fit]:
    """Return a planet's fit, and those of the other models that are worth trying there."""
    gain, shape, fits = fitter.gain(start), start.shape, [start]
    if gain < _SHARE_OF_THE_BEST * highest - math.sqrt(abs(highest)):
        return fits
    has_few_events = shape.frequency * fitter.data.sampling.span < _FEW_EVENTS
    if (is_best or (has_few_events and gain > 0.5 * STRONG_GAIN)) and (
        lone := single.fit_from(fitter, start, limits)
    ):
        if np.ptp(shape.box.event(fitter.time[shape.covers(fitter.time)])) == 0:
            return [lone]  # Its period is only one of many that miss the data.
        fits.append(lone)
    is_strong = gain > STRONG_GAIN
    may_be_binary = fitter.data.fraction(shape.depth) > _DEEP
    if is_strong and is_best:
        seen = planet.companions_of(fitter, start)
        fits += planet.at_fractions(fitter, start, seen, limits)
        may_be_binary = may_be_binary or binary.is_hinted_at(fitter, start, seen)
    if may_be_binary:
        fits += binary.fits_from(fitter, start, limits, is_strong)
    if is_strong:
        best = max(fits, key=lambda one: one.log_likelihood)
        fits += binary.halves_of_twins(fitter, best, limits)
    return fits


def _same_period(one: Fit, other: Fit, baseline: float) -> bool:
    a, b = one.shape, other.shape
    if not (one.model.repeats and other.model.repeats):
        return one.model is other.model and abs(a.epoch - b.epoch) < a.duration
    return abs(a.frequency - b.frequency) * baseline < max(a.width, b.width)


def _candidates(hypotheses: list[Hypothesis], baseline: float) -> list[Hypothesis]:
    """Return the distinct periods, the most probable first. Each model counts once in each."""
    groups: list[tuple[Hypothesis, dict[Model, float]]] = []
    for one in sorted(hypotheses, key=lambda one: -one.evidence):
        for leader, evidences in groups:
            if _same_period(one.fit, leader.fit, baseline):
                evidences.setdefault(one.fit.model, one.evidence)
                break
        else:
            groups.append((one, {one.fit.model: one.evidence}))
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
    others = [lead.weight for lead in found.leads if id(lead.sums) not in fitted]
    scale = min(np.median(evidences - weights), log_sum(evidences) - log_sum(weights))
    rest = np.append(others, found.rest.weight)
    # Whatever its box said, none of them is taken to beat those that were fitted.
    return float(
        min(scale + log_sum(rest), np.median(evidences) + math.log1p(len(rest)))
    )


def _planets(
    fitter: Fitter, leads: list[Lead], limits: Limits, workers: int
) -> list[Fit]:
    """Fit a planet at each lead; only roughly, if its box is far fainter than the best."""
    strongest = max(lead.weight for lead in leads)
    faint = strongest - max(STRONG_GAIN, (1 - _SHARE_OF_THE_BEST) * strongest)

    def at_lead(lead: Lead) -> Fit:
        is_faint = -math.inf < lead.weight < faint and limits.multiples
        return planet.fit_at(fitter, lead.box, limits, is_rough=is_faint)

    return mapped(at_lead, leads, workers)


def _with_sums(
    fitter: Fitter,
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
            share = (
                _SHARE_OF_A_FIT_OF_FEW
                if fitter.n_inside(one.fit.shape) <= _FEW_INSIDE
                else 0.5
            )
            both = (
                one.evidence + math.log(share),
                sums.pop(id(one.lead.sums)) + math.log1p(-share),
            )
            one = one._replace(evidence=float(np.logaddexp(*both)))
        averaged.append(one)
    return averaged


def weigh(fitter: Fitter, leads: list[Lead], found: Shortlist, plan: Plan) -> Weighing:
    """Weigh some leads by their fits, and the rest of a shortlist by its boxes."""
    priors, limits = priors_for(plan, fitter.data.sampling.span), limits_for(plan)
    workers = fitter.threads_worth(plan.workers)
    planets = _planets(fitter, leads, limits, workers)
    gains = [fitter.gain(fit) for fit in planets]
    order = sorted(range(len(leads)), key=lambda k: -gains[k])
    highest = gains[order[0]]
    close = highest - (1 - _SHARE_OF_A_RIVAL) * abs(highest)

    def at_lead(k: int) -> list[Hypothesis]:
        is_best = k in order[:2] and gains[k] >= close
        fits = _variants(fitter, planets[k], highest, is_best, limits)
        return [
            Hypothesis(fit, leads[k], log_evidence(fitter, fit, priors)) for fit in fits
        ]

    hypotheses = [one for own in mapped(at_lead, order, workers) for one in own]
    if can_sum(fitter) and found.leads:
        peaks = [lead.sums for lead in found.leads if lead.sums]
        (*of_peaks, rest), aperiodic = summed_evidences(
            fitter, planets[order[0]], peaks, found.rest, priors, limits.fewest
        )
        sums = dict(zip(map(id, peaks), of_peaks, strict=True))
        hypotheses = _with_sums(fitter, hypotheses, sums, planets)
        rest = log_sum(np.array([rest, *sums.values()]))
    else:
        rest, aperiodic = _scaled_rest(hypotheses, found), -math.inf
    candidates = _candidates(hypotheses, priors.baseline)
    total = log_sum(np.array([rest, *(one.evidence for one in candidates)]))
    if plan.by_power:
        candidates.sort(key=lambda one: (one.lead.power, one.evidence), reverse=True)
    return Weighing(fitter, candidates, total, aperiodic)
