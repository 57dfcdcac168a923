import numpy as np
import pytest
from numpy.testing import assert_allclose

from sbls import SparseBoxLeastSquares
from sbls._candidates import ranking

from ..curves import PERIODS, dips, transit_curve


@pytest.mark.compiled
def test_probabilities_agree_between_objectives_and_shortcuts(monkeypatch):
    model = SparseBoxLeastSquares(*transit_curve(seed=4, depth=0.0024))

    def probability(objective):
        table = model.candidates(model.power(PERIODS, objective=objective), 8)
        return table["probability"].max()

    exact = probability("evidence")
    assert 0.05 < exact < 0.95
    assert probability("snr") == pytest.approx(exact, rel=0.1)
    monkeypatch.setattr(ranking, "_SPARSE_SECONDS", 2e-3)
    assert probability("snr") == pytest.approx(exact, rel=0.6)


@pytest.mark.compiled
def test_periods_that_select_the_same_samples_share_the_probability():
    t = np.sort(
        np.append(np.random.default_rng(1).uniform(0, 40, 40), [1, 13.01, 24.99, 37])
    )
    y = np.random.default_rng(2).normal(0, 0.01, len(t)) - dips(t, 12, 1, 0.05)
    model = SparseBoxLeastSquares(t, y, 0.01)
    table = model.candidates(model.autopower(objective="snr", minimum_period=2.5), 3)
    assert_allclose(12 / table["period"], np.rint(12 / table["period"]), atol=0.02)
    assert list(table["alias"]) == ["", "same samples", "same samples"]
    assert list(table["alias_of"]) == [0, 1, 1]
    assert np.all(np.diff(table["probability"]) < 0)
    assert table["probability"][0] < 0.9
