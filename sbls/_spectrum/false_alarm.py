"""How often noise alone gives a peak as high as the highest."""

from typing import Any

import numpy as np

from .._samples.curve import Curve
from .._support.types import Floats
from .power import power_at
from .settings import Settings


def false_alarm_probability(
    curve: Curve,
    periods: Floats,
    settings: Settings,
    n_trials: int,
    seed: Any,
    workers: int,
    bar: Any,
) -> float:
    # A shuffle that picks the same samples again ties, but for rounding, and must count.
    tolerance = 1e-5 if settings.objective == "evidence" else 1e-9
    highest = power_at(curve, periods, settings, workers).max() * (1 - tolerance)
    generator = np.random.default_rng(seed)
    n_as_high = 0
    for _ in range(n_trials):
        power = power_at(curve.shuffled(generator), periods, settings, workers)
        n_as_high += int(power.max() >= highest)
        if bar is not None:
            bar.update()
    # The data themselves are one of the arrangements.
    return (n_as_high + 1) / (n_trials + 1)
