"""The distribution of the innovations: normal, heavy-tailed, skewed, or with outliers.

No one distribution is chosen. The evidence of some residuals is their likelihood averaged
over all of them and over their scale, so a signal that leaves clean residuals gains by it.
"""

import math
from functools import cache
from itertools import product
from typing import Any, NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from .._priors import noise as prior
from .._support.mixtures import log_sum
from .._support.types import Floats
from .student import ROBUST


@cache
def _centring(skew: float) -> tuple[float, float]:
    """Return the level and the sigma that a robust fit finds for a two-piece normal."""
    x = np.linspace(-5, 5 * skew, 400)
    share = np.exp(-0.5 * (x / np.where(x > 0, skew, 1)) ** 2)
    level, sigma = 0.0, 1.0
    for _ in range(30):
        weights = share * ROBUST.weights((x - level) / sigma)
        level = weights @ x / weights.sum()
        sigma = math.sqrt(weights @ (x - level) ** 2 / weights.sum()) / ROBUST.scale
    return level, sigma


class Tail(NamedTuple):
    """A Student-t core, and outliers that follow a half-Cauchy distribution."""

    freedom: float = math.inf
    dim: float = 0.0  # the share of samples that are faint outliers
    bright: float = 0.0  # and of bright ones, as in flares
    size: float = 1.0  # of an outlier, over the scale
    skew: float = 1.0  # the width of the faint side over that of the bright side

    def log_density(self, z: Any) -> Any:
        """Return it at some dimmings."""
        if self.skew != 1:
            level, sigma = _centring(self.skew)
            x = level + sigma * z
            even = self._replace(skew=1.0).log_density(
                x / np.where(x > 0, self.skew, 1)
            )
            return even + math.log(2 * sigma / (1 + self.skew))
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
                ("a skewed distribution", self.skew != 1),
            )
            if is_there
        ]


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
        self._is_skewed = np.array([tail.skew != 1 for tail in shares])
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
            return prior.ANY_SCALE.density(0.0)
        excess = log_scale - math.log(stated)
        normal, heavy = (
            one.density(excess, blur) for one in (prior.NORMAL_SCALE, prior.HEAVY_SCALE)
        )
        even = np.where(self._is_normal, normal, heavy)
        return np.where(self._is_skewed, prior.ANY_SCALE.density(0.0), even)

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
        density = self._scale_prior(log_scale[top] + _STEP * shift, blur, stated)
        peak = at + shift * (slope - 0.5 * curvature * shift)
        return self.log_prior + peak + np.log(density * blur * math.sqrt(math.tau))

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
        density = self._scale_prior(log_scale[:, None], _STEP, stated)
        weights = likelihood + self.log_prior + np.log(density)
        return np.exp(log_scale), weights - log_sum(weights.ravel())


@cache
def all_tails() -> Tails:
    clean = 1 - sum(prior.OUTLIER_SIDES.values()) - prior.SKEWED_SHARE
    shares = {Tail(freedom): clean * share for freedom, share in prior.CORES.items()}
    kinds = list(product((math.inf, 7.0), prior.OUTLIER_SHARES, prior.OUTLIER_SIZES))
    for (dim, bright), total in prior.OUTLIER_SIDES.items():
        for freedom, share, size in kinds:
            shares[Tail(freedom, dim * share, bright * share, size)] = total / len(
                kinds
            )
    for freedom, skew in product((30.0, 5.0), prior.SKEWS):
        shares[Tail(freedom, skew=skew)] = prior.SKEWED_SHARE / (2 * len(prior.SKEWS))
    return Tails(shares)


@cache
def symmetric_tails() -> Tails:
    return Tails({Tail(freedom): share for freedom, share in prior.CORES.items()})


@cache
def no_tails() -> Tails:
    return Tails({Tail(): 1.0})
