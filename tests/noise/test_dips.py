import numpy as np
import pytest

from sbls._models.shape import Shape

from .stars import data_with

T = np.arange(0, 27, 1 / 48)
T = T[abs(T - 20) > 0.5]
NOISE = np.random.default_rng(0).normal(size=len(T))


def dips_of(dimming):
    data = data_with(T, dimming + NOISE).with_dips()
    return data.dips * data.unit


@pytest.mark.parametrize("spots", [0, 200])
def test_deep_eclipses_are_covered_to_their_contacts(spots):
    shape = Shape(0, 100, 1.0, 1 / 3.3, 0.04, 1.0)
    dips = dips_of(shape.dimming(T) + spots * np.sin(T / 2))
    assert dips[shape.covers(T)] == pytest.approx(100, rel=0.3)
    assert not dips[~shape.covers(T, 2.5)].any()


@pytest.mark.parametrize(
    "dimming",
    [0, 100 * np.sin(T * 9), -100.0 * (T % 3 < 0.1)],
    ids=["noise", "spots", "flares"],
)
def test_what_is_no_dip_is_left_alone(dimming):
    assert not dips_of(dimming).any()


def test_a_faint_run_is_no_dip_beyond_its_step():
    assert not dips_of(100.0 * (T > 20))[abs(T - 20) > 3].any()
