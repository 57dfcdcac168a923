"""The decision, from numbers alone."""

import math
from types import SimpleNamespace as Record

import numpy as np
import pytest

from sbls._decision.verdict import Verdict, calibrated, decide, kind_of, probabilities
from sbls._measuring.checks import Check, Checks
from sbls._priors import margins

FAILED = Check(2.0, 1.0)


def checks(n_events=5, **failed):
    passed = dict.fromkeys(Checks._fields[:-1], Check(0.0, 1.0))
    return Checks(**passed | failed, n_events=n_events)


def measured(eclipse, wave=None, likeness=0.0, dominant=None):
    """Evidences are over that of noise."""
    return Record(
        noise_evidence=0.0,
        eclipses=Record(evidence=eclipse, best=Record(wave_likeness=likeness)),
        eclipse_factor=eclipse,
        wave=wave and Record(evidence=wave),
        checks=checks(),
        dominant=dominant,
    )


@pytest.mark.parametrize(
    ("star", "kind"),
    [
        (measured(0.9), "none"),
        (measured(1.1), "transit"),
        (measured(-3, wave=2.9), "none"),
        (measured(-3, wave=3.1), "variable"),
        (measured(-3, dominant="a wave"), "variable"),
        (measured(50, wave=45), "transit"),
        (measured(50, wave=45, likeness=1), "variable"),
    ],
)
def test_the_best_explanation_wins(star, kind):
    verdict = decide(star)
    assert verdict.kind == kind
    assert (verdict.log_odds > 0) == (kind == "transit")


@pytest.mark.parametrize("context", margins.ECLIPSE_LOG_ODDS)
def test_the_odds_are_the_bayes_factor_times_the_prior_odds(context):
    expected = 12 + margins.ECLIPSE_LOG_ODDS[context]
    assert decide(measured(12), context).log_odds == pytest.approx(expected)


@pytest.mark.parametrize(
    ("own", "kind"),
    [
        (checks(), "transit"),
        (checks(secondary=Check(math.nan, 1), shape=FAILED), "transit"),
        (checks(secondary=FAILED), "binary"),
        (checks(tide=FAILED), "binary"),
        (checks(size=FAILED), "binary"),
        (checks(1, size=FAILED), "single event"),
    ],
)
def test_the_checks_tell_the_kind(own, kind):
    assert kind_of(own) == kind


@pytest.mark.parametrize("kind", ["transit", "binary"])
@pytest.mark.parametrize("log_odds", [-2.3, 0.0, 40.0])
def test_probabilities_follow_from_the_odds_beside_them(kind, log_odds):
    candidates = [Record(evidence=one) for one in (7.0, 6.0, -20.0)]
    eclipses = Record(candidates=candidates, rest=-math.inf)
    shares = probabilities(eclipses, Verdict(kind, log_odds, False))
    assert shares.sum() == pytest.approx(1 / (1 + math.exp(-log_odds)))
    assert shares[0] > shares[1] > shares[2]
    assert (shares[0] / shares[1] == pytest.approx(math.e)) == (kind == "transit")


def test_the_calibration_keeps_the_order_and_never_adds_confidence():
    below = np.geomspace(0.01, 1e4, 50)
    assert np.all(np.diff(calibrated(below)) > 0)
    assert np.all(calibrated(below) <= below)
