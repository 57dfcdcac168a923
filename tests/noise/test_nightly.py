import numpy as np
import pytest

from sbls._noise.nightly import SIDEREAL_DAY
from sbls._noise.selection import fit_noise

from .stars import data_with

pytestmark = pytest.mark.compiled
NIGHTS = np.add.outer(np.r_[:60, 365:425], np.arange(0, 0.3, 0.01)).ravel()
CURVATURE = 3 * np.cos(4 * np.pi * NIGHTS / SIDEREAL_DAY)
WHITE = np.random.default_rng(0).normal(size=len(NIGHTS))


@pytest.mark.parametrize("later", [1, -1])
def test_each_season_and_camera_may_repeat_errors_of_its_own(later):
    camera = np.arange(len(NIGHTS)) % 2
    errors = CURVATURE * np.where(NIGHTS > 300, later, 1) * (1 + camera)
    data = data_with(NIGHTS, 1e-3 * (errors + WHITE), bands=camera)
    noise = fit_noise(data, data.dimming)
    assert noise.in_words() == ["errors that repeat each night"]
    left = 1e3 * noise.level * data.unit - errors
    assert max(left[camera == k].std() for k in (0, 1)) < 0.25


def test_white_noise_has_none_and_nor_has_a_spacecraft():
    for t, values in (
        (NIGHTS, WHITE),
        (np.linspace(0, 900, len(WHITE)), WHITE + CURVATURE),
    ):
        data = data_with(t, values)
        assert fit_noise(data, data.dimming).nightly is None
