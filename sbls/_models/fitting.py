"""Fit shapes to a star's samples under its noise model, and find their evidence."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, wraps
from typing import Any, NamedTuple, TypeVar

import numpy as np

from .._candidates.plan import Plan
from .._kernels.equations import SIDE
from .._kernels.kalman import Filtered, empty_run, whole_packs
from .._kernels.runs import Indices
from .._kernels.shape import model as places
from .._kernels.shape.fit import Form, Problem, Workspace, fit_shape, workspace
from .._noise.data import Data
from .._noise.model import Noise, standardised
from .._noise.sampling import Sampling, once_for_a_sampling
from .._noise.searching import tamed
from .._priors.margins import DEPTH_OVER_TIDES, FILLED_CYCLE
from .._spectrum.durations import BoxRange
from .._support.types import Floats
from .densities import Priors
from .shape import Shape

SHARPEST = 0.02  # slope
MOST_STEPS = 25
# Of many samples, a fit takes its first steps on those within some durations of an
# eclipse and on every so many of the others.
_MANY_TO_FIT, _CONTEXT, _THINNING, _LAST_STEPS = 2500, 3.0, 16, 1
_N_PIECES = 8
_IS_LOWER = np.tri(SIDE, dtype=bool)
_FAINTEST_BESIDE_A_TIDE = 0.05  # An eclipse that vanished would leave the epoch free.
_BRIEF = 0.08  # of a cycle

Value = TypeVar("Value")


class Limits(NamedTuple):
    """What a search allows, in days."""

    periods: tuple[float, float] = (1e-30, 1e30)
    durations: tuple[float, float] = (0.0, math.inf)
    transit: float = math.inf  # a planet's longest, at a period of one day
    fewest: int = 1  # samples in transit

    def at_any_period(self) -> "Limits":
        return self._replace(periods=Limits().periods, transit=math.inf)


def limits_for(plan: Plan) -> Limits:
    limits = Limits(plan.periods, fewest=plan.settings.minimum_points)
    if isinstance(durations := plan.durations, BoxRange):
        return limits._replace(durations=(durations.shortest, durations.limit))
    if plan.host.has_radius:  # Any other star may be a giant.
        return limits._replace(transit=durations.margin * durations.transit)
    return limits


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

    @cached_property
    def is_full(self) -> bool:
        return places.SECONDARY in self.parameters

    @cached_property
    def repeats(self) -> bool:
        return places.FREQUENCY in self.parameters

    @cached_property
    def form(self) -> Form:
        columns = np.full(whole_packs(len(self.free)), places.NOTHING, np.int32)
        columns[: len(self.free)] = self.free
        centre, precision = np.zeros((2, places.N_PARAMETERS))
        for place, mean, width in self.guides:
            centre[place], precision[place] = mean, width**-2
        return Form(self.free, columns, self.is_full, centre, precision)


NOTHING = Model("noise", ())
DEPTH_ALONE = Model("box", (places.DEPTH,))


class Variation(NamedTuple):
    """How a signal differs from one event to the next, as a value for each sample."""

    name: str = "steady"
    depth: Any = 1.0  # a factor
    delay: Any = 0.0
    log_prior: float = 0.0  # of the part of its prior that fits
    spread: float = 0.0  # of the delays
    deepest: tuple[float, float] = (
        1.0,
        0.0,
    )  # the factor of the least diluted run, and its error


class Colours(NamedTuple):
    """How a signal differs from one band to the next."""

    responses: tuple[float, ...] = ()  # each band's depth over the mean; none if grey
    log_prior: float = 0.0  # of the part of its prior that fits


GREY = Colours()


def once_for_a_fit(measure: Callable[["Fit"], Value]) -> Callable[["Fit"], Value]:
    """Keep what a function finds with the fit, whatever its prior."""

    @wraps(measure)
    def remembered(fit: "Fit") -> Value:
        if measure not in fit.measured:
            fit.measured[measure] = measure(fit)
        return fit.measured[measure]

    return remembered


_OF_EACH_SAMPLE: set[Callable[["Fit"], Any]] = set()


def while_in_use(measure: Callable[["Fit"], Value]) -> Callable[["Fit"], Value]:
    """Likewise keep a value for each sample, but only until `Fit.release`."""
    _OF_EACH_SAMPLE.add(measure)
    return once_for_a_fit(measure)


@dataclass(frozen=True, eq=False)
class Fit:
    """A model's best shape on a star."""

    fitter: "Fitter"
    model: Model
    shape: Shape
    scale: float  # of the Student-t innovations
    log_likelihood: float  # averaged over the tails and scale of the noise
    equations: (
        Floats  # the weighted products of the derivatives, and then of the residuals
    )
    measured: dict[Any, Any] = field(default_factory=dict)  # see `once_for_a_fit`

    @property
    def gain(self) -> float:
        """The log of the likelihood ratio to no signal."""
        return self.log_likelihood - self.fitter.null_log_likelihood

    @property
    def sigma(self) -> float:
        """The factor on the noise model's errors."""
        return self.scale / self.fitter.noise.student.scale

    @property
    def fraction(self) -> float:
        """The part of the star's light that is lost."""
        return self.fitter.data.fraction(self.shape.depth)

    @property
    def information(self) -> Floats:
        """The curvature of the log likelihood, in the free parameters."""
        lower = self.equations[:-1]
        whole = np.where(_IS_LOWER[: len(lower), : len(lower)], lower, lower.T)
        return whole * self.information_of_a_weight

    @property
    def information_of_a_weight(self) -> float:
        return self.fitter.noise.student.information

    @cached_property
    def signal(self) -> Floats:
        return self.fitter.signal(self.shape)

    @property
    def residual(self) -> Floats:
        return self.fitter.dimming - self.shape.level - self.signal

    @property
    @while_in_use
    def run(self) -> Filtered:
        """The filter's run over the residuals."""
        noise = self.fitter.noise
        return noise.filtered(self.residual, noise.student.outlier * self.sigma)

    @property
    @while_in_use
    def smooth(self) -> Floats:
        """What the correlated noise explains of the residuals."""
        return self.fitter.noise.smooth_part(self.residual, self.run)

    @property
    @while_in_use
    def tamed(self) -> tuple[Noise, Filtered]:
        """The residuals in units of `sigma`, as a search would filter them."""
        return tamed(self.fitter.noise, self.residual / self.sigma)

    @property
    def distances(self) -> Floats:
        """Each sample's from the middle of the primary, in cycles."""
        return abs(self.shape.phases(self.fitter.time))

    @cached_property
    def n_inside(self) -> int:
        """The number of visits between the contacts of the primary."""
        inside = self.distances < 0.5 * self.shape.width * (1 + self.shape.slope)
        visits = self.fitter.data.sampling.visit[inside]
        return min(len(visits), 1) + int(np.count_nonzero(visits[1:] != visits[:-1]))

    @property
    def wave_likeness(self) -> float:
        """From 0 to 1: how nearly its eclipses fill the cycle, or are lost in its tides."""
        shape = self.shape
        tides = math.hypot(shape.reflection, shape.ellipsoidal, shape.asymmetry)
        lost = np.interp(shape.depth / (2 * tides + 1e-30), DEPTH_OVER_TIDES, (1, 0))
        return float(max(np.interp(shape.filled, FILLED_CYCLE, (0, 1)), lost))

    @property
    def may_be_a_wave(self) -> bool:
        """Whether a few harmonics could follow it. This only saves time."""
        return self.shape.filled > _BRIEF or self.wave_likeness > 0

    @property
    def explains_most(self) -> bool:
        """Whether it holds most of the star's variance."""
        return bool(self.residual.var() < 0.5 * self.fitter.dimming.var())

    def release(self) -> None:
        """Free what it keeps for each sample, which is worked out again if it is needed."""
        vars(self).pop("signal", None)
        for measure in _OF_EACH_SAMPLE & self.measured.keys():
            del self.measured[measure]

    def excesses(self, templates: Floats) -> list[tuple[float, float]]:
        """Return how much more of each template the residuals hold, and the error of that."""
        noise = self.fitter.noise
        excess, information = noise.multiples(self.run, templates, self.sigma)
        widening = 1 + 1 / noise.student.freedom
        return [
            (own, math.sqrt(widening / known) if known else math.inf)
            for own, known in zip(excess.tolist(), information.tolist(), strict=True)
        ]


@once_for_a_sampling
def _room_for(sampling: Sampling, n_hidden: int) -> tuple[Filtered, Workspace]:
    """Return a workspace, which the fitters of a star share since it is so large."""
    n = len(sampling.time)
    return empty_run(n, n_hidden), workspace(n, n_hidden)


class Fitter:
    """A star's samples under one noise model."""

    def __init__(
        self,
        data: Data,
        noise: Noise,
        colours: Colours = GREY,
        variation: Variation = Variation(),  # noqa: B008
        kept: Any = slice(None),  # the samples that the noise is of
        steady: "Fitter | None" = None,
    ) -> None:
        self.data, self.noise, self.variation = data, noise, variation
        self.exposure, self._steady = noise.sampling.exposure, steady
        self.dimming = data.dimming[kept] - noise.level
        self.n, self.colours = len(self.dimming), colours
        # The depth in each sample's band, over the mean.
        response = (
            np.take(colours.responses, data.sampling.band) if colours.responses else 1.0
        )
        self.response = response
        # Less any delay, so that events keep a strict period.
        delay, depth = (
            x[kept] if np.ndim(x) else x
            for x in (variation.delay, response * variation.depth)
        )
        self.time, self.depths = (
            data.sampling.time[kept] - delay,
            np.zeros(self.n) + depth,
        )
        self._points = places.Points(self.time, self.exposure, self.depths)
        self._of_null: dict[Any, Any] = {}

    @property
    def steady(self) -> "Fitter":
        """The same star, for a signal whose events are all alike."""
        return self._steady or self

    @property
    def variant(self) -> tuple[str, bool]:
        """What tells this model of a signal from others of the same shape."""
        return self.variation.name, bool(self.colours.responses)

    def in_colours(self, colours: Colours) -> "Fitter":
        """Return the same star, for a steady signal with a depth in each band."""
        return (
            self.steady
            if colours is self.colours
            else Fitter(self.data, self.noise, colours)
        )

    def under(self, variation: Variation) -> "Fitter":
        """Return the same star, for a signal whose events differ."""
        if variation.name == "steady":
            return self.steady
        varied = Fitter(
            self.data, self.noise, self.colours, variation, steady=self.steady
        )
        varied._null, varied._first_scale = self._null, self._first_scale
        return varied

    @cached_property
    def _room(self) -> tuple[Filtered, Workspace]:
        return _room_for(self.noise.sampling, self.noise.frames.size)

    @cached_property
    def _null(self) -> tuple[Shape, float, float, Floats]:
        # To keep the fit itself would make a cycle, and large arrays would outlive a search.
        scale = self.noise.student.scale
        fit = self.fit(Shape(), NOTHING, scale=scale, most_steps=_LAST_STEPS)
        return fit.shape, fit.scale, fit.log_likelihood, fit.equations

    @property
    def null(self) -> Fit:
        """The fit of no signal."""
        return Fit(self, NOTHING, *self._null, self._of_null)

    @property
    def null_log_likelihood(self) -> float:
        return self._null[2]

    @cached_property
    def _first_scale(self) -> float:
        """One that is wide enough for no eclipse to be an outlier."""
        run = self.noise.filtered(self.dimming - self.null.shape.level, math.inf)
        return max(float(np.sqrt(np.mean(standardised(run) ** 2))), self.null.scale)

    def band_signal(self, shape: Shape) -> Floats:
        """Return a shape's dimming of each sample, if all events were equally deep."""
        if self.variation.name == "steady":
            return self.signal(shape)
        return self.response * shape.dimming(self.time, self.exposure)

    def signal(self, shape: Shape) -> Floats:
        """Return a shape's dimming of each sample."""
        return shape.dimming_of(self._points)

    def bounds(
        self, start: Shape, model: Model, limits: Limits
    ) -> tuple[Floats, Floats]:
        """Keep a fit on its own peak, and within what the search allows."""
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
        low, high = [-math.inf] * len(start), [math.inf] * len(start)
        low[places.DEPTH] = max(_FAINTEST_BESIDE_A_TIDE * abs(start.reflection), 1e-9)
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
        return np.array(low), np.array(high)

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
        low, high = self.bounds(start, model, limits)
        outlier = student.outlier / student.scale
        problem = Problem(low, high, student.freedom, outlier, most_steps)
        parameters, (run, work) = np.array(start, float), self._room
        parameters[places.WIDTH] = min(start.width, high[places.WIDTH])
        linear = self.noise.frames, self.noise.variance
        scale = fit_shape(
            self._points,
            self.dimming,
            *linear,
            model.form,
            problem,
            parameters,
            scale,
            run,
            work,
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
        (run, work), n_free = self._room, len(model.free)
        equations = work.equations.reshape(SIDE, SIDE)[: n_free + 1, :n_free].copy()
        return Fit(
            self, model, shape, scale, self.noise.log_evidence(run, scale), equations
        )

    def thinned(self, shape: Shape, is_full: bool = False) -> "Fitter | None":
        """Return the samples about some eclipses, and a few others, if that saves time."""
        if self.n < _MANY_TO_FIT:
            return None
        kept = shape._replace(secondary=is_full).covers(self.time, _CONTEXT)
        kept[::_THINNING] = True
        if (
            2 * np.count_nonzero(kept) >= self.n
        ):  # Every piece of the star then has some.
            kept = np.arange(self.n) % (self.n // _N_PIECES) < _MANY_TO_FIT // _N_PIECES
            kept |= shape.frequency * self.data.sampling.span < 4 * _N_PIECES
        if 2 * np.count_nonzero(kept) >= self.n:
            return None
        chosen = np.flatnonzero(kept)  # Places are quicker than a mask.
        few = Fitter(
            self.data, self.noise.only(chosen), self.colours, self.variation, chosen
        )
        few._first_scale = self._first_scale
        return few
