"""Search a star for boxes under one model of its noise."""

from dataclasses import replace
from functools import partial

import numpy as np

from .. import _effort as effort
from .._candidates.plan import Plan
from .._candidates.shortlist import Lead, Shortlist, shortlist
from .._candidates.windows import Density
from .._models.densities import priors_for
from .._models.fitting import Fitter
from .._noise.searching import Event, Searchable, searchable
from .._spectrum.box import Box
from .._support.types import Mask

_USUAL_PERIOD = 3.0  # days, at whose duration the weights of the search are exact
_LEAST_PRICE = 10.0  # that a box pays for the places where it could have been
_LONE_SNR = 5.0  # which normal noise gives one box in three million
_FEWEST_LEFT = 10  # visits, beyond those that make a transit


def made_for_searching(
    fitter: Fitter, plan: Plan, masked: Mask | None = None
) -> Searchable:
    """Return the curve to search, without some samples if enough are left."""
    period = min(max(_USUAL_PERIOD, plan.grid.shortest), plan.grid.longest)
    duration = float(plan.settings.durations.resolved(np.array([period]))[0])
    curve, noise = fitter.data.curve, fitter.noise
    residual = fitter.dimming - fitter.null.shape.level
    response = fitter.depths
    if masked is not None and masked.any():
        n_left = np.count_nonzero(np.diff(noise.sampling.visit[~masked]))
        if n_left > plan.settings.minimum_points + _FEWEST_LEFT:
            sampling = noise.sampling.only(~masked)
            curve, residual = curve.only(~masked), residual[~masked]
            response = response[~masked]
            noise = noise.only(~masked, replace(sampling, band=curve.band))
    return searchable(curve, noise, residual, duration, response)


def density_for(fitter: Fitter, plan: Plan) -> Density:
    # The third deepest sample tells whether to expect planets or binaries.
    dimming = np.sort(fitter.dimming[:: fitter.n // 2000 + 1])
    depth = fitter.data.fraction(max(dimming[-min(3, len(dimming))], 0.1))
    return partial(priors_for(plan, fitter.data.sampling.span).of_any_companion, depth)


def search_under(
    fitter: Fitter,
    plan: Plan,
    masked: Mask | None = None,
    priors_of: Plan | None = None,
) -> Shortlist:
    """Return the best peaks of the plan's grid, weighed by its priors or another plan's."""
    made = made_for_searching(fitter, plan, masked)
    found = shortlist(
        made.curve, made.information, plan, density_for(fitter, priors_of or plan)
    )
    return found._replace(
        leads=_checked(found.leads, fitter),
        lone=_lone(made.strongest, fitter.data.sampling.span),
    )


def _checked(leads: list[Lead], fitter: Fitter) -> list[Lead]:
    """Weigh no lead above its box under the whole covariance, which a search approximates."""
    if not (leads and fitter.noise.terms):
        return leads
    boxes = np.array([lead.box.covers(fitter.time) for lead in leads], float)
    run = fitter.noise.filtered(fitter.null.residual, np.inf)
    depths, information = fitter.noise.multiples(
        run, boxes, fitter.null.sigma, rounds=1
    )
    gains = 0.5 * np.maximum(depths, 0) ** 2 * information - _LEAST_PRICE
    checked = (
        x._replace(weight=min(x.weight, gain))
        for x, gain in zip(leads, gains, strict=True)
    )
    return sorted(checked, key=lambda lead: -lead.weight)


def _lone(event: Event, span: float) -> tuple[Lead, ...]:
    """Give a strong event a period at which it does not repeat."""
    box = Box(4 * (span + event.duration), event.duration, event.time)
    return (Lead(box),) if event.snr > _LONE_SNR else ()


def _is_among(hint: Lead, leads: list[Lead], baseline: float) -> bool:
    period, duration, _ = hint.box
    return any(
        abs(1 / lead.box.period - 1 / period) * baseline < 0.5 * duration / period
        and lead.box.duration > 0.5 * duration
        for lead in leads
    )


def _share(samples: Mask, lead: Lead, fitter: Fitter) -> float:
    inside = lead.box.covers(fitter.time)
    return float(samples[inside].sum() / max(inside.sum(), 1))


def leads_to_fit(
    found: Shortlist, hints: list[Lead], fitter: Fitter, plan: Plan
) -> list[Lead]:
    """Return as many leads as are worth fitting, and the hints that the best is not."""
    samples = effort.SAMPLES_FITTED
    if found.strength > effort.STRONG_GAIN or plan.is_coarse:
        samples = effort.SAMPLES_FITTED_BESIDE_A_STRONG_LEAD
    count = samples // (fitter.n * (1 + len(fitter.noise.terms)))
    # Deep dips are tamed for a search, so its boxes say little of their fits.
    if found.strength < 0 and not fitter.data.dips.any():
        count = min(count, effort.LEADS_OF_A_QUIET_STAR)
    count = max(count, effort.LATER_LEADS if plan.taken else effort.LEADS)
    if plan.taken and found.strength < 0:  # A guess at a later signal is not shown.
        count = int(found.strength > -effort.FAINTEST_LATER_LEAD)
    leads, span = found.leads[:count], fitter.data.sampling.span
    # The best may all be aliases of a few glitches, which must not crowd out other dips.
    others = [lead for lead in found.leads[count:] if lead.weight > 0]
    if others and fitter.noise.terms and found.strength <= effort.STRONG_GAIN:
        tried = np.any([lead.box.covers(fitter.time) for lead in leads], axis=0)
        leads += [x for x in others if _share(tried, x, fitter) < 0.25][:1]
    is_strong = found.strength > effort.STRONG_GAIN
    lone = (
        x for x in found.lone if not (is_strong and leads[0].box.covers(x.box.epoch))
    )
    hints = [*hints, *lone]
    return leads + [hint for hint in hints if not _is_among(hint, leads[:1], span)]
