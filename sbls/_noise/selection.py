"""Fit a star's noise, adding terms one at a time for as long as they pay their price."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import accumulate

import numpy as np

from .._priors.noise import MISFIT
from .._samples.robust import robust_scatter
from .._support.types import Floats, Mask
from .comparing import log_likelihoods
from .condensing import condensed
from .data import Data
from .model import Nightly, Noise, price_of, standardised
from .nightly import nightly_errors
from .optimiser import LOG_SIGMA_LIMITS, FitError, limits_of, optimised
from .proposals import Proposal, all_proposals, gap_proposals, local_terms
from .sampling import starts_of
from .student import ROBUST
from .terms import Oscillation, Term, Trend
from .white import band_medians, fit_white

_FEWEST_SAMPLES = 12  # for any correlated term
_MOST_TERMS = 7
# A start that gains less than this part of its price is not worth optimising.
_PROMISE = 0.4
# The filter's cost grows as the square of the terms. With more than a few, a start that gains
# so many times its price is taken without trying the others.
_FEW_TERMS, _CERTAIN = 2, 4.0
_MENDING = 0.02  # of the log likelihood of each sample
_MOST_CELLS = 4_000_000  # of the table of bands and samples

Proposer = Callable[[Noise, Floats], Iterator[Proposal]]


def white_noise(data: Data, values: Floats) -> Noise:
    """Return the model with levels and white noise alone."""
    level = band_medians(data.sampling, values)
    white = fit_white(data.sampling, values - level, data.error, data.is_robust)
    misfit = (MISFIT * data.dips) ** 2
    noise = Noise(data.sampling, level, white, misfit, 0.0, data.stated, data.is_robust)
    z = (values - level) / np.sqrt(white.variance)
    sigma = noise.student.scatter(z)
    return replace(noise, log_sigma=max(math.log(sigma), LOG_SIGMA_LIMITS[0]))


def _log_likelihood(noise: Noise, residual: Floats) -> float:
    """Return what `log_likelihoods` would for its own parameters, by the quicker filter."""
    run = noise.filtered(residual, noise.student.outlier)
    densities = noise.student.log_density(standardised(run))
    return float(densities.sum() - 0.5 * np.log(run.variance).sum())


def _firsts(noise: Noise) -> list[int]:
    """Return where each term's parameters start, and where the last one's stop."""
    return list(accumulate((len(term.values) for term in noise.terms), initial=1))


def _pruned(noise: Noise, residual: Floats, likelihood: float) -> tuple[Noise, float]:
    """Drop the terms that no longer pay their price."""
    while places := [k for k, term in enumerate(noise.terms) if term.values]:
        columns = [_firsts(noise)[k] for k in places]
        table = noise.parameters + np.zeros((len(places), 1))
        table[np.arange(len(places)), columns] = -40
        without = log_likelihoods(noise, residual, table)
        prices = [price_of(noise.terms[k]) for k in places]
        worst = int(np.add(without, prices).argmax())
        if without[worst] + prices[worst] < likelihood:
            break
        terms = tuple(one for k, one in enumerate(noise.terms) if k != places[worst])
        noise, likelihood = optimised(replace(noise, terms=terms), residual)
    return noise, likelihood


def _ranked(
    proposals: Iterator[Proposal], residual: Floats, likelihood: float
) -> list[Noise]:
    """Return each promising proposal at its best start, the best first."""
    scored = []
    for noise, starts in proposals:
        low, high = limits_of(noise)
        starts = np.minimum(np.maximum(starts, low), high)
        found = log_likelihoods(noise, residual, starts)
        gain, price = max(found) - likelihood, price_of(noise.terms[-1])
        if gain > _PROMISE * price:
            best = starts[found.index(max(found))]
            scored.append((gain - price, noise.with_parameters(best)))
        if len(noise.terms) > _FEW_TERMS and gain > _CERTAIN * price:
            break
    return [noise for _, noise in sorted(scored, key=lambda pair: -pair[0])]


def _offset(noise: Noise, residual: Floats) -> float:
    """Return the level about which a star oscillates. An uneven wave's is not its median."""
    if not any(isinstance(term, Oscillation) for term in noise.terms):
        return 0.0
    run = noise.filtered(residual, math.inf)
    return float(noise.multiples(run, np.ones((1, len(residual))), rounds=2)[0][0])


def _moved_by_last(noise: Noise) -> list[int]:
    """Return the parameters that a new term changes most: its own, and the amplitudes."""
    firsts = _firsts(noise)
    if len(noise.terms) <= _FEW_TERMS:
        return list(range(firsts[-1]))
    return sorted({0, *firsts[:-1], *range(*firsts[-2:])})


def _grown(
    noise: Noise, residual: Floats, likelihood: float, propose: Proposer
) -> Noise:
    before = noise.terms
    for _ in range(2 * _MOST_TERMS):
        if len(noise.terms) == _MOST_TERMS:
            break
        for start in _ranked(propose(noise, residual), residual, likelihood):
            try:
                larger, better = optimised(start, residual, _moved_by_last(start))
                if better - likelihood > price_of(larger.terms[-1]):
                    larger = replace(larger, failures=noise.failures)
                    if offset := _offset(larger, residual):
                        residual = residual - offset
                        better = _log_likelihood(larger, residual)
                    noise, likelihood = _pruned(larger, residual, better)
                    break
            except FitError:
                failures = (*noise.failures, start.terms[-1].in_words())
                noise = replace(noise, failures=tuple(dict.fromkeys(failures)))
        else:
            break
    if noise.terms is not before and len(noise.terms) > _FEW_TERMS:
        with suppress(FitError):  # It is a good description as it stands.
            noise, likelihood = optimised(noise, residual)
            noise, _ = _pruned(noise, residual, likelihood)
    return noise


def _with_fitted_terms(
    white: Noise, residual: Floats, data: Data, earlier: Noise | None, kept: Mask
) -> Noise:
    local = local_terms(white, residual, data.error)
    small, residual = condensed(
        white if kept.all() else white.only(kept), residual[kept]
    )
    if len(residual) < len(white.level):
        z = residual / np.sqrt(small.white.variance)
        sigma = small.student.sigma(z, robust_scatter(z) or 1.0)
        small = replace(small, log_sigma=max(math.log(sigma), LOG_SIGMA_LIMITS[0]))
    likelihood = _log_likelihood(small, residual)
    terms, log_sigma = (earlier.terms, earlier.log_sigma) if earlier else ((), 0.0)
    if data.detrend and not terms:
        sigma = white.white.roughness or math.exp(white.log_sigma)
        terms = (Trend((), data.detrend, sigma**2 * white.sampling.spacing),)
        log_sigma = math.log(sigma)
    is_done = False
    if terms:
        start = replace(small, terms=terms, log_sigma=min(log_sigma, small.log_sigma))
        try:
            centred = residual - _offset(start, residual)
            before = _log_likelihood(start, centred)
            fitted, better = optimised(start, centred)
            fitted, better = _pruned(fitted, centred, better)
            # A description that needs no mending would gain nothing from more terms.
            still_holds = fitted.terms and better - before < _MENDING * len(residual)
            is_done = bool(earlier and still_holds and len(fitted.terms) == len(terms))
            if data.detrend or better - fitted.price > likelihood - small.price:
                small, residual, likelihood = fitted, centred, better
        except FitError:
            small = replace(small, failures=tuple(term.in_words() for term in terms))
    if not is_done:
        propose = gap_proposals if data.detrend else partial(all_proposals, local=local)
        small = _grown(small, residual, likelihood, propose)
    log_sigma = small.log_sigma if small.terms else white.log_sigma
    return replace(
        white, terms=small.terms, log_sigma=log_sigma, failures=small.failures
    )


def _with_best_levels(noise: Noise, values: Floats, regressors: Floats) -> Noise:
    """Improve on the medians, and fit any regressors, by least squares under the noise."""
    if offset := _offset(noise, values - noise.level):
        noise = noise.with_same_terms(level=noise.level + offset)
    band, student = noise.sampling.band, noise.student
    n_bands = int(band.max()) + 1
    if n_bands * len(band) > _MOST_CELLS:
        band, n_bands = 0 * band, 1
    if n_bands == 1 and not regressors.size:
        return noise
    run = noise.filtered(values - noise.level, student.outlier)
    z = standardised(run)
    rows = np.vstack((band == np.arange(n_bands)[:, None], regressors.T))
    terms, _ = student.regression(noise.whiten(run, rows), z, rounds=1, start=z)
    return noise.with_same_terms(level=noise.level + terms @ rows)


def regressed(data: Data) -> Floats:
    """Return roughly what the regressors explain, before any noise is known.

    It is fitted to the steps between samples too, in case the star itself varies slowly.
    """
    if not data.regressors.size:
        return np.zeros(len(data.dimming))
    values = data.dimming - band_medians(data.sampling, data.dimming)
    options = []
    for order in 0, 1:
        rows = np.diff(data.regressors.T, order)
        left = z = np.diff(values, order)
        rows = np.vstack((np.ones(len(z)), rows))
        for _ in range(3):
            sigma = ROBUST.scatter(left)
            terms, _ = ROBUST.regression(rows / sigma, z / sigma, 1e-6, rounds=2)
            left = z - terms @ rows
        options.append((ROBUST.scatter(left) / 2 ** (order / 2), terms[1:]))
    return data.regressors @ min(options, key=lambda pair: pair[0])[1]


def _with_nightly(
    noise: Noise, data: Data, values: Floats, taken: Nightly | None
) -> Noise:
    """Fit the errors that repeat each night, to values that lack an earlier fit of them."""
    before = taken.dimming if taken else 0.0
    if not (nightly := nightly_errors(noise, values - noise.level, before, data.light)):
        return noise
    return noise.with_same_terms(level=noise.level + nightly.dimming, nightly=nightly)


def fit_noise(
    data: Data, values: Floats, earlier: Noise | None = None, between_dips: bool = False
) -> Noise:
    """Describe some values of a star as noise, starting from an earlier description."""
    taken, kept = earlier.nightly if earlier else None, data.dips * between_dips == 0
    left = values - taken.dimming if taken else values
    noise = white_noise(data, left)
    if data.detrend is not False and kept.sum() >= _FEWEST_SAMPLES:
        # In whole nights they come first, or an oscillation of a day would stand in for them.
        is_first = (
            not earlier
            and data.sampling.is_continuous[starts_of(data.sampling.run)].mean() > 0.5
        )
        for _ in range(2 * is_first):  # The second fit has better weights.
            if not (
                taken := nightly_errors(
                    noise, left - noise.level, values - left, data.light
                )
            ):
                break
            noise = white_noise(data, left := values - taken.dimming)
        noise = _with_fitted_terms(noise, left - noise.level, data, earlier, kept)
        noise = _with_nightly(noise, data, left, taken)
        if noise.nightly and not taken:  # The terms have followed those errors so far.
            return fit_noise(data, values, noise, between_dips)
    return _with_best_levels(noise, values, data.regressors)


def with_terms(
    terms: tuple[Term, ...], log_sigma: float, data: Data, values: Floats
) -> Noise:
    """Describe some values by the correlated terms that were fitted to others."""
    noise = white_noise(data, values)
    if terms:
        noise = replace(noise, terms=terms, log_sigma=log_sigma)
    if data.detrend is not False:
        noise = _with_nightly(noise, data, values, None)
    return _with_best_levels(noise, values, data.regressors)
