"""Find the peaks of a whole grid, searching exactly only where a first pass points."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._kernels.runs import Singles
from .._samples.curve import Curve
from .._spectrum.first_pass import DENSE, FirstPass, first_pass
from .._spectrum.grids import Grid
from .._spectrum.power import best_runs, seconds_per_period
from .._spectrum.settings import Settings
from .._support.threads import progress_bar
from .._support.types import Floats
from .ordered import in_order
from .peaks import find_peaks, refine
from .posterior import log_factors, log_sum
from .ranking import Weighed, count_to_weigh, weigh_peaks

# What each later step may cost, as a part of the first pass.
_SHARE = 0.08
_LEAST_SECONDS = 0.005
_FEWEST_PERIODS = 40
_MOST_PERIODS = 8000


class Plan(NamedTuple):
    """How to search a curve."""

    grid: Grid
    settings: Settings
    n_shown: int
    by_power: bool  # or else by the evidence and the prior
    exhaustive: bool
    workers: int
    progress: bool
    taken: tuple[float, ...] = ()  # the periods of the signals found so far


class Shortlist(NamedTuple):
    peaks: list[Weighed]  # their tops are places in the whole grid
    rest: float  # the weight of the other periods that were searched exactly
    snr: Singles  # the first pass


def _highest(values: Singles, count: int) -> NDArray[np.intp]:
    """Return the places of the highest values, in order of place."""
    places = np.arange(len(values)) if len(values) < 64 * count else None
    if places is None:  # A sample sets a floor that about twice as many pass.
        floor = np.partition(values[::8], -(count // 4 + 8))[-(count // 4 + 8)]
        places = np.flatnonzero(values >= floor)
    if len(places) > count:
        places = np.sort(places[np.argpartition(values[places], -count)[-count:]])
    return places


def _places(first: FirstPass, count: int) -> NDArray[np.intp]:
    """Choose among screened and exact periods apart, since bins lose some SNR."""
    parts = []
    for start, stop in (0, first.n_screened), (first.n_screened, len(first.snr)):
        share = count * (stop - start) // len(first.snr)
        parts.append(start + _highest(first.snr[start:stop], max(share, count // 4)))
    return np.concatenate(parts)


def shortlist(curve: Curve, plan: Plan, log_prior: Callable[[Any], Any]) -> Shortlist:
    """Return the best peaks, weighed. The prior on log period only chooses them."""
    grid, settings = plan.grid, plan.settings
    with progress_bar(plan.progress, grid.size, "period") as bar:
        first = first_pass(curve, grid, settings, plan.exhaustive, plan.workers, bar)
    seconds = max(_SHARE * first.seconds, _LEAST_SECONDS)
    count = min(int(seconds / seconds_per_period(curve, settings)), _MOST_PERIODS)
    places = _places(first, max(count, _FEWEST_PERIODS, 8 * plan.n_shown))
    periods: Floats = grid.periods(places)
    exact = in_order(periods, best_runs(curve, periods, settings, plan.workers))
    exact = exact._replace(log_width=grid.log_widths(exact.period))

    guide = exact.log_width + log_prior(exact.period)
    score = log_factors(curve, exact, settings, seconds, guide, plan.workers) + guide
    peaks, in_peak = find_peaks(
        curve,
        exact,
        exact.power if plan.by_power else score,
        count_to_weigh(plan.n_shown),
        (grid.shortest, grid.longest),
    )
    if not peaks:
        return Shortlist([], -np.inf, first.snr)
    if len(curve.time) <= DENSE or plan.by_power:  # Else a fit finds the top as well.
        refine(curve, peaks, settings, seconds, plan.workers)
    weighed = weigh_peaks(
        curve, peaks, settings, not plan.by_power, seconds, plan.workers
    )
    tops = grid.places_of(exact.period[[peak.top for peak in weighed]])
    return Shortlist(
        [peak._replace(top=top) for peak, top in zip(weighed, tops, strict=True)],
        log_sum(score[~in_peak]),
        first.snr,
    )
