"""Tell from a sparse star's values alone, with no period, whether any could be in transit."""

import math
from functools import cache
from itertools import product
from typing import Any

import numpy as np

from .._noise.data import Data, data_of
from .._noise.sampling import starts_of
from .._noise.selection import white_noise
from .._noise.tails import Tail, Tails, symmetric_tails
from .._priors import margins
from .._priors.noise import CORES
from .._samples.curve import Curve, median

_SHARES = 0.025, 0.05, 0.1, 0.2  # of the visits
_DEPTHS = 2.2, 3.0, 4.2, 6.0, 9.0, 16.0  # sigma
_SIZES_OF_ECLIPSES, _SHARE_OF_ECLIPSES = (30.0, 120.0), 0.5


class _Dimmed(Tail):
    """Noise of which a share is dimmed, by about some size."""

    def log_density(self, z: Any) -> Any:
        core, spread = Tail(self.freedom), math.hypot(1, 0.2 * self.size)
        inside = core.log_density((z - self.size) / spread) + math.log(
            self.dim / spread
        )
        return np.logaddexp(core.log_density(z) + math.log1p(-self.dim), inside)


@cache
def _dimmed() -> Tails:
    cores = {math.inf: CORES[math.inf], 12.0: 0.2, 4.5: 0.35}
    kinds = product(cores, _SHARES, _DEPTHS)
    shares: dict[Tail, float] = {
        _Dimmed(core, share, 0, depth): cores[core] for core, share, depth in kinds
    }
    # A binary's eclipses are far deeper, and each visit catches another part of one.
    for core, share, size in product(cores, _SHARES, _SIZES_OF_ECLIPSES):
        shares[Tail(core, share, 0, size)] = cores[core] * _SHARE_OF_ECLIPSES
    return Tails(shares)


def _dimming_factor(data: Data) -> float:
    """Return the log Bayes factor that some visits are dimmed: infinite if they cannot tell."""
    visits = starts_of(data.sampling.visit)
    noise = white_noise(data, data.dimming)
    stated = noise.stated_scale or margins.UNSTATED_ERROR / data.fraction(
        math.exp(noise.log_sigma)
    )
    if stated * margins.QUIET_SCATTER < 1:
        return math.inf
    weight, total = (
        np.add.reduceat(term / noise.variance, visits)
        for term in (1, data.dimming - noise.level)
    )
    z = total / np.sqrt(weight)
    z -= median(z)
    # Dips draw the median towards them, so each explanation takes its own level.
    of_noise, of_dips = (
        max(
            tails.log_evidence(z + shift, 0.9, noise.stated_scale)
            for shift in (-0.1, 0.0, 0.1, 0.25)
        )
        for tails in (symmetric_tails(), _dimmed())
    )
    return of_dips - of_noise


def is_quiet(curve: Curve) -> bool:
    """Tell whether a star is not worth a search."""
    n_visits = curve.samples.visit[-1] + 1
    if not margins.FEWEST_TO_SKIP <= n_visits <= margins.MOST_TO_SKIP:
        return False
    return _dimming_factor(data_of(curve, None)) < margins.QUIET_FACTOR
