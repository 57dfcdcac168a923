"""Find the distinct peaks of a periodogram, and search each on a finer grid."""

from dataclasses import dataclass

import numpy as np

from .._samples.curve import Curve
from .._spectrum.box import coherence
from .._spectrum.evidence import log_likelihood_ceiling
from .._spectrum.power import best_runs
from .._spectrum.settings import Settings
from .._support.types import Floats, Mask
from .ordered import Ordered, cell_edges, flat_stretch

_FINE_POINTS = 96
_MOST_ZOOMS = 3
# Periods whose likelihood is this far below the peak's, in the log, do not matter.
_NEGLIGIBLE = 20.0
# Shoulders of higher peaks to pass over, for each peak wanted, before giving up.
_PATIENCE = 20


@dataclass
class Peak:
    top: int  # in the grid
    limits: tuple[float, float]  # the periods that belong to it
    period: Floats  # the finer grid, and the best runs on it
    power: Floats
    depth_snr: Floats

    def flat_top(self, k: int) -> tuple[float, float]:
        """Return the range about a point of the finer grid that selects its samples."""
        first, last = flat_stretch(self.depth_snr, k)
        edges = cell_edges(self.period)
        return edges[first], edges[last + 1]


def _extent(curve: Curve, grid: Ordered, top: int) -> tuple[float, float]:
    """Return the periods about a top at which its transits still line up."""
    half = 1.5 * grid.period[top] * coherence(curve, grid.box(top))
    first, last = flat_stretch(grid.depth_snr, top)
    if grid.period[last] - grid.period[first] > (last - first) * half:
        first = last = top  # Too far apart to be one top: the grid is coarse.
    return grid.period[first] - half, grid.period[last] + half


def find_peaks(
    curve: Curve, grid: Ordered, score: Floats, most: int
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
        if len(grid.period) > 1:
            low, high = max(low, grid.period[0]), min(high, grid.period[-1])
        here = slice(top, top + 1)
        limits = max(low, 0.5 * period), high
        peaks.append(
            Peak(top, limits, grid.period[here], grid.power[here], grid.depth_snr[here])
        )
    return peaks, in_peak


def _closer_limits(period: Floats, likelihood: Floats) -> tuple[float, float] | None:
    """Return the range that matters, if it is too narrow to be resolved yet."""
    matter = np.flatnonzero(likelihood > likelihood.max() - _NEGLIGIBLE)
    if matter[-1] - matter[0] >= _FINE_POINTS // 3:
        return None
    return period[max(matter[0] - 1, 0)], period[min(matter[-1] + 1, len(period) - 1)]


def refine(curve: Curve, peaks: list[Peak], settings: Settings) -> None:
    """Search each peak on finer and finer grids, until its top is resolved."""
    pending = [(peak, peak.limits) for peak in peaks]
    for _ in range(_MOST_ZOOMS):
        if not pending:
            break
        for peak, limits in pending:
            best_yet = peak.period[peak.depth_snr.argmax()]
            peak.period = np.union1d(np.linspace(*limits, _FINE_POINTS), best_yet)
        periods = np.concatenate([peak.period for peak, _ in pending])
        spectrum = best_runs(curve, periods, settings)
        likelihood = log_likelihood_ceiling(curve, spectrum.depth_snr)
        zoomed, stop = [], 0
        for peak, _ in pending:
            own = slice(stop, stop := stop + len(peak.period))
            peak.power, peak.depth_snr = spectrum.power[own], spectrum.depth_snr[own]
            if closer := _closer_limits(peak.period, likelihood[own]):
                zoomed.append((peak, closer))
        pending = zoomed
