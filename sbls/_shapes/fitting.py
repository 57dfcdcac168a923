"""Fit shapes to the values as measured, with noise that may have outliers."""

import math
import threading
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from .._kernels.runs import Indices, Singles
from .._kernels.shape import model
from .._kernels.shape.fit import SMALLEST_SCALE, fit_shape
from .._kernels.shape.normal import SIDE, Workspace, workspace
from .._kernels.vector import whole_vectors
from .._samples.curve import rough_median
from .._samples.trends import edges_of_runs
from .._spectrum.first_pass import DENSE
from .._support.types import Floats
from .shape import Shape

FREEDOM = 4.0  # of the Student-t noise
NO_OUTLIERS = 1e4
SHARPEST = 0.02  # slope
_MOST_STEPS, _MOST_STEPS_WHEN_DENSE = 30, 12

# Which parameters are free.
FLAT, BOX, PLAIN, CIRCULAR, ECCENTRIC = (
    np.arange(last + 1, dtype=np.int32)
    for last in (
        model.LEVEL,
        model.DEPTH,
        model.SLOPE,
        model.ASYMMETRY,
        model.WIDTH_RATIO,
    )
)
SINGLE = np.delete(PLAIN, model.FREQUENCY)

_UNBOUNDED = [Shape._make([end] * model.N_PARAMETERS) for end in (-math.inf, math.inf)]


class Fit(NamedTuple):
    shape: Shape
    log_likelihood: float
    scale: float  # of the noise, in errors
    free: Indices
    equations: Floats  # the weighted products of the derivatives, as a lower triangle

    @property
    def is_full(self) -> bool:
        return bool(self.free[-1] >= model.SECONDARY)


class Limits(NamedTuple):
    """What a search allows, in days."""

    periods: tuple[float, float]
    durations: tuple[float, float] = (0.0, math.inf)
    fewest: int = 1  # samples in transit


def student_constant(freedom: float) -> float:
    ratio = math.lgamma((freedom + 1) / 2) - math.lgamma(freedom / 2)
    return ratio - 0.5 * math.log(freedom * math.pi)


def with_gaussian(student: float, chi2: float, n: int) -> float:
    """Average a Student-t likelihood with that of Gaussian noise of the best scale."""
    variance = max(chi2 / n, SMALLEST_SCALE**2)
    gaussian = -0.5 * n * math.log(2 * math.pi * math.e * variance)
    return float(np.logaddexp(student, gaussian)) - math.log(2)


class Measured:
    """Dimmings from the median, in units of a typical error, ready for fits."""

    def __init__(
        self,
        time: Floats,
        dimming: Floats,
        error: Floats,
        freedom: float = FREEDOM,
        response: Floats | float = 1.0,
    ) -> None:
        self.judged: dict[Shape, Any] = {}  # for `verdict.judge_fit`
        self.time, self.n, self.freedom = time, len(time), freedom
        self.centre, typical = rough_median(dimming), rough_median(error)
        inverse_error = np.minimum(typical / error, 1e4)
        z = (dimming - self.centre) * inverse_error
        self.unit = rough_median(abs(z)) * 1.4826 or float(np.std(z)) or typical
        self._columns = np.zeros((3, whole_vectors(self.n)), np.float32)
        self.dimming, self.inverse_error, self.response = self._columns[:, : self.n]
        self.dimming[:] = np.clip((dimming - self.centre) / self.unit, -1e6, 1e6)
        self.inverse_error[:], self.response[:] = inverse_error, response
        self._padded_time = np.zeros(self._columns.shape[1])
        self._padded_time[: self.n] = time
        self._of_thread: dict[int, tuple[model.Points, Workspace]] = {}

    def _own(self) -> tuple[model.Points, Workspace]:
        if (thread := threading.get_ident()) not in self._of_thread:
            dimming, inverse_error, response = self._columns
            columns = dimming, inverse_error, response, np.zeros_like(dimming)
            self._of_thread[thread] = (
                model.Points(self._padded_time, *columns),
                workspace(),
            )
        return self._of_thread[thread]

    def threads_worth(self, workers: int) -> int:
        """Return how many threads pay: with few samples, a fit is mostly Python."""
        return workers if self.n > DENSE else 1

    @cached_property
    def weight(self) -> Singles:
        return self.inverse_error**2

    @cached_property
    def edges(self) -> Floats:
        return edges_of_runs(self.time)

    @cached_property
    def flat(self) -> Fit:
        """The fit of no signal."""
        return self.fit(Shape(), FLAT, scale=0.83)  # as for Gaussian noise

    @cached_property
    def _first_scale(self) -> float:
        spread = math.sqrt(np.mean((self.dimming * self.inverse_error) ** 2))
        return spread if spread > 1.35 * self.flat.scale else self.flat.scale

    def gain(self, fit: Fit) -> float:
        """Return the log of the likelihood ratio to no signal."""
        return fit.log_likelihood - self.flat.log_likelihood

    def _bounds(self, start: Shape, limits: Limits) -> tuple[Floats, Floats]:
        drift = 3 * start.width / (self.time[-1] - self.time[0] or 1.0)
        drift = min(drift, 0.2 * start.frequency)
        shortest, longest = (days * start.frequency for days in limits.durations)
        widest = min(4 * start.width, 0.45, longest)
        low = _UNBOUNDED[0]._replace(
            depth=1e-6,
            epoch=start.epoch - start.duration,
            frequency=max(start.frequency - drift, 1 / limits.periods[1]),
            width=min(max(0.3 * start.width, shortest), widest),
            slope=SHARPEST,
            phase=start.phase - start.width,
            width_ratio=0.3,
        )
        high = _UNBOUNDED[1]._replace(
            epoch=start.epoch + start.duration,
            frequency=min(start.frequency + drift, 1 / limits.periods[0]),
            width=widest,
            slope=1.0,
            phase=start.phase + start.width,
            width_ratio=3.3,
        )
        return np.array(low), np.array(high)

    def fit(
        self,
        start: Shape,
        free: Indices,
        limits: Limits = Limits((1e-30, 1e30)),  # noqa: B008
        scale: float | None = None,
        most_steps: int = _MOST_STEPS,
    ) -> Fit:
        parameters, (points, work) = np.array(start, float), self._own()
        student, scale, chi2 = fit_shape(
            points,
            self.n,
            parameters,
            *self._bounds(start, limits),
            free,
            self.freedom,
            scale or self._first_scale,
            min(most_steps, _MOST_STEPS_WHEN_DENSE) if self.n > DENSE else most_steps,
            work,
        )
        student += self.n * student_constant(self.freedom)
        equations = work.equations.reshape(SIDE, SIDE)[: len(free), : len(free)]
        likelihood = with_gaussian(student, chi2, self.n)
        shape = Shape._make(parameters.tolist())
        return Fit(shape, likelihood, scale, free, equations.copy())

    def values_of(self, fit: Fit) -> Singles:
        self.fit(fit.shape, fit.free, scale=fit.scale, most_steps=0)
        return self._own()[0].model[: self.n].copy()

    def errors_of(self, fit: Fit) -> Shape:
        """Return standard errors, which loose priors keep finite; 0 for what is held."""
        shape, span = fit.shape, self.time[-1] - self.time[0]
        loose = np.full(len(shape), 10 * (shape.depth + fit.scale))
        loose[model.EPOCH] = 0.3 * shape.duration
        loose[model.FREQUENCY] = shape.width / (span or 1.0)
        loose[[model.WIDTH, model.PHASE]] = 0.3 * shape.width
        loose[[model.SLOPE, model.WIDTH_RATIO]] = 0.4
        loose = loose[fit.free]
        # The kernel's weights lack a factor (freedom + 1) / freedom, and those of a
        # Student-t overstate its information by (freedom + 3) / (freedom + 1).
        factor = (self.freedom + 1) ** 2 / (self.freedom * (self.freedom + 3))
        lower = fit.equations * np.outer(loose, loose) * (factor / fit.scale**2)
        matrix = lower + lower.T
        matrix.flat[:: len(loose) + 1] = lower.diagonal() * (1 + 1e-5) + 1
        errors = np.zeros(len(shape))
        errors[fit.free] = loose * np.sqrt(abs(np.linalg.inv(matrix).diagonal()))
        return Shape._make(errors.tolist())
