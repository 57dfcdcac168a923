"""Test the stated errors and the planet's size on batman's transits in real noise.

Each star is searched near its planet's period, since only the fit is in question. Needs
``SBLS_TEST_DATA``, and takes about a minute on two cores.
"""

import warnings

import numpy as np
import pandas as pd

import sbls

from .common import half_from_arguments, in_parallel, write_table
from .populations import draw

N_TRIALS = 160
# Each with the range of white-noise SNR; Gaia's hot Jupiters have their own.
NOISES = {
    "Kepler quarters": (9, 100),
    "Spotted stars": (10, 100),
    "Shuffled ASAS and Catalina": (10, 40),
    "MACHO quasars": (12, 40),
    "Gaia-like, heavy tails": None,
}
MISSES = "Period", "Time", "Next transit", "Duration", "Ratio of radii"


def trial(task):
    warnings.simplefilter("ignore")
    name, number = task
    star = draw(name, number, NOISES[name])
    near = {"minimum_period": 0.98 * star.period, "maximum_period": 1.02 * star.period}
    found = sbls.search(star.t, star.flux, star.error, **near, max_signals=1, workers=1)
    best, period = found.candidates[0], star.period
    drift = abs(best["period"] / period - 1) * np.ptp(star.t)
    if found.kind in ("none", "variable") or drift > 2 * star.duration:
        return {}
    late = (best["transit_time"] - star.epoch + period / 2) % period - period / 2
    later = star.t[-1] + np.ptp(star.t)
    coming = (
        found.signals[0].predict(later, later + 1.1 * period)
        if best["n_transits"] > 1
        else []
    )
    coming = [row for row in coming if abs(row["period"] - best["period"]) < 1e-9]
    misses = [
        (x["time"] - star.epoch + period / 2) % period - period / 2 for x in coming
    ]
    return {
        "Next transit": misses[0] / coming[0]["time_err"] if coming else np.nan,
        "Period": (best["period"] - period) / best["period_err"],
        "Time": late / best["transit_time_err"],
        "Duration": (best["duration"] - star.half_depth_duration)
        / best["duration_err"],
        "Ratio of radii": (best["radius_ratio"] - star.ratio)
        / best["radius_ratio_err"],
        "bias": best["radius_ratio"] / star.ratio - 1 if star.impact < 0.7 else np.nan,
    }


def row_of(name, own):
    misses = (abs(own[key].dropna()) for key in MISSES)
    shares = [f"{np.mean(z < 1):.0%}, {np.mean(z < 2):.0%}" for z in misses]
    return [name, len(own), *shares, f"{own['bias'].mean():+.1%}"]


def main():
    half = half_from_arguments(__doc__)
    numbers = 4 * np.arange(N_TRIALS) + 2 + half  # those that have a planet
    found = {
        name: pd.DataFrame(in_parallel(trial, [(name, int(k)) for k in numbers]))
        for name in NOISES
    }
    found = {name: own.dropna(how="all") for name, own in found.items()}
    found["All"] = pd.concat(found.values())
    write_table(
        "injections" if half else None,
        ["Noise", "Found", *MISSES, "Bias of the ratio"],
        [row_of(name, own) for name, own in found.items()],
        "Each pair is the share of true values within one stated error, and within two. "
        "Normal errors give 68% and 95%.\nThe bias is for impact parameters under 0.7.",
    )


if __name__ == "__main__":
    main()
