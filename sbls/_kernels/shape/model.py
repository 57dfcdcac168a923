"""An eclipse, a secondary of the same profile, and three tidal terms.

A chord of the star is uniform or, by a share ``roundness``, as bright as the cosine of
the angle from its middle: the linear law of limb darkening. The profile is that chord
smoothed twice, by the width of the companion and by the exposure. With no roundness and
no exposure it is a trapezoid.
"""

import math
from typing import NamedTuple

from ..jit import kernel, step
from ..runs import Floats, Indices
from ..vector import at, floor

# The places of the parameters. A width is from mid-ingress to mid-egress, in cycles.
# The slope is the ingress over the width: 0 for a box, and 1 for a V.
LEVEL, DEPTH, EPOCH, FREQUENCY, WIDTH, SLOPE = range(6)
SECONDARY, REFLECTION, ELLIPSOIDAL, ASYMMETRY, PHASE, WIDTH_RATIO = range(6, 12)
ROUNDNESS, N_PARAMETERS = 12, 13
# In widths. Shorter smoothings would lose the differences below to rounding.
_SHORTEST = 1e-4


class Points(NamedTuple):
    time: Floats
    exposure: Floats
    response: Floats  # the depth in the sample's band, over the mean depth


class Profile(NamedTuple):
    """An eclipse of unit depth at one phase, and its derivatives."""

    value: float
    by_phase: float
    by_log_width: float
    by_slope: float
    by_roundness: float


@step
def _integrals(x: float, roundness: float) -> tuple[float, float, float]:
    """Return the chord's first and second integral, and the second's change by roundness."""
    if abs(x) >= 0.5:
        half = 0.5 + roundness * (math.pi / 8 - 0.5)
        return math.copysign(half, x), half * abs(x), (math.pi / 8 - 0.5) * abs(x)
    cosine, angle = math.sqrt(1 - 4 * x * x), math.asin(2 * x)
    first, uniform = 0.25 * (2 * x * cosine + angle), 0.5 * x * x + 0.125
    change = 0.125 * (2 * x * angle + cosine - cosine**3 / 3) - uniform
    return x + roundness * (first - x), uniform + roundness * change, change


@step
def _profile(phase: float, exposure: float, width: float, p: Floats) -> Profile:
    half_slope = max(0.5 * p[SLOPE], _SHORTEST)
    if abs(phase) >= (0.5 + half_slope) * width + 0.5 * exposure:
        return Profile(0.0, 0.0, 0.0, 0.0, 0.0)
    x, blur = phase / width, max(0.5 * exposure / width, _SHORTEST)
    value = by_x = by_slope = by_blur = by_roundness = 0.0
    for corner in range(4):
        one, other = 1.0 - 2 * (corner & 1), 1.0 - (corner & 2)
        first, second, change = _integrals(
            x + one * half_slope + other * blur, p[ROUNDNESS]
        )
        value += one * other * second
        by_roundness += one * other * change
        by_x += one * other * first
        by_slope += other * first
        by_blur += one * first
    scale = 0.25 / (half_slope * blur)
    value, by_x = value * scale, by_x * scale
    return Profile(
        value,
        by_x / width,
        value - x * by_x - blur * by_blur * scale,
        0.5 * (by_slope * scale - value / half_slope),
        by_roundness * scale,
    )


@step
def _cosine_and_sine(phase: float) -> tuple[float, float]:
    """Return them to 1e-10 for a phase from -0.5 to 0.5, from series for a quarter of it."""
    x = 0.25 * math.tau * phase
    square, cosine, sine = x * x, 1.0, 1.0
    for k in range(12, 0, -2):
        cosine = 1 - cosine * square * (1 / (k * (k - 1)))
        sine = 1 - sine * square * (1 / (k * (k + 1)))
    cosine, sine = 2 * cosine * cosine - 1, 2 * x * sine * cosine
    return 2 * cosine * cosine - 1, 2 * sine * cosine


@kernel
def evaluate(
    points: Points,
    p: Floats,
    is_full: bool,
    slots: Indices,
    dimming: Floats,
    rows: Floats,
) -> None:
    """Fill in the dimming, and a row of derivatives for each sample.

    ``slots`` gives each parameter's place in the row. Only a full shape has a secondary
    and tides.
    """
    depth, frequency, width = p[DEPTH], p[FREQUENCY], p[WIDTH]
    stride = len(rows) // len(dimming)
    for place in range(len(rows)):
        rows[at(place)] = 0.0
    for i in range(len(dimming)):
        row, response = i * stride, points.response[at(i)]
        since, exposure = (
            points.time[at(i)] - p[EPOCH],
            points.exposure[at(i)] * frequency,
        )
        phase = since * frequency - floor(since * frequency + 0.5)
        one = _profile(phase, exposure, width, p)
        total = depth * one.value
        if total or is_full:
            by_phase, by_width = depth * one.by_phase, depth * one.by_log_width
            by_slope, by_roundness = depth * one.by_slope, depth * one.by_roundness
            if is_full:
                away, own = (
                    phase - p[PHASE] - floor(phase - p[PHASE] + 0.5),
                    p[SECONDARY],
                )
                two = _profile(away, exposure, width * p[WIDTH_RATIO], p)
                cosine, sine = _cosine_and_sine(phase)
                double = 2 * cosine * cosine - 1
                total += own * two.value + p[REFLECTION] * cosine
                total += p[ELLIPSOIDAL] * double + p[ASYMMETRY] * sine
                tides = p[ASYMMETRY] * cosine
                tides -= sine * (4 * p[ELLIPSOIDAL] * cosine + p[REFLECTION])
                by_phase += own * two.by_phase + math.tau * tides
                by_width += own * two.by_log_width
                by_slope += own * two.by_slope
                by_roundness += own * two.by_roundness
                rows[at(row + slots[SECONDARY])] = response * two.value
                rows[at(row + slots[REFLECTION])] = response * cosine
                rows[at(row + slots[ELLIPSOIDAL])] = response * double
                rows[at(row + slots[ASYMMETRY])] = response * sine
                rows[at(row + slots[PHASE])] = -response * own * two.by_phase
                by_ratio = own * two.by_log_width / p[WIDTH_RATIO]
                rows[at(row + slots[WIDTH_RATIO])] = response * by_ratio
            rows[at(row + slots[DEPTH])] = response * one.value
            rows[at(row + slots[EPOCH])] = -response * by_phase * frequency
            rows[at(row + slots[FREQUENCY])] = response * by_phase * since
            rows[at(row + slots[WIDTH])] = response * by_width / width
            rows[at(row + slots[SLOPE])] = response * by_slope
            rows[at(row + slots[ROUNDNESS])] = response * by_roundness
        rows[at(row)] = 1.0  # The level comes first, and its slot takes what is held.
        dimming[at(i)] = p[LEVEL] + response * total
