"""Tell when two candidates may be one signal."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .._samples.curve import Curve
from .._spectrum.box import Box, coherence
from .._support.types import Mask

_HIGHEST_HARMONIC = 8
_MOST_CYCLES_A_DAY = 3
_DAYS = 1.0, 0.99726957  # solar and sidereal


class Alias(NamedTuple):
    alias_of: int = 0  # the rank of a better candidate
    alias: str = ""


class _Signal(NamedTuple):
    frequency: float
    tolerance: float
    inside: Mask


def _harmonic_ratio(one: _Signal, other: _Signal) -> float | None:
    """Return the ratio of small whole numbers that the frequencies are in, if any."""
    for k in range(1, _HIGHEST_HARMONIC + 1):
        m = round(k * one.frequency / other.frequency)
        mismatch = abs(k * one.frequency - m * other.frequency)
        tolerance = k * one.tolerance + m * other.tolerance
        if 1 <= m <= _HIGHEST_HARMONIC and mismatch < tolerance:
            return m / k
    return None


def _beats_with_the_day(one: _Signal, other: _Signal, day: float) -> bool:
    beats = one.frequency + other.frequency, abs(one.frequency - other.frequency)
    cycles = np.outer(beats, _DAYS) * day
    whole = np.rint(cycles)
    is_close = abs(cycles - whole) < (one.tolerance + other.tolerance) * day
    return bool(np.any(is_close & (whole >= 1) & (whole <= _MOST_CYCLES_A_DAY)))


def _relation(one: _Signal, other: _Signal, day: float) -> str:
    """Name the way in which two signals can be one, if there is any."""
    if np.array_equal(one.inside, other.inside):
        return "same samples"
    if not (one.inside & other.inside).any():
        return ""  # Whatever their periods, they are different events.
    if ratio := _harmonic_ratio(one, other):
        return "harmonic" if ratio != 1 else ""
    return "one-day" if _beats_with_the_day(one, other, day) else ""


def _alias(signal: _Signal, better: list[_Signal], day: float) -> Alias:
    for rank, other in enumerate(better, 1):
        if relation := _relation(signal, other, day):
            return Alias(rank, relation)
    return Alias()


def aliases_of(curve: Curve, boxes: Sequence[Box]) -> list[Alias]:
    """Return for each box the best one above it that it repeats, and how."""
    signals = []
    for box in boxes:
        tolerance = coherence(curve, box) / box.period
        signals.append(_Signal(1 / box.period, tolerance, box.covers(curve.time)))
    return [_alias(one, signals[:k], curve.clock.day) for k, one in enumerate(signals)]
