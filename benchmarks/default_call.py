"""Time `sbls.search` with no options on real stars, beside version 0.2 and the peers.

Each star is searched by all in turn, on one thread. Version 0.2 runs in a process of its
own, from this repository's history. Needs ``SBLS_TEST_DATA``, and takes about ten minutes.
"""

import pickle
import subprocess
import sys
import tempfile
import warnings
from functools import partial

import numpy as np
import pandas as pd
from astropy.timeseries import BoxLeastSquares

import sbls

from .common import DURATIONS, TARGET, interleaved, machine, seconds, write_table
from .labelled import arguments, as_flux, labelled_stars
from .whole_star import gerbls_periodogram

EARLIER = "8f1b6d7"
SERVER = """
import pickle, sys, time, warnings, sbls
warnings.simplefilter("ignore")
while given := pickle.load(sys.stdin.buffer):
    began = time.perf_counter()
    sbls.search(**given, workers=1)
    print(time.perf_counter() - began, flush=True)
"""
# The surveys of each set, and how many of their stars are timed.
SETS = {
    "Gaia": (["gaia", "gaia_dr3"], 40),
    "ASAS and Catalina": (["asas", "catalina"], 40),
    "Kepler quarters": (["kepler"], 24),
    "TESS sectors": (["tess"], 12),
}
N_FOR_SLOW_PEERS, N_TURNS = 3, 3
WORTH_TWO_WORKERS = 0.1  # seconds
LIGHTKURVE_DURATIONS = [0.05, 0.1, 0.15, 0.2, 0.25, 0.33]


def stars_of(name, half=1):
    surveys, count = SETS[name]
    stars = labelled_stars(half)
    stars = stars[stars["survey"].isin(surveys)]
    places = np.unique(np.linspace(0, len(stars) - 1, count).astype(int))
    return [arguments(star) for _, star in stars.iloc[places].iterrows()]


def longest(t):
    return min(50, np.ptp(t) / 2)


def gerbls(t, flux, error):
    gerbls_periodogram(t, flux, error, 0.4, longest(t))


def astropy(t, flux, error):
    """Use our grid, since its own is a hundred times finer on a long baseline."""
    periods = sbls.SparseBoxLeastSquares(t, flux).autoperiod(None, 0.4, longest(t))
    BoxLeastSquares(t, flux, error).power(periods, DURATIONS)


def wotan_and_tls(t, flux, _):
    from transitleastsquares import transitleastsquares
    from wotan import flatten

    flat = flatten(t, flux, window_length=0.5, method="biweight")
    quiet = {"show_progress_bar": False, "verbose": False, "use_threads": 1}
    transitleastsquares(t, flat, verbose=False).power(period_min=0.4, **quiet)


def once(given, server):
    pickle.dump(given, server.stdin)
    server.stdin.flush()
    row = {"earlier": float(server.stdout.readline())}
    row["ours"] = seconds(sbls.search, **given, workers=1)
    row["two"] = seconds(sbls.search, **given, workers=2)
    return row


def timed(given, server, with_slow_peers, is_continuous):
    row = dict(pd.DataFrame(once(given, server) for _ in range(N_TURNS)).min())
    if row["ours"] < WORTH_TWO_WORKERS:
        row["two"] = np.nan
    if TARGET:
        return row
    flux = as_flux(**given)
    near = {"minimum_period": 0.4, "maximum_period": longest(flux[0])}
    row["narrow"] = seconds(sbls.search, **given, **near, workers=1)
    row["gerbls"] = seconds(gerbls, *flux)
    if with_slow_peers:
        row["astropy"] = seconds(astropy, *flux)
        row["tls"] = seconds(wotan_and_tls, *flux) if is_continuous else np.nan
    return row


def ratio(table, peer, ours):
    both = table[[peer, ours]].dropna().sum()
    return f"{float(f'{both[peer] / both[ours]:.2g}'):g}x" if both[ours] else ""


def power_on_sectors():
    """Time the exact periodogram beside astropy's, on lightkurve's periods."""
    ratios, durations = [], LIGHTKURVE_DURATIONS
    for given in stars_of("TESS sectors"):
        t, *_ = curve = as_flux(**given)
        if len(t) > 10000 and np.ptp(t) < 30:
            theirs, ours = BoxLeastSquares(*curve), sbls.SparseBoxLeastSquares(*curve)
            periods = theirs.autoperiod(
                durations, 0.34, np.ptp(t) / 3, frequency_factor=10
            )
            calls = {
                "theirs": partial(theirs.power, periods, durations),
                "ours": partial(ours.power, periods, durations, workers=1),
            }
            best = interleaved(calls, 3)
            ratios.append(best["theirs"] / best["ours"])
    return (
        f"On {len(ratios)} two-minute TESS sectors that were not detrended, with lightkurve's "
        f"periods and durations,\n``power`` runs at {min(ratios):.1f} to {max(ratios):.1f} times "
        f"astropy's speed, and the median is {np.median(ratios):.1f}."
    )


def row_of(name, table):
    row = [
        f"{name} ({len(table)})",
        f"{table['ours'].mean():.2f}",
        ratio(table, "earlier", "ours"),
        ratio(table, "ours", "two"),
    ]
    if TARGET:
        return row
    peers = (ratio(table, peer, "narrow") for peer in ("astropy", "gerbls", "tls"))
    return [*row, f"{table['narrow'].mean():.2f}", *peers]


def main():
    warnings.simplefilter("ignore")
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.check_output(["git", "archive", EARLIER, "sbls"])
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
        with subprocess.Popen(
            [sys.executable, "-c", SERVER], cwd=folder, **pipes
        ) as server:
            for name in SETS:
                stars, is_continuous = (
                    stars_of(name),
                    "Kepler" in name or "TESS" in name,
                )
                for given in stars[:: len(stars) // 2]:  # to compile and load
                    timed(
                        given,
                        server,
                        name == "Kepler quarters" and given is stars[0],
                        True,
                    )
                step = len(stars) // N_FOR_SLOW_PEERS
                table = pd.DataFrame(
                    timed(given, server, k % step == step // 2, is_continuous)
                    for k, given in enumerate(stars)
                )
                rows.append(row_of(name, table))
            pickle.dump(None, server.stdin)
    headings = ["Real stars", "No options (s)", "Version 0.2", "Two workers"]
    if TARGET:
        write_table(f"default_call_{TARGET}", headings, rows, power_on_sectors())
        return
    headings += ["0.4 to 50 d (s)", "astropy", "GERBLS", "wotan + TLS"]
    note = (
        "A ratio is the other's time over ours. The peers search 0.4 to 50 d, or to half the "
        f"baseline,\nand give a periodogram and no verdict.\n\n{power_on_sectors()}\n\n"
        + machine("gerbls")
    )
    write_table("default_call", headings, rows, note)


if __name__ == "__main__":
    main()
