"""Decide, from the measurements alone. What is reported is what is used here."""

import math
from typing import NamedTuple

import numpy as np

from .._measuring.checks import Checks
from .._measuring.measurements import Measurements
from .._measuring.weighing import Weighing
from .._priors import margins
from .._support.types import Floats

ECLIPSING = "transit", "binary", "single event"


class Verdict(NamedTuple):
    kind: str
    log_odds: float  # of an eclipse at any period, against noise and the wave
    has_wave: bool  # that is strictly periodic, and the best explanation


def decide(measured: Measurements, context: str = "first") -> Verdict:
    """Tell what a star is. The context says what has been taken out of it already."""
    noise, eclipses = measured.noise_evidence, measured.eclipses
    wave = (
        measured.wave.evidence + margins.WAVE_LOG_ODDS if measured.wave else -math.inf
    )
    log_odds = -math.inf
    if eclipses:
        over_noise = measured.eclipse_factor
        over_wave = (
            eclipses.evidence - wave - margin_over_wave(eclipses.best.wave_likeness)
        )
        against = float(np.logaddexp(-over_noise, -over_wave))
        log_odds = margins.ECLIPSE_LOG_ODDS[context] - against
    if measured.checks and log_odds > 0:
        return Verdict(kind_of(measured.checks), log_odds, False)
    is_variable = wave > noise or measured.dominant
    return Verdict("variable" if is_variable else "none", log_odds, wave > noise)


def kind_of(checks: Checks) -> str:
    """Tell what an eclipse is. The other checks have had their say through the evidence."""
    if checks.n_events <= 1 and checks.secondary.passed:
        return "single event"
    is_planet = checks.secondary.passed and checks.tide.passed and checks.size.passed
    return "transit" if is_planet else "binary"


def margin_over_wave(
    likeness: float, margin: tuple[float, ...] = margins.WAVE_MARGIN
) -> float:
    """Ask more of eclipses that are a wave by another name."""
    return margin[0] + likeness * margin[1]


def calibrated(
    below: Floats, scales: tuple[float, ...] = margins.CALIBRATION
) -> Floats:
    """Return what it counts for that some log evidences are so far below the best."""
    width, share = scales
    compressed = share * below + (1 - share) * width * np.arcsinh(below / width)
    return np.where(below > 0, compressed, below)


def probabilities(eclipses: Weighing, verdict: Verdict) -> Floats:
    """Return that of each candidate: of an eclipse at all, and then of its period."""
    evidences = np.array(
        [*(one.evidence for one in eclipses.candidates), eclipses.rest]
    )
    below = evidences[:-1].max() - evidences
    weights = -(calibrated(below) if verdict.kind == "binary" else below)
    # Rounding must not take their sum past 1.
    doubt = np.logaddexp(0, -verdict.log_odds) + 1e-9
    return np.asarray(np.exp(weights - np.logaddexp.reduce(weights) - doubt)[:-1])
