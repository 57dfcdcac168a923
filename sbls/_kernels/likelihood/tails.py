"""The likelihood of some residuals under each of many distributions, at many scales.

Residuals are counted in bins of their log, where a change of scale is a shift. So a bin
adds one unbroken block of a table of log densities to the likelihoods at all scales.
"""

import math

from ..jit import float64, kernel
from ..runs import Floats, Indices, Singles
from ..vector import LANES, at, load, splat, store

STEP = 0.05  # of the bins and of the scales, in the log
N_SCALES, N_PARTS = 27, 3  # and the normal distributions in the prior of a scale
BLOCK = 2 * LANES  # of likelihoods, which stay in registers


@kernel
def log_likelihoods(
    places: Singles,
    z: Floats,
    table: Floats,
    counts: Floats,
    starts: Indices,
    out: Floats,
) -> None:
    """Fill in a row for each scale, the largest first, and a column for each distribution.

    ``table`` and ``counts`` hold the faint side, and then the bright one. ``table`` and
    ``out`` are padded to whole blocks.
    """
    n_bins = len(counts) // 2
    n_tails = (len(table) - BLOCK) // (2 * (n_bins + N_SCALES - 1))
    for i in range(len(z)):
        place = float64(places[at(i)])
        # A NaN goes to the last bin too.
        place = max(place, 0.0) if place < n_bins - 2 else n_bins - 2.0
        share, first = place - int(place), int(place) + (n_bins if z[at(i)] < 0 else 0)
        counts[at(first)] += 1 - share
        counts[at(first + 1)] += share
    n_used = 0
    for k in range(len(counts)):
        counts[at(n_used)] = counts[at(k)]
        starts[at(n_used)] = (k if k < n_bins else k + N_SCALES - 1) * n_tails
        n_used += counts[at(n_used)] > 0
    for j in range(0, len(out), BLOCK):
        low = high = splat(0.0)
        for k in range(n_used):
            low = low + load(table, starts[at(k)] + j) * counts[at(k)]
            high = high + load(table, starts[at(k)] + j + LANES) * counts[at(k)]
        store(out, j, low)
        store(out, j + LANES, high)


@kernel
def over_scales(likelihood: Floats, largest: float, prior: Floats, out: Floats) -> None:
    """Add the log of each column's integral over the log scale, about its peak.

    ``largest`` is the log of the first scale over the expected one, or NaN if none is
    expected. ``prior`` has the share, mean and width of each part, for each distribution.
    """
    n_tails = len(out)
    for tail in range(n_tails):
        top = 1
        for row in range(2, N_SCALES - 1):
            if (
                likelihood[at(row * n_tails + tail)]
                > likelihood[at(top * n_tails + tail)]
            ):
                top = row
        middle = top * n_tails + tail
        before, height = likelihood[at(middle - n_tails)], likelihood[at(middle)]
        after = likelihood[at(middle + n_tails)]
        slope = 0.5 * (after - before)
        curvature = max(2 * height - before - after, STEP * STEP)
        shift = min(max(slope / curvature, -1.0), 1.0)
        excess, blur, density = (
            largest - STEP * (top + shift),
            STEP * STEP / curvature,
            1e-300,
        )
        for part in range(3 * N_PARTS * tail, 3 * N_PARTS * (tail + 1), 3):
            share, mean, width = (
                prior[at(part)],
                prior[at(part + 1)],
                prior[at(part + 2)],
            )
            variance = width * width + blur
            away = excess - mean if excess == excess else 0.0
            density += (
                share * math.exp(-0.5 * away * away / variance) / math.sqrt(variance)
            )
        peak = height + shift * (slope - 0.5 * curvature * shift)
        out[at(tail)] += peak + math.log(density * math.sqrt(blur))
