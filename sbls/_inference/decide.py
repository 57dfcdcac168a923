"""The whole decision: which option wins, how surely, and what kind of signal it is."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .. import _effort as effort
from .._candidates.plan import Plan
from .._priors import margins
from .._spectrum.box import Box
from .._support.mixtures import log_sum
from .._support.types import Floats
from .checks import Checks, checks_of
from .known import known_of
from .options import Option, Tried, likeliest, same_period
from .rivals import rivals_of_each

ECLIPSING = "transit", "binary", "single event"
_SMALLEST_LOG = -700.0  # of a number that a file of text reads back as it was


def decide(
    tried: Tried, plan: Plan, prior_log_odds: float, earlier: tuple["Verdict", ...]
) -> "Verdict":
    """Weigh each candidate against the noise, the best wave and its own rivals."""
    noise = float(np.logaddexp(tried.null.log_likelihood, tried.aperiodic))
    candidates = tried.candidates
    rivals = rivals_of_each(tried, plan, [one.chosen for one in earlier])
    likeness = tried.best.wave_likeness if candidates else 0.0
    wave = tried.wave_evidence + margins.WAVE_LOG_ODDS
    misfit = (
        likeness * margins.MISFIT_OF_A_WAVE * (tried.evidence - noise)
        if likeness
        else 0.0
    )
    shared = [noise, wave + max(margin_over_wave(likeness), misfit)]
    against = [log_sum(shared + [x.evidence for x in own]) for own in rivals]
    factors = np.array([one.evidence for one in candidates]) - against
    rest = tried.rest - max(against, default=noise)
    log_odds = prior_log_odds + log_sum(np.append(factors, rest))

    order = np.argsort(-factors, kind="stable")
    ranked = [candidates[k] for k in order]
    # What only stands in the way of a search is taken out if it is beyond doubt.
    others = [likeliest(tried.waves)] if wave > noise else []
    others += [
        x for own in rivals for x in own if x.evidence > noise + effort.STRONG_GAIN
    ]
    winner = ranked[0] if log_odds > 0 else likeliest(others) if others else None
    shares = np.append(factors[order], rest)
    return Verdict(winner, log_odds, ranked, shares, tried, plan, prior_log_odds)


def margin_over_wave(
    likeness: float, margin: tuple[float, ...] = margins.WAVE_MARGIN
) -> float:
    """Ask more of eclipses that are a wave by another name."""
    return margin[0] + likeness * margin[1]


def kind_of(checks: Checks) -> str:
    """Tell what an eclipse is. The other checks have had their say through the evidence."""
    if checks.is_lone:
        return "single event"
    of_a_star = checks.secondary, checks.tide, checks.size, checks.colour
    return "transit" if all(check.passed for check in of_a_star) else "binary"


def calibrated(
    below: Floats, scales: tuple[float, ...] = margins.CALIBRATION
) -> Floats:
    """Return what it counts for that some log evidences are so far below the best."""
    width, share = scales
    compressed = share * below + (1 - share) * width * np.arcsinh(below / width)
    return np.where(below > 0, compressed, below)


@dataclass(frozen=True, eq=False)
class Verdict:
    """The outcome of one contest."""

    winner: Option | None  # if anything beats the noise
    log_odds: float  # of an eclipse at any period, against all else
    candidates: list[Option]  # the most probable first
    factors: Floats  # the log Bayes factor of each, and then of all other periods
    tried: Tried
    plan: Plan
    prior_log_odds: float

    @property
    def chosen(self) -> Option:
        """The winner, or else the best guess."""
        return self.winner or self.candidates[0]

    @property
    def is_signal(self) -> bool:
        return self.log_odds > 0

    @cached_property
    def checks(self) -> Checks:
        return checks_of(self.candidates[0].fit, self.plan)

    @property
    def kind(self) -> str:
        return kind_of(self.checks) if self.is_signal else "none"

    @cached_property
    def known(self) -> Box | None:
        """The caller's ephemeris that the first candidate is, or is a harmonic of."""
        return known_of(self.candidates[0].fit, self.plan.known)

    @property
    def log_prior(self) -> float:
        """The log of the share of the prior that fits the winner."""
        odds = self.prior_log_odds if self.is_signal else margins.WAVE_LOG_ODDS
        return odds + self.chosen.evidence - self.chosen.fit.log_likelihood

    @cached_property
    def probabilities(self) -> Floats:
        """That of each candidate: of an eclipse at all, and then of its period."""
        below = self.factors[:-1].max(initial=-math.inf) - self.factors
        weights = -(calibrated(below) if self.kind == "binary" else below)
        doubt = np.logaddexp(0, -self.log_odds) + 1e-9  # so that no sum rounds past 1
        logs = (weights - log_sum(weights) - doubt)[:-1]
        return np.where(logs > _SMALLEST_LOG, np.exp(logs), 0.0)

    def differs_from(self, other: "Verdict") -> bool:
        one, two = self.chosen.fit, other.chosen.fit
        return one.model is not two.model or not same_period(one, two)
