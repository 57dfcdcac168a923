"""A trapezoid, a secondary of the same slope, and three tidal terms."""

import math
from typing import NamedTuple

from ..elementary import log_of_one_minus
from ..jit import float32, step
from ..runs import Floats, Singles
from ..vector import (
    Vector,
    absolute,
    floor,
    load,
    maximum,
    minimum,
    sqrt,
    store,
    to_float32,
    where,
)

# The places of the parameters. A width is at half depth, in cycles. The slope is the
# ingress over the width: 0 for a box, and 1 for a V.
LEVEL, DEPTH, EPOCH, FREQUENCY, WIDTH, SLOPE = range(6)
SECONDARY, REFLECTION, ELLIPSOIDAL, ASYMMETRY, PHASE, WIDTH_RATIO = range(6, 12)
N_PARAMETERS = RESIDUAL = 12
# Samples are taken in blocks, whose derivatives stay in the cache.
BLOCK = 256


class Points(NamedTuple):
    """Samples padded to whole vectors, in units of a typical error."""

    time: Floats
    dimming: Singles
    inverse_error: Singles  # 0 in the padding
    response: Singles  # the depth in the sample's band, over the mean depth
    model: Singles  # filled in


class Terms(NamedTuple):
    """Sums over samples, of which ``z`` is the residual over its error."""

    log: Vector  # log(1 + z**2 / (freedom * scale**2))
    weight: Vector
    weighted_square: Vector
    square: Vector


@step
def _trapezoid(phase: Vector, width: float, slope: float) -> tuple[Vector, Vector]:
    """Return a trapezoid of depth 1, and its derivative by the phase."""
    steepness = 1 / (width * slope)
    ramp = (0.5 + 0.5 / slope) - absolute(phase) * steepness
    rising = where(absolute(ramp - 0.5) < 0.5, ramp * 0 + steepness, 0)
    return minimum(maximum(ramp, 0.0), 1.0), where(phase < 0, rising, 0 - rising)


@step
def _cosine_and_sine(phase: Vector) -> tuple[Vector, Vector]:
    x = (0.25 - absolute(phase)) * (2 * math.pi)
    square = x * x
    series = (1 / 120) - square * ((1 / 5040) - square * (1 / 362880))
    cosine = x - x * square * ((1 / 6) - square * series)
    sine = sqrt(maximum(1 - cosine * cosine, 0.0))
    return cosine, where(phase < 0, 0 - sine, sine)


@step
def evaluate(
    points: Points,
    p: Floats,
    is_full: bool,
    variance: float,
    i: int,
    columns: Singles,
    j: int,
) -> Terms:
    """Fill in row ``j`` of the weighted derivatives, from the samples at ``i``."""
    # Plain numbers, which take a vector's type when this runs as Python too.
    level, depth, frequency = float(p[LEVEL]), float(p[DEPTH]), float(p[FREQUENCY])
    width, slope, ratio = float(p[WIDTH]), float(p[SLOPE]), float(p[WIDTH_RATIO])
    own_depth, reflection = float(p[SECONDARY]), float(p[REFLECTION])
    ellipsoidal, asymmetry = float(p[ELLIPSOIDAL]), float(p[ASYMMETRY])
    since = load(points.time, i) - p[EPOCH]
    cycles = since * frequency
    phase = to_float32(cycles - floor(cycles + 0.5))
    primary, by_phase = _trapezoid(phase, width, slope)
    model, by_phase = primary * depth, by_phase * depth
    by_width = by_phase * phase
    by_slope = where(absolute(by_phase) > 0, (primary - 0.5) * depth, 0)
    secondary = own_phase = own_width = cosine = sine = double = phase
    if is_full:
        away = phase - float(p[PHASE])
        away = away - floor(away + 0.5)
        secondary, own_phase = _trapezoid(away, width * ratio, slope)
        own_phase = own_phase * own_depth
        own_width = own_phase * away
        own_slope = where(absolute(own_phase) > 0, (secondary - 0.5) * own_depth, 0)
        cosine, sine = _cosine_and_sine(phase)
        double = cosine * cosine * 2 - 1
        model = model + secondary * own_depth + cosine * reflection
        model = model + double * ellipsoidal + sine * asymmetry
        tides = cosine * asymmetry - sine * (cosine * (4 * ellipsoidal) + reflection)
        by_phase = by_phase + own_phase + tides * (2 * math.pi)
        by_width, by_slope = by_width + own_width, by_slope + own_slope

    response, inverse_error = load(points.response, i), load(points.inverse_error, i)
    model = model * response + level
    store(points.model, i, model)
    z = (load(points.dimming, i) - model) * inverse_error
    square = z * z
    weight = float32(variance) / (square + variance)
    root = sqrt(weight)
    store(columns, RESIDUAL * BLOCK + j, root * z)
    factor = root * inverse_error
    store(columns, LEVEL * BLOCK + j, factor)
    factor = factor * response
    store(columns, DEPTH * BLOCK + j, factor * primary)
    store(columns, EPOCH * BLOCK + j, factor * by_phase * -frequency)
    store(columns, FREQUENCY * BLOCK + j, factor * by_phase * to_float32(since))
    store(columns, WIDTH * BLOCK + j, factor * by_width * (-1 / width))
    store(columns, SLOPE * BLOCK + j, factor * by_slope * (-1 / slope))
    if is_full:
        store(columns, SECONDARY * BLOCK + j, factor * secondary)
        store(columns, REFLECTION * BLOCK + j, factor * cosine)
        store(columns, ELLIPSOIDAL * BLOCK + j, factor * double)
        store(columns, ASYMMETRY * BLOCK + j, factor * sine)
        store(columns, PHASE * BLOCK + j, factor * own_phase * -1)
        store(columns, WIDTH_RATIO * BLOCK + j, factor * own_width * (-1 / ratio))
    log = 0 - log_of_one_minus(minimum(square / (square + variance), 1 - 2.0**-23))
    return Terms(log, where(inverse_error > 0, weight, 0), weight * square, square)
