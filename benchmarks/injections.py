"""Measure how well `sbls.search` recovers a known transit under each kind of trend.

Takes about a minute on two cores.
"""

import numpy as np

import sbls

from .common import in_parallel, write_table

NOISE, N_TRIALS = 1e-3, 24


def dense(rng):
    t = np.arange(0, 27, 10 / 1440)
    return t[abs(t - 13.5) > 0.6]


def sparse(rng):
    t = np.sort(rng.uniform(0, 1000, 1000))
    return t[t % 365 < 240]


def wave(rng, t, period, amplitude):
    angle = 2 * np.pi * t / period + rng.uniform(0, 7)
    return amplitude * (np.sin(angle) + 0.3 * np.sin(2 * angle + 1))


# The sampling, the depth and the trend.
CASES = {
    "Dense, no trend": (dense, 0.003, lambda rng, t: 0 * t),
    "Dense, spots of 1%": (
        dense,
        0.003,
        lambda rng, t: wave(rng, t, rng.uniform(3, 9), 0.01),
    ),
    "Dense, a step of 2%": (dense, 0.003, lambda rng, t: 0.02 * (t > 13.5)),
    "Dense, pulsation of 1%": (
        dense,
        0.003,
        lambda rng, t: wave(rng, t, rng.uniform(0.1, 0.3), 0.01),
    ),
    "Sparse, no trend": (sparse, 0.006, lambda rng, t: 0 * t),
    "Sparse, seasons of 1%": (
        sparse,
        0.006,
        lambda rng, t: rng.normal(0, 0.01, 3)[(t // 365).astype(int)],
    ),
    "Sparse, drift of 2%": (sparse, 0.006, lambda rng, t: wave(rng, t, 900, 0.02)),
    "Sparse, pulsation of 3%": (
        sparse,
        0.006,
        lambda rng, t: wave(rng, t, rng.uniform(0.3, 0.8), 0.03),
    ),
}


def trial(task):
    name, number = task
    sampling, depth, trend = CASES[name]
    rng = np.random.default_rng([7, number])
    t, period = sampling(rng), rng.uniform(2, 5)
    duration, epoch = 0.075 * np.cbrt(period), rng.uniform(0, period)
    away = abs((t - epoch + period / 2) % period - period / 2)
    transit = depth * np.clip(0.5 + (0.5 - away / duration) / 0.12, 0, 1)
    flux = (1 + trend(rng, t)) * (1 - transit) + rng.normal(0, NOISE, len(t))
    best = sbls.search(t, flux, NOISE, workers=1).candidates[0]
    late = (best["transit_time"] - epoch + period / 2) % period - period / 2
    return (
        best["kind"] == "transit" and abs(best["period"] / period - 1) < 3e-3,
        best["depth"] / np.median(flux) / depth,
        (best["period"] - period) / best["period_err"],
        late / best["transit_time_err"],
        (best["duration"] - duration) / best["duration_err"],
    )


if __name__ == "__main__":
    tasks = [(name, number) for name in CASES for number in range(N_TRIALS)]
    results = np.reshape(in_parallel(trial, tasks), (len(CASES), N_TRIALS, -1))
    rows = []
    for name, own in zip(CASES, results, strict=True):
        _, depth, *pulls = own[own[:, 0] == 1].T
        rows.append(
            [
                name,
                f"{len(depth)} of {N_TRIALS}",
                f"{depth.mean():.3f} +/- {depth.std():.3f}",
                ", ".join(f"{np.sqrt(np.mean(pull**2)):.1f}" for pull in pulls),
            ]
        )
    write_table(
        "injections",
        ["Light curve", "Found", "Depth over the truth", "Period, time, duration"],
        rows,
        "The last column is the root mean square of each miss over its stated error.",
    )
