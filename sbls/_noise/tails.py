"""The distribution of the innovations: normal, heavy-tailed, or with outliers on a side.

No one distribution is chosen. The evidence of some residuals is their likelihood averaged
over all of them and over their scale, so a signal that leaves clean residuals gains by it.
"""

import math
from functools import cache
from itertools import product
from typing import Any, NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from .._support.mixtures import Mixture, log_sum
from .._support.types import Floats


class Tail(NamedTuple):
    """A Student-t core, and outliers that follow a half-Cauchy distribution."""

    freedom: float = math.inf
    dim: float = 0.0  # the share of samples that are faint outliers
    bright: float = 0.0  # and of bright ones, as in flares
    size: float = 1.0  # of an outlier, over the scale

    def log_density(self, z: Any) -> Any:
        """Return it at some dimmings."""
        freedom, square = self.freedom, z * z
        core = -0.5 * (square + math.log(math.tau))
        if freedom < math.inf:
            core = math.lgamma((freedom + 1) / 2) - math.lgamma(freedom / 2)
            core -= 0.5 * math.log(freedom * math.pi)
            core -= 0.5 * (freedom + 1) * np.log1p(square / freedom)
        if not (self.dim or self.bright):
            return core
        wide = 2 * self.size / math.pi / (self.size**2 + square)
        wide *= np.where(z > 0, self.dim, self.bright)
        return np.log((1 - self.dim - self.bright) * np.exp(core) + wide + 1e-300)

    def in_words(self) -> list[str]:
        return [
            words
            for words, is_there in (
                ("heavy tails", self.freedom < 10),
                ("flares or bright outliers", self.bright),
                ("faint outliers", self.dim),
            )
            if is_there
        ]


# Prior shares. The ladders span what surveys show, in steps that the data can tell apart.
_CORES = {
    math.inf: 0.45,
    30.0: 0.09,
    12.0: 0.1,
    7.0: 0.135,
    4.5: 0.2,
    3.0: 0.02,
    2.0: 0.005,
}
_SIDES = {(0, 1): 0.1, (1, 1): 0.04, (1, 0): 0.02}  # faint and bright
_SHARES, _SIZES = (0.002, 0.02, 0.15), (3.0, 12.0, 50.0)

# The log of the scale over that which the stated errors predict.
_ANY_SCALE = Mixture((1.0, 0.0, 5.0))
_NORMAL_SCALE = Mixture((0.55, 0.0, 0.04), (0.3, 0.1, 0.25), (0.15, 0.0, 5.0))
_HEAVY_SCALE = Mixture((0.8, -0.05, 0.2), (0.2, 0.0, 5.0))
_UNSURE = 0.02  # the probability of a plain distribution, at which no other is named

# Residuals are counted in bins of their log, where a change of scale is a shift.
_STEP = 0.05
_SMALLEST, _LARGEST = -70, 280  # steps
_SHIFTS = np.arange(-16, 11)  # about the scale of the fit


class Tails:
    """Some distributions, with their prior."""

    def __init__(self, shares: dict[Tail, float]) -> None:
        self.tails = list(shares)
        self.log_prior = np.log(list(shares.values())) - math.log(sum(shares.values()))
        self._is_normal = np.array([tail.freedom > 20 for tail in shares])
        steps = np.arange(_SMALLEST - _SHIFTS[-1], _LARGEST - _SHIFTS[0] + 1)
        sizes = np.exp(_STEP * steps)
        self._tables = [
            np.column_stack([tail.log_density(sign * sizes) for tail in shares])
            for sign in (1, -1)
        ]

    def _log_likelihoods(self, z: Floats, scale: float) -> tuple[Floats, Floats]:
        """Return the log scales, and the log likelihood at each for each distribution."""
        anchor = round(math.log(scale) / _STEP)
        place = np.log(abs(z) + 1e-300) * (1 / _STEP) - (anchor + _SMALLEST)
        place = np.clip(place, 0, _LARGEST - _SMALLEST - 1)
        lower = place.astype(np.intp)
        size, margin = int(lower.max()) + 2, len(_SHIFTS) - 1
        share, lower = place - lower, lower + size * (z < 0)
        counts = np.bincount(lower, 1 - share, 2 * size)
        counts[1:] += np.bincount(lower, share, 2 * size)[:-1]
        log_scale = _STEP * (anchor + _SHIFTS)
        total = -len(z) * log_scale[:, None]
        padded = np.zeros(size + 2 * margin)
        for side, table in zip(counts.reshape(2, size), self._tables, strict=True):
            padded[margin : margin + size] = side
            shifted = sliding_window_view(padded, size + margin)
            total = total + shifted.copy() @ table[: size + margin]
        return log_scale.astype(float), total

    def _scale_prior(self, log_scale: Any, blur: Any, stated: float | None) -> Any:
        if stated is None:
            return _ANY_SCALE.density(0.0)
        excess = log_scale - math.log(stated)
        normal, heavy = (
            one.density(excess, blur) for one in (_NORMAL_SCALE, _HEAVY_SCALE)
        )
        return np.where(self._is_normal, normal, heavy)

    def log_evidences(self, z: Floats, scale: float, stated: float | None) -> Floats:
        """Return each distribution's prior times its likelihood, averaged over the scale.

        ``scale`` is roughly that of ``z``, and ``stated`` what the errors predict for it.
        """
        log_scale, likelihood = self._log_likelihoods(z, scale)
        top = np.clip(likelihood.argmax(axis=0), 1, len(log_scale) - 2)
        before, at, after = likelihood[
            np.add.outer([-1, 0, 1], top), np.arange(len(top))
        ]
        slope, curvature = 0.5 * (after - before), 2 * at - before - after
        curvature = np.maximum(curvature, _STEP**2)
        shift = np.clip(slope / curvature, -1, 1)
        blur = _STEP / np.sqrt(curvature)
        prior = self._scale_prior(log_scale[top] + _STEP * shift, blur, stated)
        peak = at + shift * (slope - 0.5 * curvature * shift)
        return self.log_prior + peak + np.log(prior * blur * math.sqrt(math.tau))

    def log_evidence(self, z: Floats, scale: float, stated: float | None) -> float:
        return log_sum(self.log_evidences(z, scale, stated))

    def likeliest(self, z: Floats, scale: float, stated: float | None) -> Tail:
        return self.tails[self.log_evidences(z, scale, stated).argmax()]

    def in_words(self, z: Floats, scale: float, stated: float | None) -> list[str]:
        """Describe the likeliest distribution, unless a plain one would do."""
        evidences = self.log_evidences(z, scale, stated)
        shares = np.exp(evidences - log_sum(evidences))
        words = [tail.in_words() for tail in self.tails]
        is_plain = np.array([not own for own in words])
        return words[shares.argmax()] if shares[is_plain].sum() < _UNSURE else []

    def posterior(
        self, z: Floats, scale: float, stated: float | None
    ) -> tuple[Floats, Floats]:
        """Return some scales, and the log probability of each with each distribution."""
        log_scale, likelihood = (one[::2] for one in self._log_likelihoods(z, scale))
        prior = self._scale_prior(log_scale[:, None], _STEP, stated)
        weights = likelihood + self.log_prior + np.log(prior)
        return np.exp(log_scale), weights - log_sum(weights.ravel())


@cache
def all_tails() -> Tails:
    clean = 1 - sum(_SIDES.values())
    shares = {Tail(freedom): clean * share for freedom, share in _CORES.items()}
    kinds = list(product((math.inf, 7.0), _SHARES, _SIZES))
    for (dim, bright), prior in _SIDES.items():
        for freedom, share, size in kinds:
            shares[Tail(freedom, dim * share, bright * share, size)] = prior / len(
                kinds
            )
    return Tails(shares)


@cache
def symmetric_tails() -> Tails:
    return Tails({Tail(freedom): share for freedom, share in _CORES.items()})


@cache
def no_tails() -> Tails:
    return Tails({Tail(): 1.0})
