"""Fit every model at some leads, first under held noise and then under its own."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from .. import _effort as effort
from .._candidates.plan import Plan
from .._candidates.shortlist import Lead, Shortlist
from .._models import planet
from .._models.catalogue import fits_at
from .._models.densities import Priors, priors_for
from .._models.fitting import MOST_STEPS, Fit, Fitter, Limits, limits_for
from .._models.laplace import log_evidence
from .._models.peak import Peak
from .._noise.selection import fit_noise
from .._priors.margins import FEW_INSIDE, SHARE_OF_A_FIT_OF_FEW, SHRUNK_ERRORS
from .._samples.curve import median
from .._support.mixtures import log_sum
from .options import Option, Tried, same_period
from .summing import can_sum, summed_evidences

_GAIN_OF_NOISE = 12.0  # under which a lead is no more than chance
_ALIKE = 0.1  # the difference in width between two fits of one eclipse
_NEGLIGIBLE, _SETTLED = 0.02, 0.2  # rises in the log likelihood, over the gain


class Proposal(NamedTuple):
    """Where to look, and under what noise."""

    fitter: Fitter
    leads: list[Lead]  # at which every model is tried
    found: Shortlist | None = None  # the search that gave them
    starts: Sequence[Option] = ()  # earlier fits, to be improved as they are


def _at_leads(proposal: Proposal, limits: Limits) -> list[tuple[Lead, list[Fit]]]:
    """Return the fits at each lead, of which the first is a steady planet's."""
    fitter, leads = proposal.fitter, proposal.leads
    heaviest = max(lead.weight for lead in leads)
    faint = heaviest - max(effort.STRONG_GAIN, effort.BEHIND_FOR_A_FULL_FIT * heaviest)
    # A lone event's lead has a period that no search reaches.
    own = [
        limits
        if x.box.period < 2 * fitter.data.sampling.span
        else limits.at_any_period()
        for x in leads
    ]
    planets = [
        planet.fit_at(fitter, x.box, within, is_rough=-math.inf < x.weight < faint)
        for x, within in zip(leads, own, strict=True)
    ]
    gains = [fit.gain for fit in planets]
    order = sorted(range(len(leads)), key=lambda k: -gains[k])
    highest, fitted = gains[order[0]], []
    close = highest - effort.BEHIND_FOR_ALL_MODELS * abs(highest)
    for k in order:
        is_leading = leads[k].sums is None or (k in order[:2] and gains[k] >= close)
        # Transits that wander are clear in a box, though a fit may take them for outliers.
        is_leading |= k == 0 and max(2 * gains[k], effort.STRONG_GAIN) < leads[k].weight
        fits = [planets[k]]
        if is_leading or gains[k] >= max(close - effort.SLACK, _GAIN_OF_NOISE):
            fits = fits_at(Peak(fits, own[k], is_leading, leads[k].weight))
        fitted.append((leads[k], fits))
    return fitted


def _is_again(fit: Fit, earlier: Fit) -> bool:
    is_alike = abs(fit.shape.width / earlier.shape.width - 1) < _ALIKE
    return fit.model is earlier.model and is_alike and same_period(fit, earlier)


def _scaled_rest(options: list[Option], found: Shortlist) -> float:
    """Return the evidence of the periods that were not fitted, in proportion to their boxes."""
    fitted: dict[int, tuple[float, float]] = {}
    for one in sorted(options, key=lambda one: one.evidence):
        if one.lead and any(one.lead.sums is lead.sums for lead in found.leads):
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


def _with_sums(tried: Tried, planets: list[Fit], priors: Priors, fewest: int) -> Tried:
    """Average each planet's evidence with the sum over its peak's boxes.

    The sum knows how far edges can move between samples, and the fit knows the limb.
    """
    assert tried.found is not None
    leads = [*tried.found.leads, *(one.lead for one in tried.eclipses if one.lead)]
    peaks = {id(lead.sums): lead.sums for lead in leads if lead.sums}
    (*of_peaks, rest), aperiodic = summed_evidences(
        planets[0], list(peaks.values()), tried.found.rest, priors, fewest
    )
    sums, averaged = dict(zip(peaks, of_peaks, strict=True)), []
    for one in tried.eclipses:
        key = id(one.lead and one.lead.sums)
        if key in sums and any(one.fit is fit for fit in planets):
            share = SHARE_OF_A_FIT_OF_FEW if one.fit.n_inside <= FEW_INSIDE else 0.5
            both = one.evidence + math.log(share), sums.pop(key) + math.log1p(-share)
            one = one._replace(evidence=float(np.logaddexp(*both)))
        averaged.append(one)
    rest = log_sum([rest, *sums.values()])
    # The sums are of planets, so for a binary they say nothing of the other periods.
    rest = max(rest, tried.rest) if tried.best.model.is_full else rest
    return replace(tried, eclipses=tuple(averaged), rest=rest, aperiodic=aperiodic)


def weigh(proposal: Proposal, plan: Plan) -> Tried:
    """Weigh some leads by their fits, and the rest of their search by its boxes."""
    fitter, leads, found, starts = proposal
    priors, limits = priors_for(plan, fitter.data.sampling.span), limits_for(plan)
    at_leads = _at_leads(proposal, limits) if leads else []
    fitted = [(lead, fit) for lead, fits in at_leads for fit in fits]
    for start in starts:
        if not any(_is_again(fit, start.fit) for _, fit in fitted):
            is_close = start.evidence > starts[0].evidence - effort.STRONG_GAIN
            varied, scale = (
                fitter.under(start.fit.fitter.variation),
                fitter.noise.student.scale,
            )
            steps = MOST_STEPS if is_close else 1
            fit = varied.fit(start.fit.shape, start.fit.model, limits, scale, steps)
            fitted.append((start.lead or Lead(fit.shape.box), fit))
    options = [
        Option("eclipse", fit, log_evidence(fit, priors), lead)
        for lead, fit in fitted
        if fit.n_inside
        and (fit.shape.period < 1.01 * plan.periods[1] or not fit.model.repeats)
    ]
    tried = Tried(fitter.null, tuple(options), found=found)
    if found and options:
        tried = replace(tried, rest=_scaled_rest(options, found))
        planets = [fits[0] for _, fits in at_leads]
        if planets and can_sum(planets[0]) and any(lead.sums for lead in leads):
            tried = _with_sums(tried, planets, priors, limits.fewest)
    hinted = (
        x._replace(
            evidence=x.evidence + priors.log_hint(x.fit.shape, x.fit.model.repeats)
        )
        for x in tried.eclipses
    )
    return replace(tried, eclipses=tuple(hinted)) if plan.known else tried


def anew(tried: Tried, fitter: Fitter) -> Proposal:
    """Propose the best candidates again. Those with a chance start from their leads."""
    leader, *others = tried.candidates
    behind = max(effort.STRONG_GAIN, effort.BEHIND_FOR_OTHER_NOISE * leader.fit.gain)
    is_close = [one.evidence > leader.evidence - behind for one in tried.candidates]
    close = {id(x.lead): x.lead for x in tried.candidates[: sum(is_close)] if x.lead}
    leads, shape = list(close.values())[: effort.LEADS], leader.fit.shape
    if leader.fit.model.repeats and leader.lead:
        ratio = shape.period / leader.lead.box.period
        box = shape.box._replace(period=shape.period / max(round(ratio), 1))
        is_fraction = ratio < 0.75
        leads = (
            [Lead(box), *leads]
            if is_fraction
            else [leads[0]._replace(box=box), *leads[1:]]
        )
    starts = [
        one
        for k, one in enumerate(others)
        if (one.lead and one.lead.sums is None and is_close[k + 1])
        or (k < effort.LEADS and id(one.lead) not in close)
    ]
    return Proposal(fitter, leads, tried.found, [leader, *starts])


def with_own_noise(rough: Tried, plan: Plan, earlier: Tried) -> Tried:
    """Weigh the best candidates again, under noise that is fitted round the best.

    Noise that was fitted to a star with eclipses takes part of them. Nothing is done for
    those that have no hope, against that noise or an earlier option that it was fitted for.
    """
    least = rough.null.log_likelihood - effort.BEHIND_THE_NOISE
    if rough.null.fitter is earlier.fitter:
        ahead = max(earlier.evidence, earlier.to_beat)
        least = max(least, ahead - effort.BEHIND_A_RIVAL)
    if rough.evidence < least:
        return rough
    first = fitter = rough.null.fitter
    fit, data = rough.best, fitter.data
    is_due = fit.sigma < SHRUNK_ERRORS and data.dips.any()
    for _ in range(effort.REFITS):
        noise = fit_noise(data, data.dimming - fit.signal, fitter.noise)
        other = Fitter(data, noise, fitter.colours)
        better = other.under(fit.fitter.variation).fit(
            fit.shape, fit.model, limits_for(plan), noise.student.scale
        )
        rise = better.log_likelihood - fit.log_likelihood
        if (is_due and fitter is first) or rise > max(0.5, _NEGLIGIBLE * fit.gain):
            fitter, fit = other, better
        if rise < max(effort.STRONG_GAIN, _SETTLED * better.gain):
            break
    if fitter is first:
        return rough.leaving(noise)
    rough.release()
    again = weigh(anew(rough, fitter), plan)
    is_better = again.eclipses and (is_due or again.evidence > rough.evidence)
    if not is_better:
        return rough
    # It is the same eclipse if it leaves as little as the one that the noise was fitted round.
    is_same = (
        _is_again(again.best, fit)
        and again.best.gain < fit.gain + effort.BEHIND_THE_NOISE
    )
    return again.leaving(noise) if is_same else again
