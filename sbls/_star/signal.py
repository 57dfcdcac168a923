"""Look for one signal, and measure it."""

from typing import Any, NamedTuple

import numpy as np

from .._candidates.ordered import detection_efficiency
from .._candidates.ranking import log_prior_range
from .._candidates.shortlist import Plan, Shortlist, shortlist
from .._samples.bands import one_sample_a_visit
from .._samples.curve import Curve
from .._samples.level import level_of
from .._samples.robust import for_searching
from .._shapes.colours import matched_bands
from .._shapes.shape import Shape
from .._shapes.table import describe
from .._shapes.verdict import Comparison, compare, limits_for, measure, priors_for
from .._support.threads import mapped

# The odds rest on a model of the noise, so a probability trusts only part of them.
# That model is made to raise few false alarms, and so says still less against a signal.
_HEDGE, _HEDGE_OF_NOISE = 2.5, 8.0
_ROUNDING = 1e-9  # which must not take a sum of probabilities past 1


class Look(NamedTuple):
    """One search of a curve, and the verdict on it."""

    curve: Curve
    searched: Curve
    found: Shortlist
    comparison: Comparison
    band_depths: dict[Any, float]  # relative to the mean

    @property
    def shape(self) -> Shape:
        """Of the best candidate, in the unit of the values."""
        comparison = self.comparison
        return comparison.candidates[0].fit.shape.scaled(
            comparison.scales.measured.unit
        )


def look_at(curve: Curve, plan: Plan) -> Look:
    searched = one_sample_a_visit(for_searching(curve))
    # The third deepest sample tells whether to expect planets or binaries.
    dimming = np.sort(curve.dimming[:: len(curve.time) // 2000 + 1])
    depth = level_of(curve).fraction(
        dimming[-min(3, len(dimming))] - dimming[len(dimming) // 2]
    )
    priors = priors_for(curve, plan)
    found = shortlist(searched, plan, lambda period: priors.log_period(period, depth))
    return Look(
        curve,
        searched,
        found,
        compare(measure(curve), curve, searched, found, plan),
        {},
    )


def with_peaks_of(look: Look, other: Look, plan: Plan) -> Look:
    """Judge a curve again, at the peaks that were found in another form of it."""
    measured = look.comparison.scales.measured
    comparison = compare(measured, look.curve, other.searched, other.found, plan)
    return other._replace(curve=look.curve, comparison=comparison)


def remeasured(look: Look, curve: Curve, plan: Plan) -> Look:
    """Weigh the same peaks on a better curve, band by band, and keep the verdict.

    A trend that is fitted round an event would flatter its significance.
    """
    before, depths = look.comparison, {}
    measured = measure(curve)
    if len(curve.in_each_band) > 1:
        start = before.candidates[0].fit
        fit = measured.fit(look.shape.scaled(1 / measured.unit), start.free)
        curve, responses = matched_bands(curve, measured, fit)
        measured = measure(curve, responses[curve.band])
        depths = dict(zip(curve.band_names or (), responses.tolist(), strict=True))
    after = compare(measured, curve, look.searched, look.found, plan, before)
    return look._replace(curve=curve, comparison=after, band_depths=depths)


def rows_of_look(
    look: Look, plan: Plan, count: int
) -> list[tuple[dict[str, Any], Shape]]:
    """Describe the first candidates, each with its share of the probability."""
    comparison, grid, snr = look.comparison, plan.grid, look.found.snr
    shown = comparison.candidates[:count]
    workers = comparison.scales.measured.threads_worth(plan.workers)
    described = mapped(
        lambda one: describe(comparison, one, limits_for(plan)), shown, workers
    )
    if not described:
        return []
    tops = grid.places_of(np.array([row["period"] for row, _ in described]))
    heights = np.array([snr[max(top - 2, 0) : top + 3].max() for top in tops])
    sde = detection_efficiency(snr, tops, heights)
    odds, rivals = (
        comparison.eclipse_odds,
        (comparison.log_odds, comparison.eclipse_over_wave),
    )
    hedges = _HEDGE if comparison.log_odds > 0 else _HEDGE_OF_NOISE, _HEDGE
    doubt = np.logaddexp.reduce([0, *np.divide(rivals, hedges) * -1])
    for k, (one, (row, _)) in enumerate(zip(shown, described, strict=True)):
        peak = one.hypothesis.peak
        row["sde"], row["log_odds"] = sde[k], odds
        row["probability"] = np.exp(one.weight - comparison.total - doubt - _ROUNDING)
        row["log_bayes_factor"] = peak.weight - log_prior_range(
            grid.shortest, grid.longest, peak
        )
    return described
