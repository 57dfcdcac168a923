"""Compare `SearchResult.completeness` with whole searches for batman's transits.

On each star, planets are put in at three periods, at the depths where about 30%, 55% and
80% are said to be found. Needs ``SBLS_TEST_DATA``, and takes six minutes on two cores.
"""

import time
import warnings

import numpy as np
import pandas as pd

import sbls
from sbls._result.completeness import Sensitivity

from .common import half_from_arguments, in_parallel, write_table
from .labelled import ECLIPSING
from .populations import CADENCE, Trial, draw, transit

# Each with its exposure, and three periods.
STARS = {
    "Gaia-like, Gaussian": (0, [1.3, 2.3, 3.7]),
    "Shuffled ASAS and Catalina": (0, [1.3, 3.7, 7.3]),
    "Kepler quarters": (CADENCE, [1.3, 4.3, 11.3]),
    "Spotted stars": (CADENCE, [1.3, 3.7, 8.3]),
}
N_STARS, N_INJECTED, AIMS = 6, 14, (0.3, 0.55, 0.8)


def dimming_by(rng, t, period, depth, exposure):
    """Return a transit whose mean depth is given, as `sbls` measures depths."""
    epoch, impact, ratio = (
        t[0] + rng.uniform(0, period),
        rng.uniform(0, 0.9),
        depth**0.5,
    )
    ratio = min(ratio, 0.1)
    fine = np.linspace(-0.5, 0.5, 2001)
    profile, duration = transit(fine, period, 0, ratio, impact)
    length = Trial(t, t, t, period, 0, duration, ratio, impact).half_depth_duration
    mean = profile.mean() / length
    return transit(t, period, epoch, ratio, impact, exposure)[0] * depth / mean, length


def compared(task):
    warnings.simplefilter("ignore")
    name, number = task
    star, (exposure, periods), rows = draw(name, number), STARS[name], []
    sbls.search(star.t[:50], star.flux[:50], workers=1)  # which loads the kernels
    began = time.perf_counter()
    found = sbls.search(star.t, star.flux, star.error, workers=1)
    searched = time.perf_counter()
    found.completeness(workers=1)
    cost = (time.perf_counter() - searched) / (searched - began)
    table = found.completeness(periods, np.geomspace(5e-5, 0.5, 120), workers=1)
    sensitivity = Sensitivity(found._star.curve, found._findings, 1)
    needed = sensitivity.needed([x for one in periods for x in sensitivity.trials(one)])
    needed -= sensitivity.expected[0]
    rng = np.random.default_rng(number)
    for period, aim in zip(periods, np.roll(AIMS, number // 4), strict=True):
        own = table[np.asarray(table["period"]) == period]
        cell = own[np.argmax(own["fraction"] >= aim * own["fraction"].max())]
        for _ in range(N_INJECTED):
            dimming, length = dimming_by(rng, star.t, period, cell["depth"], exposure)
            again = sbls.search(
                star.t, star.flux * (1 - dimming), star.error, workers=1
            )
            is_found = any(
                one.kind in ECLIPSING
                and abs(one.period / period - 1) * np.ptp(star.t) < 2 * length
                for one in again.signals
            )
            rows.append(
                [name, number, aim, period, cell["fraction"], is_found, cost, needed]
            )
    return rows


def row_of(name, own):
    aims = own.groupby("aim")[["said", "found"]].mean().to_numpy(float)
    stars = own.groupby("star")[["said", "found"]].mean().to_numpy(float)
    return [
        name,
        *(f"{said:.0%}, {found:.0%}" for said, found in aims),
        f"{100 * np.sqrt(np.mean(np.diff(stars) ** 2)):.0f}",
        f"{own['cost'].median():.0f}",
    ]


def main():
    half = half_from_arguments(__doc__)
    tasks = [(name, 4 * k + half) for name in STARS for k in range(N_STARS)]
    names = "name", "star", "aim", "period", "said", "found", "cost", "needed"
    rows = [row for own in in_parallel(compared, tasks) for row in own]
    table = pd.DataFrame(rows, columns=names)
    chance = 100 * np.sqrt(0.21 / (len(AIMS) * N_INJECTED))
    write_table(
        "completeness" if half else None,
        ["Stars", "Shallow", "Middling", "Deep", "Points off", "Cost"],
        [row_of(name, own) for name, own in table.groupby("name", sort=False)],
        f"Each pair is the share said to be found and the share that was, of "
        f"{N_STARS * N_INJECTED} planets on {N_STARS} stars.\nPoints off is the root mean "
        f"square over the stars, of which counting alone explains {chance:.0f}.\n"
        "The cost of the default grid is in searches of the same star.",
    )
    if not half:
        print(table.groupby(["name", "period"])[["said", "found", "needed"]].mean())
        print("Over FORECAST_NEEDED:", table["needed"].mean(), table["needed"].std())


if __name__ == "__main__":
    main()
