import numpy as np
import pytest

from sbls._models.wave import best_wave

from ..noise.stars import white_fitter

pytestmark = pytest.mark.compiled
T = np.sort(np.random.default_rng(0).uniform(0, 400, 200))


@pytest.mark.parametrize("period", [0.061, 0.567, 33.0])
def test_a_wave_is_found_past_outliers(period):
    rng, angle = np.random.default_rng(1), 2 * np.pi * T / period
    true = 0.3 * np.sin(angle) + 0.12 * np.sin(2 * angle + 1) + 0.05 * np.sin(3 * angle)
    noise = rng.normal(0, 0.02, len(T)) + 2 * (rng.random(len(T)) < 0.03)
    fitter = white_fitter(T, true + noise)
    wave = best_wave(fitter, []).scaled(fitter.data.unit)
    assert 1 / wave.frequency == pytest.approx(period, rel=1e-3)
    assert np.std(wave.dimming(fitter.time) - true) < 0.01


@pytest.mark.parametrize("seed", range(5))
def test_no_wave_pays_for_itself_in_noise(seed):
    wave = best_wave(
        white_fitter(T, np.random.default_rng(seed).normal(size=len(T))), []
    )
    assert wave is None or wave.gain + wave.log_prior < 3
