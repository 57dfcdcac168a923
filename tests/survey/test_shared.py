import numpy as np
import pandas as pd
import pytest

from sbls.survey import mark_shared, search_partition

from ..curves import transit_curve


def planets(rng, n):
    period = np.exp(rng.normal(1.2, 0.8, n))
    columns = {
        "period": period,
        "period_err": 2e-4 * period,
        "transit_time": 2455000 + rng.uniform(0, period),
        "duration": 0.07 * np.cbrt(period),
    }
    return pd.DataFrame(
        {"id": np.arange(n).astype(str), "rank": 1, "signal": 1, **columns}
    )


@pytest.mark.parametrize(("n", "n_false"), [(300, 9), (50_000, 300)])
def test_an_artefact_is_marked_and_planets_are_not(n, n_false):
    rng = np.random.default_rng(0)
    table, is_false = planets(rng, n), np.arange(n) < n_false
    table.loc[is_false, "period"] = rng.normal(1.692, 4e-4, n_false)
    cycles = 1.692 * rng.integers(0, 2, n_false)
    table.loc[is_false, "transit_time"] = rng.normal(2455000.7, 0.01, n_false) + cycles
    table.loc[is_false, ["period_err", "duration"]] = 4e-4, 0.1
    marked = mark_shared(table)
    assert marked["shared"][is_false].mean() > 0.95
    # Only those can be marked whose ephemeris is the artefact's.
    assert marked["shared"][~is_false].mean() < 5e-4


def test_a_stray_neighbour_leaves_no_member_of_a_small_group_unmarked():
    table = planets(np.random.default_rng(0), 13)
    # Only the last few, whose errors are wide, have the planet for a neighbour.
    table["period"] = [1.686, *np.linspace(1.691, 1.693, 12)]
    table["period_err"] = [4e-4] + [7e-4] * 9 + [3e-3] * 3
    table["transit_time"], table["duration"] = [0.1] + [1.0] * 12, 0.3
    assert mark_shared(table)["shared"].tolist() == [False] + [True] * 12


def test_one_star_in_many_files_and_rows_with_errors_are_not_marked(tmp_path):
    table = planets(np.random.default_rng(0), 1).loc[[0] * 20]
    table = pd.concat([table, pd.DataFrame({"id": ["failed"]})], ignore_index=True)
    table.to_parquet(tmp_path / "part.parquet")
    assert not mark_shared(tmp_path)["shared"].any()
    with pytest.raises(ValueError, match=r"lacks \['duration'\]"):
        mark_shared(table.drop(columns="duration"))


@pytest.mark.compiled
def test_each_star_has_its_own_radius():
    t, flux, _ = transit_curve(1, duration=0.1)
    frame = pd.concat(
        pd.DataFrame({"id": name, "time": t, "flux": flux, "R": radius})
        for name, radius in (("a", 0.8), ("b", 1.2), ("c", np.nan))
    )
    found = search_partition(frame, radius_column="R", n_candidates=1)
    radii = found["planet_radius"] / found["radius_ratio"] / 109.08
    assert list(radii.to_numpy(float, na_value=np.nan)) == pytest.approx(
        [0.8, 1.2, np.nan], nan_ok=True
    )
