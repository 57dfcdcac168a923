"""The rival of an eclipse: a smooth wave, as of a pulsator or a spotted star."""

import math
from typing import NamedTuple

import numpy as np

from .._kernels.runs import Singles
from .._support.types import Floats
from .fitting import Measured, student_constant, with_gaussian

_HIGHEST_FREQUENCY = 25.0  # cycles a day
_OVERSAMPLING = 3
_LONGEST_TRANSFORM = 1 << 21
_N_PEAKS = 6
_N_HARMONICS = 8
# The prior's amplitude falls by one of these from each harmonic to the next.
_DECAYS = 0.15, 0.45, 0.65
# A sinusoid is worth fitting if its gain is this far above what noise gives somewhere.
_ABOVE_NOISE = 2.0
_MOST_SAMPLES = 5000  # to choose a frequency with


class Wave(NamedTuple):
    frequency: float
    epoch: float
    terms: Floats  # the level, and the cosine and sine of each harmonic
    gain: float
    log_prior: float  # of the part of the prior that fits

    def dimming(self, time: Floats) -> Floats:
        """Return the dimming from the level."""
        cycles = (time - self.epoch) * self.frequency
        return np.asarray(self.terms[1:] @ _harmonics(cycles, len(self.terms) // 2)[1:])

    @property
    def amplitude(self) -> float:
        """From the brightest to the faintest."""
        return float(np.ptp(self.dimming(np.linspace(0, 1 / self.frequency, 100))))

    def values(self, measured: Measured) -> Singles:
        values = self.terms[0] + measured.response * self.dimming(measured.time)
        return values.astype(np.float32)


def _harmonics(cycles: Floats, count: int) -> Floats:
    angle = ((cycles - np.rint(cycles)) * (2 * np.pi)).astype(np.float32)
    angles = np.arange(1, count + 1, dtype=np.float32)[:, None] * angle
    rows = np.ones((2 * count + 1, len(cycles)))
    rows[1::2], rows[2::2] = np.cos(angles), np.sin(angles)
    return rows


def _peaks(measured: Measured) -> list[float]:
    """Return the frequencies at which a sinusoid may matter, from a Fourier transform."""
    time = measured.time - measured.time[0]
    span = _OVERSAMPLING * time[-1]
    size = min(
        1 << math.ceil(math.log2(span * 2 * _HIGHEST_FREQUENCY + 64)),
        _LONGEST_TRANSFORM,
    )
    step = max(span / size, 0.02 / _HIGHEST_FREQUENCY)
    weight = np.minimum(measured.weight, 1)
    dimming = np.clip(measured.dimming, -3, 3)
    signal = weight * (dimming - weight @ dimming / weight.sum())
    series = np.bincount((time / step + 0.5).astype(np.intp), signal, size)
    highest = int(min(_HIGHEST_FREQUENCY * size * step, size // 2))
    transform = np.fft.rfft(series.astype(np.float32))[: highest + 1]
    gain = (transform.real**2 + transform.imag**2) / (signal @ signal + 1e-30)
    gain[: max(int(size * step / time[-1] / 2), 1)] = 0
    found: list[float] = []
    floor = min(math.log(highest + 1) + _ABOVE_NOISE, measured.n / 5)
    floor = max(floor, 0.5 * gain.max())
    reach = int(size * step / time[-1]) + 1
    while len(found) < _N_PEAKS and gain[top := int(gain.argmax())] > floor:
        found.append(top / (size * step))
        gain[max(top - reach, 0) : top + reach + 1] = 0
    return found


class _Fitter:
    """Fits harmonics to some of the samples, by reweighted least squares."""

    def __init__(self, measured: Measured, step: int, inflation: float) -> None:
        self.measured, self.inflation = measured, inflation
        self.epoch = float(measured.time[measured.n // 2])
        self.since = measured.time[::step] - self.epoch
        self.inverse_error = measured.inverse_error[::step].astype(float)
        self.z = measured.dimming[::step] * self.inverse_error
        self.factor = measured.response[::step] * self.inverse_error
        self.span = measured.time[-1] - measured.time[0]

    def fit(
        self, frequency: float, count: int, decays: tuple[float, ...], rounds: int
    ) -> Wave:
        freedom, n = self.measured.freedom, len(self.z)
        variance = self.measured.flat.scale**2
        weight = (freedom + 1) / (freedom + self.z**2 / (4 * variance))
        orders = np.arange(1, count + 1)
        for turn in range(rounds):
            rows = _harmonics(self.since * frequency, count) * self.factor
            rows[0] = self.inverse_error
            weighted = rows * (weight / (variance * self.inflation))
            matrix, vector = weighted @ rows.T, weighted @ self.z
            if turn == 0:
                size = 2 * max(float(np.hypot(*vector[1:3]) / matrix[0, 0]), 0.2)
            options = []
            for decay in decays if turn == rounds - 1 else decays[-1:]:
                widths = np.append(1e3, np.repeat(size * decay ** (orders - 1.0), 2))
                scaled = matrix * np.outer(widths, widths) + np.eye(len(widths))
                unit_terms = np.linalg.solve(scaled, vector * widths)
                volume = np.linalg.slogdet(scaled)[1] - math.log(scaled[0, 0])
                log_prior = -0.5 * (unit_terms @ unit_terms + volume)
                evidence = 0.5 * (unit_terms @ (vector * widths) - volume)
                options.append((evidence, log_prior, unit_terms * widths))
            _, log_prior, terms = max(options, key=lambda option: option[0])
            residual = self.z - terms @ rows
            for _ in range(2):
                variance = max(weight @ residual**2 / weight.sum(), 1e-6)
                weight = (freedom + 1) / (freedom + residual**2 / variance)
            slope = (orders * terms[2::2]) @ rows[1::2] - (orders * terms[1::2]) @ rows[
                2::2
            ]
            slope *= 2 * np.pi * self.since
            curvature = weight @ slope**2 + variance * self.span**2
            if turn < rounds - 1:
                move = (weight * slope) @ residual / curvature
                frequency += np.clip(move, -0.2 / self.span, 0.2 / self.span)
        logs = np.log1p(residual**2 / (freedom * variance)).sum()
        student = n * (student_constant(freedom) - 0.5 * math.log(variance))
        likelihood = with_gaussian(
            student - 0.5 * (freedom + 1) * logs, residual @ residual, n
        )
        gain = likelihood * self.measured.n / n - self.measured.flat.log_likelihood
        # The frequency and the amplitude each have a prior that is even in the log.
        variance *= self.inflation
        log_prior += math.log(
            2.5 * math.sqrt(variance / curvature) / frequency / 12 / 5
        )
        return Wave(frequency, self.epoch, terms, gain, log_prior)


def best_wave(
    measured: Measured, seeds: list[float], inflation: float = 1.0
) -> Wave | None:
    """Return the most probable wave, trying some frequencies besides its own."""
    if measured.n < 10 or not (frequencies := _peaks(measured)):
        return None
    some = _Fitter(measured, measured.n // _MOST_SAMPLES + 1, inflation)
    quick = [
        some.fit(frequency, 3, _DECAYS[1:2], 2) for frequency in frequencies + seeds
    ]
    quick.sort(key=lambda wave: -wave.gain / inflation - wave.log_prior)
    count = 2 if measured.n <= _MOST_SAMPLES else 1
    whole = _Fitter(measured, 1, inflation)
    waves = [
        whole.fit(wave.frequency, _N_HARMONICS, _DECAYS, 4) for wave in quick[:count]
    ]
    return max(waves, key=lambda wave: wave.gain / inflation + wave.log_prior)
