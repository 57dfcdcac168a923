"""What has been taken out of a star's curve: a trend, waves and signals."""

from dataclasses import dataclass, replace

import numpy as np

from .._samples.curve import Curve
from .._samples.robust import robust_scatter, with_measured_errors
from .._samples.trends import Trend, choose_trend, without
from .._shapes.shape import Shape
from .._shapes.verdict import Comparison, measure, wave_odds
from .._shapes.wave import Wave, best_wave
from .._support.types import Floats, Mask

_MARGIN = 1.3  # of a mask, over the time between the contacts
_DURATIONS_IN_A_WINDOW = 2.0
# A wave that the filter took is the star's own, not a drift, if it repeats and rules.
_FEWEST_CYCLES = 3
_MOST_LEFT = 0.7  # of the scatter
_FEWEST_LEFT = 10  # samples


def _in_values(wave: Wave, unit: float) -> Wave:
    return wave._replace(terms=wave.terms * unit)


@dataclass(frozen=True)
class Removal:
    curve: Curve  # as measured
    detrend: bool | float | None  # the keyword
    trend: Trend | None = None
    waves: tuple[Wave, ...] = ()
    signals: tuple[Shape, ...] = ()

    @classmethod
    def of(cls, curve: Curve, detrend: bool | float | None) -> "Removal":
        return cls(curve, detrend)._with_new_trend()

    def _masked(self, signals: tuple[Shape, ...]) -> Mask:
        masked = np.zeros(len(self.curve.time), bool)
        for shape in signals:
            masked |= shape.covers(self.curve.time, _MARGIN)
        return masked

    def _of_waves(self) -> Floats:
        time = self.curve.time
        return sum((wave.dimming(time) for wave in self.waves), np.zeros(len(time)))

    def _with_new_trend(self) -> "Removal":
        if self.detrend is False:
            return self
        known = self._of_waves() + sum(
            one.dimming(self.curve.time) for one in self.signals
        )
        longest = max(
            (one.duration * (1 + one.slope) for one in self.signals), default=0
        )
        masked = self._masked(self.signals)
        shortest = _DURATIONS_IN_A_WINDOW * longest
        trend = choose_trend(self.curve, self.detrend or None, known, masked, shortest)
        return replace(self, trend=trend)

    def and_wave(self, comparison: Comparison) -> "Removal":
        assert comparison.wave is not None
        wave = _in_values(comparison.wave, comparison.scales.measured.unit)
        return replace(self, waves=(*self.waves, wave))._with_new_trend()

    def and_signal(self, shape: Shape) -> "Removal":
        return replace(self, signals=(*self.signals, shape))._with_new_trend()

    def with_last(self, shape: Shape) -> "Removal":
        return replace(self, signals=(*self.signals[:-1], shape))

    def leaves(self, fewest: int) -> bool:
        """Tell whether enough samples are left to search."""
        visits = self.curve.samples.visit[~self._masked(self.signals)]
        return int(np.count_nonzero(np.diff(visits))) > fewest + _FEWEST_LEFT

    def smooth_dimming(self) -> Floats | None:
        if not (self.trend or self.waves):
            return None
        return self._of_waves() + (self.trend.dimming if self.trend else 0)

    def flat(self, but_last: bool = False) -> Curve:
        """Return the curve without the trend, the waves and the signals."""
        curve, dimming = self.curve, self.smooth_dimming()
        signals = self.signals[:-1] if but_last else self.signals
        if signals:
            tides = np.sum([shape.tides(curve.time) for shape in signals], axis=0)
            dimming = tides if dimming is None else tides + dimming
        if dimming is None:
            return curve
        curve = without(curve, dimming)
        if signals:
            curve = curve.only(~self._masked(signals))
        return with_measured_errors(curve) if curve.is_robust else curve

    def wave_of_star(self, comparison: Comparison) -> Wave | None:
        """Return the wave of a star with no eclipse, looking also in what was filtered."""
        if self.trend and self.trend.window < np.inf:
            measured = measure(self.curve)
            wave = best_wave(measured, [])
            if wave and wave_odds(measured, wave) > 0:
                left = robust_scatter(measured.dimming - wave.values(measured))
                rules = left < _MOST_LEFT * robust_scatter(measured.dimming)
                repeats = wave.frequency * self.curve.baseline > _FEWEST_CYCLES
                if rules and (repeats or not self.trend.is_dense):
                    return _in_values(wave, measured.unit)
        if comparison.wave and comparison.is_variable:
            return _in_values(comparison.wave, comparison.scales.measured.unit)
        return None

    def in_words(self) -> list[str]:
        waves = [f"a wave of {1 / wave.frequency:.5g} d" for wave in self.waves]
        return [self.trend.in_words(), *waves] if self.trend else waves
