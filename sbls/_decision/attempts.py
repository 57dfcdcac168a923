"""Search a star and fit its eclipses, under each noise model that is worth trying.

Noise that is fitted to a star with eclipses may learn to follow them. So each attempt
starts from noise that cannot have done so in one way, and ends with noise that is fitted
round the eclipses which it found.
"""

import math
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from .._candidates.shortlist import Lead, Plan, Shortlist, shortlist
from .._models.fitting import Fitter
from .._noise.searching import searchable
from .._noise.selection import fit_noise, white_noise
from .weighing import STRONG_GAIN, Weighing, limits_for, priors_for, weigh

# These only save time.
HOPELESS = -5.0  # a log Bayes factor that no other noise would redeem
_MOST_SAMPLES_FITTED = 6000  # Fits of the weaker leads stop after this many.
_MOST_REFITS = 3
_FEW_SAMPLES = 300  # of which those in transit can pass for a term of the noise
_MOST_HIDDEN = 500.0  # the gain of a planet that its own harmonics could hide
_RAMP = 0.6  # days from a gap in continuous data, within which a dip is no eclipse's
_FOLLOWED = 80.0  # the signal-to-noise ratio of dips from which noise learns them
_WORTH_WEIGHING = 0.5  # a rise in the log likelihood
_SETTLED = 0.2  # such a rise, over the gain

_USUAL_PERIOD = 3.0  # days, at whose duration the weights of the search are exact
_IGNORED = 100.0  # an error, over the depth of a dip, that leaves its samples no weight
_BLUR = 0.1  # a least error, likewise, under which a box is like any eclipse


class Attempt(NamedTuple):
    found: Shortlist
    weighing: Weighing | None  # if any dimming had enough samples

    @property
    def evidence(self) -> float:
        return self.weighing.evidence if self.weighing else -np.inf


def _search(fitter: Fitter, plan: Plan) -> Shortlist:
    data, durations = fitter.data, plan.settings.durations
    usual = np.clip([_USUAL_PERIOD], plan.grid.shortest, plan.grid.longest)
    duration = float(durations.resolved(usual)[0])
    residual = fitter.dimming - fitter.null.shape.level
    made = searchable(data.curve, fitter.noise, residual, duration)
    # The third deepest sample tells whether to expect planets or binaries.
    dimming = np.sort(fitter.dimming[:: fitter.n // 2000 + 1])
    depth = data.fraction(max(dimming[-min(3, len(dimming))], 0.1))
    density = partial(priors_for(plan, data.sampling.span).of_any_companion, depth)
    return shortlist(made.curve, made.information, plan, density)


def _first_leads(found: Shortlist, fitter: Fitter, plan: Plan) -> list[Lead]:
    fewest = plan.n_shown
    if plan.taken:  # The first signal's alternatives can fill the table.
        if found.leads and found.leads[0].weight < 0:
            return found.leads[:1]
        fewest = 2
    return found.leads[: max(_MOST_SAMPLES_FITTED // fitter.n, fewest)]


def weighed_again(
    weighing: Weighing, fitter: Fitter, found: Shortlist, plan: Plan
) -> Weighing:
    """Weigh the leads of the best candidates under other noise, from the best fit."""
    ranked = {id(one.lead): one.lead for one in weighing.candidates}
    leader = max(weighing.candidates, key=lambda one: one.evidence)
    leads, shape = list(ranked.values())[: plan.n_shown], leader.fit.shape
    if leader.fit.model.repeats:
        ratio = shape.period / leader.lead.box.period
        box = shape.box._replace(period=shape.period / max(round(ratio), 1))
        if ratio < 0.75:  # The fit is at a fraction of its lead's period.
            leads = [Lead(box, leader.lead.power), *leads]
        else:
            leads = [x._replace(box=box) if x is leader.lead else x for x in leads]
    return weigh(fitter, leads, found, plan)


def with_own_noise(weighing: Weighing, found: Shortlist, plan: Plan) -> Weighing:
    """Weigh the best candidates again, under noise that is fitted round the best."""
    fitter, fit, data = weighing.fitter, weighing.best, weighing.fitter.data
    if weighing.evidence - fitter.null.log_likelihood < HOPELESS:
        return weighing
    for _ in range(_MOST_REFITS):
        noise = fit_noise(data, data.dimming - fitter.signal(fit.shape), fitter.noise)
        other = Fitter(data, noise, fitter.response)
        better = other.fit(fit.shape, fit.model, limits_for(plan), noise.student.scale)
        rise = better.log_likelihood - fit.log_likelihood
        if rise > _WORTH_WEIGHING:
            fitter, fit = other, better
        if rise < max(STRONG_GAIN, _SETTLED * other.gain(better)):
            break
    if fitter is weighing.fitter:
        return weighing
    again = weighed_again(weighing, fitter, found, plan)
    return max(weighing, again, key=lambda one: one.evidence)


def _under_noise(
    fitter: Fitter, plan: Plan, found: Shortlist | None, hints: list[Lead]
) -> Attempt:
    """Search under a fitter's noise, unless some peaks are given, and try some hints too."""
    found = found or _search(fitter, plan)
    if not (leads := _first_leads(found, fitter, plan) + hints):
        return Attempt(found, None)
    return Attempt(
        found, with_own_noise(weigh(fitter, leads, found, plan), found, plan)
    )


def _round_dips(
    fitter: Fitter, plan: Plan, found: Shortlist | None, hints: list[Lead]
) -> Attempt | None:
    """Try noise that is fitted between the deep dips, if they are long enough to follow."""
    data, is_in_dip = fitter.data, fitter.data.dips > 0
    are_long = np.any(is_in_dip[2:] & is_in_dip[1:-1] & is_in_dip[:-2])
    since, until = data.sampling.since_start, data.sampling.until_end
    is_inner = (np.minimum(since, until) > _RAMP) | (since + until < 4 * _RAMP)
    is_strong = (
        np.linalg.norm(data.dips[is_inner]) > _FOLLOWED * fitter.noise.white.roughness
    )
    if not (fitter.noise.terms and are_long and is_strong):
        return None
    between = fit_noise(data, data.dimming, between_dips=True)
    blur = _BLUR * float(np.median(data.dips[is_in_dip]))
    bridge = replace(between, misfit=(_IGNORED * data.dips) ** 2 + blur**2)
    residual = data.dimming - between.level
    run = bridge.filtered(residual, bridge.student.outlier)
    # The first fits are too rough for correlated noise, so they are made without it.
    flat = data.without(bridge.smooth_part(residual, run))
    white = white_noise(flat, flat.dimming)
    log_sigma = max(white.log_sigma, math.log(blur))
    plain = Fitter(flat, replace(white, log_sigma=log_sigma))
    found = found or _search(plain, plan)
    if not (leads := _first_leads(found, plain, plan) + hints):
        return None
    rough = weigh(plain, leads, found, plan)
    if rough.evidence - plain.null.log_likelihood < STRONG_GAIN:
        return None
    noise = fit_noise(data, data.dimming - plain.signal(rough.best.shape), between)
    weighing = weighed_again(rough, Fitter(data, noise), found, plan)
    return Attempt(found, with_own_noise(weighing, found, plan))


def _without_doubtful_terms(
    fitter: Fitter, plan: Plan, found: Shortlist | None, hints: list[Lead]
) -> Attempt | None:
    """Try the noise without terms that a planet could have caused, if it has any.

    Many brief transits pass for oscillations, and a few samples in transit for anything.
    """
    data, noise = fitter.data, fitter.noise
    if noise.terms and fitter.n < _FEW_SAMPLES and not data.detrend:
        white = Fitter(data, white_noise(data, data.dimming))
        if fitter.gain(white.null) > -STRONG_GAIN:
            return _under_noise(white, plan, found, hints)
    terms = tuple(one for one in noise.terms if not one.may_be_signal(noise.log_sigma))
    if terms == noise.terms:
        return None
    plainer = Fitter(data, replace(noise, terms=terms))
    if fitter.gain(plainer.null) < -_MOST_HIDDEN:
        return None
    return _under_noise(plainer, plan, found, hints)


def best_attempt(
    fitter: Fitter, plan: Plan, found: Shortlist | None, hints: list[Lead]
) -> Attempt:
    """Make the attempts in turn, until one finds a strong signal."""
    made = []
    for attempt in _round_dips, _under_noise, _without_doubtful_terms:
        if one := attempt(fitter, plan, found, hints):
            made.append(one)
            if one.evidence - fitter.null.log_likelihood > STRONG_GAIN:
                break
    return max(made, key=lambda one: one.evidence)
