"""Probabilities: sums of their logs, and mixtures of normal distributions."""

import math
from typing import Any

import numpy as np

from .types import Floats

_ROOT_TAU = math.sqrt(math.tau)


def log_sum(weights: Floats) -> float:
    top = weights.max(initial=-np.inf)
    if top == -np.inf:
        return -np.inf
    return float(top + np.log(np.exp(weights[weights >= top - 40] - top).sum()))


class Mixture:
    """Normal distributions, each a share, a mean and a width, cut off at some limits."""

    def __init__(
        self,
        *parts: tuple[float, float, float],
        low: float = -math.inf,
        high: float = math.inf,
    ) -> None:
        self.parts, self.low, self.high = parts, low, high
        self._total = sum(
            0.5 * share * math.erf(sign * (limit - mean) / (math.sqrt(2) * width))
            for share, mean, width in parts
            for sign, limit in ((1, high), (-1, low))
        )

    def within(self, low: float, high: float) -> "Mixture":
        return Mixture(*self.parts, low=low, high=high)

    def density(self, x: Any, blur: Any = 0.0) -> Any:
        """Return the density at a value within the limits, measured with some error."""
        exp = np.exp if isinstance(x + blur, np.ndarray) else math.exp
        total = 1e-300
        for share, mean, width in self.parts:
            variance = width * width + blur * blur
            height = share / (_ROOT_TAU * variance**0.5)
            total = total + height * exp(-0.5 * (x - mean) ** 2 / variance)
        return total / max(self._total, 1e-300)

    def log_density(self, x: float, blur: float = 0.0) -> float:
        return math.log(self.density(x, blur))
