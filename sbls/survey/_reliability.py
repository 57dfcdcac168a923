"""How many of a survey's signals are false, from the signals of its scrambled stars."""

import numpy as np

from .._priors.margins import FEWEST_EVENTS_OF_A_PERIOD, UNSEEN_FALSE_SIGNALS
from .._support.types import Floats


def _rising_ratios(false: Floats) -> Floats:
    """Pool neighbours until the false signals for each real one never fall down the list."""
    totals, counts = list[float](), list[int]()
    for total in false.tolist():
        count = 1
        while totals and totals[-1] * count >= total * counts[-1]:
            total, count = total + totals.pop(), count + counts.pop()
        totals.append(total)
        counts.append(count)
    return np.repeat(np.divide(totals, counts), counts)


def _chances_of_noise(real: Floats, controls: Floats, weight: float) -> Floats:
    """Return the density of the controls' odds over that of the real ones, at each of those.

    The real list is a mixture of true and false, so its own share of true signals comes in here.
    """
    order = np.argsort(-real, kind="stable")
    above = len(controls) - np.sort(controls).searchsorted(real[order])
    false = weight * np.diff(above + UNSEEN_FALSE_SIGNALS, prepend=0)
    chances = np.empty(len(real))
    chances[order] = np.minimum(_rising_ratios(false), 1)
    return chances


def reliabilities(
    real: tuple[Floats, Floats], controls: tuple[Floats, Floats], weight: float
) -> Floats:
    """Return the probability that each real signal is not noise.

    Each pair is the log odds and the number of events of some signals. A control stands for
    ``weight`` stars. One or two events survive any scrambling, so they are counted apart.
    """
    found = np.zeros(len(real[0]))
    for is_periodic in True, False:
        own, others = (
            (events >= FEWEST_EVENTS_OF_A_PERIOD) == is_periodic
            for _, events in (real, controls)
        )
        if own.any():
            found[own] = 1 - _chances_of_noise(
                real[0][own], controls[0][others], weight
            )
    return found


def q_values(in_order: Floats) -> Floats:
    """Return the false share of a list down to each row, from its falling reliabilities."""
    return np.cumsum(1 - in_order) / np.arange(1, len(in_order) + 1)
