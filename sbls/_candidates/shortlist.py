"""Find the peaks of a whole grid, searching exactly only where a first pass points."""

import math
from typing import NamedTuple

import numpy as np

from .. import _effort as effort
from .._kernels.runs import Singles
from .._samples.curve import Curve, median
from .._spectrum.box import Box
from .._spectrum.first_pass import (
    FirstPass,
    Information,
    Layout,
    exact_pass,
    first_pass,
    layout_of,
)
from .._spectrum.fourier import harmonic_pass, harmonic_seconds
from .._spectrum.grids import Grid
from .._spectrum.power import best_runs, seconds_per_period
from .._support.mixtures import log_sum
from .._support.threads import progress_bar
from .._support.types import Floats, Places
from .long_boxes import heights_of, restore_long_boxes
from .ordered import Ordered, distinct, in_order
from .peaks import find_peaks, refine
from .plan import Plan
from .windows import Density, Sums, gaussian_sums

# What each later step may cost, as a part of the first pass.
_SHARE = 0.12
_LEAST_SECONDS = 0.005
_FEWEST_PERIODS = 40
_MOST_PERIODS = 2000
# With more samples, or more of them in transit, a peak is smooth, and its top stands for it.
_FEW_SAMPLES, _FEW_INSIDE = 1000, 20
# A first pass may point beside the exact top, most of all for a brief transit. So the best tenth
# by either search bring two neighbours on each side.
_WITH_NEIGHBOURS, _REACH = 0.1, 2

# A coarse pass is tried first if it costs less than this part of the fine one. So many of the
# periods that it hands to the exact search go on to be summed.
_WORTH_A_COARSE_PASS, _COARSE_SUMS = 0.25, 400
_MULTIPLES = np.array([1 / 3, 1 / 2, 2 / 3, 3 / 2, 2, 3, 4])


class Lead(NamedTuple):
    """An ephemeris at which models are worth fitting."""

    box: Box
    sums: Sums | None = None  # over the periods of its peak, if a search found it
    weight: float = -math.inf  # the log of their total


class Shortlist(NamedTuple):
    leads: list[Lead]  # the best first
    rest: Sums  # the other periods that were searched exactly
    snr: Singles  # the first pass
    grid: Grid
    lone: tuple[Lead, ...] = ()  # the strongest single event, if it stands out
    is_coarse: bool = False  # whether a coarse pass found them

    @property
    def strength(self) -> float:
        """The log Bayes factor of the best peak's boxes."""
        return self.leads[0].weight if self.leads else -math.inf


def _highest(values: Singles | Floats, count: int) -> Places:
    """Return the places of the highest values, in order of place."""
    if len(values) <= count or not count:
        return np.arange(min(len(values), count))
    some, rank = values, count
    if len(values) > 16 * (count + 64):  # A sample sets a floor that a few more pass.
        some, rank = values[::8], count // 6 + 8
    places = np.flatnonzero(values >= np.partition(some, -rank)[-rank])
    if len(places) > count:
        places = np.sort(places[np.argpartition(values[places], -count)[-count:]])
    return places


def _tops_alone(snr: Singles) -> Singles:
    """Return it at the top of each peak, and 0 within reach of one."""
    is_top = np.ones(len(snr), bool)
    for away in range(1, _REACH + 1):
        is_higher = snr[away:] > snr[:-away]
        is_top[away:] &= is_higher
        is_top[:-away] &= ~is_higher
    return np.asarray(snr * is_top)


def _places(first: FirstPass, count: int) -> Places:
    """Choose among folded and anchored periods apart, since their SNRs are not alike."""
    snr, n_folded = first
    folded = count * n_folded // len(snr)
    more = min(effort.ANCHORED_OVER_FOLDED * (count - folded), effort.TOPS)
    anchored = max(count - folded, more, count // 4)
    return np.append(
        _highest(snr[:n_folded], max(folded, count // 4)),
        n_folded + _highest(snr[n_folded:], anchored),
    )


def _likely_places(
    first: FirstPass, count: int, plan: Plan, density: Density
) -> Places:
    """Share the places out by the prior: most of a grid is at improbably short periods."""
    grid = plan.grid
    n_octaves = math.ceil(math.log2(grid.longest / grid.shortest)) + 1
    limits = grid.ladder(n_octaves)
    middles = np.sqrt(limits[:-1] * limits[1:])
    prior = density(middles, plan.settings.durations.resolved(middles)) + 1e-300
    edges, counts = grid.places_of(limits), np.ceil(count * prior / prior.sum())
    return np.concatenate(
        [
            start + _highest(first.snr[start : stop + 1], int(own))
            for start, stop, own in zip(edges, edges[1:], counts, strict=False)
        ]
    )


def _lead(curve: Curve, sums: Sums, plan: Plan) -> Lead:
    box = sums.box(middle := sums.middle)
    if np.count_nonzero(box.covers(curve.time)) < plan.settings.minimum_points:
        box = sums.runs.box(middle)
    return Lead(box, sums, log_sum(sums.weight))


def _exact(curve: Curve, plan: Plan, periods: Floats) -> Ordered:
    exact = in_order(periods, best_runs(curve, periods, plan.settings, plan.workers))
    return exact._replace(log_width=plan.grid.log_widths(exact.period))


def _with_neighbours(
    curve: Curve,
    plan: Plan,
    places: Places,
    exact: Ordered,
    middles: Places,
    reach: int,
) -> tuple[Places, Ordered]:
    """Extend an exact search at some places to those within reach of some others."""
    near = np.add.outer(middles, np.arange(-reach, reach + 1)).clip(
        0, plan.grid.size - 1
    )
    near = distinct(near)
    added = near[places.take(places.searchsorted(near), mode="clip") != near]
    if not len(added):
        return places, exact
    columns = zip(exact, _exact(curve, plan, plan.grid.periods(added)), strict=True)
    order = (places := np.append(places, added)).argsort()
    return places[order], Ordered._make(np.append(*pair)[order] for pair in columns)


def _are_peaks_smooth(curve: Curve, plan: Plan) -> bool:
    """Tell whether every transit holds several samples, so that no single one matters."""
    in_a_transit = (
        len(curve.time) * plan.usual_duration(plan.grid.shortest) / curve.baseline
    )
    return len(curve.time) > _FEW_SAMPLES or in_a_transit > 1


def _affordable(curve: Curve, plan: Plan, seconds: float) -> int:
    """Count the periods that the exact search covers in some time."""
    return int(seconds / seconds_per_period(curve, plan.settings))


def _for_this_signal(count: int, plan: Plan) -> int:
    """Guesses at a later signal are not shown, and one that is real leads a first pass."""
    return int(count * effort.PERIODS_OF_A_LATER_SIGNAL) if plan.taken else count


def _after_fine_pass(
    curve: Curve, information: Information, plan: Plan, density: Density, layout: Layout
) -> tuple[Ordered, Singles, float]:
    """Return the exact search where a first pass points, that pass, and a time to spend."""
    grid, settings = plan.grid, plan.settings
    with progress_bar(plan.progress, grid.size, "period") as bar:
        running = plan.workers, bar, information
        if plan.exhaustive:
            first = exact_pass(curve, grid, settings, *running)
        else:
            first = first_pass(curve, grid, settings, layout, *running)
    seconds = max(_SHARE * layout.seconds, _LEAST_SECONDS)
    count = min(_affordable(curve, plan, seconds), _MOST_PERIODS)
    ranked = first
    if not _are_peaks_smooth(curve, plan):
        count = _for_this_signal(count, plan)
    elif count < grid.size // 2:
        count = (
            min(count // 2, effort.TOPS) if seconds == _LEAST_SECONDS else count // 2
        )
        ranked = first._replace(snr=_tops_alone(first.snr))
    places = _places(ranked, max(count // 2, _FEWEST_PERIODS))
    places = distinct(places, _likely_places(ranked, count // 2 + 1, plan, density))
    exact = _exact(curve, plan, grid.periods(places))
    n_best = max(int(count * _WITH_NEIGHBOURS), effort.LEADS)
    best = [places[_highest(x, n_best)] for x in (exact.depth_snr, first.snr[places])]
    places, exact = _with_neighbours(
        curve, plan, places, exact, np.append(*best), _REACH
    )
    restore_long_boxes(curve, information, settings.durations, exact, first.snr[places])
    # A first pass understates the height of a peak.
    heights = np.minimum(heights_of(exact, information), 1e30)
    first.snr[places] = np.maximum(first.snr[places], heights)
    return exact, first.snr, seconds


def _after_coarse_pass(curve: Curve, plan: Plan, snr: Singles) -> Ordered:
    """Return the best of an exact search at its peaks, and at multiples of the best."""
    grid = plan.grid
    count = max(_affordable(curve, plan, _LEAST_SECONDS), 2 * _FEWEST_PERIODS)
    places = _highest(snr, _for_this_signal(min(count, _MOST_PERIODS), plan))
    exact = _exact(curve, plan, grid.periods(places))
    best = _highest(exact.depth_snr, _COARSE_SUMS)
    leaders = exact.period[_highest(exact.depth_snr, 8)]
    multiples = grid.places_of(np.outer(leaders, _MULTIPLES).ravel())
    exact = Ordered._make(column[best] for column in exact)
    places, exact = _with_neighbours(curve, plan, places[best], exact, multiples, 1)
    snr[places] = np.maximum(snr[places], exact.depth_snr)
    return exact


def coarse_shortlist(
    curve: Curve,
    information: Information,
    plan: Plan,
    density: Density,
    least: float = -math.inf,
    needed: float = 0.0,
) -> Shortlist | None:
    """Return the peaks of a coarse pass, if that is enough or one of them stands out.

    Samples count if they are dimmed by ``least`` sigma, and a peak if it has a ``needed`` gain.
    """
    dim = np.maximum(curve.dimming / curve.error, 0)
    if 0.5 * (dim @ dim) < needed and not plan.is_coarse:
        return None
    snr, of_noise = harmonic_pass(curve, plan.grid, plan.settings.durations, least)
    if snr.max() < of_noise and not plan.is_coarse:
        return None
    exact = _after_coarse_pass(curve, plan, snr)
    if 0.5 * heights_of(exact, information).max() ** 2 < needed and not plan.is_coarse:
        return None
    found = _peaks(curve, information, plan, density, exact, snr, _LEAST_SECONDS)
    return found._replace(is_coarse=True)


def _is_coarse_cheaper(curve: Curve, plan: Plan, fine: float) -> bool:
    coarse = harmonic_seconds(curve, plan.grid, plan.settings.durations)
    exact = 4 * _FEWEST_PERIODS * seconds_per_period(curve, plan.settings)
    exact = max(exact, _LEAST_SECONDS)
    return coarse < _WORTH_A_COARSE_PASS * fine and coarse + 2 * exact < fine


def shortlist(
    curve: Curve, information: Information, plan: Plan, density: Density
) -> Shortlist:
    """Return the best peaks of a curve that was made for searching, under some prior."""
    layout = layout_of(curve, plan.grid, plan.settings)
    if not (plan.exhaustive or plan.is_fine) and _is_coarse_cheaper(
        curve, plan, layout.seconds
    ):
        # A search pays 10 or more of a peak's gain for the number of places that it tried.
        found = coarse_shortlist(
            curve, information, plan, density, needed=0.8 * effort.STRONG_GAIN
        )
        if found and (plan.is_coarse or found.strength > 0.5 * effort.STRONG_GAIN):
            return found
    searched = _after_fine_pass(curve, information, plan, density, layout)
    return _peaks(curve, information, plan, density, *searched)


def _peaks(
    curve: Curve,
    information: Information,
    plan: Plan,
    density: Density,
    exact: Ordered,
    snr: Singles,
    seconds: float,
) -> Shortlist:
    """Sum the boxes at some periods, and refine their peaks for about so long."""
    grid, settings, workers = plan.grid, plan.settings, plan.workers

    def summed(runs: Ordered) -> Sums:
        sums = gaussian_sums(curve, information, runs, settings.durations, density)
        return sums.only(runs.depth_snr > 0)

    sums = summed(exact)
    least = -effort.FAINTEST_LATER_SEARCH if plan.taken else -math.inf
    if log_sum(sums.weight) <= least:
        return Shortlist([], sums, snr, grid)
    peaks, in_peak = find_peaks(
        curve,
        sums.runs._replace(duration=np.maximum(sums.runs.duration, sums.duration)),
        sums.weight,
        effort.PEAKS,
        (grid.shortest, grid.longest),
    )
    parts = [sums.only(sums.runs.between(*peak.limits)) for peak in peaks]
    tops = [peak.top for peak in peaks[: effort.LEADS]]
    n_inside = len(curve.time) * median((sums.runs.duration / sums.runs.period)[tops])
    if n_inside < _FEW_INSIDE and not _are_peaks_smooth(curve, plan):
        refine(curve, peaks, settings, seconds, workers)
        fine = [peak.fine for peak in peaks]
        joined = Ordered._make(map(np.concatenate, zip(*fine, strict=True)))
        owner = np.repeat(np.arange(len(fine)), [len(one.period) for one in fine])
        owner, refined = owner[joined.depth_snr > 0], summed(joined)
        parts = [
            refined.only(owner == k) if len(fine[k].period) > 1 else part
            for k, part in enumerate(parts)
        ]
    leads = [_lead(curve, part, plan) for part in parts if len(part.weight)]
    leads.sort(key=lambda lead: lead.weight, reverse=True)
    return Shortlist(leads, sums.only(~in_peak), snr, grid)
