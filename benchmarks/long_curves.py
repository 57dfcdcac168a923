"""Measure the time and memory of `sbls.search`, with no options, on the longest light curves.

Each star has spots, gaps and a planet. Takes about two minutes.
"""

import tracemalloc

import numpy as np

import sbls

from .common import machine, seconds, write_table

PERIOD, DURATION, NOISE, SNR = 3.71, 0.116, 1e-3, 20
# Days, and seconds between samples.
CURVES = {
    "Kepler": (1460, 1766),
    "Ten times as often": (1460, 176.6),
    "Ten times as long": (14600, 1766),
    "A year of TESS at 200 s": (365, 200),
    "The same at 20 s": (365, 20),
}


def light_curve(days, cadence):
    rng = np.random.default_rng(0)
    t = np.arange(0, days, cadence / 86400)
    t = t[t % 30.4 > 1]
    knots = np.arange(0, days + 30, 30)
    cosine, sine = (np.interp(t, knots, rng.normal(0, 2e-3, len(knots))) for _ in "cs")
    spots = cosine * np.cos(t * 2 * np.pi / 6.3) + sine * np.sin(t * 2 * np.pi / 6.3)
    inside = t % PERIOD < DURATION
    depth = SNR * NOISE / np.sqrt(inside.sum())
    return t, rng.normal(1, NOISE, len(t)) + spots - depth * inside


def measured(name):
    t, flux = light_curve(*CURVES[name])
    tracemalloc.start()
    found = sbls.search(t, flux, workers=1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    taken = min(seconds(sbls.search, t, flux, workers=1) for _ in range(3))
    is_right = [abs(one.period / PERIOD - 1) < 1e-3 for one in found.signals] == [True]
    return [
        name,
        f"{len(t):,}",
        f"{taken:.2f}",
        f"{peak / 1e6:.0f}",
        "yes" if is_right else "no",
    ]


if __name__ == "__main__":
    sbls.search(*light_curve(100, 1766))  # to load the kernels
    headings = ["Light curve", "Samples", "Seconds", "Peak memory (MB)", "Planet found"]
    write_table("long_curves", headings, list(map(measured, CURVES)), machine())
