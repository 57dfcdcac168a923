"""Find the distinct peaks of a periodogram, and search each on a finer grid."""

from dataclasses import dataclass

import numpy as np

from .._samples.curve import Curve
from .._spectrum.box import coherence
from .._spectrum.evidence import log_likelihood_ceiling
from .._spectrum.power import Spectrum, best_runs, seconds_per_period
from .._spectrum.settings import Settings
from .._support.types import Floats, Mask
from .ordered import Ordered, cell_edges, distinct, flat_stretch, in_order

_MOST_FINE_POINTS = 96
_FEWEST_FINE_POINTS = 12
_MOST_ZOOMS = 3
# Periods whose likelihood is this far below the peak's, in the log, do not matter.
_NEGLIGIBLE = 20.0
# Shoulders of higher peaks to pass over, for each peak wanted, before giving up.
_PATIENCE = 20


@dataclass
class Peak:
    top: int  # in the grid
    limits: tuple[float, float]  # the periods that belong to it
    fine: Ordered  # the finer grid, and the best runs on it

    def flat_top(self, k: int) -> tuple[float, float]:
        """Return the range about a point of the finer grid that selects its samples."""
        first, last = flat_stretch(self.fine.depth_snr, k)
        if len(self.fine.period) == 1:
            half = 0.5 * np.exp(self.fine.log_width[0])
            return self.fine.period[0] * (1 - half), self.fine.period[0] * (1 + half)
        edges = cell_edges(self.fine.period)
        return edges[first], edges[last + 1]


def _extent(curve: Curve, grid: Ordered, top: int) -> tuple[float, float]:
    """Return the periods about a top at which its transits still line up."""
    half = 1.5 * grid.period[top] * coherence(curve, grid.box(top))
    first, last = flat_stretch(grid.depth_snr, top)
    if grid.period[last] - grid.period[first] > (last - first) * half:
        first = last = top  # Too far apart to be one top: the grid is coarse.
    return grid.period[first] - half, grid.period[last] + half


def find_peaks(
    curve: Curve, grid: Ordered, score: Floats, most: int, searched: tuple[float, float]
) -> tuple[list[Peak], Mask]:
    """Return the highest peaks by a score, and which periods are in one of them."""
    peaks: list[Peak] = []
    left = np.where(grid.depth_snr > 0, score, -np.inf)
    in_peak = np.zeros(len(left), bool)
    for _ in range(_PATIENCE * most):
        top = int(left.argmax())
        if left[top] == -np.inf or len(peaks) == most:
            break
        period = grid.period[top]
        low, high = _extent(curve, grid, top)
        own = grid.between(low, high)
        left[own] = -np.inf
        is_shoulder = score[own].max() > score[top] or in_peak[own].any()
        if is_shoulder:
            continue

        in_peak[own] = True
        for other in peaks:
            if other.limits[0] > period:
                high = min(high, other.limits[0])
            else:
                low = max(low, other.limits[1])
        if searched[0] < searched[1]:
            low, high = max(low, searched[0]), min(high, searched[1])
        limits = max(low, 0.5 * period), high
        peaks.append(Peak(top, limits, Ordered._make(c[top : top + 1] for c in grid)))
    return peaks, in_peak


def _closer_limits(period: Floats, likelihood: Floats) -> tuple[float, float] | None:
    """Return the range that matters, if it is too narrow to be resolved yet."""
    matter = np.flatnonzero(likelihood > likelihood.max() - _NEGLIGIBLE)
    if matter[-1] - matter[0] >= len(period) // 3:
        return None
    return period[max(matter[0] - 1, 0)], period[min(matter[-1] + 1, len(period) - 1)]


def refine(
    curve: Curve, peaks: list[Peak], settings: Settings, seconds: float, workers: int
) -> None:
    """Search the first peaks on finer and finer grids, for about so long."""
    affordable = int(seconds / seconds_per_period(curve, settings))
    n_fine = affordable // len(peaks)
    n_fine = min(max(n_fine, _FEWEST_FINE_POINTS), _MOST_FINE_POINTS)
    pending = [(peak, peak.limits) for peak in peaks[: max(affordable // n_fine, 1)]]
    for _ in range(_MOST_ZOOMS):
        if not pending:
            break
        grids = [
            distinct(
                np.linspace(*limits, n_fine),
                peak.fine.period[peak.fine.depth_snr.argmax()],
            )
            for peak, limits in pending
        ]
        spectrum = best_runs(curve, np.concatenate(grids), settings, workers)
        likelihood = log_likelihood_ceiling(curve, spectrum.depth_snr)
        zoomed, stop = [], 0
        for (peak, _), period in zip(pending, grids, strict=True):
            own = slice(stop, stop := stop + len(period))
            peak.fine = in_order(period, Spectrum._make(c[own] for c in spectrum))
            if closer := _closer_limits(period, likelihood[own]):
                zoomed.append((peak, closer))
        pending = zoomed[: max(affordable // (2 * n_fine), 1)]
