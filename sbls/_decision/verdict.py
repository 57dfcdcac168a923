"""Decide, from the measurements alone. The odds reported are the ones used here."""

import math
from typing import NamedTuple

import numpy as np

from .._models.shape import Shape
from .measuring import Measurements

# The logs of the prior odds of an eclipse and of a wave, against noise alone.
_ECLIPSE_ODDS, _WAVE_ODDS = -1.0, -3.0
# No planet is deeper than these, as a V and with a flat bottom.
_DEEPEST_V, _DEEPEST = 0.05, 0.15
_BRIGHTEST_PLANET = 5e-4  # its secondary or its tide, as a part of the star's light
SIGMAS, _SIGMAS_OF_A_TIDE = 3.0, 5.0


class Verdict(NamedTuple):
    log_odds: float  # of an eclipse at any period, against noise and the wave
    has_wave: bool


class Checks(NamedTuple):
    """What tells a planet from a binary. Depths are parts of the star's light."""

    n_events: int
    depth: float
    slope: float
    secondary: float
    secondary_error: float
    tide: float
    tide_error: float


def _margin_over_wave(shape: Shape, gain: float) -> float:
    """Ask more of eclipses that fill most of the cycle, which are a wave by another name."""
    both = 1 + shape.width_ratio * (shape.secondary > 0.2 * shape.depth)
    filled = shape.width * (1 + shape.slope) * max(both, 1.5)
    return 4 + min(max((filled - 0.45) / 0.15, 0), 1) * (8 + 0.02 * gain)


def decide(measured: Measurements) -> Verdict:
    """Tell whether a star eclipses, and whether a wave explains it better than noise."""
    noise, eclipses = measured.noise_evidence, measured.eclipses
    wave = measured.wave.evidence + _WAVE_ODDS if measured.wave else -math.inf
    if eclipses is None:
        return Verdict(-math.inf, wave > noise)
    margin = _margin_over_wave(eclipses.best.shape, max(eclipses.evidence - noise, 0))
    over_noise = measured.eclipse_factor
    over_wave = eclipses.evidence - wave - margin
    log_odds = _ECLIPSE_ODDS - float(np.logaddexp(-over_noise, -over_wave))
    return Verdict(log_odds, wave > noise and log_odds <= 0)


def kind_of(checks: Checks) -> str:
    """Tell what an eclipse is."""
    has_secondary = checks.secondary > max(
        SIGMAS * checks.secondary_error, min(_BRIGHTEST_PLANET, 0.1 * checks.depth)
    )
    if checks.n_events <= 1 and not has_secondary:
        return "single event"
    has_tide = checks.tide > max(
        _BRIGHTEST_PLANET, _SIGMAS_OF_A_TIDE * checks.tide_error
    )
    is_too_deep = checks.depth > (_DEEPEST_V if checks.slope > 0.5 else _DEEPEST)
    return "binary" if has_secondary or has_tide or is_too_deep else "transit"
