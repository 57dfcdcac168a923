import numpy as np
import pytest

from sbls._spectrum.durations import CubeRootLimit
from sbls._spectrum.fourier import (
    _dense_power,
    _sparse_power,
    harmonic_pass,
    strong_frequencies,
)
from sbls._spectrum.grids import even_grid
from sbls._star.inputs import star_of_arrays

from ..curves import dips

T = np.sort(np.random.default_rng(0).uniform(0, 200, 500))


def test_the_strongest_frequencies_are_found_in_order():
    signal = np.sin(2 * np.pi * 7.31 * T) + 0.85 * np.sin(2 * np.pi * 0.42 * T)
    assert strong_frequencies(T, signal, 25, 3) == pytest.approx([7.31, 0.42], abs=2e-3)


@pytest.mark.compiled
@pytest.mark.parametrize("depth", [0, 8])
def test_the_coarse_pass_shows_a_strong_eclipse_and_no_noise(depth):
    y = np.random.default_rng(1).normal(depth * dips(T, 1.37, 0.3, 0.09), 1)
    curve = star_of_arrays(T, y, 1.0, True, None, False).curve
    durations = CubeRootLimit(0.075, 3)
    grid = even_grid(curve.baseline, durations, 0.1, 100)
    snr, of_noise = harmonic_pass(curve, grid, durations)
    assert (snr.max() > of_noise) == (depth > 0)
    best = grid.periods(np.argsort(snr)[-10:])
    assert np.any(abs(best / 1.37 - 1) < 1e-3) == (depth > 0)


@pytest.mark.compiled
def test_clumps_of_samples_do_not_favour_long_periods():
    rng = np.random.default_rng(0)
    t = np.add.outer(
        rng.choice(3000, 60) + rng.uniform(0, 0.3, 60), 0.007 * np.arange(4)
    ).ravel()
    y = rng.normal(8 * dips(t, 0.9, 0.3, 0.15), 1)
    curve, durations = (
        star_of_arrays(t, y, 1.0, True, None, False).curve,
        CubeRootLimit(0.075, 3),
    )
    grid = even_grid(curve.baseline, durations, 0.1, 100)
    snr, _ = harmonic_pass(curve, grid, durations)
    place = grid.places_of(np.array([0.9]))[0]
    assert np.count_nonzero(snr > snr[place - 5 : place + 5].max()) < 500


@pytest.mark.parametrize("size", [1 << 16, 3 << 14])
def test_interleaved_transforms_give_the_whole_one(size):
    rng = np.random.default_rng(0)
    places, values = rng.integers(size // 3, size=200), rng.normal(size=200)
    given = places, (size * values).astype(np.float32), size
    assert _sparse_power(*given) == pytest.approx(_dense_power(*given), abs=0.05)
