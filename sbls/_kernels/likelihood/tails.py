"""The likelihood of some residuals under each of many distributions, at many scales.

Residuals are counted in bins of their log, where a change of scale is a shift. So a bin
adds one unbroken block of a table of log densities to the likelihoods at all scales.
"""

import math

from ..jit import kernel
from ..runs import Floats
from ..vector import at

STEP = 0.05  # of the bins and of the scales, in the log
N_SCALES, N_PARTS = 27, 3  # and the normal distributions in the prior of a scale


@kernel
def log_likelihoods(
    places: Floats, z: Floats, table: Floats, counts: Floats, out: Floats
) -> None:
    """Add to a row for each scale, the largest first, and a column for each distribution.

    ``table`` and ``counts`` hold the faint side, and then the bright one.
    """
    n_bins, n_tails = len(counts) // 2, len(out) // N_SCALES
    for i in range(len(z)):
        place = places[i]
        place = (
            max(place, 0.0) if place < n_bins - 2 else n_bins - 2.0
        )  # as a NaN is too
        share, first = place - int(place), int(place) + (n_bins if z[i] < 0 else 0)
        counts[first] += 1 - share
        counts[first + 1] += share
    for k in range(len(counts)):
        count = counts[k]
        if count > 0:
            start = (k if k < n_bins else k + N_SCALES - 1) * n_tails
            for j in range(len(out)):
                out[at(j)] += count * table[at(start + j)]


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
