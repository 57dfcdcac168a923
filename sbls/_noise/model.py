"""A star's noise, and the linear algebra that searches and fits need of it."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._kernels import kalman, smoother
from .._kernels.kalman import Filtered, whole_packs
from .._kernels.likelihood.student import multiples
from .._kernels.process import Design, Frames, frames_of
from .._kernels.runs import Indices
from .._kernels.vector import whole_eights
from .._priors.noise import PRICE_OF_A_PARAMETER, PRICE_OF_A_TERM
from .._support.types import Floats
from .sampling import Sampling
from .student import NORMAL, ROBUST, Student
from .tails import Tails, all_tails, no_tails
from .terms import Term
from .white import White

_WHITE = Design(0, np.zeros(0), np.zeros(0, np.int32), np.zeros(0, np.float32))
_NO_FRAMES = frames_of(_WHITE, np.zeros(1))


def price_of(term: Term) -> float:
    return PRICE_OF_A_TERM + PRICE_OF_A_PARAMETER * len(term.values)


class Nightly(NamedTuple):
    """Errors that repeat each night. They are part of the level."""

    dimming: Floats
    price: float


@dataclass(frozen=True)
class Noise:
    """A covariance, for dimmings in the unit of `Data`."""

    sampling: Sampling
    level: Floats  # of each sample's band
    white: White
    misfit: Floats  # each sample's further variance, in dips that no shape fits exactly
    log_sigma: float  # of a typical sample's white noise
    stated: float | None  # that sigma, by the stated errors
    is_robust: bool
    terms: tuple[Term, ...] = ()
    failures: tuple[str, ...] = ()  # the terms that could not be fitted, in words
    nightly: Nightly | None = None

    def in_words(self) -> list[str]:
        nightly = ["errors that repeat each night"] * bool(self.nightly)
        return [*dict.fromkeys(term.in_words() for term in self.terms), *nightly]

    @property
    def student(self) -> Student:
        return ROBUST if self.is_robust else NORMAL

    @property
    def tails(self) -> Tails:
        return all_tails() if self.is_robust else no_tails()

    @property
    def stated_scale(self) -> float | None:
        """The scale of the standardised innovations, if the stated errors are right."""
        return self.stated and self.stated / math.exp(self.log_sigma)

    @cached_property
    def price(self) -> float:
        """Minus the log of the share of the prior that fits."""
        nightly = self.nightly.price if self.nightly else 0.0
        return self.white.price + nightly + sum(map(price_of, self.terms))

    @cached_property
    def variance(self) -> Floats:
        """Of each sample's white noise."""
        return self.white.variance * math.exp(2 * self.log_sigma) + self.misfit

    @property
    def parameters(self) -> Floats:
        return np.array(
            [self.log_sigma, *(x for one in self.terms for x in one.values)]
        )

    def with_parameters(self, parameters: Floats) -> "Noise":
        values = iter(parameters[1:].tolist())
        terms = [
            one.with_values([next(values) for _ in one.values]) for one in self.terms
        ]
        return replace(self, log_sigma=float(parameters[0]), terms=tuple(terms))

    def only(self, kept: Any, sampling: Sampling | None = None) -> "Noise":
        """Return that of some of the samples, whose sampling may be at hand."""
        return replace(
            self,
            sampling=sampling or self.sampling.only(kept),
            level=self.level[kept],
            white=self.white._replace(variance=self.white.variance[kept]),
            misfit=self.misfit[kept],
        )

    def with_same_terms(self, **changes: Any) -> "Noise":
        """Return it with other levels or misfits, and the frames that are slow to lay out."""
        other = replace(self, **changes)
        vars(other)["frames"] = self.frames
        return other

    @cached_property
    def design(self) -> Design:
        if not self.terms:
            return _WHITE
        patterns = [term.pattern_on(self.sampling) for term in self.terms]
        return Design(len(patterns), *self.sampling.intervals, np.concatenate(patterns))

    @cached_property
    def model(self) -> Floats:
        """The parameters, among those that `process.fill_process` needs."""
        return np.array(
            [self.log_sigma, *(x for one in self.terms for x in one.oscillator)]
        )

    @cached_property
    def places(self) -> Indices:
        """Those of the parameters in the model."""
        own = (
            1 + 3 * p + k
            for p, term in enumerate(self.terms)
            for k in range(len(term.values))
        )
        return np.array([0, *own], np.int32)

    @cached_property
    def frames(self) -> Frames:
        return frames_of(self.design, self.model) if self.terms else _NO_FRAMES

    def empty_run(self) -> Filtered:
        return kalman.empty_run(len(self.level), 2 * len(self.terms))

    def filtered(self, residual: Floats, outlier: float) -> Filtered:
        """Run the filter over some residuals from the levels."""
        run = self.empty_run()
        kalman.run_filter(self.frames, self.variance, residual, outlier, run)
        return run

    def _innovations(self, run: Filtered, columns: Floats) -> Floats:
        """Return those of each row under an earlier run, as columns in whole packs."""
        rows = np.zeros((columns.shape[1], whole_packs(len(columns))))
        rows[:, : len(columns)] = columns.T
        return self.to_innovations(run, rows)

    def to_innovations(self, run: Filtered, rows: Floats) -> Floats:
        """Do the same in place, to columns that are laid out so already."""
        if self.terms:
            means = np.empty(self.frames.size * rows.shape[1])
            kalman.whiten(self.frames, run, rows.ravel(), means)
        return rows

    def whiten(self, run: Filtered, columns: Floats) -> Floats:
        """Return the standardised innovations of each row, under an earlier run."""
        if self.terms:
            columns = self._innovations(run, columns)[:, : len(columns)].T
        return np.multiply(columns, 1 / np.sqrt(run.variance), order="C")

    def multiples(
        self, run: Filtered, templates: Floats, sigma: float = 1.0, rounds: int = 4
    ) -> tuple[Floats, Floats]:
        """Fit each template alone to the residuals that were filtered.

        Return its multiple, and the information on that in normal noise. ``sigma`` is a
        factor on the errors.
        """
        rows, student = self._innovations(run, templates), self.student
        found = np.zeros((2, rows.shape[1]))
        spread = student.freedom * (student.scale * sigma) ** 2
        multiples(run, rows.ravel(), spread, rounds, found.ravel())
        return found[0, : len(templates)], found[1, : len(templates)] / sigma**2

    def solve(self, run: Filtered) -> Floats:
        """Return the inverse covariance times the residuals that were filtered."""
        out = run.innovation / run.counted
        if self.terms:
            smoother.solve(self.frames, run, np.zeros(self.frames.size), out)
        return out

    def information(
        self,
        run: Filtered,
        template: Floats,
        starts: NDArray[np.intp],
        stops: NDArray[np.intp],
    ) -> Floats:
        """Return m K^-1 m, where each m is a template, or a row of them, on one stretch."""
        if not self.terms:
            terms = np.zeros((*template.shape[:-1], len(run.counted) + 1))
            np.divide(template * template, run.counted, out=terms[..., :-1])
            edges = np.column_stack((starts, stops)).ravel()
            return np.maximum(np.add.reduceat(terms, edges, -1)[..., ::2], 1e-300)
        order, out = (
            np.argsort(stops, kind="stable"),
            np.empty((*template.shape[:-1], len(stops))),
        )
        stretches = starts[order].astype(np.int32), stops[order].astype(np.int32)
        width = whole_eights(self.frames.size)
        smoother.stretch_information(
            self.frames,
            run,
            np.zeros((self.frames.size + 1) * width),
            np.zeros(width),
            template.ravel(),
            *stretches,
            out.ravel(),
        )
        out[..., order] = np.maximum(out, 1e-300)
        return out

    def smooth_part(self, residual: Floats, run: Filtered) -> Floats:
        """Return what the correlated terms explain of the residuals that were filtered."""
        if not self.terms:
            return np.zeros(len(residual))
        white = self.variance + (run.counted - run.variance)
        return residual - white * self.solve(run)

    @cached_property
    def _white_volume(self) -> float:
        return float(np.log(self.variance).sum())

    def log_evidence(self, run: Filtered, scale: float) -> float:
        """Return that of the residuals which were filtered, whose scale is about known."""
        tails = self.tails.log_evidence(standardised(run), scale, self.stated_scale)
        volume = np.log(run.variance).sum() if self.terms else self._white_volume
        return tails - 0.5 * float(volume) - self.price


def standardised(run: Filtered) -> Floats:
    """Return the innovations over their errors."""
    errors = np.sqrt(run.variance)
    return np.divide(run.innovation, errors, out=errors)
