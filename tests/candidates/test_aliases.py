import numpy as np
import pytest
from astropy.table import QTable

from sbls import SparseBoxLeastSquares
from sbls._candidates.aliases import aliases_of
from sbls._spectrum.box import Box


def test_aliases_are_named():
    t = np.arange(600) // 2 + np.random.default_rng(0).uniform(-0.05, 0.05, 600)
    curve = SparseBoxLeastSquares(t, t % 1)._curve
    periods = 2.713, 2.713 * 2 / 3, 1 / (1 + 1 / 2.713), 3.91
    boxes = [Box(period, 0.15, -t.min()) for period in periods]
    assert aliases_of(curve, boxes) == [
        (0, ""),
        (1, "harmonic"),
        (1, "one-day"),
        (0, ""),
    ]


@pytest.mark.compiled
@pytest.mark.filterwarnings("ignore:Left out")
def test_an_ambiguous_gaia_candidate_shows_its_fractions(real_data):
    data = QTable.read(real_data / "planets/gaia_5432318139709900160.csv")
    model = SparseBoxLeastSquares(
        data["g_transit_time"], data["g_transit_flux"], data["g_transit_flux_error"]
    )
    table = model.candidates(model.autopower(objective="sr", maximum_period=50))
    assert sorted(np.round(3.5496 / table["period"], 2)) == [1, 2, 3, 4, 6]
    assert list(table["alias"][1:]) == ["same samples"] * 4
