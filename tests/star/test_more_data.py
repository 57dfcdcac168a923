"""Honest noise that is added to a star may neither lose its planet nor change it."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import sbls

from ..noise.stars import red_noise
from .hard import SECTOR, planet, seasons

pytestmark = pytest.mark.compiled


def another_band(rng):
    t, _ = seasons(rng, 300, 1)
    return t, np.zeros(len(t)), rng.uniform(1, 8), "g"


def a_sector(rng):
    return (
        SECTOR + 250,
        rng.uniform(0, 3) * red_noise(rng, SECTOR, 0.5),
        rng.uniform(0.5, 6),
        "T",
    )


def some_nights(rng):
    t = np.add.outer(
        rng.integers(50, 200) + np.arange(3), np.arange(0, 0.3, 1e-3)
    ).ravel()
    return t, rng.uniform(0, 3) * red_noise(rng, t, 0.05), 1.0, "r"


@pytest.mark.parametrize("more", [another_band, a_sector, some_nights])
@settings(max_examples=6, derandomize=True, deadline=None, database=None)
@given(seed=st.integers(0, 10_000))
def test_more_data_never_hurt(more, seed):
    rng, error = np.random.default_rng(seed), 2e-3
    (t, _), period = seasons(rng, 500, 1), rng.uniform(1.2, 2.8)
    later, drift, scale, band = more(rng)
    times, errors = (
        np.append(t, later),
        error * np.repeat([1, scale], [len(t), len(later)]),
    )
    dimming = planet(times, period, 0.008, 0.09) + error * np.append(0 * t, drift)
    columns = times, rng.normal(1 - dimming, errors), errors
    bands = np.repeat(["r", band], [len(t), len(later)])
    before = sbls.search(*(x[: len(t)] for x in columns), minimum_period=0.5).signals
    after = sbls.search(*columns, bands=bands, minimum_period=0.5).signals
    for (signal,) in before, after:
        assert (signal.kind, signal.period) == (
            "transit",
            pytest.approx(period, rel=1e-3),
        )
