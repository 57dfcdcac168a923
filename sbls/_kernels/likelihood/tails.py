"""The likelihood of some residuals under each of many distributions, at many scales.

Residuals are counted in bins of their log, where a change of scale is a shift. So a bin
adds one unbroken block of a table of log densities to the likelihoods at all scales.
"""

import math

from ..elementary import log
from ..jit import float32, float64, int64, kernel, step
from ..runs import Floats, Singles
from ..vector import LANES, at, load, maximum, minimum, splat, store

STEP = 0.05  # of the bins and of the scales, in the log
N_SCALES, N_PARTS = 27, 3  # and the normal distributions in the prior of a scale
BLOCK = 4 * LANES  # of likelihoods, which stay in registers
LARGEST_SHIFT = 10  # of the scale, in steps
FIRST_BIN, N_BINS = -70, 351  # in steps of the log of a residual over its scale
_BATCH = 256
WORK = 4 * N_BINS + BLOCK
# That of a normal sample. With it the sums are near 0, and keep their digits in single precision.
ENTROPY = 1.42


@step
def _count(z: Floats, per_scale: float, counts: Singles, places: Singles) -> None:
    """Share each residual between two bins. The faint side comes first, then the bright."""
    for k in range(len(counts)):
        counts[at(k)] = 0.0
    # In batches, so that no load waits for a store of another width.
    for start in range(0, len(z), _BATCH):
        size = min(_BATCH, len(z) - start)
        for k in range(size):
            own = abs(z[at(start + k)]) * per_scale
            own = own if own < 1e30 else 1e30  # A NaN goes to the last bin too.
            places[at(k)] = own if own > 1e-30 else 1e-30
        for k in range(0, size, LANES):
            bins = log(load(places, k)) * (1 / STEP) - FIRST_BIN
            store(places, k, minimum(maximum(bins, 1e-9), N_BINS - 2))
        for k in range(size):
            place = float64(places[at(k)])
            first = int64(place)
            share, first = place - first, first + N_BINS * (z[at(start + k)] < 0)
            counts[at(first)] += 1 - share
            counts[at(first + 1)] += share


@kernel
def log_likelihoods(
    z: Floats, log_scale: float, table: Singles, work: Singles, out: Floats
) -> None:
    """Fill in a row for each scale about one, and a column for each distribution.

    The largest scale comes first. ``table`` holds the faint side and then the bright one, plus
    `ENTROPY`, and a block of padding. ``work`` has the size `WORK`, and ``out`` whole blocks.
    """
    counts, places = work[: 2 * N_BINS], work[2 * N_BINS :]
    n_tails = (len(table) - BLOCK) // (2 * (N_BINS + N_SCALES - 1))
    _count(z, math.exp(-log_scale), counts, places)
    n_used = 0
    for k in range(len(counts)):
        counts[at(n_used)] = counts[at(k)]
        places[at(n_used)] = (k if k < N_BINS else k + N_SCALES - 1) * n_tails
        n_used += counts[at(n_used)] > 0
    for j in range(0, len(out), BLOCK):
        first = second = third = fourth = splat(float32(0))
        for k in range(n_used):
            start, count = int64(places[at(k)]) + j, counts[at(k)]
            first = first + load(table, start) * count
            second = second + load(table, start + LANES) * count
            third = third + load(table, start + 2 * LANES) * count
            fourth = fourth + load(table, start + 3 * LANES) * count
        place = len(places) - BLOCK
        for sums in first, second, third, fourth:
            store(places, place, sums)
            place += LANES
        for k in range(BLOCK):
            out[at(j + k)] = places[at(len(places) - BLOCK + k)]
    for row in range(N_SCALES):
        volume = len(z) * (log_scale + STEP * (LARGEST_SHIFT - row) + ENTROPY)
        for k in range(row * n_tails, (row + 1) * n_tails):
            out[at(k)] -= volume


@kernel
def over_scales(
    likelihood: Floats, largest: float, prior: Floats, out: Floats
) -> float:
    """Add the log of each column's integral over the log scale. Return the log of their total.

    ``largest`` is the log of the first scale over the expected one, or NaN if none is
    expected. ``prior`` has the share, mean and width of each part, for each distribution.
    """
    n_tails, highest, total = len(out), -math.inf, 0.0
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
        highest = max(highest, out[at(tail)])
    for tail in range(n_tails):
        total += math.exp(max(out[at(tail)] - highest, -40.0))
    return highest + math.log(total)
