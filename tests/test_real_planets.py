import numpy as np
import pytest
from astropy.table import Table

from sbls import SparseBoxLeastSquares

pytestmark = [pytest.mark.compiled, pytest.mark.filterwarnings("ignore:Left out")]


def blind(*curve, **options):
    model = SparseBoxLeastSquares(*curve, **options)
    return model.autopower(objective="sr", minimum_period=0.5, maximum_period=50)


def test_wasp_18_is_found_in_asas_3(real_data):
    error, magnitude, time = Table.read(
        real_data / "planets/wasp-18_asas3.csv"
    ).itercols()
    results = blind(time, magnitude, error, magnitudes=True)
    assert results.period[results.power.argmax()] == pytest.approx(0.94147, abs=2e-5)


def test_a_gaia_candidate_ties_with_its_fractions(real_data):
    table = Table.read(real_data / "planets/gaia_5432318139709900160.csv")
    results = blind(
        table["g_transit_time"], table["g_transit_flux"], table["g_transit_flux_error"]
    )
    top = results.period[results.power > results.power.max() * (1 - 1e-9)]
    assert set(np.round(3.5496 / top, 2)) == {1, 2, 3, 4, 6}
    assert top[top > 3][[0, -1]] == pytest.approx([3.5492, 3.5499], abs=1.5e-4)


def test_a_gaia_candidate_without_errors_is_on_top(real_data):
    table = Table.read(real_data / "planets/gaia_5345417757181174144.csv")
    results = blind(table["g_transit_time"], table["g_transit_flux"])
    assert results.period[results.power.argmax()] == pytest.approx(2.8317, abs=3e-4)
