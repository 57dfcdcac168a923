"""The correlated terms that a star's noise may have.

Each is a pair of hidden values for the Kalman filter. Its parameters are logs, and the
first is that of its amplitude. To add one, write a class and propose it in `proposals`.
"""

import math
from dataclasses import asdict, dataclass, replace
from typing import Any, Self

import numpy as np

from .._kernels.runs import Singles
from .sampling import Sampling, once_for_a_sampling

_GRANULATION = math.log(0.5) / 2  # the log of a quality with no resonance
_WIDEST = 16.0  # the log of the range of amplitudes, either side of the star's scatter
_LOG_QUALITIES = 0.0, math.log(1e4)
_QUICKEST = 0.03  # days: the period of a flare, or of a passing cloud
_COHERENT = 100.0  # a quality at which the phase lasts for 30 cycles


@dataclass(frozen=True)
class Term:
    """A level that lasts for ever, unless a subclass says otherwise."""

    values: tuple[float, ...]

    @property
    def _settings(self) -> list[Any]:
        """The fields that a subclass adds."""
        return list(vars(self).values())[1:]

    def with_values(self, values: Any) -> Self:
        return type(self)(tuple(values), *self._settings)

    def scaled(self, factor: float) -> Self:
        """Return it with an amplitude that is so many times as large."""
        return self.with_values((self.values[0] + math.log(factor), *self.values[1:]))

    def limits(self, sampling: Sampling) -> list[tuple[float, float]]:
        return [(-_WIDEST, _WIDEST)]

    @property
    def oscillator(self) -> tuple[float, ...]:
        """The logs of its sigma, period and quality. Its values are the first of them."""
        return *self.values, math.inf, math.inf

    def pattern(self, sampling: Sampling) -> tuple[Any, Any, Any]:
        """Return the loading of either value on each sample, and where they are kept."""
        return 1.0, 0.0, 1.0

    def pattern_on(self, sampling: Sampling) -> Singles:
        """Return that as three values for each sample."""
        return _pattern(sampling, type(self), *self._settings)

    def may_be_signal(self, log_sigma: float) -> bool:
        """Tell whether it may be part of a shallow transit, given the white noise."""
        return False

    def in_words(self) -> str:
        raise NotImplementedError


@once_for_a_sampling
def _pattern(sampling: Sampling, kind: type[Term], *settings: Any) -> Singles:
    table = np.empty((len(sampling.time), 3), np.float32)
    table[:, 0], table[:, 1], table[:, 2] = kind((), *settings).pattern(sampling)
    return table.ravel()


def _kept_within(labels: Any) -> Any:
    return np.append(False, labels[1:] == labels[:-1])


@dataclass(frozen=True)
class Levels(Term):
    """A level that the samples of each visit, run or season share."""

    group: str = "run"

    def pattern(self, sampling: Sampling) -> tuple[Any, Any, Any]:
        return 1.0, 0.0, _kept_within(getattr(sampling, self.group))

    def in_words(self) -> str:
        group = "night or run" if self.group == "run" else self.group
        return f"a level for each {group}"


@dataclass(frozen=True)
class Ramps(Term):
    """An exponential at either end of each run, as an instrument warms and cools."""

    days: float = 0.15

    def pattern(self, sampling: Sampling) -> tuple[Any, Any, Any]:
        away = np.array([sampling.since_start, sampling.until_end])
        after, before = np.exp(-np.minimum(away / self.days, 20), dtype="f4")
        return after, before, _kept_within(sampling.run)

    def in_words(self) -> str:
        return "ramps at gaps"


@dataclass(frozen=True)
class RedNoise(Term):
    """Granulation, drifts and slow spots: flat at long periods, and steep at short ones."""

    def limits(self, sampling: Sampling) -> list[tuple[float, float]]:
        shortest = 4 * min(sampling.spacing, 1.0)  # Any quicker would be white.
        longest = max(10 * sampling.span, shortest)
        return [(-_WIDEST, _WIDEST), (math.log(shortest), math.log(longest))]

    @property
    def oscillator(self) -> tuple[float, ...]:
        return *self.values, _GRANULATION

    def in_words(self) -> str:
        return f"red noise over {math.exp(self.values[1]):.2g} d"


@dataclass(frozen=True)
class LocalNoise(RedNoise):
    """Red noise in some stretches alone."""

    where: str = ""
    stretches: tuple[
        tuple[float, float, float], ...
    ] = ()  # the start, stop and size of each

    def limits(self, sampling: Sampling) -> list[tuple[float, float]]:
        longest = max(stop - start for start, stop, _ in self.stretches)
        return [
            (-_WIDEST, _WIDEST),
            (math.log(_QUICKEST), math.log(10 * longest + _QUICKEST)),
        ]

    def pattern(self, sampling: Sampling) -> tuple[Any, Any, Any]:
        starts, stops, sizes = np.array(self.stretches).T
        own = starts.searchsorted(sampling.time, "right") - 1
        is_inside = (own >= 0) & (sampling.time <= stops[own])
        return sizes[own] * is_inside, 0.0, _kept_within(own)

    def in_words(self) -> str:
        return self.where


@dataclass(frozen=True)
class Oscillation(Term):
    """One harmonic of a rotation, or one mode of a pulsation, which may come and go."""

    def limits(self, sampling: Sampling) -> list[tuple[float, float]]:
        periods = math.log(sampling.spacing), math.log(2 * sampling.span)
        return [(-_WIDEST, _WIDEST), periods, _LOG_QUALITIES]

    @property
    def oscillator(self) -> tuple[float, ...]:
        return self.values

    @property
    def frequency(self) -> float:
        return math.exp(-self.values[1])

    @property
    def is_coherent(self) -> bool:
        return self.values[2] > math.log(_COHERENT)

    def may_be_signal(self, log_sigma: float) -> bool:
        # Many brief transits have harmonics that are weak, and keep their phase.
        return self.values[0] < log_sigma and self.is_coherent

    def in_words(self) -> str:
        return f"rotation or pulsation at {math.exp(self.values[1]):.3g} d"


@dataclass(frozen=True)
class Trend(Term):
    """Red noise that takes whatever is slower than the user's window. Nothing is fitted."""

    window: float = 1.0
    white: float = 1.0  # the variance of the white noise in a day's mean

    def scaled(self, factor: float) -> Self:
        return replace(self, white=self.white * factor**2)

    def limits(self, sampling: Sampling) -> list[tuple[float, float]]:
        return []

    @property
    def oscillator(self) -> tuple[float, ...]:
        # Its spectrum meets the white one where a parabola, fitted within a window
        # either side, passes half of a wave. The knee is well below that.
        cutoff = math.tau / (1.2 * self.window)
        knee = cutoff / 10
        variance = self.white * cutoff**4 / (math.sqrt(8) * knee**3)
        return 0.5 * math.log(variance), math.log(math.tau / knee), _GRANULATION

    def in_words(self) -> str:
        return f"a trend, with a window of {self.window:.3g} d"


def as_plain_data(term: Term) -> tuple[str, dict[str, Any]]:
    return type(term).__name__, asdict(term)


def from_plain_data(name: str, fields: dict[str, Any]) -> Term:
    """Undo `as_plain_data`. Pickled results hold these names."""
    kinds = Levels, Ramps, RedNoise, LocalNoise, Oscillation, Trend
    return {kind.__name__: kind for kind in kinds}[name](**fields)
