"""Leads that a periodogram may miss. They are fitted beside its own."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from .. import _effort as effort
from .._candidates.plan import Plan
from .._candidates.shortlist import Lead, Shortlist
from .._models.wave import Wave
from .._noise.sampling import starts_of
from .._noise.white import band_medians
from .._priors.margins import PLAY_OF_A_KNOWN_PERIOD
from .._spectrum.box import Box
from .._spectrum.durations import BoxRange, CubeRootLimit
from .._spectrum.grids import even_grid
from .._spectrum.strings import smoothest_periods
from .hypothesis import Hypothesis
from .options import Tried, likeliest
from .searches import search_under

_FEW_DIPS = 10  # samples, which by themselves would fit many periods
_WIDTH_OF_A_WAVE = 0.25  # as an eclipse, in cycles
# Folds need so many visits, and a dip that hides this part of the light. They start at
# the period of two dwarfs in contact, in days, and with eclipses of this part of a cycle.
_FEWEST_TO_FOLD, _A_BINARY = 12, 0.04
_N_FOLDS, _CONTACT, _WIDTH = 3, 0.2, 0.12
BRIEF = CubeRootLimit(0.015, 3.0)  # the eclipses of a star a fifth of the Sun's size


def search_about(known: Box, star: Hypothesis, plan: Plan) -> Shortlist:
    """Search the periods that a known one may stand for, finely enough for any eclipse."""
    durations = fine = plan.settings.durations
    if not isinstance(durations, BoxRange) and star.fitter.n < effort.SAMPLES_FITTED:
        transit = min(durations.transit, BRIEF.transit)
        fine = CubeRootLimit(transit, durations.margin * durations.transit / transit)
    ends = (known.period * (1 + side * PLAY_OF_A_KNOWN_PERIOD) for side in (-1, 1))
    grid = even_grid(star.data.curve.baseline, fine, *ends)
    settings = replace(plan.settings, durations=fine)
    about = plan._replace(grid=grid, settings=settings, is_coarse=False, progress=False)
    return search_under(star.fitter, about, priors_of=plan)


def _known(star: Hypothesis, tried: Tried, plan: Plan) -> Iterator[Lead]:
    """Suggest the caller's ephemerides, as they were given and at their best."""
    for box in plan.known:
        if box.covers(star.fitter.time).sum() >= plan.settings.minimum_points:
            yield Lead(box)
        yield from search_about(box, star, plan).leads[: effort.LATER_LEADS]


def lead_of(wave: Wave, epoch: float, plan: Plan) -> list[Lead]:
    """Return the ephemeris of an eclipse at some time, if the wave is a binary's tide."""
    period = 1 / wave.frequency
    if not (plan.is_blind and plan.periods[0] < period < plan.periods[1]):
        return []
    return [Lead(Box(period, _WIDTH_OF_A_WAVE * period, epoch))]


def _has_few_dips(star: Hypothesis, plan: Plan) -> bool:
    is_first = plan.is_blind and not star.parts
    return is_first and 0 < int(np.count_nonzero(star.data.dips)) < _FEW_DIPS


def _tide(star: Hypothesis, tried: Tried, plan: Plan) -> Iterator[Lead]:
    """Suggest the best wave's period, at its minimum or at the deepest of a few dips."""
    if tried.waves and (wave := likeliest(tried.waves).wave):
        if _has_few_dips(star, plan):
            yield from lead_of(wave, star.fitter.time[star.data.dips.argmax()], plan)
        elif tried.wave_evidence > tried.null.log_likelihood:
            yield from lead_of(wave, wave.faintest, plan)


def _smooth_folds(star: Hypothesis, tried: Tried, plan: Plan) -> Iterator[Lead]:
    """Suggest the periods at which a sparse star with a few deep dips folds most smoothly."""
    data, visits = star.data, starts_of(star.data.sampling.visit)
    is_sparse = _FEWEST_TO_FOLD <= len(visits) <= effort.FOLDED_VISITS
    is_deep = data.fraction(data.dips.max()) > _A_BINARY
    if not (is_sparse and is_deep and _has_few_dips(star, plan)):
        return
    weight = 1 / data.error**2
    dimming = data.dimming - band_medians(data.sampling, data.dimming)
    dimming = np.add.reduceat(dimming * weight, visits) / np.add.reduceat(
        weight, visits
    )
    time = data.sampling.time[visits]
    limits, deepest = (
        (max(plan.grid.shortest, _CONTACT), plan.grid.longest),
        time[dimming.argmax()],
    )
    for period in smoothest_periods(time, dimming, *limits, _N_FOLDS):
        away = ((time - deepest) / period + 0.5) % 1 - 0.5
        share = np.maximum(dimming, 0) * (abs(away) < 0.6 * _WIDTH) + 1e-300
        epoch = deepest + period * float(np.average(away, weights=share))
        yield Lead(Box(period, _WIDTH * period, epoch))


HINTS = _known, _tide, _smooth_folds
