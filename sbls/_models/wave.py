"""The rival of an eclipse: a smooth, strictly periodic curve, as of a pulsator."""

import math
from typing import NamedTuple

import numpy as np

from .._noise.condensing import condensed
from .._noise.model import Noise, standardised
from .._priors.companions import WAVE_DECAYS, WAVE_LOG_RANGES
from .._spectrum.fourier import HIGHEST_FREQUENCY, strong_frequencies
from .._support.types import Floats
from .fitting import Fitter

_N_PEAKS = 6
_N_HARMONICS = 8
_FEWEST_SAMPLES = 10


class Wave(NamedTuple):
    frequency: float
    epoch: float
    terms: Floats  # the level, and the cosine and sine of each harmonic
    gain: float  # in the log likelihood, roughly
    log_prior: float  # of the part of the prior that fits

    def dimming(self, time: Floats) -> Floats:
        """Return the dimming from the level."""
        cycles = (time - self.epoch) * self.frequency
        return np.asarray(self.terms[1:] @ _harmonics(cycles, len(self.terms) // 2)[1:])

    @property
    def amplitude(self) -> float:
        """From the brightest to the faintest."""
        return float(np.ptp(self.dimming(np.linspace(0, 1 / self.frequency, 100))))

    @property
    def skewness(self) -> float:
        """Positive if its minima are sharper than its maxima, as eclipses are."""
        dimming = self.dimming(np.arange(100) / (100 * self.frequency))
        return float(np.mean(dimming**3) / (np.mean(dimming**2) ** 1.5 + 1e-300))

    @property
    def faintest(self) -> float:
        """A time of least light."""
        time = self.epoch + np.linspace(0, 1 / self.frequency, 100)
        return float(time[self.dimming(time).argmax()])

    def scaled(self, factor: float) -> "Wave":
        return self._replace(terms=self.terms * factor)


def _harmonics(cycles: Floats, count: int) -> Floats:
    rows = np.ones((2 * count + 1, len(cycles)))
    angle = (cycles - np.rint(cycles)) * math.tau
    turned = turn = np.cos(angle) + 1j * np.sin(angle)
    for k in range(1, count + 1):
        rows[2 * k - 1], rows[2 * k] = turned.real, turned.imag
        turned = turned * turn
    return rows


class _Harmonics:
    """Fits them to some dimmings under their noise, by reweighted least squares."""

    def __init__(
        self, noise: Noise, dimming: Floats, scale: float, epoch: float
    ) -> None:
        self.noise, self.epoch, self.student = noise, epoch, noise.student
        self.since, self.span = noise.sampling.time - epoch, noise.sampling.span
        self.run = noise.filtered(dimming, self.student.outlier * scale)
        self.z = standardised(self.run)
        self.sigma = self.student.sigma(self.z, scale)
        self.null = self._log_likelihood(self.z, self.sigma)

    def _log_likelihood(self, z: Floats, sigma: float) -> float:
        return float(
            self.student.log_density(z / sigma).sum() - len(z) * math.log(sigma)
        )

    def strong_frequencies(self) -> list[float]:
        limit, noise = self.student.outlier * self.sigma, self.noise
        signal = np.clip(self.z, -limit, limit) / np.sqrt(
            np.maximum(noise.white.variance, 1)
        )
        return strong_frequencies(
            noise.sampling.time, signal - signal.mean(), HIGHEST_FREQUENCY, _N_PEAKS
        )

    def fit(
        self, frequency: float, count: int, decays: tuple[float, ...], rounds: int
    ) -> Wave:
        student, sigma, orders = self.student, self.sigma, np.arange(1, count + 1)
        weight = student.weights(self.z / (2 * sigma))
        for turn in range(rounds):
            plain = _harmonics(self.since * frequency, count)
            rows = self.noise.whiten(self.run, plain)
            weighted = rows * (weight / sigma**2)
            matrix, vector = weighted @ rows.T, weighted @ self.z
            if turn == 0:
                power = matrix[1, 1] + matrix[2, 2] + 1e-30
                size = 2 * max(np.hypot(*vector[1:3]) / power, power**-0.5)
            tried = np.array(decays if turn == rounds - 1 else decays[-1:])
            widths = size * tried[:, None] ** (np.arange(-1, 2 * count) // 2)
            widths[:, 0] = 1e3
            scaled = matrix * (widths[:, :, None] * widths[:, None])
            scaled += (1 + 1e-12 * scaled) * np.eye(len(matrix))
            unit_terms = np.linalg.solve(scaled, (vector * widths)[..., None])[..., 0]
            best = 0
            if turn == rounds - 1:
                volume = np.linalg.slogdet(scaled)[1] - math.log(scaled[0, 0, 0])
                best = int(((unit_terms * widths) @ vector - volume).argmax())
                log_prior = -0.5 * (unit_terms[best] @ unit_terms[best] + volume[best])
            terms = unit_terms[best] * widths[best]
            residual = self.z - terms @ rows
            sigma = max(student.sigma(residual, sigma), 1e-3 * self.sigma)
            weight = student.weights(residual / sigma)
            slope = (orders * terms[2::2]) @ plain[1::2] - (
                orders * terms[1::2]
            ) @ plain[2::2]
            slope = self.noise.whiten(self.run, (math.tau * self.since * slope)[None])[
                0
            ]
            curvature = weight @ slope**2 + (sigma * self.span) ** 2
            if turn < rounds - 1:
                move = (weight * slope) @ residual / curvature
                reach = min(0.2 / self.span, 0.5 * frequency)
                frequency += min(max(move, -reach), reach)
        error = sigma / math.sqrt(curvature) / frequency
        log_prior += math.log(math.sqrt(math.tau) * error / WAVE_LOG_RANGES)
        gain = self._log_likelihood(residual, sigma) - self.null
        return Wave(frequency, self.epoch, terms, gain, log_prior)


def best_wave(
    fitter: Fitter, seeds: list[float], is_searched: bool = False
) -> Wave | None:
    """Return the most probable wave, trying some frequencies besides its own.

    If the star ``is_searched`` under this noise already, only those are tried.
    """
    noise, null = fitter.noise, fitter.null
    if fitter.n < _FEWEST_SAMPLES:
        return None
    dimming, epoch = (
        fitter.dimming - null.shape.level,
        float(fitter.time[fitter.n // 2]),
    )
    whole = _Harmonics(noise, dimming, null.sigma, epoch)
    if not whole.z.any():
        return None
    frequencies = [] if is_searched else whole.strong_frequencies()
    if not (frequencies or is_searched):
        return None
    few, averages = condensed(noise, dimming)
    some = whole if few is noise else _Harmonics(few, averages, whole.sigma, epoch)
    quick = [some.fit(one, 3, WAVE_DECAYS[1:2], 2) for one in frequencies + seeds]
    quick.sort(key=lambda wave: -wave.gain - wave.log_prior)
    count = 2 if some is whole else 1
    waves = [
        whole.fit(wave.frequency, _N_HARMONICS, WAVE_DECAYS, 4)
        for wave in quick[:count]
    ]
    return max(waves, key=lambda wave: wave.gain + wave.log_prior)
