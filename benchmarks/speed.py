"""Time sbls against astropy, cuperiod and the plain double loop, at each size."""

from concurrent.futures import ThreadPoolExecutor
from importlib.util import find_spec

import numba
import numpy as np
from astropy.timeseries import BoxLeastSquares

from sbls import SparseBoxLeastSquares
from sbls._cli.simulate import hd209458b

from .common import (
    DURATIONS,
    TARGET,
    interleaved,
    machine,
    new_figure,
    save_figure,
    write_table,
)

SIZES = 30, 100, 300, 1000, 3000, 10_000, 50_000
HAS_CUPERIOD = bool(find_spec("cuperiod"))


def periods_for(n, seconds=0.1):
    """Return a grid from 0.1 to 2 per day that takes sbls about so long."""
    return 1 / np.linspace(2, 0.1, int(seconds / (6e-9 * n)))


def cuperiod_call(t, y, dy, periods, threads):
    """Ask cuperiod for the same work as astropy, through its public settings.

    Its durations are fractions of the period, set for each segment of periods. One
    segment, starting at 0.5 d, makes them five from 0.04 to 0.2 d.
    """
    import cuperiod

    settings = cuperiod.BLSSettings(
        min_period_days=0.5,
        max_period_days=10,
        segment_factor=100,
        n_durations=5,
        duration_min_frac=0.08,
        duration_max_frac=0.4,
        bins_per_duration=10,
        objective="likelihood",
    )
    grid = cuperiod.GridSpec("period", periods)

    def call():
        numba.set_num_threads(threads)
        return cuperiod.periodogram(
            (t, y, dy), "BLS", backend="numba", grid=grid, settings=settings
        )

    return call, len(call().period)


def time_size(n, threads):
    """Return the microseconds that each search takes for a period."""
    t, y, dy, _ = hd209458b(n=n)
    ours, theirs = SparseBoxLeastSquares(t, -y, dy), BoxLeastSquares(t, -y, dy)
    periods = periods_for(n, 0.1 * threads)
    # The slower searches get an even selection of the same periods.
    some = periods[:: max(len(periods) // (8000 * threads), 1)].copy()
    few = periods[:: max(len(periods) * n * n // (200_000_000 * threads), 1)].copy()
    if len(few) < 4:
        few = periods[len(periods) // 8 :: len(periods) // 4].copy()

    def astropys_share(k):
        return theirs.power(some[k::threads], DURATIONS)

    def astropy():
        with ThreadPoolExecutor(threads) as pool:
            return list(pool.map(astropys_share, range(threads)))

    calls = {
        "sbls": (lambda: ours.power(periods, workers=threads), len(periods)),
        "sbls, durations": (
            lambda: ours.power(periods, DURATIONS, workers=threads),
            len(periods),
        ),
        "astropy": (astropy, len(some)),
    }
    if HAS_CUPERIOD and not TARGET:
        calls["cuperiod"] = cuperiod_call(t, y, dy, some, threads)
    seconds = interleaved({name: call for name, (call, _) in calls.items()}, 30)
    times = {name: 1e6 * seconds[name] / size for name, (_, size) in calls.items()}
    if not TARGET:  # Too slow for as many turns.
        loop = {"slow": lambda: ours.power(few, method="slow", workers=threads)}
        times["double loop"] = 1e6 * interleaved(loop, 3)["slow"] / len(few)
    return times


def draw(times):
    figure, (upper, lower) = new_figure(
        2, size=(6.5, 6), sharex=True, height_ratios=[2, 1]
    )
    binned = np.array([row["astropy"] for row in times])
    for name in times[0]:
        values = np.array([row[name] for row in times])
        style = "o-" if name.startswith("sbls") else ".--"
        upper.loglog(SIZES, values, style, label=name)
        lower.loglog(SIZES, values / binned, style)
    upper.set(ylabel="Microseconds a period, one thread", ylim=(0.1, 3e3))
    lower.set(xlabel="Samples", ylabel="Time over astropy's", ylim=(0.01, 10))
    upper.legend()
    save_figure(figure, "speed")


def three_figures(value):
    if value >= 100:
        return f"{value:.0f}"
    return f"{value:#.3g}" if value >= 1 else f"{value:.2f}"


def row(n, times):
    ratios = [times["astropy"] / times[name] for name in ("sbls", "sbls, durations")]
    return [n, *map(three_figures, times.values()), *(f"{r:.1f}x" for r in ratios)]


def main():
    results = [
        [time_size(n, threads) for threads in ([1] if TARGET else [1, 2])]
        for n in SIZES
    ]
    for threads, times in enumerate(zip(*results, strict=True), 1):
        headings = ["Samples", *times[0], "Speed-up", "With durations"]
        rows = list(map(row, SIZES, times))
        if threads == 2:
            headings.append("Over one thread")
            for cells, (one, two) in zip(rows, results, strict=True):
                cells.append(f"{one['sbls'] / two['sbls']:.2f}x")
        name = f"speed_{TARGET or threads}"
        write_table(
            name,
            headings,
            rows,
            machine(*["cuperiod"] * HAS_CUPERIOD) if name == "speed_1" else "",
        )
    if not TARGET:
        draw([one for one, _ in results])


if __name__ == "__main__":
    main()
