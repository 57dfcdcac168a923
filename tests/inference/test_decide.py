"""The decision, from numbers alone."""

import math
from types import SimpleNamespace as Record

import numpy as np
import pytest

from sbls._inference import decide as module
from sbls._inference.checks import Check, Checks
from sbls._inference.decide import calibrated, decide, kind_of
from sbls._inference.options import Option

FAILED = Check(2.0, 1.0)


def checks(is_lone=False, **failed):
    passed = dict.fromkeys(Checks._fields[:-2], Check(0.0, 1.0))
    return Checks(**passed | failed, n_events=5, is_lone=is_lone)


@pytest.fixture
def verdict(monkeypatch):
    def of(
        *evidences, wave=-math.inf, likeness=0.0, glitches=None, own=None, prior=-1.0
    ):
        """Evidences are over that of noise. The glitches are the first candidate's."""
        rivals = [[] for _ in evidences]
        rivals[0] += [Option("glitches", None, glitches)] * (glitches is not None)
        monkeypatch.setattr(module, "rivals_of_each", lambda *_: rivals)
        monkeypatch.setattr(module, "checks_of", lambda *_: own or checks())
        tried = Record(
            null=Record(log_likelihood=0.0),
            candidates=[Option("eclipse", None, one) for one in evidences],
            best=Record(wave_likeness=likeness),
            waves=[Option("wave", None, wave)],
            wave_evidence=wave,
            evidence=max(evidences),
            rest=-math.inf,
            aperiodic=-math.inf,
        )
        return decide(tried, None, prior, ())

    return of


@pytest.mark.parametrize(
    ("evidence", "rivals", "winner"),
    [
        (0.9, {}, None),
        (1.1, {}, "eclipse"),
        (-3, {"wave": 2.9}, None),
        (-3, {"wave": 3.1}, "wave"),
        (50, {"wave": 45}, "eclipse"),
        (50, {"wave": 45, "likeness": 1}, "wave"),
        (50, {"glitches": 45}, "eclipse"),
        (50, {"glitches": 52}, "glitches"),
        (10, {"glitches": 12}, None),
    ],
)
def test_the_best_explanation_wins(verdict, evidence, rivals, winner):
    found = verdict(evidence, **rivals)
    assert (found.winner and found.winner.name) == winner
    assert found.kind == ("transit" if winner == "eclipse" else "none")


def test_rivals_add_up_and_the_prior_multiplies(verdict):
    found = verdict(12, glitches=0.0, prior=-3)
    assert found.log_odds == pytest.approx(12 - math.log(2) - 3)


def test_a_candidate_that_loses_to_its_rival_hides_no_other(verdict):
    found = verdict(500, 20, glitches=510)
    assert (found.winner.evidence, found.log_odds) == (20, pytest.approx(19))
    assert found.probabilities[0] > 0.99


@pytest.mark.parametrize(
    ("own", "kind"),
    [
        (checks(), "transit"),
        (checks(secondary=Check(math.nan, 1), shape=FAILED), "transit"),
        (checks(secondary=FAILED), "binary"),
        (checks(tide=FAILED), "binary"),
        (checks(size=FAILED), "binary"),
        (checks(True, size=FAILED), "single event"),
    ],
)
def test_the_checks_tell_the_kind(own, kind):
    assert kind_of(own) == kind


@pytest.mark.parametrize("own", [checks(), checks(tide=FAILED)])
@pytest.mark.parametrize("prior", [-7.0, 0.0, 40.0])
def test_probabilities_follow_from_the_odds_beside_them(verdict, own, prior):
    found = verdict(7.0, 6.0, -20.0, own=own, prior=prior)
    shares = found.probabilities
    assert shares.sum() == pytest.approx(1 / (1 + math.exp(-found.log_odds)))
    assert shares[0] > shares[1] > shares[2]
    assert (shares[0] / shares[1] == pytest.approx(math.e)) == (found.kind == "transit")


def test_the_calibration_keeps_the_order_and_never_adds_confidence():
    below = np.geomspace(0.01, 1e4, 50)
    assert np.all(np.diff(calibrated(below)) > 0)
    assert np.all(calibrated(below) <= below)
