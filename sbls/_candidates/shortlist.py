"""Find the peaks of a whole grid, searching exactly only where a first pass points."""

import math
from typing import NamedTuple

import numpy as np

from .. import _effort as effort
from .._kernels.runs import Singles
from .._samples.curve import Curve, median
from .._spectrum.box import Box
from .._spectrum.first_pass import FirstPass, Information, Layout, first_pass, layout_of
from .._spectrum.fourier import harmonic_pass, harmonic_seconds
from .._spectrum.grids import Grid
from .._spectrum.power import best_runs, seconds_per_period
from .._support.mixtures import log_sum
from .._support.products import inner
from .._support.threads import progress_bar
from .._support.types import Floats, Places
from .ordered import Ordered, distinct, in_order
from .peaks import find_peaks, refine
from .plan import Plan
from .windows import Density, Sums, gaussian_sums

# What each later step may cost, as a part of the first pass.
_SHARE = 0.12
_LEAST_SECONDS = 0.005
_FEWEST_PERIODS = 40
_MOST_PERIODS = 4000
# With more samples, or more of them in transit, a peak is smooth, and a fit finds its top.
_FEW_SAMPLES, _FEW_INSIDE = 1000, 20
_PERIODS_OF_SMOOTH_PEAKS = 240
# Otherwise a transit may be briefer than a cell, and the first pass then points beside its top.
# So the best tenth by either search bring two neighbours on each side.
_WITH_NEIGHBOURS, _REACH = 0.1, 2

# A coarse pass is tried first if it costs less than this part of the fine one. It hands so
# many periods to the exact search, and so many of those on to be summed.
_WORTH_A_COARSE_PASS = 0.35
_COARSE_PERIODS, _COARSE_SUMS = 5000, 400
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


def _places(first: FirstPass, count: int) -> Places:
    """Choose among screened and exact periods apart, since bins lose some SNR."""
    parts = []
    for start, stop in (0, first.n_screened), (first.n_screened, len(first.snr)):
        share = count * (stop - start) // len(first.snr)
        parts.append(start + _highest(first.snr[start:stop], max(share, count // 4)))
    return np.concatenate(parts)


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
    box = sums.box(sums.middle)
    if box.covers(curve.time).sum() < plan.settings.minimum_points:
        box = sums.runs.box(sums.middle)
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


def _after_fine_pass(
    curve: Curve, information: Information, plan: Plan, density: Density, layout: Layout
) -> tuple[Ordered, Singles, float]:
    """Return the exact search where a first pass points, that pass, and a time to spend."""
    grid, settings = plan.grid, plan.settings
    stretches = [] if plan.exhaustive else layout.stretches
    with progress_bar(plan.progress, grid.size, "period") as bar:
        first = first_pass(
            curve, grid, settings, stretches, plan.workers, bar, information
        )
    seconds = max(_SHARE * layout.seconds, _LEAST_SECONDS)
    count = min(int(seconds / seconds_per_period(curve, settings)), _MOST_PERIODS)
    are_smooth = _are_peaks_smooth(curve, plan)
    if are_smooth and seconds == _LEAST_SECONDS:
        count = min(count, _PERIODS_OF_SMOOTH_PEAKS)
    places = _places(first, max(count // 2, _FEWEST_PERIODS))
    places = distinct(places, _likely_places(first, count // 2 + 1, plan, density))
    exact = _exact(curve, plan, grid.periods(places))
    if first.n_screened and not are_smooth:
        best = [
            places[_highest(snr, int(count * _WITH_NEIGHBOURS))]
            for snr in (exact.depth_snr, first.snr[places])
        ]
        _, exact = _with_neighbours(
            curve, plan, places, exact, np.append(*best), _REACH
        )
    return exact, first.snr, seconds


def _after_coarse_pass(curve: Curve, plan: Plan, snr: Singles) -> Ordered:
    """Return the best of an exact search at its peaks, and at multiples of the best."""
    grid = plan.grid
    affordable = int(2 * _LEAST_SECONDS / seconds_per_period(curve, plan.settings))
    places = _highest(snr, min(max(affordable, _COARSE_SUMS), _COARSE_PERIODS))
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
    if 0.5 * inner(dim, dim) < needed and not plan.is_coarse:
        return None
    snr, of_noise = harmonic_pass(curve, plan.grid, plan.settings.durations, least)
    if snr.max() < of_noise and not plan.is_coarse:
        return None
    exact = _after_coarse_pass(curve, plan, snr)
    gains = 0.5 * exact.depth_snr**2 / information(exact.duration)
    if gains.max() < needed and not plan.is_coarse:
        return None
    found = _peaks(curve, information, plan, density, exact, snr, _LEAST_SECONDS)
    return found._replace(is_coarse=True)


def _is_coarse_cheaper(curve: Curve, plan: Plan, fine: float) -> bool:
    coarse = harmonic_seconds(curve, plan.grid, plan.settings.durations)
    exact = 2 * max(
        _COARSE_SUMS * seconds_per_period(curve, plan.settings), _LEAST_SECONDS
    )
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
    if not len(sums.weight):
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
