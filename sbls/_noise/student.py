"""The Student-t likelihood by which everything is fitted, so that outliers move nothing.

Fits only find the best parameters. `tails` then weighs them under many distributions.
"""

from typing import Any, NamedTuple

import numpy as np

from .._kernels.likelihood.student import likeliest_sigma
from .._samples.robust import robust_scatter
from .._support.types import Floats


class Student(NamedTuple):
    """A distribution that is as near as it can be to a normal one of unit variance."""

    freedom: float
    scale: float
    outlier: float  # in sigma, beyond which a sample teaches the filter less

    @property
    def information(self) -> float:
        """The weights overstate the curvature of the likelihood by the inverse of this."""
        return (self.freedom + 1) / (self.freedom + 3)

    def weights(self, z: Any) -> Any:
        """Return the weights of reweighted least squares, which are about 1."""
        return (self.freedom + 1) / (self.freedom * self.scale**2 + z * z)

    def log_density(self, z: Any) -> Any:
        """Return it less a constant."""
        spread = self.freedom * self.scale**2
        return -0.5 * (self.freedom + 1) * np.log1p(z * z / spread)

    def regression(
        self,
        rows: Floats,
        z: Floats,
        precision: Any = 0.0,
        rounds: int = 4,
        start: Floats | None = None,
    ) -> tuple[Floats, Floats]:
        """Fit a sum of rows to standardised values; return the terms and their information.

        ``precision`` is that of a prior of 0 for each term. The first round weights by the
        residuals in ``start``, or else all samples alike, so that no signal is an outlier.
        """
        residual = np.zeros(len(z)) if start is None else start
        for _ in range(rounds):
            weighted = rows * self.weights(residual)
            matrix = weighted @ rows.T
            diagonal = matrix.diagonal() * (1 + 1e-10) + precision + 1e-200
            matrix.flat[:: len(rows) + 1] = diagonal
            terms = np.linalg.solve(matrix, weighted @ z)
            residual = z - terms @ rows
        return terms, matrix

    def sigma(self, z: Floats, start: float) -> float:
        """Return the likeliest standard deviation of some values, from a guess at it."""
        values = np.ascontiguousarray(z, float)
        return likeliest_sigma(values, self.freedom, self.scale, float(start))

    def scatter(self, z: Floats) -> float:
        """Return that with no guess, starting from the median deviation of some of them."""
        return self.sigma(z, robust_scatter(z[:: len(z) // 2000 + 1]) or 1.0)


# Five degrees of freedom lose 7% of the information in normal noise, whose likeliest
# scale is then 0.857. One normal sample in 2000 is beyond 3.5 sigma.
ROBUST = Student(5.0, 0.857, 3.5)
NORMAL = Student(1e9, 1.0, 1e30)
