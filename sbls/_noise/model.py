"""A star's noise, and the linear algebra that searches and fits need of it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._kernels import kalman, smoother
from .._kernels.kalman import PACK, Design, Filtered, Process, whole_packs
from .._kernels.likelihood.packs import Pack, differences, empty_pack, run_pack
from .._kernels.likelihood.student import multiples
from .._priors.noise import PRICE_OF_A_PARAMETER, PRICE_OF_A_TERM
from .._support.types import Floats
from .sampling import Sampling
from .student import NORMAL, ROBUST, Student
from .tails import Tails, all_tails, no_tails
from .terms import Term
from .white import White


def price_of(term: Term) -> float:
    return PRICE_OF_A_TERM + PRICE_OF_A_PARAMETER * len(term.values)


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
        return self.white.price + sum(map(price_of, self.terms))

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

    def only(self, kept: Any) -> "Noise":
        """Return that of some of the samples."""
        return replace(
            self,
            sampling=self.sampling.only(kept),
            level=self.level[kept],
            white=self.white._replace(variance=self.white.variance[kept]),
            misfit=self.misfit[kept],
        )

    @cached_property
    def design(self) -> Design:
        n, n_pairs = len(self.level), len(self.terms)
        loading = np.empty((n, n_pairs, 2), np.float32)
        memory = np.empty((n, n_pairs), np.float32)
        for p, term in enumerate(self.terms):
            loading[:, p, 0], loading[:, p, 1], memory[:, p] = term.pattern(
                self.sampling
            )
        interval = self.sampling.intervals[1] if n_pairs else np.zeros(0, np.int32)
        variances = self.white.variance, self.misfit
        return Design(n_pairs, *variances, interval, loading.ravel(), memory.ravel())

    def _models(self, table: Floats) -> Floats:
        """Return what `kalman.fill_process` needs of each row of parameters."""
        model, places = [self.log_sigma], [0]
        for term in self.terms:
            places += range(len(model), len(model) + len(term.values))
            model += term.oscillator
        models = np.empty((len(table), len(model)))
        models[:], models[:, places] = model, table
        return models.ravel()

    def _processes(self, table: Floats) -> Iterator[Process]:
        """Give a pack for every four rows of parameters. Each overwrites the last."""
        steps = self.sampling.intervals[0] if self.terms else np.zeros(0)
        models, size = self._models(table), 2 * PACK * len(self.terms)
        process = Process(
            np.empty(PACK),
            np.empty(size),
            np.empty(size * len(steps)),
            np.full(size, np.nan),
        )
        for first in range(0, len(table), PACK):
            kalman.fill_process(steps, models, first, process)
            yield process

    @cached_property
    def process(self) -> Process:
        return next(self._processes(self.parameters[None]))

    def empty_run(self) -> Filtered:
        return kalman.empty_run(len(self.level), len(self.terms))

    def filtered(self, residual: Floats, outlier: float) -> Filtered:
        """Run the filter over some residuals from the levels."""
        run = self.empty_run()
        kalman.run_filter(self.design, self.process, residual, outlier, run)
        return run

    def _empty_pack(self) -> Pack:
        return empty_pack(len(self.level), len(self.terms))

    def log_likelihoods(self, residual: Floats, table: Floats) -> Floats:
        """Return the Student-t one, less a constant, for each row of parameters."""
        run, found = self._empty_pack(), []
        for process in self._processes(table):
            run_pack(self.design, process, residual, *self.student, run)
            found += run.likelihood[:PACK].tolist()
        return np.array(found[: len(table)])

    def scored(self, residual: Floats, table: Floats) -> tuple[float, Floats, Floats]:
        """Return that of the first row, and its gradient and information toward the others.

        Their unit is the move to each other row, which must be small.
        """
        student, runs = self.student, (self._empty_pack(), self._empty_pack())
        moves = np.empty((2 * len(residual), whole_packs(len(table))))
        for k, process in enumerate(self._processes(table)):
            run = runs[k > 0]
            run_pack(self.design, process, residual, *student, run)
            differences(runs[0], run, *student[:2], k * PACK, moves.ravel())
        products = (moves.T @ moves)[: len(table), : len(table)]
        return runs[0].likelihood[0], products[0, 1:], products[1:, 1:]

    def _innovations(self, run: Filtered, columns: Floats) -> Floats:
        """Return those of each row under an earlier run, as columns in whole packs."""
        rows = np.zeros((columns.shape[1], whole_packs(len(columns))))
        rows[:, : len(columns)] = columns.T
        if self.terms:
            kalman.whiten(self.design, self.process, run, rows.ravel(), rows.shape[1])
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

    def _future(self) -> smoother.Future:
        size = 2 * len(self.terms)
        return smoother.Future(np.zeros(size * size), np.zeros(size), np.zeros(size))

    def solve(self, run: Filtered) -> Floats:
        """Return the inverse covariance times the residuals that were filtered."""
        out = run.innovation / run.counted
        if self.terms:
            smoother.solve(self.design, self.process, run, self._future(), out)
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
        smoother.stretch_information(
            self.design,
            self.process,
            run,
            self._future(),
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
    return run.innovation / np.sqrt(run.variance)
