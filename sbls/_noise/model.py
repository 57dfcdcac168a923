"""A star's noise, and the linear algebra that searches and fits need of it."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from .._kernels import kalman, smoother
from .._kernels.kalman import PACK, Design, Filtered, Process
from .._kernels.likelihood.student import log_likelihoods
from .._priors.noise import PRICE_OF_A_PARAMETER, PRICE_OF_A_TERM
from .._support.types import Floats, Mask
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

    @property
    def price(self) -> float:
        """Minus the log of the share of the prior that fits."""
        return self.white.price + sum(map(price_of, self.terms))

    @cached_property
    def variance(self) -> Floats:
        """Of each sample's white noise."""
        return self.white.variance * math.exp(2 * self.log_sigma) + self.misfit

    @property
    def parameters(self) -> Floats:
        return np.concatenate([[self.log_sigma], *(term.values for term in self.terms)])

    def with_parameters(self, parameters: Floats) -> "Noise":
        values = iter(parameters[1:].tolist())
        terms = [
            one.with_values([next(values) for _ in one.values]) for one in self.terms
        ]
        return replace(self, log_sigma=float(parameters[0]), terms=tuple(terms))

    def only(self, kept: Mask) -> "Noise":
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

    def _processes(self, table: Floats) -> list[Process]:
        """Return a pack for every four rows of parameters."""
        table = table[
            np.minimum(np.arange(-(-len(table) // PACK) * PACK), len(table) - 1)
        ]
        steps = self.sampling.intervals[0] if self.terms else np.zeros(0)
        n_packs, n_pairs, first = len(table) // PACK, len(self.terms), 1
        prior, rates = (
            np.empty((n_pairs, 2, len(table))),
            np.empty((len(table), n_pairs), complex),
        )
        for p, term in enumerate(self.terms):
            start, first = first, first + len(term.values)
            prior[p, 0], prior[p, 1], rates[:, p] = term.coefficients(
                table[:, start:first]
            )
        turn = np.empty((n_packs, len(steps) * n_pairs * 2 * PACK))
        if n_pairs:
            kalman.fill_turns(steps, rates.ravel().view(float), n_pairs, turn.ravel())
        white = np.exp(2 * table[:, 0]).reshape(n_packs, PACK)
        return [
            Process(white[k], prior[..., k * PACK : (k + 1) * PACK].flatten(), turn[k])
            for k in range(n_packs)
        ]

    @cached_property
    def process(self) -> Process:
        return self._processes(self.parameters[None])[0]

    def empty_run(self) -> Filtered:
        n, n_pairs = len(self.level), len(self.terms)
        blocks, state = (
            2 * PACK * n_pairs * (n_pairs + 1),
            kalman.STATE_OF_A_PAIR * n_pairs,
        )
        sizes = PACK * n, PACK * n, n, 2 * n_pairs * n, blocks, state
        return Filtered._make(map(np.empty, sizes))

    def filtered(self, residual: Floats, outlier: float) -> Filtered:
        """Run the filter over some residuals from the levels."""
        run = self.empty_run()
        kalman.run_filter(self.design, self.process, residual, outlier, run)
        return run

    def innovations(self, residual: Floats, table: Floats) -> tuple[Floats, Floats]:
        """Return the innovations and their variances, for each row of parameters."""
        processes, run = self._processes(table), self.empty_run()
        found = np.empty((2, len(processes), PACK, len(residual)))
        for k, process in enumerate(processes):
            kalman.run_filter(self.design, process, residual, self.student.outlier, run)
            found[0, k] = run.innovation.reshape(-1, PACK).T
            found[1, k] = run.variance.reshape(-1, PACK).T
        innovation, variance = found.reshape(2, -1, len(residual))[:, : len(table)]
        return innovation, variance

    def log_likelihoods(self, residual: Floats, table: Floats) -> Floats:
        """Return the Student-t one, less a constant, for each row of parameters."""
        processes, run, student = self._processes(table), self.empty_run(), self.student
        found = np.empty((len(processes), PACK))
        for process, own in zip(processes, found, strict=True):
            kalman.run_filter(self.design, process, residual, student.outlier, run)
            log_likelihoods(
                run.innovation, run.variance, student.freedom, student.scale, own
            )
        return found.ravel()[: len(table)]

    def whiten(self, run: Filtered, columns: Floats) -> Floats:
        """Return the standardised innovations of each row, under an earlier run."""
        if self.terms:
            rows = np.zeros((columns.shape[1], -(-len(columns) // PACK) * PACK))
            rows[:, : len(columns)] = columns.T
            kalman.whiten(self.design, self.process, run, rows.ravel(), rows.shape[1])
            columns = rows[:, : len(columns)].T
        return columns / np.sqrt(run.variance[::PACK])

    def _future(self) -> smoother.Future:
        size = 2 * len(self.terms)
        return smoother.Future(np.zeros(size * size), np.zeros(size), np.zeros(size))

    def solve(self, run: Filtered) -> Floats:
        """Return the inverse covariance times the residuals that were filtered."""
        out = run.innovation[::PACK] / run.counted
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
            sums = np.zeros((*template.shape[:-1], len(run.counted) + 1))
            np.cumsum(template**2 / run.counted, -1, out=sums[..., 1:])
            return np.maximum(sums[..., stops] - sums[..., starts], 1e-300)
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
        white = self.variance + (run.counted - run.variance[::PACK])
        return residual - white * self.solve(run)

    def log_evidence(self, run: Filtered, scale: float) -> float:
        """Return that of the residuals which were filtered, whose scale is about known."""
        variance = run.variance[::PACK]
        tails = self.tails.log_evidence(standardised(run), scale, self.stated_scale)
        return tails - 0.5 * float(np.log(variance).sum()) - self.price


def standardised(run: Filtered) -> Floats:
    """Return the innovations over their errors."""
    return run.innovation[::PACK] / np.sqrt(run.variance[::PACK])
