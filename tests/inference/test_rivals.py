import numpy as np
import pytest

from sbls._candidates.shortlist import Lead
from sbls._inference import rivals
from sbls._inference.weigh import Proposal, weigh
from sbls._models.densities import priors_for
from sbls._noise.nightly import SIDEREAL_DAY
from sbls._spectrum.box import Box

from ..star.hard import SECTORS, eclipses
from .stars import hypothesis_of

pytestmark = pytest.mark.compiled
NIGHTS = np.add.outer(np.arange(100), np.arange(0, 0.33, 0.01)).ravel()


def factor_over(rival, t, dimming, box):
    """Return the log Bayes factor of the best eclipse at an ephemeris over one rival."""
    star, plan = hypothesis_of(t, dimming)
    best = weigh(Proposal(star.fitter, [Lead(box)]), plan).candidates[0]
    found = [
        best.evidence - one.evidence for one in rival(best, priors_for(plan, t[-1]))
    ]
    return min(found, default=np.inf)


def test_a_few_dips_count_for_less_on_a_star_that_glitches():
    box, rng = Box(12, 0.15, 8), np.random.default_rng(0)
    few = eclipses(SECTORS, 12, 4e-3, 0.15, 8)
    others = sum(
        rng.normal(0, 5e-3) * (abs(SECTORS - when) < 0.07)
        for when in rng.uniform(9, 37, 15)
    )
    clean, glitchy = (
        factor_over(rivals.glitches, SECTORS, few + x, box) for x in (0, others)
    )
    assert glitchy < clean - 5


@pytest.mark.parametrize(
    ("period", "is_told"), [(0.99727, False), (1.005, True), (2.0, True)]
)
def test_a_planet_is_told_from_the_night_if_it_drifts_through_it(period, is_told):
    dips, box = eclipses(NIGHTS, period, 2e-3, 0.06, 50.15), Box(period, 0.06, 50.15)
    assert (factor_over(rivals.night, NIGHTS, dips, box) > 0) == is_told


@pytest.mark.parametrize(("cycles", "is_told"), [(1, False), (4, True)])
def test_deep_dips_may_be_a_wall_if_they_come_only_as_the_star_rises(cycles, is_told):
    t, period = NIGHTS * SIDEREAL_DAY, SIDEREAL_DAY / cycles
    box = Box(period, 0.1 * period, 50 * SIDEREAL_DAY)
    dips = eclipses(t, box.period, 0.7, box.duration, box.epoch)
    assert (factor_over(rivals.night, t, dips, box) > 0) == is_told


@pytest.mark.parametrize(("n_seasons", "is_told"), [(1, False), (8, True)])
def test_a_fault_may_move_in_a_season_but_not_alike_in_many(n_seasons, is_told):
    cycle = 1095  # days, after which the dips are back at the same hour
    t = np.add.outer(cycle * np.arange(n_seasons), NIGHTS).ravel()
    box = Box(1 + 1 / cycle, 0.02, 50.15)
    dips = eclipses(t, box.period, 5e-3, box.duration, box.epoch)
    assert (factor_over(rivals.night, t, dips, box) > 0) == is_told


def test_a_jump_is_a_step_and_a_dip_is_not():
    box, slow = Box(53, 0.3, 20.15), 3e-3 * np.sin(SECTORS) * np.sin(SECTORS / 3)
    jump, dip = 0.01 * (SECTORS > 20), eclipses(SECTORS, 99, 0.01, 0.3, 20.15)
    assert factor_over(rivals.step, SECTORS, slow + jump, box) < 0
    assert factor_over(rivals.step, SECTORS, slow + dip, box) > 10
