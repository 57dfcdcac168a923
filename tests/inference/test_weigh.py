import pytest

from sbls._candidates.shortlist import Lead
from sbls._inference.options import Tried
from sbls._inference.weigh import Proposal, anew, weigh, with_own_noise
from sbls._spectrum.box import Box

from ..star.hard import SECTOR, eclipses
from .stars import hypothesis_of

pytestmark = pytest.mark.compiled
TRUE, POOR = Lead(Box(3.1, 0.12, 1.2)), Lead(Box(4.4, 0.12, 2.0))


def weighed(*leads, depth=3e-3):
    star, plan = hypothesis_of(SECTOR, eclipses(SECTOR, 3.1, depth, 0.12))
    return weigh(Proposal(star.fitter, list(leads)), plan), plan


def test_a_poor_lead_or_a_repeated_one_changes_nothing():
    alone, beside = weighed(TRUE)[0], weighed(POOR, TRUE, TRUE)[0]
    assert beside.evidence == pytest.approx(alone.evidence, abs=0.01)
    assert (alone + alone).evidence == pytest.approx(alone.evidence)


@pytest.mark.parametrize("factor", [1 / 3, 2, 3])
def test_a_harmonic_leads_to_the_period(factor):
    tried, _ = weighed(Lead(TRUE.box._replace(period=3.1 * factor)))
    assert tried.best.shape.period == pytest.approx(3.1, rel=2e-3)


def test_noise_that_has_followed_the_transits_is_fitted_again():
    rough, plan = weighed(TRUE, depth=5e-3)
    own = with_own_noise(rough, plan, Tried(rough.null))
    assert rough.null.fitter.noise.terms
    assert not own.best.fitter.noise.terms
    assert own.evidence > rough.evidence + 10


def test_weighing_again_under_the_same_noise_gives_the_same():
    tried, plan = weighed(TRUE, POOR)
    again = weigh(anew(tried, tried.null.fitter), plan)
    assert again.evidence == pytest.approx(tried.evidence, abs=1)
