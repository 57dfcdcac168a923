"""Fit a few harmonics to the innovations, by reweighted least squares."""

import math
from typing import NamedTuple

import numpy as np

from ..elementary import cosine_and_sine
from ..equations import SIDE, solve, sum_products
from ..jit import int64, kernel, step
from ..kalman import PACK, Filtered, whiten
from ..process import Frames
from ..runs import Floats, Indices
from ..vector import EIGHT, aligned_arrays, at, load_eight, store, whole_eights
from .student import likeliest_sigma

_ANY_LEVEL = 1e3  # the width of its prior


class Harmonics(NamedTuple):
    """What to fit. The terms are a level, and the cosine and sine of each harmonic."""

    n_terms: int
    decays: Floats  # that the prior may have, from one harmonic to the next
    rounds: int
    freedom: float
    scale: float
    span: float


class Workspace(NamedTuple):
    since: Floats  # each sample's time from the epoch, in whole vectors
    places: Indices  # every one
    cosine: Floats
    sine: Floats
    residual: Floats  # in sigma, as the terms leave it
    weights: Floats
    rows: Floats  # of each sample's harmonics, in whole packs
    means: Floats  # for `whiten`
    equations: Floats
    factor: Floats
    widths: Floats  # of the prior of each term


def workspace(since: Floats, n_hidden: int) -> Workspace:
    n, padded = len(since), np.zeros(whole_eights(len(since)))
    padded[:n] = since
    sizes = len(padded), len(padded), n, n, n * SIDE, n_hidden * SIDE
    arrays = aligned_arrays(*sizes, SIDE * SIDE, SIDE * SIDE, SIDE)
    return Workspace._make([padded, np.arange(n, dtype=np.int32), *arrays])


@step
def _fill_rows(frequency: float, n_terms: int, rows: Floats, work: Workspace) -> None:
    for i in range(0, len(work.since), EIGHT):
        cosines, sines = cosine_and_sine(load_eight(work.since, i) * frequency)
        store(work.cosine, i, cosines)
        store(work.sine, i, sines)
    stride = len(rows) // len(work.places)
    for i in range(len(work.places)):
        x, y, cosine, sine = work.cosine[at(i)], work.sine[at(i)], 1.0, 0.0
        rows[at(i * stride)], rows[at(i * stride + stride - 1)] = 1.0, 0.0
        for k in range(i * stride + 1, i * stride + stride - 1, 2):
            cosine, sine = cosine * x - sine * y, sine * x + cosine * y
            is_used = k < i * stride + n_terms
            rows[at(k)], rows[at(k + 1)] = cosine * is_used, sine * is_used


@step
def _reweigh(run: Filtered, wanted: Harmonics, sigma: float, work: Workspace) -> None:
    spread = wanted.freedom * (wanted.scale * sigma) * (wanted.scale * sigma)
    for i in range(len(work.places)):
        below = spread + work.residual[at(i)] * work.residual[at(i)]
        work.weights[at(i)] = (wanted.freedom + 1) / (below * run.variance[at(i)])


@step
def _under_prior(
    n: int, size: float, decay: float, work: Workspace
) -> tuple[float, float]:
    """Solve for the terms over their widths. Return the gain and the log volume, doubled."""
    widths, factor, volume = work.widths, work.factor, 0.0
    widths[0], widths[at(n)] = _ANY_LEVEL, 1.0
    for a in range(1, n, 2):
        widths[at(a)] = widths[at(a + 1)] = size
        size *= decay
    for a in range(n + 1):
        for b in range(min(a + 1, n)):
            entry = work.equations[at(a * SIDE + b)] * widths[at(a)] * widths[at(b)]
            factor[at(a * SIDE + b)] = entry * (1 + 1e-12) + 1 if a == b else entry
    gain = solve(n, int64(SIDE), factor)
    for a in range(1, n):
        volume -= 2 * math.log(factor[at(a * SIDE + a)])
    return 2 * gain, volume


@step
def _fill_slopes(terms: Floats, slopes: Floats, work: Workspace) -> None:
    """Put each sample's change with the frequency first in a pack."""
    for i in range(len(work.places)):
        x, y, cosine, sine, slope = work.cosine[at(i)], work.sine[at(i)], 1.0, 0.0, 0.0
        for k in range(1, len(terms) // 2 + 1):
            cosine, sine = cosine * x - sine * y, sine * x + cosine * y
            slope += k * (terms[at(2 * k)] * cosine - terms[at(2 * k - 1)] * sine)
        for k in range(PACK):
            slopes[at(PACK * i + k)] = math.tau * work.since[at(i)] * slope


@kernel
def fit_wave(
    frames: Frames,
    run: Filtered,
    wanted: Harmonics,
    frequency: float,
    sigma: float,
    work: Workspace,
    terms: Floats,
) -> tuple[float, float, float, float]:
    """Fill in the terms, starting from a frequency and the sigma of the innovations.

    Return that frequency and its error, the sigma that is left, and the log of the part of
    the terms' prior that fits.
    """
    n, n_terms, least = len(work.places), wanted.n_terms, 1e-3 * sigma
    stride, equations = (n_terms + PACK - 1) & -PACK, work.equations
    rows, slopes, last = work.rows[: n * stride], work.rows[: n * PACK], n_terms * SIDE
    for i in range(n):  # At first the wave itself must not pass for outliers.
        work.residual[at(i)] = (
            0.5 * run.innovation[at(i)] / math.sqrt(run.variance[at(i)])
        )
    _reweigh(run, wanted, sigma, work)
    size = log_prior = error = 0.0
    for left in range(wanted.rounds - 1, -1, -1):
        _fill_rows(frequency, n_terms, rows, work)
        whiten(frames, run, rows, work.means)
        sum_products(run, work.weights, work.places, rows, n_terms, equations)
        if not size:
            power = equations[SIDE + 1] + equations[2 * SIDE + 2] + 1e-30
            pull = math.hypot(equations[at(last + 1)], equations[at(last + 2)])
            size = 2 * max(pull / power, 1 / math.sqrt(power))
        best = -math.inf
        for k in range(len(wanted.decays) - 1 if left else 0, len(wanted.decays)):
            gain, volume = _under_prior(n_terms, size, wanted.decays[at(k)], work)
            if not gain - volume <= best:
                best, log_prior = gain - volume, -0.5 * volume
                for a in range(n_terms):
                    term = work.factor[at(last + a)]
                    terms[at(a)] = term * work.widths[at(a)]
                    log_prior -= 0.5 * term * term
        for i in range(n):
            miss = run.innovation[at(i)]
            for a in range(n_terms):
                miss -= terms[at(a)] * rows[at(i * stride + a)]
            work.residual[at(i)] = miss / math.sqrt(run.variance[at(i)])
        sigma = max(
            likeliest_sigma(work.residual, wanted.freedom, wanted.scale, sigma), least
        )
        _reweigh(run, wanted, sigma, work)
        _fill_slopes(terms, slopes, work)
        whiten(frames, run, slopes, work.means)
        curvature, pull = wanted.span * wanted.span, 0.0
        for i in range(n):
            weighted = work.weights[at(i)] * slopes[at(PACK * i)]
            curvature += weighted * slopes[at(PACK * i)]
            pull += weighted * work.residual[at(i)] * math.sqrt(run.variance[at(i)])
        reach, error = min(0.2 / wanted.span, 0.5 * frequency), 1 / math.sqrt(curvature)
        frequency += min(max(pull / curvature, -reach), reach) if left else 0.0
    return frequency, error, sigma, log_prior
