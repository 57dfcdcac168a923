"""Fourier transforms of uneven samples: for sinusoids, and for a coarse first pass."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._kernels.runs import Singles
from .._kernels.screen.harmonics import harmonic_sums
from .._kernels.vector import whole_vectors
from .._samples.curve import Curve
from .._support.types import Floats
from .durations import Durations
from .grids import Grid

HIGHEST_FREQUENCY = 25.0  # cycles a day: the Nyquist frequency of Kepler's long cadence
_OVERSAMPLING = 3
_LONGEST_TRANSFORM = 1 << 22
_N_COLUMNS = 64  # of a transform that has so many bins for each sample
# A sinusoid is worth fitting if its gain is this far above what noise gives somewhere.
_ABOVE_NOISE = 2.0
_MOST_HARMONICS, _N_LEVELS, _N_STRETCHES = 32, 6, 16
# The cycles in a duration under which a box has nine tenths of its power.
_MAIN_LOBE = 0.75
# Rough costs, measured on one processor: for each harmonic, and each bin of a transform.
_SECONDS_PER_HARMONIC, _SECONDS_PER_BIN = 1.5e-9, 5e-9


def _size(span: float, highest: float) -> int:
    """Return a length of up to eight times a power of two, which is quick."""
    least = min(span * 2 * highest + 64, _LONGEST_TRANSFORM)
    eighth = 1 << math.ceil(math.log2(least)) - 3
    return eighth * math.ceil(least / eighth)


def _squares(transform: Any) -> Singles:
    """Return them in one row, and spoil the transform, which is too large to copy."""
    parts = np.ascontiguousarray(transform, np.complex64).ravel().view(np.float32)
    parts *= parts
    return np.asarray(parts[::2] + parts[1::2])


def _dense_power(places: NDArray[np.intp], values: Singles, size: int) -> Singles:
    series = np.zeros(size, np.float32)
    np.add.at(series, places, values)
    # With no norm NumPy works in double precision, which takes three times as long.
    return _squares(np.fft.rfft(series, norm="forward")[:-1])


def _sparse_power(places: NDArray[np.intp], values: Singles, size: int) -> Singles:
    """Return the same from interleaved transforms, which NumPy makes several at a time.

    Column ``b`` gives frequencies ``b``, ``b + _N_COLUMNS`` and so on. The later half of the
    columns mirrors the earlier half, since the values are real.
    """
    length, columns = size // _N_COLUMNS, np.arange(_N_COLUMNS // 2 + 1)[:, None]
    angle = (columns * (places * (-math.tau / size))).astype(np.float32)
    turned = (np.cos(angle) + 1j * np.sin(angle)) * (values / _N_COLUMNS)
    series = np.zeros((length, len(columns)), np.complex64)
    homes = places % length * len(columns) + columns
    np.add.at(series.ravel(), homes.ravel(), turned.ravel())
    power = _squares(np.fft.fft(series, axis=0, norm="forward")).reshape(series.shape)
    half = length // 2
    return np.hstack((power[:half], power[: half - 1 : -1, -2:0:-1])).ravel()


def relative_power(
    time: Floats, signal: Floats, highest: float, oversampling: int = _OVERSAMPLING
) -> tuple[Singles, float]:
    """Return the power, which is 1 for noise, and the number of bins in a unit of frequency."""
    time = time - time[0]
    span = oversampling * time[-1]
    size = _size(span, highest)
    places = (time * (size / span) + 0.5).astype(np.intp)
    factor = size / math.sqrt(signal @ signal + 1e-300)
    scaled = (factor * signal).astype(np.float32)
    is_sparse = size > _N_COLUMNS * max(len(time), 512)
    power = (_sparse_power if is_sparse else _dense_power)(places, scaled, size)
    return power[: int(highest * span) + 1], span


def strong_frequencies(
    time: Floats, signal: Floats, highest: float, most: int
) -> list[float]:
    """Return the best peaks of the transform of some weighted values, if any stand out."""
    if time[-1] == time[0]:
        return []
    gain, span = relative_power(time, signal, highest)
    gain[: _OVERSAMPLING // 2] = 0
    floor = min(math.log(len(gain)) + _ABOVE_NOISE, len(time) / 5)
    places = np.flatnonzero(gain > max(floor, 0.5 * gain.max()))
    found: list[float] = []
    while len(found) < most and len(places):
        top = places[gain[places].argmax()]
        found.append(top / span)
        places = places[abs(places - top) > _OVERSAMPLING + 1]
    return found


def _highest_frequency(grid: Grid, durations: Durations) -> float:
    """Return that up to which the briefest usual transit has power."""
    return _MAIN_LOBE / float(durations.resolved(np.array([grid.shortest]))[0])


def harmonic_seconds(curve: Curve, grid: Grid, durations: Durations) -> float:
    """Guess what `harmonic_pass` costs: infinite if it does not apply."""
    size = _size(_OVERSAMPLING * curve.baseline, _highest_frequency(grid, durations))
    if grid.is_logarithmic or size >= _LONGEST_TRANSFORM:
        return math.inf
    return size * _SECONDS_PER_BIN + grid.size * 6 * _SECONDS_PER_HARMONIC


def harmonic_pass(
    curve: Curve, grid: Grid, durations: Durations, least: float = -math.inf
) -> tuple[Singles, float]:
    """Return a rough SNR at each period, and that which noise seldom passes anywhere.

    It ignores the phases of the harmonics, so it needs a stronger signal than a box does.
    Only samples that are dimmed by more than ``least`` sigma count.
    """
    z = curve.dimming / curve.error
    weight = 1 / curve.error**2
    signal = np.where(z > least, weight * curve.dimming, 0)
    signal -= weight * (signal.sum() / weight.sum())
    power, bins = relative_power(
        curve.time, signal, _highest_frequency(grid, durations)
    )
    # Samples that come in clumps err together, which raises the power of noise.
    parts = np.array_split(power, min(_N_LEVELS, len(power)))
    levels = [max(float(part.mean()), 1.0) for part in parts]
    for part, level in zip(parts, levels, strict=True):
        part /= level
    first, last = grid.shortest ** (-1 / 3), grid.longest ** (-1 / 3)
    step, n_pairs = (last - first) / max(grid.size - 1, 1), (grid.size + 1) // 2
    # Each two periods share a value, and each stretch of them a number of harmonics.
    size = whole_vectors(n_pairs // _N_STRETCHES + 1)
    of_pairs = np.empty((-(-n_pairs // size), size), np.float32)
    periods = grid.periods(
        np.minimum(2 * size * np.arange(1, len(of_pairs) + 1), grid.size) - 1
    )
    counts = np.clip(
        _MAIN_LOBE * periods / durations.resolved(periods), 2, _MOST_HARMONICS
    )
    for k, count in enumerate(counts):
        start = first + (2 * size * k + 0.5) * step
        harmonic_sums(power, bins, start, 2 * step, int(count), of_pairs[k])
    to_snr = math.sqrt(2 * np.mean(levels) * (signal @ signal) / weight.sum())
    of_pairs *= to_snr
    snr = of_pairs.repeat(2)[: grid.size]
    return snr, to_snr * math.sqrt(math.log(grid.size))
