"""Search a star and fit its eclipses, under each noise model that is worth trying.

Noise that is fitted to a star with eclipses may learn to follow them. So each attempt
starts from noise that cannot have done so in one way, and ends with noise that is fitted
round the eclipses which it found.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from .._candidates.shortlist import STRONG_GAIN, Lead, Plan, Shortlist
from .._models.fitting import Fit, Fitter
from .._noise.harmonics import harmonics_of_dips
from .._noise.selection import fit_noise, white_noise
from .._samples.curve import median
from .._support.products import inner
from .leads import leads_below_the_grid, leads_to_fit, search_under
from .weighing import Weighing, limits_for, weigh

# These only save time.
HOPELESS = -5.0  # a log Bayes factor that no other noise would redeem
_FAR_BEHIND = 100.0  # likewise, behind a wave
# The part of the best gain by which a period is too far behind for other noise to help.
_NO_CHANCE = 0.4
_MOST_REFITS = 3
_FEW_SAMPLES = 300  # of which those in transit can pass for a term of the noise
_MOST_HIDDEN = 500.0  # the gain of a planet that its own harmonics could hide
_RAMP = 0.6  # days from a gap in continuous data, within which a dip is no eclipse's
_FOLLOWED = 80.0  # the signal-to-noise ratio of dips from which noise learns them
_WORTH_WEIGHING = 0.5  # a rise in the log likelihood
_NEGLIGIBLE, _SETTLED = 0.02, 0.2  # such rises, over the gain

_LONG_GAP = 0.3  # of the baseline
_SHRUNK = 0.6
_IGNORED = 100.0  # an error, over the depth of a dip, that leaves its samples no weight
_BLUR = 0.1  # a least error, likewise, under which a box is like any eclipse


class Attempt(NamedTuple):
    found: Shortlist
    weighing: Weighing | None  # if any dimming had enough samples
    # Whether the peaks were of the star's own dips, and so may miss a signal's best period.
    is_off: bool = False

    @property
    def evidence(self) -> float:
        return self.weighing.evidence if self.weighing else -np.inf

    def settles(self, rival: float) -> bool:
        """Tell whether it is far ahead of some evidence, and has overlooked no better dips."""
        if self.weighing is None or self.evidence < rival + STRONG_GAIN:
            return False
        return not (self.is_off or harmonics_of_dips(self.weighing.fitter.noise))


def weighed_again(
    weighing: Weighing, fitter: Fitter, found: Shortlist, plan: Plan
) -> Weighing:
    """Weigh the best candidates under other noise. Those with a chance start from their leads."""
    leader = max(weighing.candidates, key=lambda one: one.evidence)
    least = leader.evidence - max(STRONG_GAIN, _NO_CHANCE * leader.fit.gain)
    close = {
        id(one.lead): one.lead
        for one in weighing.candidates
        if one.evidence > least or plan.by_power
    }
    leads, shape = list(close.values())[: plan.n_shown], leader.fit.shape
    others = [
        one
        for one in weighing.candidates[: plan.n_shown + 1]
        if id(one.lead) not in close
    ]
    if leader.fit.model.repeats:
        ratio = shape.period / leader.lead.box.period
        box = shape.box._replace(period=shape.period / max(round(ratio), 1))
        if ratio < 0.75:  # The fit is at a fraction of its lead's period.
            leads = [Lead(box, leader.lead.power), *leads]
        else:
            leads = [x._replace(box=box) if x is leader.lead else x for x in leads]
    return weigh(fitter, leads, found, plan, [leader, *others])


def with_own_noise(
    weighing: Weighing, found: Shortlist, plan: Plan, rival: float = -math.inf
) -> Weighing:
    """Weigh the best candidates again under noise that is fitted round the best.

    That is skipped if they have no hope against the noise, or against a rival's evidence.
    """
    fitter, fit, data = weighing.fitter, weighing.best, weighing.fitter.data
    if weighing.evidence < max(
        fitter.null.log_likelihood + HOPELESS, rival - _FAR_BEHIND
    ):
        return weighing
    # Errors that were shrunk this far have shrunk the misfit that is allowed in dips too.
    is_due = fit.sigma < _SHRUNK and data.dips.any()
    for _ in range(_MOST_REFITS):
        noise = fit_noise(data, data.dimming - fit.signal, fitter.noise)
        other = Fitter(data, noise, fitter.response)
        better = other.under(fit.fitter.variation).fit(
            fit.shape, fit.model, limits_for(plan), noise.student.scale
        )
        rise = better.log_likelihood - fit.log_likelihood
        if (is_due and fitter is weighing.fitter) or rise > max(
            _WORTH_WEIGHING, _NEGLIGIBLE * fit.gain
        ):
            fitter, fit = other, better
        if rise < STRONG_GAIN or rise < _SETTLED * better.gain:
            break
    if fitter is weighing.fitter:
        return weighing
    again = weighed_again(weighing, fitter, found, plan)
    return again if is_due else max(weighing, again, key=lambda one: one.evidence)


def _has_close_aliases(fit: Fit, searched: Fitter) -> bool:
    """Tell whether the cycles in a long gap were counted under noise that followed the signal."""
    sampling, own = searched.data.sampling, fit.fitter.noise
    if (
        not fit.model.repeats
        or np.diff(sampling.time).max() < _LONG_GAP * sampling.span
    ):
        return False
    return len(own.terms) < len(searched.noise.terms)


def under_noise(
    fitter: Fitter,
    plan: Plan,
    found: Shortlist | None,
    hints: list[Lead],
    rival: float = -math.inf,
) -> Attempt:
    """Search under a fitter's noise, unless some peaks are given, and try some hints too."""
    found = found or search_under(fitter, plan)
    if not (leads := leads_to_fit(found, hints, fitter, plan)):
        return Attempt(found, None)
    weighing = weigh(fitter, leads, found, plan)
    first = Attempt(found, own := with_own_noise(weighing, found, plan, rival))
    if own.fitter is fitter or not _has_close_aliases(own.best, fitter):
        return first
    found = search_under(own.fitter, plan)
    if not (leads := leads_to_fit(found, [], own.fitter, plan)):
        return first
    return Attempt(found, weigh(own.fitter, leads, found, plan, own.candidates[:1]))


def round_dips(
    fitter: Fitter, plan: Plan, found: Shortlist | None, hints: list[Lead]
) -> Attempt | None:
    """Try noise that is fitted between the deep dips, if they are long enough to follow."""
    data, is_in_dip = fitter.data, fitter.data.dips > 0
    are_long = np.any(is_in_dip[2:] & is_in_dip[1:-1] & is_in_dip[:-2])
    since, until = data.sampling.since_start, data.sampling.until_end
    is_inner = (np.minimum(since, until) > _RAMP) | (since + until < 4 * _RAMP)
    size = math.sqrt(inner(data.dips, data.dips * is_inner))
    is_strong = size > _FOLLOWED * fitter.noise.white.roughness
    if not (fitter.noise.terms and are_long and is_strong):
        return None
    between = fit_noise(data, data.dimming, between_dips=True)
    blur = _BLUR * median(data.dips[is_in_dip])
    bridge = replace(between, misfit=(_IGNORED * data.dips) ** 2 + blur**2)
    residual = data.dimming - between.level
    run = bridge.filtered(residual, bridge.student.outlier)
    # The first fits are too rough for correlated noise, so they are made without it.
    flat = data.without(bridge.smooth_part(residual, run))
    white = white_noise(flat, flat.dimming)
    log_sigma = max(white.log_sigma, math.log(blur))
    plain = Fitter(flat, replace(white, log_sigma=log_sigma))
    found = found or search_under(plain, plan)
    if not (leads := leads_to_fit(found, hints, plain, plan)):
        return None
    rough = weigh(plain, leads, found, plan)
    if rough.evidence - plain.null.log_likelihood < STRONG_GAIN:
        return None
    noise = fit_noise(data, data.dimming - rough.best.signal, between)
    weighing = weighed_again(rough, own := Fitter(data, noise), found, plan)
    dips, span = rough.best, data.sampling.span
    is_same = weighing.best.shape.follows_orbit(dips.shape.frequency, span, 1.0)
    is_off = (
        not is_same
        and own.fit(dips.shape, dips.model, limits_for(plan)).gain < STRONG_GAIN
    )
    return Attempt(found, with_own_noise(weighing, found, plan), is_off)


def _white_if_as_good(fitter: Fitter) -> Fitter | None:
    """Return a sparse star in white noise, unless its terms are beyond doubt."""
    data = fitter.data
    if not (fitter.noise.terms and fitter.n < _FEW_SAMPLES and not data.detrend):
        return None
    white = Fitter(data, white_noise(data, data.dimming))
    return (
        white
        if fitter.null.log_likelihood - white.null.log_likelihood < STRONG_GAIN
        else None
    )


def _without_doubtful_terms(
    fitter: Fitter, plan: Plan, found: Shortlist | None, hints: list[Lead]
) -> Attempt | None:
    """Try the noise without terms that a planet could have caused, if it has any.

    Many brief transits pass for oscillations, and a few samples in transit for anything.
    """
    data, noise = fitter.data, fitter.noise
    if white := _white_if_as_good(fitter):
        return under_noise(white, plan, found, hints)
    learnt = harmonics_of_dips(noise)
    terms = tuple(
        one
        for one in noise.terms
        if not (one in learnt or one.may_be_signal(noise.log_sigma))
    )
    if terms == noise.terms:
        return None
    plainer = Fitter(data, replace(noise, terms=terms))
    hidden = fitter.null.log_likelihood - plainer.null.log_likelihood
    if hidden > _MOST_HIDDEN and not learnt:
        return None
    # Peaks that were found under the harmonics lack their period.
    return under_noise(plainer, plan, None if learnt else found, hints)


def best_attempt(
    fitter: Fitter,
    plan: Plan,
    found: Shortlist | None,
    hints: list[Lead],
    rival: float = -math.inf,
    made: list[Attempt] | None = None,
) -> Attempt:
    """Make the attempts in turn, until one finds a strong signal.

    ``made`` holds what came of `round_dips`, if that has been tried.
    """
    attempts: list[Callable[..., Attempt | None]] = [
        round_dips,
        partial(under_noise, rival=rival),
        _without_doubtful_terms,
    ]
    is_doubtful = _white_if_as_good(fitter) is not None
    if is_doubtful or harmonics_of_dips(fitter.noise):
        attempts[1:] = attempts[:0:-1]
    first, made, peaks = made is not None, made or [], found
    for attempt in attempts[first:]:
        if one := attempt(fitter, plan, peaks, hints):
            made.append(one)
            if is_doubtful and attempt is _without_doubtful_terms:
                peaks = one.found  # They serve for noise that differs so little.
            if one.settles(fitter.null.log_likelihood):
                return max(made, key=lambda one: one.evidence)
    best = max(made, key=lambda one: one.evidence)
    if found is None and (brief := leads_below_the_grid(fitter, plan)):
        other = under_noise(fitter, plan, best.found, brief)
        return max(best, other, key=lambda one: one.evidence)
    return best
