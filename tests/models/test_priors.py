import numpy as np
import pytest

from sbls._models.densities import Priors
from sbls._priors import companions, noise
from sbls._priors.companions import COMPACT, PLANET, STAR
from sbls._spectrum.durations import BoxRange, CubeRootLimit
from sbls._support.mixtures import Mixture


def mixtures_in(value):
    if isinstance(value, Mixture):
        return [value]
    if isinstance(value, dict):
        value = tuple(value.values())
    if isinstance(value, tuple):
        return [one for part in value for one in mixtures_in(part)]
    return []


MIXTURES = mixtures_in((vars(companions), vars(noise)))


def test_the_priors_were_found():
    assert len(MIXTURES) > 25


@pytest.mark.parametrize("mixture", MIXTURES)
def test_a_prior_integrates_to_one(mixture):
    edges = np.linspace(max(mixture.low, -30), min(mixture.high, 30), 60001)
    middles = (edges[1:] + edges[:-1]) / 2
    assert mixture.density(middles) @ np.diff(edges) == pytest.approx(1, abs=1e-3)


def test_the_shares_of_the_companions_and_of_the_cores_add_up_to_one():
    shares = [one.share for one in (PLANET, STAR, COMPACT)] + [companions.SINGLE_SHARE]
    assert min(shares) > 0
    assert sum(shares) == pytest.approx(1)
    assert sum(noise.CORES.values()) == pytest.approx(1)


@pytest.mark.parametrize("companion", [PLANET, STAR, COMPACT])
@pytest.mark.parametrize("durations", [CubeRootLimit(0.075, 3), BoxRange(0.05, 0.3)])
def test_the_prior_of_an_orbit_integrates_to_one_within_a_search(companion, durations):
    within = Priors(8.0, 100.0, durations, 200.0)
    ends = (0.05, 0.3) if isinstance(durations, BoxRange) else (1e-4, 30)
    period, duration = np.geomspace(8, 100, 800), np.geomspace(*ends, 800)
    density = within.density(companion, period[:, None], duration)
    cell = np.log(period[1] / period[0]) * np.log(duration[1] / duration[0])
    assert density.sum() * cell == pytest.approx(1, abs=0.02)


@pytest.mark.parametrize("radius", [0.2, 1.0, 3.0])
def test_the_prior_of_a_planets_depth_keeps_its_share_on_any_star(radius):
    within = Priors(1.0, 10.0, CubeRootLimit(0.075, 3), 200.0, radius=radius)
    depth = np.geomspace(1e-9, 1, 4000)
    total = within.depth_density(PLANET, depth).sum() * np.log(depth[1] / depth[0])
    assert total == pytest.approx(PLANET.share, rel=0.01)
