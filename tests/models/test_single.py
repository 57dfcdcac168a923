import numpy as np
import pytest

from sbls._models.shape import Shape
from sbls._models.single import SINGLE, shortest_period

from ..noise.stars import white_fitter


def test_the_repeats_of_a_lone_event_can_hide_in_gaps():
    t = np.arange(0, 30, 0.04)
    t = t[(abs(t - 7) > 0.5) & (abs(t - 23) > 0.5)]
    shape = Shape(0, 10, 15, 0.01, 0.004, 0.1)
    noise = np.random.default_rng(0).normal(size=len(t))
    fitter = white_fitter(t, shape.dimming(t) + noise)
    fit = fitter.fit(shape, SINGLE)
    assert shortest_period(fit, 6) == pytest.approx(7.7, abs=0.08)
    assert shortest_period(fit, 9) == pytest.approx(15.1, abs=0.15)
