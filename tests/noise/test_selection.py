import tracemalloc

import numpy as np
import pytest

import sbls
from sbls._noise import selection
from sbls._noise.optimiser import FitError
from sbls._noise.selection import fit_noise
from sbls._noise.terms import Levels, Oscillation, Ramps, RedNoise

from .stars import data_with, red_noise

pytestmark = pytest.mark.compiled

T = np.arange(0, 40, 1 / 48)
T = T[T % 5 < 4.5]
RUN = (T // 5).astype(int)
EXTRAS = {
    None: lambda rng: 0,
    Levels: lambda rng: rng.normal(0, 3, 8)[RUN],
    Ramps: lambda rng: rng.normal(0, 8, 8)[RUN] * np.exp(-(T % 5) / 0.15),
    RedNoise: lambda rng: 2 * red_noise(rng, T, 0.3),
    Oscillation: lambda rng: (3 + red_noise(rng, T, 3)) * np.sin(T * 2 * np.pi / 0.7),
}


def fitted(dimming, t=T, **options):
    data = data_with(t, dimming, **options)
    return fit_noise(data, data.dimming), data.unit


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("kind", EXTRAS)
def test_a_star_gets_its_own_term_and_its_white_noise(kind, seed):
    rng = np.random.default_rng(seed)
    noise, unit = fitted(EXTRAS[kind](rng) + rng.normal(size=len(T)))
    kinds = {type(term) for term in noise.terms}
    # A damped oscillator is the nearest thing to noise that is smoother than red.
    assert kinds == {kind} - {None} or (kind, kinds) == (RedNoise, {Oscillation})
    assert np.exp(noise.log_sigma) * unit == pytest.approx(1, rel=0.08)
    assert not noise.failures


@pytest.mark.parametrize("by", ["band", "night or run"])
def test_each_group_gets_its_own_scale(by):
    rng = np.random.default_rng(0)
    is_quiet = np.arange(len(T)) % 2 == 0 if by == "band" else RUN == 3
    bands = np.where(is_quiet, "g", "r") if by == "band" else None
    sigma = np.where(is_quiet, 0.1, 1)
    noise, unit = fitted(rng.normal(0, sigma), bands=bands)
    assert np.sqrt(noise.variance) * unit == pytest.approx(sigma, rel=0.3)
    assert noise.white.words == (f"a noise scale for each {by}",)


@pytest.mark.parametrize(
    ("are_true", "robust"), [(True, True), (False, True), (False, False)]
)
def test_errors_are_trusted_as_far_as_they_hold(are_true, robust):
    rng = np.random.default_rng(0)
    error = rng.choice([1.0, 5.0], len(T))
    dimming = rng.normal(0, error if are_true else 1 + 0 * error)
    variance = fitted(dimming, error=error, robust=robust)[0].variance
    expected = 25 if are_true or not robust else 1
    assert variance.max() / variance.min() == pytest.approx(expected)


def test_a_window_takes_what_is_slower_than_itself_and_no_more():
    slow, quick = 30 * np.sin(T * 2 * np.pi / 6), np.sin(T * 2 * np.pi / 0.25)
    noise = np.random.default_rng(0).normal(size=len(T))
    data = data_with(T, slow + quick + noise, detrend=1.0)
    model = fit_noise(data, data.dimming)
    run = model.filtered(data.dimming, np.inf)
    trend = model.smooth_part(data.dimming, run) * data.unit
    assert np.std(trend - slow) < 0.5
    assert abs(trend @ quick) < 0.1 * quick @ quick


def test_a_fit_that_fails_falls_back_and_says_so(monkeypatch):
    def fail(*_):
        raise FitError

    monkeypatch.setattr(selection, "optimised", fail)
    rng = np.random.default_rng(0)
    found = sbls.search(T, 100 + EXTRAS[RedNoise](rng) + rng.normal(size=len(T)))
    assert "The fit of red noise" in str(found)
    assert "failed, so the noise model lacks it" in str(found)
    assert np.all(np.isfinite(found.candidates["probability"]))


def test_memory_grows_no_faster_than_the_samples():
    peaks = []
    for n in 20_000, 20_000, 80_000:  # The first loads the kernels.
        t = np.arange(n) / 720
        data = data_with(t, np.random.default_rng(0).normal(5 * np.sin(t * 7)))
        tracemalloc.start()
        assert fit_noise(data, data.dimming).terms
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] < 4.5 * peaks[1]


def test_an_uneven_pulsation_needs_no_term_for_the_offset_of_its_median():
    rng = np.random.default_rng(0)
    t = np.sort(rng.uniform(0, 1000, 300))
    angle = 2 * np.pi * t / 41
    dimming = 20 * np.cos(angle) + 8 * np.cos(2 * angle) + rng.normal(size=len(t))
    noise, unit = fitted(dimming, t)
    assert noise.level[0] * unit + np.median(dimming) == pytest.approx(0, abs=0.3)
    periods = sorted(np.exp(term.values[1]) for term in noise.terms)
    assert periods == pytest.approx([20.5, 41], rel=0.02)
