"""The likelihood of some residuals under many values of a noise model's parameters."""

import numpy as np

from .._kernels.likelihood.packs import N_MODELS, Pack, Residuals, empty_pack, run_pack
from .._kernels.likelihood.scoring import differences, multiply
from .._kernels.process import empty_process, fill_process
from .._kernels.vector import aligned_arrays
from .._support.types import Floats
from .model import Noise


class Comparison:
    """Runs the filter for rows like `Noise.model`, in a workspace that it keeps."""

    def __init__(self, noise: Noise, residual: Floats) -> None:
        self._design, self._size = noise.design, (len(residual), len(noise.terms))
        self._residuals = Residuals(
            residual, noise.white.variance, noise.misfit, *noise.student
        )
        self._process = empty_process(self._design, N_MODELS)
        self._packs = [empty_pack(*self._size)]

    def _run(self, models: Floats, first: int, pack: Pack) -> None:
        fill_process(self._design.steps, models.ravel(), first, self._process)
        run_pack(self._design, self._process, self._residuals, pack)

    def log_likelihoods(self, models: Floats) -> list[float]:
        """Return the Student-t one of each row, less a constant: -inf if it fails."""
        pack, found = self._packs[0], []
        for first in range(0, len(models), N_MODELS):
            self._run(models, first, pack)
            found += pack.likelihood[:N_MODELS].tolist()
        return [one if abs(one) < np.inf else -np.inf for one in found[: len(models)]]

    def scored(self, models: Floats, least: float = -np.inf) -> tuple[float, Floats]:
        """Return that of the first row, and what `multiply` makes of the others.

        They are skipped if the first is under some least value.
        """
        if len(models) > N_MODELS and len(self._packs) == 1:
            self._packs.append(empty_pack(*self._size))
        base, width = self._packs[0], len(models) + -len(models) % N_MODELS
        (slopes,) = aligned_arrays(2 * self._size[0] * width)
        products = np.zeros((width, width))
        for first in range(0, len(models), N_MODELS):
            self._run(models, first, pack := self._packs[first > 0])
            if base.likelihood[0] < least:
                return -np.inf, products
            differences(base, pack, self._residuals, first, slopes)
        multiply(slopes, width, products.ravel())
        return float(base.likelihood[0]), products


def log_likelihoods(noise: Noise, residual: Floats, table: Floats) -> list[float]:
    """Return it for each row of `Noise.parameters`."""
    models = np.empty((len(table), len(noise.model)))
    models[:], models[:, noise.places] = noise.model, table
    return Comparison(noise, residual).log_likelihoods(models)
