"""Time `sbls.search`, from arrays to its table, beside the bare periodograms of peers.

Takes about two minutes.
"""

import argparse
import os
import sys
from contextlib import contextmanager
from functools import partial

import numpy as np
from astropy.timeseries import BoxLeastSquares

import sbls

from .common import TARGET, interleaved, machine, write_table

RANGE = {"minimum_period": 0.5, "maximum_period": 50}
BARE = {"detrend": False, "max_signals": 1}
PEER_DURATIONS = [1.5 / 24, 3 / 24, 4.5 / 24]
PERIOD, DURATION, NOISE = 3.71, 0.116, 1e-3


def gaia_times(rng):
    """Return 65 visits, in pairs 107 minutes apart, each in three bands."""
    visits = np.repeat(rng.uniform(0, 1000, 33), 2)[:65] + np.arange(65) % 2 * 0.074
    return (visits[:, None] + [0, 3e-4, 4e-4]).ravel()


SAMPLINGS = {
    "65 visits in three bands, 1000 d": gaia_times,
    "300 samples in 3000 d": lambda rng: rng.uniform(0, 3000, 300),
    "1000 samples in 2000 d": lambda rng: rng.uniform(0, 2000, 1000),
    "Kepler, 1460 d": lambda _: np.arange(0, 1460, 29.4 / 1440),
    "Two TESS sectors, five years apart": lambda _: np.concatenate(
        [start + np.arange(0, 27, 2 / 1440) for start in (0, 1826)]
    ),
}


def light_curve(sampling, snr=10):
    """Return times, flux, errors and bands, with a transit at the best-sampled phase."""
    rng = np.random.default_rng(0)
    t = np.sort(sampling(rng))
    phases = [(t - epoch) % PERIOD < DURATION for epoch in rng.uniform(0, PERIOD, 20)]
    inside = max(phases, key=np.sum)
    flux = rng.normal(1, NOISE, len(t)) - inside * snr * NOISE / np.sqrt(inside.sum())
    bands = np.resize(["G", "BP", "RP"], len(t)) if sampling is gaia_times else None
    return t, flux, np.full(len(t), NOISE), bands


def ours(curve, workers=1, **options):
    *arrays, bands = curve
    return sbls.search(*arrays, bands=bands, workers=workers, **options).candidates


@contextmanager
def silenced():
    """Discard what compiled code prints."""
    sys.stdout.flush()
    kept, nowhere = os.dup(1), os.open(os.devnull, os.O_WRONLY)
    os.dup2(nowhere, 1)
    try:
        yield
    finally:
        os.dup2(kept, 1)
        os.close(kept)
        os.close(nowhere)


def gerbls_periodogram(t, flux, error, shortest=0.5, longest=50):
    from gerbls import run_bls

    with silenced():
        return run_bls(
            t, flux, error, shortest, longest, PEER_DURATIONS, t_samp=30 / 1440
        )


def astropy_seconds(curve):
    """Time astropy on every hundredth period of our grid, and scale that up."""
    periods = sbls.SparseBoxLeastSquares(*curve[:3]).autoperiod(**RANGE)
    call = partial(BoxLeastSquares(*curve[:3]).power, periods[::100], PEER_DURATIONS)
    return 100 * interleaved({"": call}, 2)[""]


def compare(name, rounds):
    curve, quiet = light_curve(SAMPLINGS[name]), light_curve(SAMPLINGS[name], snr=0)
    seconds = interleaved(
        {
            "sbls": partial(ours, curve, **RANGE, **BARE),
            "gerbls": partial(gerbls_periodogram, *curve[:3]),
            "two": partial(ours, curve, 2, **RANGE, **BARE),
            "quiet, bare": partial(ours, quiet, **RANGE, **BARE),
            "quiet": partial(ours, quiet, **RANGE),
            "default": partial(ours, quiet),
        },
        rounds,
    )
    own = seconds["sbls"]
    return [
        name,
        f"{own:.3f}",
        f"{seconds['gerbls'] / own:.1f}x",
        f"{astropy_seconds(curve) / own:.0f}x",
        f"{own / seconds['two']:.2f}x",
        f"{seconds['quiet'] / seconds['quiet, bare']:.2f}",
        f"{seconds['default']:.2f}",
    ]


def growth(rounds):
    """Return what ten times the samples, and ten times the baseline, cost."""
    shapes = [(100, 1000), (1000, 1000), (10**4, 1000), (10**5, 1000), (1000, 10**4)]
    calls = {}
    for n, days in shapes:
        curve = light_curve(lambda rng, n=n, days=days: rng.uniform(0, days, n))
        calls[n, days] = partial(ours, curve, **RANGE, **BARE)
    seconds = list(interleaved(calls, rounds).values())
    samples = ", ".join(f"{seconds[k + 1] / seconds[k]:.1f}" for k in range(3))
    return (
        f"From 100 to 100,000 samples, each tenfold step multiplies the time by {samples}.\n"
        f"Ten times the baseline multiplies it by {seconds[4] / seconds[1]:.1f}."
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=5)
    rounds = parser.parse_args().rounds
    write_table(
        f"whole_star_{TARGET}" if TARGET else "whole_star",
        [
            "Light curve",
            "Seconds",
            "Against GERBLS",
            "Against astropy",
            "Two workers",
            "All stages",
            "All periods (s)",
        ],
        [compare(name, rounds) for name in SAMPLINGS],
        "" if TARGET else f"{growth(rounds)}\n\n{machine('gerbls')}",
    )
