"""How often a planet would have been found on a star.

Hundreds of planets are forecast under the star's noise model. A few more are put into its
samples and searched for as any is, to learn what forecast the real verdict needs.
"""

import math
from typing import Any

import numpy as np

from .._candidates.plan import Plan
from .._inference.climb import climb
from .._inference.forecast import Forecaster, Trial
from .._models.fitting import Fitter
from .._models.shape import Shape
from .._models.wave import Wave
from .._noise.data import Data
from .._noise.model import Noise
from .._noise.selection import white_noise, with_terms
from .._noise.terms import from_plain_data
from .._priors.margins import FORECAST_NEEDED, FORECAST_SCATTER, MASK_MARGIN
from .._samples.curve import Curve
from .._star.options import restored
from .._star.planning import prepared
from .._support.threads import count_workers
from .._support.types import Floats
from .findings import Findings
from .records import dimming_by, strict_time

N_INJECTED = 10
_N_TRIALS = 48, 240  # at each period: the fewest, for many samples, and the most
_SAMPLES_FORECAST = 400_000  # at each period
_NEEDED = np.linspace(-15, 30, 91)
_NINE_IN_TEN, _NEARLY_ALL = 0.9, 0.97
_DEEPEST = 0.5  # a part of the light, past which nothing is injected


class Sensitivity:
    """A star less the signals that were found in it."""

    def __init__(
        self, curve: Curve, findings: Findings, workers: int | None = None
    ) -> None:
        assert findings.model is not None
        model = findings.model
        dimming = sum(
            (dimming_by(one, curve) for one in findings.signals or ()), model["linear"]
        )
        left = curve.dimmed(-dimming)
        data, plan = prepared(
            left, restored(model["options"]), count_workers(workers), False
        )
        self.data, self.plan = _without_signals(data, plan, findings)
        waves = sum(
            Wave(**one).dimming(self.data.sampling.time) for one in model["waves"]
        )
        flat = self.data.without(np.asarray(waves / data.unit))
        self.forecaster = Forecaster(Fitter(flat, _noise_of(flat, model)), self.plan)
        context = "wave" if model["waves"] else ""
        self.expected = FORECAST_NEEDED["eclipse" if self.plan.taken else context]

    def trials(self, period: float) -> list[Trial]:
        count = np.clip(_SAMPLES_FORECAST // len(self.data.dimming), *_N_TRIALS)
        is_searched = self.plan.grid.shortest <= period <= self.plan.grid.longest
        return self.forecaster.trials(np.full(count * is_searched, period))

    def is_found(self, shape: Shape) -> bool:
        """Put a planet into the samples, and tell whether a search reports its period."""
        data, sampling = self.data, self.data.sampling
        injected = data.without(-shape.dimming(sampling.time, sampling.exposure))
        signals = climb(injected, self.plan, 1)[0].signals
        if not (signals and (fit := signals[0].chosen.fit).model.repeats):
            return False
        return (
            abs(fit.shape.frequency - shape.frequency) * sampling.span < 2 * shape.width
        )

    def needed(self, trials: list[Trial]) -> float:
        """Return the forecast at which half are found, injecting each where it tells most."""
        mean, width = self.expected
        belief, rng = -0.5 * ((_NEEDED - mean) / width) ** 2, np.random.default_rng(0)
        left = N_INJECTED
        for k in rng.permutation(len(trials)):
            trial = trials[k]
            if not (left and trial.log_odds[0] < mean < trial.log_odds[-1] - 3):
                continue
            depth = math.exp(np.interp(mean, trial.log_odds, np.log(trial.depths)))
            if self.data.fraction(depth) < _DEEPEST:
                sign, left = (
                    1 if self.is_found(trial.shape.scaled(depth)) else -1,
                    left - 1,
                )
                belief -= np.logaddexp(0, sign * (_NEEDED - mean) / FORECAST_SCATTER)
                mean = float(np.average(_NEEDED, weights=np.exp(belief - belief.max())))
        return mean

    def fractions(self, trials: list[Trial], depths: Floats, needed: float) -> Floats:
        """Return the share that are found at each depth, in the unit of the values."""
        if not trials:
            return np.zeros(len(depths))
        forecasts = np.array([one.at(depths / self.data.unit) for one in trials])
        chances = np.exp(-np.logaddexp(0, (needed - forecasts) / FORECAST_SCATTER))
        return np.asarray(chances.mean(axis=0))

    def depths_spanning(self, trials: list[Trial], count: int) -> Floats:
        """Return depths from where hardly any are found to where most are."""
        usual = [one.depths for one in trials if one.log_odds[-1] > -np.inf]
        if not usual:
            return np.geomspace(1, 30, count) * self.data.unit
        at_each_snr = np.array(usual).T
        ends = np.quantile(at_each_snr[1], 0.05), np.quantile(at_each_snr[5], 0.9)
        return np.geomspace(*ends, count) * self.data.unit

    def reach(self) -> tuple[float, float, float, float] | None:
        """Return a range of short periods, a depth, and the share that is found at it.

        That is nine in ten or, if sparse samples miss more, nearly as many as at any depth.
        """
        grid = self.plan.grid
        low, high = max(1.0, grid.shortest), min(5.0, grid.longest)
        high = min(high, self.data.sampling.span / 3)
        if low >= high:
            return None
        periods = np.geomspace(low, high, 32)[np.arange(32) * 13 % 32]
        trials = self.forecaster.trials(periods)
        depths = self.depths_spanning(trials, 60) * np.geomspace(1, 10, 60)
        shares = self.fractions(trials, depths, self.expected[0])
        first = np.argmax(shares >= min(_NINE_IN_TEN, _NEARLY_ALL * shares[-1]))
        return low, high, float(depths[first]), float(shares[first])


def _without_signals(data: Data, plan: Plan, findings: Findings) -> tuple[Data, Plan]:
    """Mask the events of the signals, as the search for one more did."""
    masked = np.zeros(len(data.dimming), bool)
    for record in findings.signals or ():
        if (shape := Shape(**record["shape"])).depth:
            masked |= shape.covers(strict_time(record, data.sampling.time), MASK_MARGIN)
            plan = plan._replace(taken=(*plan.taken, shape.period))
    if not masked.any() or masked.mean() > 0.5:
        return data, plan
    return data.without(np.zeros(len(masked)), masked), plan


def _noise_of(data: Data, model: dict[str, Any]) -> Noise:
    """Rebuild the noise model in the unit of these data."""
    if not model["terms"]:
        return white_noise(data, data.dimming)
    factor = model["unit"] / data.unit
    terms = tuple(from_plain_data(*one).scaled(factor) for one in model["terms"])
    return with_terms(terms, model["log_sigma"] + math.log(factor), data, data.dimming)
