"""Probabilities: sums of their logs, and mixtures of normal distributions."""

import math
from typing import Any

import numpy as np

from .types import Floats

_ROOT_TAU = math.sqrt(math.tau)
_FEW = 50  # terms, which are quickest to add one by one


def log_sum(weights: Floats | list[float]) -> float:
    if len(weights) < _FEW:
        terms = weights if isinstance(weights, list) else weights.tolist()
        if abs(top := max(terms, default=-math.inf)) == math.inf:
            return float(top)
        return float(top + math.log(sum([math.exp(one - top) for one in terms])))
    if (top := float(np.max(weights))) == -math.inf:
        return top
    return top + math.log(np.exp(np.maximum(np.subtract(weights, top), -40.0)).sum())


class Mixture:
    """Normal distributions, each a share, a mean and a width, cut off at some limits."""

    def __init__(
        self,
        *parts: tuple[float, float, float],
        low: float = -math.inf,
        high: float = math.inf,
    ) -> None:
        self.parts, self.low, self.high = parts, low, high
        total = sum(
            0.5 * share * math.erf(sign * (limit - mean) / (math.sqrt(2) * width))
            for share, mean, width in parts
            for sign, limit in ((1, high), (-1, low))
        )
        self._total = _ROOT_TAU * max(total, 1e-300)

    def within(self, low: float, high: float) -> "Mixture":
        return Mixture(*self.parts, low=low, high=high)

    def density(self, x: Any, blur: Any = 0.0) -> Any:
        """Return the density at a value within the limits, measured with some error."""
        exp = np.exp if isinstance(x, np.ndarray) else math.exp
        total = 1e-300
        for share, mean, width in self.parts:
            variance, away = width * width + blur * blur, x - mean
            height = share / (variance**0.5 * self._total)
            total = total + height * exp(away * away * (-0.5 / variance))
        return total

    def log_density(self, x: float, blur: float = 0.0) -> float:
        return math.log(self.density(x, blur))
