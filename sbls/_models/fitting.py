"""Fit shapes to a star's samples under its noise model, and find their evidence."""

import math
import threading
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from .._kernels.kalman import PACK, Filtered
from .._kernels.runs import Indices
from .._kernels.shape import model as places
from .._kernels.shape.fit import Problem, Workspace, fit_shape, workspace
from .._kernels.shape.normal import SIDE
from .._noise.data import Data
from .._noise.model import Noise, standardised
from .._spectrum.first_pass import MANY_SAMPLES
from .._support.types import Floats, Mask
from .priors import Priors
from .shape import Shape

SHARPEST = 0.02  # slope
MOST_STEPS = 25
# Of many samples, a fit takes its first steps on those within some durations of an
# eclipse and on every so many of the others.
_MANY_TO_FIT, _CONTEXT, _THINNING, _LAST_STEPS = 2500, 3.0, 16, 1
_UNBOUNDED = [np.full(places.N_PARAMETERS, end) for end in (-math.inf, math.inf)]


class Limits(NamedTuple):
    """What a search allows, in days."""

    periods: tuple[float, float] = (1e-30, 1e30)
    durations: tuple[float, float] = (0.0, math.inf)
    transit: float = math.inf  # a planet's longest, at a period of one day
    fewest: int = 1  # samples in transit
    multiples: bool = True  # whether a fit may leave the period of its peak


@dataclass(frozen=True, eq=False)
class Model:
    """One explanation of some events."""

    name: str
    parameters: tuple[int, ...]  # those that are free, after the level
    # The log of the prior density of those, at a shape that has some errors.
    log_prior: Callable[[Shape, Shape, Data, Priors], float] = lambda *_: 0.0
    # Normal priors, as a mean and a width, that steady a fit of few samples.
    guides: tuple[tuple[int, float, float], ...] = ()

    @cached_property
    def free(self) -> Indices:
        return np.array([places.LEVEL, *self.parameters], np.int32)

    @property
    def is_full(self) -> bool:
        return places.SECONDARY in self.parameters

    @property
    def repeats(self) -> bool:
        return places.FREQUENCY in self.parameters

    @cached_property
    def problem(self) -> Problem:
        slots = np.zeros(places.N_PARAMETERS, np.int32)
        slots[self.free] = np.arange(len(self.free))
        centre, precision = np.zeros((2, places.N_PARAMETERS))
        for place, mean, width in self.guides:
            centre[place], precision[place] = mean, width**-2
        low, high = _UNBOUNDED
        return Problem(
            self.free, slots, self.is_full, low, high, centre, precision, 0.0, 0.0, 0
        )


NOTHING = Model("noise", ())
DEPTH_ALONE = Model("box", (places.DEPTH,))


class Fit(NamedTuple):
    model: Model
    shape: Shape
    scale: float  # on the noise
    log_likelihood: float  # averaged over the tails and scale of the noise
    equations: Floats  # the weighted products of the derivatives, as a lower triangle


class Fitter:
    """A star's samples under one noise model."""

    def __init__(
        self,
        data: Data,
        noise: Noise,
        response: Floats | float = 1.0,
        kept: Mask | slice = slice(None),  # the samples that the noise is of
    ) -> None:
        self.data, self.noise, self.time = data, noise, noise.sampling.time
        self.n, self.dimming = len(self.time), data.dimming[kept] - noise.level
        self.response = response + np.zeros(self.n)
        self._points = places.Points(self.time, noise.sampling.exposure, self.response)
        self._of_thread: dict[int, tuple[Filtered, Workspace]] = {}

    def _own(self) -> tuple[Filtered, Workspace]:
        if (thread := threading.get_ident()) not in self._of_thread:
            self._of_thread[thread] = self.noise.empty_run(), workspace(self.n)
        return self._of_thread[thread]

    def threads_worth(self, workers: int) -> int:
        """Return how many threads pay: with few samples, a fit is mostly Python."""
        return workers if self.n > MANY_SAMPLES else 1

    @cached_property
    def null(self) -> Fit:
        """The fit of no signal."""
        return self.fit(
            Shape(), NOTHING, scale=self.noise.student.scale, most_steps=_LAST_STEPS
        )

    @cached_property
    def _first_scale(self) -> float:
        run = self.noise.filtered(self.dimming - self.null.shape.level, math.inf)
        return max(float(np.sqrt(np.mean(standardised(run) ** 2))), self.null.scale)

    def gain(self, fit: Fit) -> float:
        """Return the log of the likelihood ratio to no signal."""
        return fit.log_likelihood - self.null.log_likelihood

    def signal(self, shape: Shape) -> Floats:
        """Return a shape's dimming of each sample."""
        return self.response * shape.dimming(self.time, self.data.sampling.exposure)

    def residual(self, fit: Fit) -> Floats:
        return self.dimming - fit.shape.level - self.signal(fit.shape)

    def run_of(self, fit: Fit) -> Filtered:
        student = self.noise.student
        outlier = student.outlier * fit.scale / student.scale
        return self.noise.filtered(self.residual(fit), outlier)

    def _bounds(
        self, start: Shape, model: Model, limits: Limits
    ) -> tuple[Floats, Floats]:
        drift = 3 * start.width / (self.data.sampling.span or 1.0)
        drift = min(drift, 0.2 * start.frequency)
        shortest, longest = limits.durations
        if not model.is_full:
            longest = min(
                longest, limits.transit * (start.frequency + drift) ** (-1 / 3)
            )
        shortest *= start.frequency + drift
        longest *= start.frequency - drift
        widest = min(4 * start.width, 0.45, longest)
        low, high = (one.copy() for one in _UNBOUNDED)
        low[places.DEPTH] = 1e-9
        for place, lowest, highest in (
            (places.EPOCH, start.epoch - start.duration, start.epoch + start.duration),
            (
                places.FREQUENCY,
                max(start.frequency - drift, 1 / limits.periods[1]),
                min(start.frequency + drift, 1 / limits.periods[0]),
            ),
            (places.WIDTH, min(max(0.3 * start.width, shortest), widest), widest),
            (places.SLOPE, SHARPEST, 1.0),
            (places.PHASE, start.phase - start.width, start.phase + start.width),
            (places.WIDTH_RATIO, 0.3, 3.3),
            (places.ROUNDNESS, 0.0, 1.0),
        ):
            low[place], high[place] = lowest, highest
        return low, high

    def improve(
        self,
        start: Shape,
        model: Model,
        limits: Limits = Limits(),  # noqa: B008
        scale: float | None = None,
        most_steps: int = MOST_STEPS,
    ) -> tuple[Shape, float]:
        """Return the best shape near a start, and the scale on the noise about it."""
        scale, student = scale or self._first_scale, self.noise.student
        low, high = self._bounds(start, model, limits)
        problem = model.problem._replace(
            low=low,
            high=high,
            freedom=student.freedom,
            outlier=student.outlier / student.scale,
            most_steps=most_steps,
        )
        parameters, (run, work) = np.array(start, float), self._own()
        parameters[places.WIDTH] = min(start.width, high[places.WIDTH])
        work = work._replace(
            rows=work.rows[: self.n * PACK * -(-len(model.free) // PACK)]
        )
        linear = self.noise.design, self.noise.process
        scale = fit_shape(
            self._points, self.dimming, *linear, problem, parameters, scale, run, work
        )
        return Shape._make(parameters.tolist()), scale

    def fit(
        self,
        start: Shape,
        model: Model,
        limits: Limits = Limits(),  # noqa: B008
        scale: float | None = None,
        most_steps: int = MOST_STEPS,
        few: "Fitter | None" = None,
    ) -> Fit:
        """Improve a shape, and weigh it. ``few`` is the star `thinned` for it."""
        if most_steps > _LAST_STEPS and (
            few := few or self.thinned(start, model.is_full)
        ):
            start, scale = few.improve(start, model, limits, scale, most_steps)
            most_steps = _LAST_STEPS
        shape, scale = self.improve(start, model, limits, scale, most_steps)
        (run, work), n_free = self._own(), len(model.free)
        equations = np.tril(work.equations.reshape(SIDE, SIDE)[:n_free, :n_free])
        return Fit(model, shape, scale, self.noise.log_evidence(run, scale), equations)

    def thinned(self, shape: Shape, is_full: bool = False) -> "Fitter | None":
        """Return the samples about some eclipses, and a few others, if that saves time."""
        if self.n < _MANY_TO_FIT or shape.width > 0.15:
            return None
        kept = shape._replace(secondary=is_full).covers(self.time, _CONTEXT)
        kept[::_THINNING] = True
        if 2 * np.count_nonzero(kept) >= self.n:
            return None
        few = Fitter(self.data, self.noise.only(kept), self.response[kept], kept)
        few._first_scale = self._first_scale
        return few

    def excesses(self, fit: Fit, templates: Floats) -> list[tuple[float, float]]:
        """Return how much more of each template the residuals hold, and the error of that."""
        run, student = self.run_of(fit), self.noise.student
        sigma = fit.scale / student.scale
        z, excesses = standardised(run) / sigma, []
        for whole in self.noise.whiten(run, templates) / sigma:
            matters = abs(whole) > 1e-3 * abs(whole).max()
            row, own = whole[matters], z[matters]
            if not (information := row @ row):
                excesses.append((0.0, math.inf))
                continue
            excess = row @ own / information
            for _ in range(3):
                weighted = row * student.weights(own - excess * row)
                excess = weighted @ own / (weighted @ row)
            error = math.sqrt((1 + 1 / student.freedom) / information)
            excesses.append((float(excess), error))
        return excesses

    def n_inside(self, shape: Shape) -> int:
        """Count the visits between the contacts of the primary."""
        inside = shape._replace(secondary=0.0).covers(self.time)
        return len(np.unique(self.data.sampling.visit[inside]))
