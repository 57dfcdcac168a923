"""An eclipse, a secondary of the same profile, and three tidal terms.

A chord of the star is uniform or, by a share ``roundness``, as bright as the cosine of
the angle from its middle: the linear law of limb darkening. The profile is that chord
smoothed twice, by the width of the companion and by the exposure. With no roundness and
no exposure it is a trapezoid.
"""

import math
from typing import NamedTuple

import numpy as np

from ..jit import kernel, step
from ..runs import Floats, Indices
from ..vector import (
    LANES,
    Vector,
    absolute,
    at,
    columns_swapped,
    first_lane,
    floor,
    lane_bits,
    load,
    load_four,
    lowest_bit,
    maximum,
    minimum,
    rows_swapped,
    splat,
    sqrt,
    store,
    where,
)

# The places of the parameters. A width is from mid-ingress to mid-egress, in cycles.
# The slope is the ingress over the width: 0 for a box, and 1 for a V.
LEVEL, DEPTH, EPOCH, FREQUENCY, WIDTH, SLOPE = range(6)
SECONDARY, REFLECTION, ELLIPSOIDAL, ASYMMETRY, PHASE, WIDTH_RATIO = range(6, 12)
ROUNDNESS, N_PARAMETERS = 12, 13
# In widths. Shorter smoothings would lose the differences below to rounding.
_SHORTEST = 1e-4
_SIGNS = np.array([1.0, -1, 1, -1, 1, 1, -1, -1])
_OF_THE_LEVEL = np.array([1.0, 0, 0, 0])
# The arccosine over the root of 1 - x, from 0 to 1, to 4e-12: a Chebyshev fit, lowest first.
_ARCCOSINE = (
    math.pi / 2,
    -0.214601836590413,
    0.0890486193251108,
    -0.05079265868052011,
    0.03367826773666651,
    -0.024343597710345326,
    0.018484045078560003,
    -0.014134902763027514,
    0.010160126720635135,
    -0.00621754115892639,
    0.0028696869394154393,
    -0.0008520793802094743,
    0.00011910606874331003,
)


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
def _arcsine(sine: Vector) -> Vector:
    """The C library's would take half of the time of a fit."""
    x, c = absolute(sine), _ARCCOSINE
    x2 = x * x
    x4 = x2 * x2
    low = c[0] + c[1] * x + (c[2] + c[3] * x) * x2
    middle = c[4] + c[5] * x + (c[6] + c[7] * x) * x2
    high = c[8] + c[9] * x + (c[10] + c[11] * x) * x2 + c[12] * x4
    angle = 0.5 * math.pi - sqrt(1 - x) * (low + (middle + high * x4) * x4)
    return where(sine < 0, 0 - angle, angle)


@step
def _integrals(x: Vector, roundness: float) -> tuple[Vector, Vector, Vector]:
    """Return the chord's first and second integral, and the second's change by roundness."""
    inside = minimum(maximum(x, -0.5), 0.5)
    sine, beyond = 2 * inside, x - inside
    cosine, angle = sqrt((1 - sine) * (1 + sine)), _arcsine(sine)
    first, uniform = (
        0.25 * (sine * cosine + angle) - inside,
        0.5 * inside * inside + 0.125,
    )
    change = (
        0.125 * (sine * angle + cosine - cosine * cosine * cosine * (1 / 3)) - uniform
    )
    change = change + first * beyond
    return (
        inside + roundness * first,
        uniform + inside * beyond + roundness * change,
        change,
    )


@step
def _total(corners: Vector) -> float:
    corners = corners + columns_swapped(corners)
    return first_lane(corners + rows_swapped(corners))


@step
def _profile(phase: float, exposure: float, width: float, p: Floats) -> Profile:
    half_slope = max(0.5 * p[SLOPE], _SHORTEST)
    if abs(phase) >= (0.5 + half_slope) * width + 0.5 * exposure:
        return Profile(0.0, 0.0, 0.0, 0.0, 0.0)
    per_width = 1 / width
    x, blur = phase * per_width, max(0.5 * exposure * per_width, _SHORTEST)
    # The four lanes are the ends of both smoothings.
    one, other = load_four(_SIGNS, 0), load_four(_SIGNS, 4)
    first, second, change = _integrals(
        one * half_slope + other * blur + x, p[ROUNDNESS]
    )
    scale = 0.25 / (half_slope * blur)
    both = one * other * scale
    value, by_x = _total(both * second), _total(both * first)
    return Profile(
        value,
        by_x * per_width,
        value - x * by_x - blur * scale * _total(one * first),
        (0.5 * _total(other * first) - 2 * blur * value) * scale,
        _total(both * change),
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


@step
def _fill_row(
    points: Points,
    i: int,
    p: Floats,
    is_full: bool,
    slots: Indices,
    rows: Floats,
    row: int,
) -> float:
    """Fill in a sample's derivatives, and return its dimming from the level."""
    depth, frequency, width = p[DEPTH], p[FREQUENCY], p[WIDTH]
    since, exposure = points.time[at(i)] - p[EPOCH], points.exposure[at(i)] * frequency
    phase = since * frequency - floor(since * frequency + 0.5)
    one, response = _profile(phase, exposure, width, p), points.response[at(i)]
    total = depth * one.value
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
    rows[at(row + slots[WIDTH])] = response * by_width * (1 / width)
    rows[at(row + slots[SLOPE])] = response * by_slope
    rows[at(row + slots[ROUNDNESS])] = response * by_roundness
    rows[at(row)] = 1.0  # The level comes first, and its slot takes what is held.
    return response * total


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
    and tides. Rows are in whole packs of four; if they are not wanted, one pack will do.
    """
    n, frequency, epoch, level = len(dimming), p[FREQUENCY], p[EPOCH], p[LEVEL]
    stride, of_level = len(rows) // n & -4, load_four(_OF_THE_LEVEL, 0)
    for row in range(0, n * stride, stride or 1):
        store(rows, row, of_level)
        for place in range(row + 4, row + stride, 4):
            store(rows, place, of_level * 0.0)
    reach = 1.0 if is_full else (0.5 + max(0.5 * p[SLOPE], _SHORTEST)) * p[WIDTH]
    for start in range(0, n, LANES):
        if start + LANES <= n:  # Most samples are outside, and only have the level.
            cycles = (load(points.time, start) - epoch) * frequency
            away = absolute(cycles - floor(cycles + 0.5))
            near = lane_bits(
                away < reach + 0.5 * frequency * load(points.exposure, start)
            )
            store(dimming, start, splat(level))
        else:
            near = (1 << (n - start)) - 1
        while near:
            i = start + lowest_bit(near)
            near &= near - 1
            dimming[at(i)] = level + _fill_row(
                points, i, p, is_full, slots, rows, i * stride
            )
