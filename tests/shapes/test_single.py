import numpy as np
import pytest

from sbls._shapes.fitting import SINGLE, Measured
from sbls._shapes.shape import Shape
from sbls._shapes.single import shortest_period


def test_the_repeats_of_a_lone_event_can_hide_in_gaps():
    t = np.arange(0, 30, 0.04)
    t = t[(abs(t - 7) > 0.5) & (abs(t - 23) > 0.5)]
    shape = Shape(0, 10, 15, 0.01, 0.004, 0.1)
    noise = np.random.default_rng(0).normal(size=len(t))
    measured = Measured(t, shape.dimming(t) + noise, np.ones(len(t)))
    fit = measured.fit(shape, SINGLE)
    assert shortest_period(measured, fit, 6) == pytest.approx(7.7, abs=0.08)
    assert shortest_period(measured, fit, 9) == pytest.approx(15.1, abs=0.15)
