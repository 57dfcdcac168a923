"""An eclipse, a secondary of the same profile, and three tidal terms.

A chord of the star is uniform or, by a share ``roundness``, as bright as the cosine of
the angle from its middle: the linear law of limb darkening. The profile is that chord
smoothed twice, by the width of the companion and by the exposure. With no roundness and
no exposure it is a trapezoid.
"""

import math
from typing import NamedTuple

import numpy as np

from ..elementary import cosine_and_sine
from ..jit import int64, kernel, step
from ..runs import Floats, Indices
from ..vector import (
    EIGHT,
    LANES,
    ZEROS,
    Vector,
    absolute,
    any_lane,
    at,
    floor,
    lane_bits,
    load,
    load_eight,
    lowest_bit,
    maximum,
    minimum,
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
# After a block's derivatives come a vector of zeros, the dimming, and what is known of its samples.
NOTHING, _DIMMING, _SINCE, _EXPOSURE, _RESPONSE, _N_ENTRIES = range(13, 19)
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


class Near(NamedTuple):
    """Room for the samples that a shape dims."""

    places: Indices
    block: Floats  # of `EIGHT` of them: a vector for each parameter, and some more


def empty_near(n: int) -> Near:
    return Near(np.empty(n, np.int32), np.zeros(EIGHT * _N_ENTRIES))


class Profile(NamedTuple):
    """An eclipse of unit depth at some phases, and its derivatives."""

    value: Vector
    by_phase: Vector
    by_log_width: Vector
    by_slope: Vector
    by_roundness: Vector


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
def _profile(phase: Vector, exposure: Vector, width: float, p: Floats) -> Profile:
    half_slope, zero = max(0.5 * p[SLOPE], _SHORTEST), load_eight(ZEROS, 0)
    is_inside = absolute(phase) < (0.5 + half_slope) * width + 0.5 * exposure
    if not any_lane(is_inside):
        return Profile(zero, zero, zero, zero, zero)
    per_width = 1 / width
    x, blur = phase * per_width, maximum(exposure * (0.5 * per_width), _SHORTEST)
    value = by_x = by_blur = by_slope = by_roundness = zero
    for corner in range(4):  # the ends of both smoothings
        one, other = 1.0 - 2 * (corner & 1), 1.0 - (corner & 2)
        first, second, change = _integrals(
            x + blur * other + one * half_slope, p[ROUNDNESS]
        )
        value, by_x = value + second * (one * other), by_x + first * (one * other)
        by_blur, by_slope = by_blur + first * one, by_slope + first * other
        by_roundness = by_roundness + change * (one * other)
    scale = where(is_inside, (0.25 / half_slope) / blur, 0.0)
    value, by_x = value * scale, by_x * scale
    return Profile(
        value,
        by_x * per_width,
        value - x * by_x - blur * scale * by_blur,
        (0.5 * by_slope - 2 * blur * value) * scale,
        by_roundness * scale,
    )


@step
def _fill_block(p: Floats, is_full: bool, block: Floats) -> None:
    """Fill in the derivatives of some samples, and their dimming from the level."""
    since = load_eight(block, EIGHT * _SINCE)
    response = load_eight(block, EIGHT * _RESPONSE)
    exposure = load_eight(block, EIGHT * _EXPOSURE) * p[FREQUENCY]
    phase = since * p[FREQUENCY]
    phase = phase - floor(phase + 0.5)
    total = by_phase = by_width = by_slope = by_roundness = load_eight(ZEROS, 0)
    depth, away, width = DEPTH, phase, p[WIDTH]
    while True:  # the primary, and then any secondary
        one, size = _profile(away, exposure, width, p), response * p[depth]
        total, by_phase = total + size * one.value, by_phase + size * one.by_phase
        by_width = by_width + size * one.by_log_width
        by_slope = by_slope + size * one.by_slope
        by_roundness = by_roundness + size * one.by_roundness
        store(block, EIGHT * depth, response * one.value)
        if depth == SECONDARY or not is_full:
            break
        depth, away, width = SECONDARY, phase - p[PHASE], width * p[WIDTH_RATIO]
        away = away - floor(away + 0.5)
    if is_full:
        store(block, EIGHT * PHASE, 0 - size * one.by_phase)
        store(
            block, EIGHT * WIDTH_RATIO, size * one.by_log_width * (1 / p[WIDTH_RATIO])
        )
        cosine, sine = cosine_and_sine(phase)
        single, across = response * cosine, response * sine
        double = 2 * cosine * single - response
        total = total + single * p[REFLECTION] + double * p[ELLIPSOIDAL]
        total = total + across * p[ASYMMETRY]
        falling = across * (cosine * (4 * p[ELLIPSOIDAL]) + p[REFLECTION])
        by_phase = by_phase + math.tau * (single * p[ASYMMETRY] - falling)
        store(block, EIGHT * REFLECTION, single)
        store(block, EIGHT * ELLIPSOIDAL, double)
        store(block, EIGHT * ASYMMETRY, across)
    store(block, EIGHT * LEVEL, load_eight(ZEROS, 0) + 1.0)
    store(block, EIGHT * EPOCH, by_phase * -p[FREQUENCY])
    store(block, EIGHT * FREQUENCY, by_phase * since)
    store(block, EIGHT * WIDTH, by_width * (1 / p[WIDTH]))
    store(block, EIGHT * SLOPE, by_slope)
    store(block, EIGHT * ROUNDNESS, by_roundness)
    store(block, EIGHT * _DIMMING, total)


@step
def _find_near(
    points: Points, p: Floats, reach: float, places: Indices, dimming: Floats
) -> int:
    """List and count the samples within some phase of the primary. Set all to the level."""
    count, n, frequency = int64(0), len(dimming), p[FREQUENCY]
    for start in range(0, n, LANES):
        near = (1 << min(n - start, LANES)) - 1
        if start + LANES <= n:
            cycles = (load(points.time, start) - p[EPOCH]) * frequency
            away = absolute(cycles - floor(cycles + 0.5))
            near = lane_bits(
                away < reach + 0.5 * frequency * load(points.exposure, start)
            )
            store(dimming, start, splat(p[LEVEL]))
        while near:
            places[at(count)] = start + lowest_bit(near)
            count, near = count + 1, near & (near - 1)
    return count


@kernel
def evaluate(
    points: Points,
    p: Floats,
    is_full: bool,
    near: Near,
    dimming: Floats,
    columns: Indices,
    rows: Floats,
) -> int:
    """Fill in the dimming, and count the samples that are near an eclipse.

    Each of those gets a row of derivatives, by the parameter or the `NOTHING` that each of
    ``columns`` names. The others depend on the level alone. Only a full shape has a
    secondary and tides, so every sample is near.
    """
    reach = 1.0 if is_full else (0.5 + max(0.5 * p[SLOPE], _SHORTEST)) * p[WIDTH]
    count, block = _find_near(points, p, reach, near.places, dimming), near.block
    for first in range(0, count, EIGHT):
        for lane in range(EIGHT):
            i = at(near.places[at(min(first + lane, count - 1))])
            block[EIGHT * _SINCE + lane] = points.time[i] - p[EPOCH]
            block[EIGHT * _EXPOSURE + lane] = points.exposure[i]
            block[EIGHT * _RESPONSE + lane] = points.response[i]
        _fill_block(p, is_full, block)
        for lane in range(min(EIGHT, count - first)):
            own = p[LEVEL] + block[at(EIGHT * _DIMMING + lane)]
            dimming[at(near.places[at(first + lane)])] = own
            for k in range(len(columns)):
                slope = block[at(EIGHT * columns[at(k)] + lane)]
                rows[at((first + lane) * len(columns) + k)] = slope
    return count
