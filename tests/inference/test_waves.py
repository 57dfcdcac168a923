import numpy as np
import pytest

from sbls._inference.contest import contest
from sbls._inference.waves import wave_of_the_star

from ..star.hard import eclipses
from .stars import hypothesis_of

pytestmark = pytest.mark.compiled
T = np.sort(np.random.default_rng(0).uniform(0, 200, 300))
WAVE = 0.02 * np.sin(2 * np.pi * T / 0.61)


def test_a_wave_gets_the_noise_of_what_it_leaves():
    star, plan = hypothesis_of(T, WAVE)
    (wave,) = wave_of_the_star(star.fitter, plan)
    assert 1 / wave.wave.frequency == pytest.approx(0.61, rel=1e-4)
    assert wave.fit.residual.std() * star.data.unit == pytest.approx(1e-3, rel=0.15)


def test_taking_a_wave_out_raises_the_posterior_and_shows_the_planet():
    star, plan = hypothesis_of(
        T, WAVE + eclipses(T, 2.3, 0.007, 0.12), minimum_period=0.5
    )
    first = contest(star, plan)
    under = star.adding(first)
    assert first.winner.name == "wave"
    assert under.log_posterior > star.log_posterior + 100
    second = contest(under, under.plan_for_more(plan, 1)._replace(is_coarse=False))
    assert second.winner.fit.shape.period == pytest.approx(2.3, rel=1e-3)
