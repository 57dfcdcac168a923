"""The terms that might improve a noise model, each with some values to start from."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from .._spectrum.fourier import HIGHEST_FREQUENCY, strong_frequencies
from .._support.types import Floats
from .model import Noise, standardised
from .sampling import starts_of
from .terms import Levels, Oscillation, Ramps, RedNoise, Term

_MOST_RED_TERMS, _MOST_OSCILLATIONS = 2, 4
_RAMP_DAYS = 0.05, 0.15, 0.45  # Their sums fit any ramp of an hour to a day.
_TIME_SCALES = 6  # at which red noise is tried
_QUALITIES = 4.0, 40.0


class Proposal(NamedTuple):
    noise: Noise  # with the new term last
    starts: Floats  # rows of its parameters


def _amplitudes(noise: Noise) -> list[tuple[float, float]]:
    """Return starts for the white noise and a new term, as factors on the present one."""
    left = noise.white.roughness / math.exp(noise.log_sigma)
    return [(0.95, 0.3), (min(max(left, 1e-3), 0.7), 1.0), (1.0, 4.0)]


def _proposal(noise: Noise, term: Term, others: list[tuple[float, ...]]) -> Proposal:
    rows = [
        [
            noise.log_sigma + math.log(white),
            *noise.parameters[1:],
            noise.log_sigma + math.log(own),
            *rest,
        ]
        for white, own in _amplitudes(noise)
        for rest in others
    ]
    term = term.with_values(rows[0][len(noise.parameters) :])
    return Proposal(replace(noise, terms=(*noise.terms, term)), np.array(rows))


def _count(noise: Noise, kind: type[Term]) -> int:
    return sum(isinstance(term, kind) for term in noise.terms)


def _at_gaps(noise: Noise) -> Iterator[Term]:
    sampling = noise.sampling
    counts = {len(sampling.time), 1}
    for group in "visit", "run", "season":
        count = len(starts_of(getattr(sampling, group)))
        if count not in counts:
            counts.add(count)
            yield Levels((), group)
    length = np.median(sampling.since_start + sampling.until_end)
    for days in _RAMP_DAYS:
        if sampling.spacing < days < length / 10:
            yield Ramps((), days)


def _oscillation(noise: Noise, residual: Floats) -> Iterator[Proposal]:
    """Propose one at the strongest frequency that the samples follow from cycle to cycle."""
    time, student = noise.sampling.time, noise.student
    run = noise.filtered(residual, student.outlier)
    z = standardised(run)
    highest = min(0.5 / noise.sampling.spacing, HIGHEST_FREQUENCY)
    for frequency in strong_frequencies(time, student.weights(z) * z, highest, 1):
        waves = np.array([f(math.tau * frequency * time) for f in (np.cos, np.sin)])
        whitened = noise.whiten(run, waves)
        weighted = whitened * student.weights(z)
        size = np.hypot(*(weighted @ z)) / np.sum(weighted * whitened) * 2 + 1e-9
        # What was red or white may have been this all along.
        others = np.zeros(len(noise.parameters))
        places = np.cumsum([1, *(len(term.values) for term in noise.terms)])
        for place, term in zip(places, noise.terms, strict=False):
            others[place] = isinstance(term, RedNoise)
        others[0] = not others.any()
        rows = [
            [
                *(noise.parameters - others * drop),
                math.log(size),
                -math.log(frequency),
                quality,
            ]
            for drop in (0.05, 0.7, 2.0)
            for quality in np.log(_QUALITIES)
        ]
        term = Oscillation(tuple(rows[0][-3:]))
        yield Proposal(replace(noise, terms=(*noise.terms, term)), np.array(rows))


def gap_proposals(noise: Noise, residual: Floats) -> Iterator[Proposal]:
    """Propose the steps and ramps that the model lacks."""
    present = [term.with_values(()) for term in noise.terms]
    for term in _at_gaps(noise):
        if term not in present:
            yield _proposal(noise, term, [()])


def all_proposals(noise: Noise, residual: Floats) -> Iterator[Proposal]:
    """Propose another oscillation, those, and more red noise."""
    if _count(noise, Oscillation) < _MOST_OSCILLATIONS:
        yield from _oscillation(noise, residual)
    yield from gap_proposals(noise, residual)
    if _count(noise, RedNoise) < _MOST_RED_TERMS:
        shortest, longest = RedNoise(()).limits(noise.sampling)[1]
        scales = np.linspace(shortest, longest, _TIME_SCALES + 2)[1:-1] - 0.7
        yield _proposal(noise, RedNoise(()), [(scale,) for scale in scales])
