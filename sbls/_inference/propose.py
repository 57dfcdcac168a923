"""Suggest where to look for eclipses, and under what noise. A poor proposal only costs time.

Noise that is fitted to a star with eclipses may learn to follow them. So each of the first
proposers starts from noise that cannot have done so in one way. The last ones suggest
variants of the best candidate.
"""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from .. import _effort as effort
from .._candidates.ordered import in_order
from .._candidates.peaks import find_peaks
from .._candidates.plan import Plan
from .._candidates.shortlist import Lead, coarse_shortlist
from .._models.colours import colours_of, colours_of_dips
from .._models.fitting import GREY, Fitter, limits_for
from .._models.repeats import other_periods
from .._noise.harmonics import harmonics_of_dips
from .._noise.selection import fit_noise, white_noise
from .._samples.curve import median
from .._samples.robust import robust_scatter
from .._spectrum.brief import brief_periods
from .._spectrum.grids import even_grid
from .._spectrum.power import best_runs
from .hints import BRIEF, lead_of, search_about
from .hypothesis import Hypothesis
from .options import Tried, likeliest, same_period
from .searches import density_for, leads_to_fit, made_for_searching, search_under
from .weigh import Proposal, anew, weigh

Proposals = Iterator[Proposal]

_FEW_SAMPLES = 300  # of which those in transit can pass for a term of the noise
_RAMP = 0.6  # days from a gap in continuous data, within which a dip is no eclipse's
_FOLLOWED = 80.0  # the signal-to-noise ratio of dips from which noise learns them
_IGNORED = 100.0  # an error, over the depth of a dip, that leaves its samples no weight
_BLUR = 0.1  # a least error, likewise, under which a box is like any eclipse
_LEAST_SKEWNESS = 0.1  # of a wave that may be a contact binary, whose minima are sharp
_LEFT_BY_A_BINARY = 0.07  # of its wave, which is strictly periodic
# Periods below the grid are searched if so many samples are dimmed by so many sigma, and by
# this part of the light.
_FEWEST_DIPS, _DIP, _DEEP = 5, 3.5, 0.15
_FEWEST_ANCHORED, _N_DIMMEST = 3, 10  # such samples, in as many nights
_COUNTED = 2.5  # sigma: the rest would only add noise to the transform


def _between_deep_dips(
    star: Hypothesis, tried: Tried, plan: Plan, hints: list[Lead]
) -> Proposals:
    """Search under noise that is fitted between deep dips, if it could have followed them."""
    if plan.taken or not (star.noise.terms and plan.is_blind):
        return
    data = star.left.with_dips() if star.parts else star.left
    is_in_dip, sampling = data.dips > 0, data.sampling
    are_long = np.any(is_in_dip[2:] & is_in_dip[1:-1] & is_in_dip[:-2])
    since, until = sampling.since_start, sampling.until_end
    is_inner = (np.minimum(since, until) > _RAMP) | (since + until < 4 * _RAMP)
    size = math.sqrt(data.dips @ (data.dips * is_inner))
    if not (are_long and size > _FOLLOWED * star.noise.white.roughness):
        return
    between = fit_noise(data, data.dimming, between_dips=True)
    blur = _BLUR * median(data.dips[is_in_dip])
    bridge = replace(between, misfit=(_IGNORED * data.dips) ** 2 + blur**2)
    residual = data.dimming - between.level
    run = bridge.filtered(residual, bridge.student.outlier)
    # The first fits are too rough for correlated noise, so they are made without it.
    flat = data.without(bridge.smooth_part(residual, run))
    white = white_noise(flat, flat.dimming)
    plain = Fitter(flat, replace(white, log_sigma=max(white.log_sigma, math.log(blur))))
    found = search_under(plain, plan)
    rough = weigh(Proposal(plain, leads_to_fit(found, hints, plain, plan)), plan)
    if rough.evidence > rough.to_beat + effort.STRONG_GAIN:
        dips, left = rough.best, star.left
        own = Fitter(left, fit_noise(left, left.dimming - dips.signal, between))
        if own.fit(dips.shape, dips.model, limits_for(plan)).gain > effort.STRONG_GAIN:
            rough.release()
            yield anew(replace(rough, found=found), own)


def _is_doubtful(star: Hypothesis) -> bool:
    """Tell whether a sparse star's correlated noise could be a few samples in transit."""
    if star.fitter.n > _FEW_SAMPLES or star.data.detrend or not star.noise.terms:
        return False
    gain = star.fitter.null.log_likelihood - star.in_white_noise.null.log_likelihood
    return gain < effort.STRONG_GAIN


def _periodogram(
    star: Hypothesis, tried: Tried, plan: Plan, hints: list[Lead]
) -> Proposals:
    """Search under the star's own noise, between the events of its signals."""
    if not plan.is_blind:
        found = search_about(plan.known[0], star, plan)
        yield Proposal(tried.fitter, hints, found._replace(leads=[]))
    elif not tried.is_settled:
        # What a strong wave hides is searched for once that has been taken out.
        is_hidden = tried.wave_evidence > tried.null.log_likelihood + effort.STRONG_GAIN
        plan = plan._replace(is_coarse=plan.is_coarse or is_hidden)
        fitter = star.in_white_noise if _is_doubtful(star) else star.fitter
        found = search_under(fitter, plan, star.in_events)
        fitter = tried.fitter if is_hidden or tried.eclipses else star.fitter
        yield Proposal(fitter, leads_to_fit(found, hints, fitter, plan), found)
        if hints and tried.fitter is not fitter:  # A weak wave may yet be a binary's.
            yield Proposal(tried.fitter, hints)


def _finely(star: Hypothesis, tried: Tried, plan: Plan, hints: list[Lead]) -> Proposals:
    """Search again, if the fits did not bear out what a coarse pass found."""
    is_enough = (
        plan.is_coarse
        or tried.wave_evidence > tried.null.log_likelihood + effort.STRONG_GAIN
    )
    is_borne_out = tried.evidence > tried.to_beat + effort.STRONG_GAIN / 3
    if tried.found and tried.found.is_coarse and not (is_enough or is_borne_out):
        found = search_under(star.fitter, plan._replace(is_fine=True), star.in_events)
        yield Proposal(star.fitter, leads_to_fit(found, [], star.fitter, plan), found)


def _in_plainer_noise(
    star: Hypothesis, tried: Tried, plan: Plan, hints: list[Lead]
) -> Proposals:
    """Do without the terms that a planet could have caused: its harmonics, above all."""
    noise, found = star.noise, tried.found
    learnt = harmonics_of_dips(noise)
    kept = [
        x for x in noise.terms if not (x in learnt or x.may_be_signal(noise.log_sigma))
    ]
    if tried.is_settled or not found:
        return
    if _is_doubtful(star):
        fitter = star.in_white_noise
    elif len(kept) < len(noise.terms):
        fitter = Fitter(star.left, replace(noise, terms=tuple(kept)))
        hidden = star.fitter.null.log_likelihood - fitter.null.log_likelihood
        if hidden > effort.HIDDEN_GAIN and not learnt:
            return
        if plan.is_blind:
            found = search_under(fitter, plan, star.in_events)
    else:
        return
    yield Proposal(fitter, leads_to_fit(found, hints, fitter, plan), found)


def _as_a_contact_binary(
    star: Hypothesis, tried: Tried, plan: Plan, hints: list[Lead]
) -> Proposals:
    """Fit eclipses to a steady wave with sharp minima, which the noise has taken whole."""
    if star.parts or (tried.is_settled and tried.best.explains_most):
        return
    if wave := star.strongest_wave:
        white = star.in_white_noise
        left = robust_scatter(white.dimming - wave.dimming(white.time))
        steady = max(
            _LEFT_BY_A_BINARY * wave.amplitude, 2 * math.exp(star.noise.log_sigma)
        )
        is_likely = left < steady and wave.skewness > _LEAST_SKEWNESS
        if wave.dominates(white) and (
            is_likely or white.n < effort.SAMPLES_SUMMED // 2
        ):
            yield Proposal(white, lead_of(wave, wave.faintest, plan))


def _below_the_grid(
    star: Hypothesis, tried: Tried, plan: Plan, hints: list[Lead]
) -> Proposals:
    """Search the shortest orbits of compact stars, if there are deep dips to explain."""
    is_open = plan.is_blind and plan.periods[0] < plan.grid.shortest
    if star.signals or plan.is_coarse or tried.is_settled or not is_open:
        return
    fitter, data = tried.fitter, star.data
    flat = fitter.null.residual - fitter.null.smooth
    z = flat / np.sqrt(fitter.noise.variance) / fitter.null.sigma
    n_dips, n_bumps = np.count_nonzero(z > _DIP), np.count_nonzero(z < -_DIP)
    if n_dips < _FEWEST_DIPS + n_bumps or data.fraction(median(flat[z > _DIP])) < _DEEP:
        return
    below = plan._replace(
        grid=even_grid(data.curve.baseline, BRIEF, plan.periods[0], plan.grid.shortest),
        settings=replace(plan.settings, durations=BRIEF),
    )
    made, density = made_for_searching(fitter, below), density_for(fitter, plan)
    if found := coarse_shortlist(
        made.curve, made.information, below, density, _COUNTED
    ):
        yield Proposal(fitter, [Lead(x.box) for x in found.leads[:3] if x.weight > 0])


def _from_the_dimmest(
    star: Hypothesis, tried: Tried, plan: Plan, hints: list[Lead]
) -> Proposals:
    """Search the periods that put a few deep samples into one brief eclipse."""
    if star.signals or tried.is_settled or not plan.is_blind:
        return
    null, time = star.fitter.null, star.fitter.time
    flat = null.residual - null.smooth
    z = flat / np.sqrt(star.noise.variance) / null.sigma
    dim = np.argsort(-z)[: 4 * _N_DIMMEST]
    dim = dim[np.sort(np.unique(star.data.sampling.run[dim], return_index=True)[1])]
    dim = dim[z[dim] > _DIP][:_N_DIMMEST]
    if len(dim) < _FEWEST_ANCHORED + np.count_nonzero(z < -z[dim].min(initial=np.inf)):
        return
    if star.data.fraction(flat[dim[0]]) < _DEEP:
        return
    periods = brief_periods(time[dim], plan.grid.shortest, plan.grid.longest)
    if not len(periods):
        return
    fitter = star.fitter.in_colours(colours_of_dips(null) or GREY)
    curve = made_for_searching(fitter, plan).curve
    runs = in_order(periods, best_runs(curve, periods, plan.settings, plan.workers))
    limits = plan.grid.shortest, plan.grid.longest
    peaks, _ = find_peaks(curve, runs, runs.depth_snr, effort.LATER_LEADS + 1, limits)
    yield Proposal(fitter, [Lead(runs.box(peak.top)) for peak in peaks])


def _other_counts_of_cycles(
    star: Hypothesis, tried: Tried, plan: Plan, hints: list[Lead]
) -> Proposals:
    """Suggest every period that repeats the best candidate's strongest event as well."""
    if tried.evidence < tried.to_beat:
        return
    own = (one for one in tried.eclipses if same_period(one.fit, tried.best))
    plain = [
        x
        for x in own
        if x.fit.fitter.variation.name == "steady" and not x.fit.model.is_full
    ]
    if plain and not tried.best.model.is_full:
        leader = likeliest(plain)
        fits = other_periods(leader.fit, limits_for(plan))
        yield Proposal(
            tried.fitter, [], starts=[leader._replace(fit=x, lead=None) for x in fits]
        )


def _in_colour(
    star: Hypothesis, tried: Tried, plan: Plan, hints: list[Lead]
) -> Proposals:
    """Give each band its own depth, as each of the best candidates has them."""
    if not star.data.sampling.band.any():
        return
    least = max(tried.to_beat - effort.STRONG_GAIN, tried.evidence - effort.STRONG_GAIN)
    for one in tried.candidates[: effort.LATER_LEADS + 1]:
        is_near = one.evidence > least and one.fit.gain > effort.SLACK
        if is_near and (colours := colours_of(one.fit, one.fit.signal)):
            yield anew(tried.led_by(one), one.fit.fitter.in_colours(colours))
            if tried.is_settled:
                return


def _in_the_dimmed_bands(
    star: Hypothesis, tried: Tried, plan: Plan, hints: list[Lead]
) -> Proposals:
    """Search with the depths that the bands' faint samples suggest, if those differ."""
    is_open = plan.is_blind and not (tried.is_settled or star.signals or plan.is_coarse)
    if is_open and (colours := colours_of_dips(star.fitter.null)):
        fitter = star.fitter.in_colours(colours)
        found = search_under(fitter, plan)
        yield Proposal(fitter, leads_to_fit(found, [], fitter, plan), found)


PROPOSERS = (
    _between_deep_dips,
    _periodogram,
    _finely,
    _in_plainer_noise,
    _as_a_contact_binary,
    _in_the_dimmed_bands,
    _below_the_grid,
    _from_the_dimmest,
    _other_counts_of_cycles,
    _in_colour,
)
