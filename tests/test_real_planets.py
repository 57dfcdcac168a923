import numpy as np
import pytest
from astropy.table import Table

import sbls
import sbls.io
from sbls import SparseBoxLeastSquares

pytestmark = [pytest.mark.compiled, pytest.mark.filterwarnings("ignore:Left out")]


def blind(model):
    """Return the highest signal residue, and the periods that share it."""
    results = model.autopower(objective="sr", minimum_period=0.5, maximum_period=50)
    highest = results.power.max()
    return highest, results.period[results.power > highest * (1 - 1e-9)]


def test_wasp_18_is_found_in_asas_3(real_data):
    table = Table.read(real_data / "planets/wasp-18_asas3.csv")
    error, magnitude, time = table.itercols()
    _, top = blind(SparseBoxLeastSquares(time, magnitude, error, magnitudes=True))
    assert top == pytest.approx(0.94147, abs=2e-5)


def test_a_gaia_candidate_ties_with_its_fractions(real_data):
    table = Table.read(real_data / "planets/gaia_5432318139709900160.csv")
    names = "g_transit_time", "g_transit_flux", "g_transit_flux_error"
    model = SparseBoxLeastSquares(*table[names].itercols())
    highest, top = blind(model)
    assert top[top > 3][[0, -1]] == pytest.approx([3.5492, 3.5499], abs=1.5e-4)
    assert set(np.round(3.5496 / top, 2)) <= {1, 2, 3, 4, 6}
    for fraction in (
        2,
        3,
        4,
        6,
    ):  # Some of their tops are narrower than a step of the grid.
        near = np.linspace(3.549, 3.550, 1000) / fraction
        assert model.power(near, objective="sr").power.max() == pytest.approx(
            highest, rel=1e-9
        )


def test_a_gaia_candidate_without_errors_is_on_top(real_data):
    table = Table.read(real_data / "planets/gaia_5345417757181174144.csv")
    model = SparseBoxLeastSquares(table["g_transit_time"], table["g_transit_flux"])
    highest, top = blind(model)
    assert top.min() < 2.83166 < top.max() < top.min() + 1e-3
    rival = model.power(np.linspace(2.1235, 2.1243, 200), objective="sr").power.max()
    assert (rival / highest) ** 2 == pytest.approx(0.89, abs=0.01)


@pytest.mark.parametrize(
    ("file", "periods"),
    [
        ("planets/wasp-18_asas3.csv", [0.94145]),
        ("dense/k2-3.csv", [10.054, 24.647, 44.55]),
        ("dense/pi-men.dat", [6.268]),
        ("dense/gj-357.fits", [3.931]),
    ],
)
def test_a_search_finds_every_planet_and_no_other(real_data, file, periods):
    path = real_data / file
    table = sbls.search(path, magnitudes=False if "dense" in file else None).candidates
    best = table[table["signal"] == table["rank"]]
    assert list(best["period"].value) == pytest.approx(periods, rel=5e-4)
    assert set(best["kind"]) == {"transit"}


@pytest.mark.parametrize(
    ("star", "period"), [("TIC200322593", 1.23915), ("TIC301235044", 0.280325)]
)
def test_a_search_finds_the_planet_of_an_active_star(real_data, star, period):
    pytest.importorskip("pyarrow")
    rows = pytest.importorskip("pandas").read_parquet(real_data / "space/tess.parquet")
    table = sbls.search(rows[rows["id"] == star].drop(columns="id")).candidates
    assert (table["kind"][0], table["signal"].max()) == ("transit", 1)
    assert table["period"][0].value == pytest.approx(period, rel=2e-5)


def test_the_noise_does_not_take_a_strong_planet_of_seven_hours(real_data):
    pytest.importorskip("pyarrow")
    rows = pytest.importorskip("pandas").read_parquet(real_data / "space/k2.parquet")
    found = sbls.search(rows[rows["id"] == "EPIC246393474"].drop(columns="id"))
    assert found.kind == "transit"
    assert found.signals[0].period.value == pytest.approx(0.280325, rel=2e-5)


def test_a_planet_is_found_on_a_star_that_rises_behind_a_wall(real_data):
    found = sbls.search(real_data / "ground/1SWASP_J192438.98+552823.3.fits")
    (wasp_48,) = found.signals
    assert wasp_48.kind == "transit"
    assert wasp_48.period.value == pytest.approx(2.143634, rel=5e-5)


def test_a_planet_upside_down_is_no_dip_beside_itself(real_data):
    (curve,) = sbls.io.read(real_data / "dense/gj-357.fits")
    flux = np.asarray(curve.y)
    assert sbls.search(curve.t, 2 * np.median(flux) - flux).kind == "none"


@pytest.mark.parametrize(
    ("star", "period"),
    [("369417528768719872", 0.90565), ("4293180662661353216", 1.17516)],
)
def test_a_binary_is_found_from_three_deep_samples_and_its_tides(
    real_data, star, period
):
    pytest.importorskip("pyarrow")
    rows = pytest.importorskip("pandas").read_parquet(
        real_data / "more_surveys/gaia_dr3.parquet"
    )
    found = sbls.search(rows[rows["id"].astype(str) == star].drop(columns="id"))
    assert found.kind == "binary"
    assert found.candidates["period"][0].value == pytest.approx(period, rel=1e-4)
