"""The rival of an eclipse: a smooth, strictly periodic curve, as of a pulsator."""

import math
from typing import NamedTuple

import numpy as np

from .._kernels.likelihood.wave import Harmonics, fit_wave, workspace
from .._noise.condensing import condensed
from .._noise.model import Noise, standardised
from .._priors.companions import WAVE_DECAYS, WAVE_LOG_RANGES
from .._samples.robust import robust_scatter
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
        angle = (cycles - np.rint(cycles)) * math.tau
        turn, total = np.exp(1j * angle), np.zeros(len(time), complex)
        for term in (self.terms[1::2] - 1j * self.terms[2::2])[::-1]:
            total += term
            total *= turn
        return total.real.copy()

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

    def dominates(self, fitter: Fitter) -> bool:
        """Tell whether it holds half of a star's variance."""
        left = fitter.dimming - self.dimming(fitter.time)
        return 2 * robust_scatter(left) ** 2 < robust_scatter(fitter.dimming) ** 2

    def scaled(self, factor: float) -> "Wave":
        return self._replace(terms=self.terms * factor)


class _WaveFitter:
    """Fits waves to some dimmings under their noise."""

    def __init__(
        self, noise: Noise, dimming: Floats, scale: float, epoch: float
    ) -> None:
        self.noise, self.epoch, self.student = noise, epoch, noise.student
        self.span = noise.sampling.span
        self._work = workspace(noise.sampling.time - epoch, noise.frames.size)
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
        student, terms = self.student, np.empty(2 * count + 1)
        wanted = Harmonics(
            len(terms),
            np.array(decays),
            rounds,
            student.freedom,
            student.scale,
            self.span,
        )
        frequency, error, sigma, log_prior = fit_wave(
            self.noise.frames,
            self.run,
            wanted,
            frequency,
            self.sigma,
            self._work,
            terms,
        )
        log_prior += math.log(math.sqrt(math.tau) * error / frequency / WAVE_LOG_RANGES)
        gain = self._log_likelihood(self._work.residual, sigma) - self.null
        return Wave(frequency, self.epoch, terms, gain, log_prior)


def _minus_log_posterior(wave: Wave) -> float:
    return -wave.gain - wave.log_prior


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
    whole = _WaveFitter(noise, dimming, null.sigma, epoch)
    if not whole.z.any():
        return None
    frequencies = [] if is_searched else whole.strong_frequencies()
    if not (frequencies or is_searched):
        return None
    few, averages = condensed(noise, dimming)
    some = whole if few is noise else _WaveFitter(few, averages, whole.sigma, epoch)
    peaks, seeded = (
        sorted(
            (some.fit(x, 3, WAVE_DECAYS[1:2], 2) for x in own), key=_minus_log_posterior
        )
        for own in (frequencies, seeds)
    )
    count = 2 if some is whole else 1
    chosen = {
        x.frequency
        for x in (
            *sorted(peaks + seeded, key=_minus_log_posterior)[:count],
            *seeded[:1],
        )
    }
    waves = [whole.fit(x, _N_HARMONICS, WAVE_DECAYS, 4) for x in sorted(chosen)]
    return min(waves, key=_minus_log_posterior)
