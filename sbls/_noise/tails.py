"""The distribution of the innovations: normal, heavy-tailed, skewed, or with outliers.

No one distribution is chosen. The evidence of some residuals is their likelihood averaged
over all of them and over their scale, so a signal that leaves clean residuals gains by it.
"""

import math
from functools import cache
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from .._kernels.likelihood.tails import (
    BLOCK,
    ENTROPY,
    FIRST_BIN,
    LARGEST_SHIFT,
    N_BINS,
    N_PARTS,
    N_SCALES,
    STEP,
    WORK,
    log_likelihoods,
    over_scales,
)
from .._priors import noise as prior
from .._support.mixtures import Mixture, log_sum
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

_SHIFTS = LARGEST_SHIFT - np.arange(N_SCALES)  # of the scale, about that of the fit


def _scale_prior(tail: Tail, is_stated: bool) -> Mixture:
    if tail.skew != 1 or not is_stated:
        return prior.ANY_SCALE
    return prior.NORMAL_SCALE if tail.freedom > 20 else prior.HEAVY_SCALE


class Tails:
    """Some distributions, with their prior."""

    def __init__(self, shares: dict[Tail, float]) -> None:
        self.tails = list(shares)
        self.log_prior = np.log(list(shares.values())) - math.log(sum(shares.values()))
        sizes = np.exp(
            STEP * (FIRST_BIN + np.arange(-_SHIFTS[0], N_BINS - _SHIFTS[-1]))
        )
        both_sides = np.append(sizes, -sizes)
        table = np.column_stack([x.log_density(both_sides) for x in shares])
        self._table = np.append(table + ENTROPY, np.zeros(BLOCK)).astype(np.float32)
        self._priors = {}
        for is_stated in False, True:
            parts = self._priors[is_stated] = np.tile(
                [0.0, 0.0, 1.0], (len(shares), N_PARTS, 1)
            )
            for own, tail in zip(parts, shares, strict=True):
                mixture = _scale_prior(tail, is_stated)
                own[: len(mixture.parts)] = mixture.parts

    def _log_likelihoods(self, z: Floats, scale: float) -> tuple[float, Floats]:
        """Return a log scale, and the log likelihood of each distribution at each shift of it."""
        anchor, size = STEP * round(math.log(scale) / STEP), N_SCALES * len(self.tails)
        found, work = np.empty(size + -size % BLOCK), np.ones(WORK, np.float32)
        log_likelihoods(np.ascontiguousarray(z), anchor, self._table, work, found)
        return anchor, found[:size]

    def _log_evidences(
        self, z: Floats, scale: float, stated: float | None
    ) -> tuple[Floats, float]:
        """Return each one's prior times its likelihood, averaged over the scale, and their sum.

        ``scale`` is roughly that of ``z``, and ``stated`` what the errors predict for it.
        """
        anchor, likelihood = self._log_likelihoods(z, scale)
        evidences, parts = self.log_prior.copy(), self._priors[stated is not None]
        largest = anchor + STEP * LARGEST_SHIFT - math.log(stated or math.nan)
        return evidences, over_scales(likelihood, largest, parts.ravel(), evidences)

    def log_evidence(self, z: Floats, scale: float, stated: float | None) -> float:
        return self._log_evidences(z, scale, stated)[1]

    def likeliest(self, z: Floats, scale: float, stated: float | None) -> Tail:
        return self.tails[self._log_evidences(z, scale, stated)[0].argmax()]

    def in_words(self, z: Floats, scale: float, stated: float | None) -> list[str]:
        """Describe the likeliest distribution, unless a plain one would do."""
        evidences, total = self._log_evidences(z, scale, stated)
        shares = np.exp(evidences - total)
        words = [tail.in_words() for tail in self.tails]
        is_plain = np.array([not own for own in words])
        return words[shares.argmax()] if shares[is_plain].sum() < _UNSURE else []

    def posterior(
        self, z: Floats, scale: float, stated: float | None
    ) -> tuple[Floats, Floats]:
        """Return some scales, and the log probability of each with each distribution."""
        anchor, likelihood = self._log_likelihoods(z, scale)
        log_scale = anchor + STEP * _SHIFTS[::2]
        likelihood = likelihood.reshape(N_SCALES, -1)[::2]
        share, mean, width = self._priors[stated is not None].T[:, :, None]
        away = (log_scale[:, None] - math.log(stated) - mean) if stated else 0.0
        variance = width**2 + STEP**2
        density = (share * np.exp(-0.5 * away**2 / variance) / variance**0.5).sum(
            axis=0
        )
        weights = likelihood + self.log_prior + np.log(density + 1e-300)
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
def glitch_tails() -> Tails:
    """Return those of a star's boxes, of which some may be far dimmer than all the rest."""
    shares = {Tail(freedom): share for freedom, share in prior.CORES.items()}
    kinds = list(
        product((math.inf, 4.5), prior.OUTLIER_SHARES[1:], prior.OUTLIER_SIZES[1:])
    )
    for freedom, share, size in kinds:
        shares[Tail(freedom, share, 0, size)] = prior.SHARE_THAT_DROP_OUT / len(kinds)
    return Tails(shares)


@cache
def no_tails() -> Tails:
    return Tails({Tail(): 1.0})
