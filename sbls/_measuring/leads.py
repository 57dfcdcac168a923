"""Search a star under one model of its noise, and choose the ephemerides to fit."""

from dataclasses import replace
from functools import partial

import numpy as np

from .._candidates.shortlist import (
    STRONG_GAIN,
    Lead,
    Plan,
    Shortlist,
    coarse_shortlist,
    shortlist,
)
from .._candidates.windows import Density
from .._models.fitting import Fit, Fitter
from .._noise.data import Data
from .._noise.sampling import starts_of
from .._noise.searching import Searchable, searchable
from .._noise.white import band_medians
from .._samples.curve import median
from .._spectrum.box import Box
from .._spectrum.durations import CubeRootLimit
from .._spectrum.grids import even_grid
from .._spectrum.strings import smoothest_periods
from .weighing import priors_for

# Fits of the weaker leads stop after so many samples, which count again for each
# term of the noise; sooner if one lead is strong.
_MOST_SAMPLES_FITTED, _MOST_BESIDE_A_STRONG_LEAD = 6000, 1500
_NOTHING_MORE = -4.0  # a log Bayes factor of boxes, at which no later signal is fitted
_USUAL_PERIOD = 3.0  # days, at whose duration the weights of the search are exact
# Periods below the grid are searched if so many samples are dimmed by so many sigma, and by
# this part of the light. Their eclipses are those of a star a fifth of the Sun's size.
_FEWEST_DIPS, _DIP, _DEEP = 5, 3.5, 0.15
_BRIEF = CubeRootLimit(0.015, 3.0)
_COUNTED = 2.5  # sigma: the rest would only add noise to the transform
# Folds are tried on so many visits, if a dip hides this part of the light. They start at
# the period of two dwarfs in contact, in days, and with eclipses of this part of a cycle.
_FEWEST_TO_FOLD, _MOST_TO_FOLD, _A_BINARY = 12, 120, 0.04
_N_FOLDS, _CONTACT, _WIDTH = 3, 0.2, 0.12


def _made_for_searching(fitter: Fitter, plan: Plan, period: float) -> Searchable:
    duration = float(plan.settings.durations.resolved(np.array([period]))[0])
    residual = fitter.dimming - fitter.null.shape.level
    return searchable(fitter.data.curve, fitter.noise, residual, duration)


def _density(fitter: Fitter, plan: Plan) -> Density:
    # The third deepest sample tells whether to expect planets or binaries.
    dimming = np.sort(fitter.dimming[:: fitter.n // 2000 + 1])
    depth = fitter.data.fraction(max(dimming[-min(3, len(dimming))], 0.1))
    return partial(priors_for(plan, fitter.data.sampling.span).of_any_companion, depth)


def search_under(fitter: Fitter, plan: Plan) -> Shortlist:
    """Return the best peaks of the plan's grid."""
    usual = min(max(_USUAL_PERIOD, plan.grid.shortest), plan.grid.longest)
    made = _made_for_searching(fitter, plan, usual)
    return shortlist(made.curve, made.information, plan, _density(fitter, plan))


def search_beside(fit: Fit, plan: Plan) -> Shortlist:
    """Return the best peaks of what a fit leaves."""
    steady = fit.fitter.steady
    return search_under(Fitter(steady.data.without(fit.signal), steady.noise), plan)


def leads_below_the_grid(fitter: Fitter, plan: Plan) -> list[Lead]:
    """Search the shortest orbits of compact stars, if there are deep dips to explain."""
    if plan.taken or plan.is_coarse or plan.shortest >= plan.grid.shortest:
        return []
    flat, data = fitter.null.residual - fitter.null.smooth, fitter.data
    z = flat / np.sqrt(fitter.noise.variance) / fitter.null.sigma
    n_dips, n_bumps = np.count_nonzero(z > _DIP), np.count_nonzero(z < -_DIP)
    if n_dips < _FEWEST_DIPS + n_bumps or data.fraction(median(flat[z > _DIP])) < _DEEP:
        return []
    below = plan._replace(
        grid=even_grid(data.curve.baseline, _BRIEF, plan.shortest, plan.grid.shortest),
        settings=replace(plan.settings, durations=_BRIEF),
    )
    made, density = (
        _made_for_searching(fitter, below, plan.grid.shortest),
        _density(fitter, plan),
    )
    found = coarse_shortlist(made.curve, made.information, below, density, _COUNTED)
    leads = found.leads[:3] if found else []
    return [Lead(lead.box) for lead in leads if lead.weight > 0]


def leads_of_smooth_folds(data: Data, plan: Plan) -> list[Lead]:
    """Suggest the periods at which a sparse star with deep dips folds most smoothly."""
    is_open = not (plan.taken or plan.known or plan.by_power or plan.is_coarse)
    if not is_open or data.fraction(data.dips.max()) < _A_BINARY:
        return []
    time, visits = data.sampling.time, starts_of(data.sampling.visit)
    if not _FEWEST_TO_FOLD <= len(visits) <= _MOST_TO_FOLD:
        return []
    dimming = data.dimming - band_medians(data.sampling, data.dimming)
    weight = 1 / data.error**2
    dimming = np.add.reduceat(dimming * weight, visits) / np.add.reduceat(
        weight, visits
    )
    time, limits = time[visits], (max(plan.grid.shortest, _CONTACT), plan.grid.longest)
    leads, deepest = [], time[dimming.argmax()]
    for period in smoothest_periods(time, dimming, *limits, _N_FOLDS):
        away = ((time - deepest) / period + 0.5) % 1 - 0.5
        share = np.maximum(dimming, 0) * (abs(away) < 0.6 * _WIDTH) + 1e-300
        epoch = deepest + period * float(np.average(away, weights=share))
        leads.append(Lead(Box(period, _WIDTH * period, epoch)))
    return leads


def _is_among(hint: Lead, leads: list[Lead], baseline: float) -> bool:
    period, duration, _ = hint.box
    return any(
        abs(1 / lead.box.period - 1 / period) * baseline < 0.5 * duration / period
        and lead.box.duration > 0.5 * duration
        for lead in leads
    )


def leads_to_fit(
    found: Shortlist, hints: list[Lead], fitter: Fitter, plan: Plan
) -> list[Lead]:
    """Return as many leads as are worth fitting, and the hints that the best are not."""
    fewest, most = plan.n_shown, _MOST_SAMPLES_FITTED
    if plan.known:
        if (
            np.count_nonzero(plan.known.covers(fitter.time))
            >= plan.settings.minimum_points
        ):
            return [*found.leads[:2], Lead(plan.known)]
        return found.leads[:2]
    if plan.taken:  # The first signal's alternatives can fill the table.
        if found.strength < 0:
            return found.leads[:1] if found.strength > _NOTHING_MORE else []
        fewest = 2
    if found.strength > STRONG_GAIN or plan.is_coarse:
        most = _MOST_BESIDE_A_STRONG_LEAD
    cost = fitter.n * (1 + len(fitter.noise.terms))
    leads, span = found.leads[: max(most // cost, fewest)], fitter.data.sampling.span
    return leads + [hint for hint in hints if not _is_among(hint, leads[:1], span)]
