import pickle

import numpy as np
import pytest
from astropy.table import Table

import sbls
from sbls._cli import main

from ..star.test_kinds import DENSE, SPARSE, eclipses, search

pytestmark = pytest.mark.compiled
T = SPARSE[::4]


def test_most_constant_stars_are_skipped_and_say_so():
    results = [search(T, 0 * T, seed=seed, skip_quiet=True) for seed in range(10)]
    skipped = [one for one in results if one.candidates["skipped"][0]]
    assert len(skipped) >= 8
    found = pickle.loads(pickle.dumps(skipped[0]))
    assert (found.kind, found.signals, len(found.samples)) == ("none", [], len(T))
    assert str(found).startswith("Skipped as quiet")
    with pytest.raises(ValueError, match="without skip_quiet"):
        found.completeness()


@pytest.mark.parametrize(
    ("t", "dimming", "options"),
    [
        (T, eclipses(T, 2.7, 0.005, 0.13), {}),
        (T, 0.02 * np.sin(9 * T), {}),
        (T, 0 * T, {"known": [(2.7, 1.2)]}),
        (DENSE[::4], 0 * DENSE[::4], {}),
    ],
)
def test_any_other_star_gets_the_same_answer(t, dimming, options):
    plain, quick = (search(t, dimming, skip_quiet=x, **options) for x in (False, True))
    assert str(quick) == str(plain)


@pytest.mark.parametrize("suffix", ["csv", "fits"])
def test_a_skipped_star_is_saved_and_drawn(tmp_path, suffix):
    pytest.importorskip("matplotlib")
    flux = 1 + 1e-3 * np.sin(np.arange(len(T)) ** 2)
    Table({"mjd": 59000 + T, "flux": flux}).write(path := tmp_path / "star.csv")
    outputs = f"--output={tmp_path}/found.{suffix}", f"--plot={tmp_path}/found.png"
    assert main(["search", str(path), "--skip-quiet", *outputs]) == 0
    (row,) = Table.read(tmp_path / f"found.{suffix}")
    assert (row["kind"], str(row["skipped"])) == ("none", "True")
    assert sbls.search(path, skip_quiet=True).candidates["transit_time"].mask.all()


@pytest.mark.parametrize("depths", [(0.1, 0.15, 0.4, 0.83), (0.3, 0.7), "wave"])
def test_a_binary_with_no_errors_is_searched(depths):
    dimming = np.random.default_rng(0).normal(0, 3e-3, len(T))
    if depths == "wave":
        dimming += 0.2 * np.sin(31 * T)
    else:
        dimming[: 9 * len(depths) : 9] = depths
    assert not sbls.search(T, 1 - dimming, skip_quiet=True).candidates["skipped"][0]
