import numpy as np
import pytest

from sbls._models import priors
from sbls._models.priors import PLANET, STAR, Priors
from sbls._spectrum.durations import CubeRootLimit

MIXTURES = [*PLANET[1:], *STAR[1:], priors.SECONDARY_RATIO, priors.SECONDARY_PHASE]


@pytest.mark.parametrize("mixture", MIXTURES)
def test_a_prior_integrates_to_one(mixture):
    edges = np.linspace(max(mixture.low, -30), min(mixture.high, 30), 5001)
    middles = (edges[1:] + edges[:-1]) / 2
    assert mixture.density(middles) @ np.diff(edges) == pytest.approx(1, abs=1e-3)


@pytest.mark.parametrize("companion", [PLANET, STAR])
def test_the_prior_of_an_orbit_integrates_to_one_within_a_search(companion):
    within = Priors(8.0, 100.0, CubeRootLimit(0.075, 3), 200.0)
    period, duration = np.geomspace(8, 100, 800), np.geomspace(1e-3, 30, 800)
    density = within.density(companion, period[:, None], duration)
    cell = np.log(period[1] / period[0]) * np.log(duration[1] / duration[0])
    assert density.sum() * cell == pytest.approx(1, abs=0.02)
