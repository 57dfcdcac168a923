"""The simulated light curves of Panahi & Zucker (2021)."""

from typing import NamedTuple

import numpy as np

from .._spectrum.box import Box
from .._support.types import Floats

_BASELINE = 1000.0


class Simulation(NamedTuple):
    """Times in days, magnitudes and their errors, and the transit put in."""

    t: Floats
    y: Floats
    dy: Floats
    box: Box


def simulate(
    generator: np.random.Generator,
    n: int,
    period: float,
    duration: float,
    depth: float,
    noise: float,
) -> Simulation:
    """Sample a box at random times, with white noise."""
    t = np.sort(generator.uniform(0, _BASELINE, n))
    box = Box(period, duration, generator.uniform(0, period))
    y = generator.normal(depth * box.covers(t), noise)
    return Simulation(t, y, np.full(n, noise), box)


def hd209458b(seed: int = 0, n: int = 200) -> Simulation:
    """Simulate the paper's first figure."""
    return simulate(np.random.default_rng(seed), n, 3.52472, 0.128, 0.0164, 0.001)


def detection_trial(generator: np.random.Generator, has_transit: bool) -> Simulation:
    """Simulate one curve of the paper's test of detection efficiency."""
    period = 1 / np.exp(generator.uniform(np.log(0.1), np.log(2)))
    return simulate(generator, 100, period, 0.03 * period, 0.01 * has_transit, 0.003)
