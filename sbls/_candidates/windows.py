"""Sum the boxes about the exact search's best run at each period, under a prior."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from .._kernels.shape import boxes
from .._kernels.shape.boxes import N_CELLS, WIDTHS, Windows
from .._kernels.vector import LANES, whole_vectors
from .._samples.curve import Curve
from .._spectrum.box import Box
from .._spectrum.durations import Durations
from .._spectrum.first_pass import Information
from .._support.types import Floats
from .ordered import Ordered

_CELLS_IN_A_RUN = 8
_WIDTHS = WIDTHS.astype(np.float32)
_LOG_STEPS = np.log(np.gradient(np.log(_WIDTHS)))[:, None]
_BARRED = -700.0  # the log prior of a duration that is not allowed

# Gives a density in the logs of period and duration.
Density = Callable[[Floats, Any], Any]


class Sums(NamedTuple):
    """Some periods with their best runs, and the boxes about them in Gaussian noise."""

    runs: Ordered
    weight: Floats  # the log of each period's part of the Bayes factor
    duration: Floats  # of the most probable box
    epoch: Floats

    def box(self, k: int) -> Box:
        return Box(self.runs.period[k], self.duration[k], self.epoch[k])

    @property
    def middle(self) -> int:
        """The place of the median period: with few samples, a peak has a flat top."""
        total = np.cumsum(np.exp(self.weight - self.weight.max()))
        return int(np.searchsorted(total, 0.5 * total[-1]))

    def spread_about(self, period: float) -> float:
        """Return the root mean square distance of the probable periods from one."""
        shares = np.exp(self.weight - self.weight.max())
        return float(np.sqrt(np.average((self.runs.period - period) ** 2, 0, shares)))

    def only(self, chosen: Any) -> "Sums":
        runs = Ordered._make(column[chosen] for column in self.runs)
        return Sums(runs, *(column[chosen] for column in self[1:]))


def _windows(runs: Ordered, durations: Durations, density: Density) -> Windows:
    period, usual = runs.period, durations.resolved(runs.period)
    # A short run may be all that was sampled of a usual transit.
    length = np.maximum(runs.duration, np.sqrt(runs.duration * usual))
    cell = np.clip(length / _CELLS_IN_A_RUN, 1e-9 * period, period / N_CELLS)
    # Single precision is three times as quick, and so are rows that are long.
    duration = np.outer(_WIDTHS, cell.astype(np.float32))
    log_prior = np.log(density(period, duration) + 1e-37) + _LOG_STEPS
    log_prior = log_prior + (np.log(cell / period) + runs.log_width)
    longest = 1.1 * durations.longest(period)
    log_prior[(duration < 0.9 * durations.shortest) | (duration > longest)] = _BARRED
    return Windows(period.copy(), runs.epoch.copy(), cell, log_prior.ravel())


def gaussian_sums(
    curve: Curve,
    information: Information,
    runs: Ordered,
    durations: Durations,
    density: Density,
) -> Sums:
    """Sum the boxes on a curve that was made for searching."""
    windows, samples = _windows(runs, durations, density), curve.samples
    signal = samples.signal * min(curve.scatter / curve.mean_error, 1e15)
    terms = np.column_stack((signal, samples.weight)).astype(np.float32).ravel()
    factors = information(np.outer(WIDTHS, windows.cell)).ravel()
    out, sums = (
        np.empty((len(runs.period), 3)),
        np.empty(2 * (N_CELLS + 1 + LANES), np.float32),
    )
    boxes.gaussian_sums(curve.time, terms, windows, factors, sums, out.ravel())
    weight, middle, width = out.T
    duration = np.where(width > 0, width * windows.cell, runs.duration)
    return Sums(runs, weight, duration, runs.epoch + middle * windows.cell)


def mixture_sums(
    time: Floats,
    gains: Floats,
    log_prior: Floats,
    runs: Ordered,
    durations: Durations,
    density: Density,
) -> Floats:
    """Return the log of each period's part of the Bayes factor, from samples' gains.

    ``gains`` has a row for each sample, and a column for each entry of ``log_prior``.
    """
    size = whole_vectors(len(log_prior))
    table, prior = (
        np.zeros((len(time), size), np.float32),
        np.full(size, -1e4, np.float32),
    )
    table[:, : len(log_prior)], prior[: len(log_prior)] = gains, log_prior
    windows, out = _windows(runs, durations, density), np.empty(len(runs.period))
    boxes.mixture_sums(
        time, table.ravel(), windows, prior, boxes.empty_cells(size), out
    )
    return out
