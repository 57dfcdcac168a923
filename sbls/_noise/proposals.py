"""The terms that might improve a noise model, each with some values to start from."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from .._priors.noise import SPREAD_OF_SCALES
from .._samples.curve import median
from .._spectrum.fourier import HIGHEST_FREQUENCY, strong_frequencies
from .._support.types import Floats
from .dips import deep_dips
from .model import Noise, standardised
from .nightly import is_by_night
from .sampling import Sampling, once_for_a_sampling, starts_of
from .terms import Levels, LocalNoise, Oscillation, Ramps, RedNoise, Term

_MOST_RED_TERMS, _MOST_OSCILLATIONS = 2, 4
_RAMP_DAYS = 0.05, 0.15, 0.45  # Their sums fit any ramp of an hour to a day.
_RAMPS_IN_A_RUN = 5
_FEWEST_BESIDE = 12  # brief runs, beside the continuous ones
_BRIEFEST_BURST = 0.1  # days. A briefer one is a few outliers.
_LONGEST_ECLIPSE = 2.0  # days. Beside a briefer median, its edges would look bright.
_LOCAL_DAYS = 0.1, 0.5, 2.5
_TIME_SCALES = 6  # at which red noise is tried
_QUALITIES = 4.0, 40.0


class Proposal(NamedTuple):
    noise: Noise  # with the new term last
    starts: Floats  # rows of its parameters


def _amplitudes(noise: Noise) -> list[tuple[float, float]]:
    """Return starts for the white noise and a new term, as factors on the present one."""
    left = noise.white.roughness / math.exp(noise.log_sigma)
    return [(0.95, 0.3), (min(max(left, 1e-3), 0.7), 1.0), (1.0, 4.0)]


def _proposal(
    noise: Noise, term: Term, others: Sequence[tuple[float, ...]]
) -> Proposal:
    present = noise.parameters[1:].tolist()
    rows = [
        [
            noise.log_sigma + math.log(white),
            *present,
            noise.log_sigma + math.log(own),
            *rest,
        ]
        for white, own in _amplitudes(noise)
        for rest in others
    ]
    term = term.with_values(rows[0][1 + len(present) :])
    return Proposal(replace(noise, terms=(*noise.terms, term)), np.array(rows))


def _count(noise: Noise, kind: type[Term]) -> int:
    return sum(type(term) is kind for term in noise.terms)


@once_for_a_sampling
def _at_gaps(sampling: Sampling) -> list[Term]:
    counts, terms = {len(sampling.time), 1}, list[Term]()
    for group in "visit", "run", "season":
        count = len(starts_of(getattr(sampling, group)))
        if count not in counts:
            counts.add(count)
            terms.append(Levels((), group))
    longest = median(sampling.since_start + sampling.until_end) / _RAMPS_IN_A_RUN
    return terms + [Ramps((), x) for x in _RAMP_DAYS if sampling.spacing < x < longest]


def _oscillation(noise: Noise, residual: Floats) -> Iterator[Proposal]:
    """Propose one at the strongest frequency that the samples follow from cycle to cycle."""
    time, student = noise.sampling.time, noise.student
    run = noise.filtered(residual, student.outlier)
    z = standardised(run)
    weights = student.weights(z)
    highest = min(0.5 / noise.sampling.spacing, HIGHEST_FREQUENCY)
    for frequency in strong_frequencies(time, weights * z, highest, 1):
        cycles = frequency * time
        # Single precision is far quicker, and enough for a start.
        angle = (math.tau * (cycles - np.rint(cycles))).astype(np.float32)
        waves = np.array([np.cos(angle), np.sin(angle)], float)
        whitened = noise.whiten(run, waves)
        weighted = whitened * weights
        size = math.hypot(*weighted @ z) / (weighted * whitened).sum() * 2 + 1e-9
        # What was red or white may have been this all along.
        parameters, others = noise.parameters.tolist(), [False]
        for one in noise.terms:
            others += [
                isinstance(one, RedNoise) and not k for k in range(len(one.values))
            ]
        others[0] = not any(others)
        rows = [
            [
                *(
                    x - drop * other
                    for x, other in zip(parameters, others, strict=True)
                ),
                math.log(size),
                -math.log(frequency),
                math.log(quality),
            ]
            for drop in (0.05, 0.7, 2.0)
            for quality in _QUALITIES
        ]
        term = Oscillation(tuple(rows[0][-3:]))
        yield Proposal(replace(noise, terms=(*noise.terms, term)), np.array(rows))


def gap_proposals(noise: Noise, residual: Floats) -> Iterator[Proposal]:
    """Propose the steps and ramps that the model lacks."""
    present = [term.with_values(()) for term in noise.terms]
    for term in _at_gaps(noise.sampling):
        if term not in present:
            yield _proposal(noise, term, [()])


def _stretches(time: Floats, sizes: Floats) -> list[tuple[float, float, float]]:
    """Return the start, stop and size of each stretch that has one."""
    starts = starts_of(sizes)
    stops, margin = np.append(starts[1:], len(time)) - 1, 1e-3
    own = np.column_stack((time[starts] - margin, time[stops] + margin, sizes[starts]))
    return [(a, b, size) for a, b, size in own.tolist() if size]


def local_terms(white: Noise, residual: Floats, error: Floats) -> list[LocalNoise]:
    """Return terms for where a star is far brighter, and for continuous or noisy nights."""
    sampling, found = white.sampling, {}
    time, is_continuous, starts = (
        sampling.time,
        sampling.is_continuous,
        starts_of(sampling.run),
    )
    if is_continuous.any():
        bursts = _stretches(time, deep_dips(sampling, -residual, _LONGEST_ECLIPSE))
        found["outbursts or scattered light"] = [
            x for x in bursts if x[1] - x[0] > _BRIEFEST_BURST
        ]
    n_continuous = int(is_continuous[starts].sum())
    if n_continuous and len(starts) - n_continuous > max(n_continuous, _FEWEST_BESIDE):
        found["drifts in continuous runs"] = _stretches(
            time, is_continuous.astype(float)
        )
    elif len(time) > 2 * len(starts) and is_by_night(sampling):
        # The clouds and moonlight that widen a night's errors also make it drift.
        variance = np.maximum(white.white.variance, (error / median(error)) ** 2)
        counts = np.diff(starts, append=len(time))
        noisiness = (np.add.reduceat(1 / variance, starts) / counts) ** -0.5
        if np.log(noisiness).std() > SPREAD_OF_SCALES:
            found["drifts on noisy nights"] = _stretches(
                time, np.repeat(noisiness, counts)
            )
    return [LocalNoise((), name, tuple(own)) for name, own in found.items() if own]


def all_proposals(
    noise: Noise, residual: Floats, local: list[LocalNoise]
) -> Iterator[Proposal]:
    """Propose another oscillation, those, and more red noise: in some stretches, or in all."""
    if _count(noise, Oscillation) < _MOST_OSCILLATIONS:
        yield from _oscillation(noise, residual)
    yield from gap_proposals(noise, residual)
    shortest, longest = RedNoise(()).limits(noise.sampling)[1]
    step = (longest - shortest) / (_TIME_SCALES + 1)
    scales = [(shortest + k * step - 0.7,) for k in range(1, _TIME_SCALES + 1)]
    present = [one.where for one in noise.terms if isinstance(one, LocalNoise)]
    for term in (one for one in local if one.where not in present):
        yield _instead_of_red(noise, term, [(math.log(days),) for days in _LOCAL_DAYS])
    if _count(noise, RedNoise) < _MOST_RED_TERMS:
        yield _proposal(noise, RedNoise(()), scales)


def _instead_of_red(
    noise: Noise, term: LocalNoise, scales: list[tuple[float]]
) -> Proposal:
    """Start it beside the other terms, and with those much weaker."""
    proposal = _proposal(noise, term, scales)
    rows, weaker = proposal.starts, proposal.starts.copy()
    rows[:, -2] = weaker[:, -2] = np.minimum(rows[:, -2] - noise.log_sigma, 0) - 0.7
    weaker[:, 1:-2][:, noise.places[1:] % 3 == 1] -= 3
    return proposal._replace(starts=np.vstack((rows, weaker)) if noise.terms else rows)
