"""Time ``power`` beside astropy's on real light curves, with lightkurve's durations.

Needs ``SBLS_TEST_DATA``, and takes about two minutes.
"""

from functools import partial

import numpy as np
import pandas as pd
from astropy.timeseries import BoxLeastSquares

import sbls

from .common import TARGET, interleaved, machine, real_data, write_table
from .default_call import stars_of
from .labelled import as_flux, ground_host
from .populations import curves_in

DURATIONS = [0.05, 0.1, 0.15, 0.2, 0.25, 0.33]
# Stretches of neighbouring periods, spread evenly in frequency as lightkurve's are.
PERIODS = (
    1 / np.add.outer(np.linspace(1 / 20, 1 / 0.3405, 40), np.arange(10) * 3e-5).ravel()
)


def years_from_space():
    for name, rows in curves_in("long/curves").items():
        t, y, dy = rows[["time", "flux", "flux_err"]].to_numpy(float).T
        yield name, as_flux(t, y, dy if np.isfinite(dy).all() else None, False)


def sectors():
    for k, given in enumerate(stars_of("TESS sectors")):
        if len(given["t"]) > 10000 and np.ptp(given["t"]) < 30:
            yield k, as_flux(**given)


def from_the_ground():
    for file in pd.read_csv(real_data() / "ground/planets.csv")["file"]:
        t, flux, error = ground_host(file)
        # Three have a few dead frames, whose tiny errors would give them all the weight.
        yield file, tuple(column[flux > 0.01] for column in (t, flux, error))


SETS = {
    "Years from space": years_from_space,
    "Two-minute TESS sectors": sectors,
    "HATNet and SuperWASP": from_the_ground,
}


def speed_up(curve):
    theirs, ours = BoxLeastSquares(*curve), sbls.SparseBoxLeastSquares(*curve)
    calls = {
        "theirs": partial(theirs.power, PERIODS, DURATIONS),
        "ours": partial(ours.power, PERIODS, DURATIONS, workers=1),
    }
    best = interleaved(calls, 3)
    return best["theirs"] / best["ours"]


def main():
    rows = []
    for title, curves in SETS.items():
        ratios = {name: speed_up(curve) for name, curve in curves()}
        print(*(f"{name} {ratio:.2f}x" for name, ratio in ratios.items()), sep="; ")
        spread = np.quantile(list(ratios.values()), [0, 0.5, 1])
        rows.append([title, len(ratios), *(f"{x:.1f}x" for x in spread)])
    headings = ["Light curves", "Number", "Least", "Median", "Most"]
    write_table("_".join(filter(None, ("drop_in", TARGET))), headings, rows, machine())


if __name__ == "__main__":
    main()
