"""Time the search on data that could defeat its pruning, against the plain case."""

import numpy as np

import sbls.io
from sbls import SparseBoxLeastSquares
from sbls._cli.simulate import hd209458b

from .common import DURATIONS, interleaved, real_data, write_table
from .speed import periods_for

SIZES = 100, 1000, 10_000, 50_000
REAL_CURVES = {
    "ZTF": "binaries/u248-zr1.csv",
    "ZTF, deep drilling": "binaries/cz1850-zr1.csv",
    "ASAS-SN": "binaries/18aaaawyw-asas.csv",
    "ATLAS": "binaries/c111-36-atlas.txt",
    "Kepler": "planets/hat-p-7_kepler.fits",
    "TESS": "planets/tic25155310_tess.fits",
}


def cases(n):
    """Return times, magnitudes, errors and periods by name."""
    t, y, dy, box = hd209458b(n=n)
    rng = np.random.default_rng(n)
    noise, periods = rng.normal(0, dy), periods_for(n, 0.03)
    size = len(periods)
    spread = dy * 10 ** rng.uniform(0, 2, n)
    nightly = rng.integers(0, 1000, n) + rng.uniform(0, 0.2, n)
    return {
        "plain": (t, y, dy, periods),
        "pure noise": (t, noise, dy, periods),
        "eclipse of 1000 sigma": (t, noise + box.covers(t), dy, periods),
        "sinusoid of 30 sigma": (t, noise + 0.03 * np.sin(2.1 * t), dy, periods),
        "1% outliers": (
            t,
            y + rng.normal(0, 0.1, n) * (rng.random(n) < 0.01),
            dy,
            periods,
        ),
        "errors spread by 100": (t, rng.normal(0, spread), spread, periods),
        "nights, 0.99 to 1.01 d": (nightly, noise, dy, np.linspace(0.99, 1.01, size)),
        "nights, 0.9995 to 1.0005 d": (
            nightly,
            noise,
            dy,
            np.linspace(0.9995, 1.0005, size),
        ),
        "cadence, only its multiples": (
            0.02 * np.arange(n),
            noise,
            dy,
            0.02 * (25 + np.arange(size) % 475),
        ),
        "periods of 10 to 500 d": (t, y, dy, np.geomspace(10, 500, size)),
    }


def search(model, periods, duration=None, objective=None):
    return lambda: model.power(periods, duration, objective, workers=1)


def slowdowns(searches):
    """Return each search's time a period over the plain one's, under both rules."""
    calls = {
        (name, rule): search(model, periods, duration)
        for name, (model, periods) in searches.items()
        for rule, duration in enumerate([None, DURATIONS])
    }
    each = {
        key: seconds / len(searches[key[0]][1])
        for key, seconds in interleaved(calls, 4).items()
    }
    return {
        name: " / ".join(f"{each[name, k] / each['plain', k]:.1f}" for k in (0, 1))
        for name in searches
    }


def as_search(t, y, dy, periods):
    return SparseBoxLeastSquares(t, y, dy, magnitudes=True), periods


def simulated():
    columns = [
        slowdowns({name: as_search(*case) for name, case in cases(n).items()})
        for n in SIZES
    ]
    rows = [
        [name, *(column[name] for column in columns)] for name in list(columns[0])[1:]
    ]
    write_table("hard_cases", ["Samples", *SIZES], rows)


def real():
    rows = []
    for name, file in REAL_CURVES.items():
        curve = sbls.io.read(real_data() / file)[0]
        model = SparseBoxLeastSquares(
            curve.t.jd, curve.y, curve.dy, magnitudes=curve.magnitudes
        )
        grid = model.autoperiod()
        searches = {
            "plain": as_search(*cases(len(curve))["plain"]),
            name: (model, grid[:: len(grid) // 3000 + 1]),
        }
        rows.append([name, len(curve), slowdowns(searches)[name]])
    write_table(
        "hard_real", ["Light curve", "Samples", "Time over the plain case's"], rows
    )


def growth():
    sizes, periods = (500, 5000, 50_000, 500_000), periods_for(500_000, 0.3)
    models = {
        n: SparseBoxLeastSquares(*hd209458b(n=n)[:3], magnitudes=True) for n in sizes
    }
    repeats = {n: max(50_000 // n, 1) for n in sizes}
    seconds = interleaved(
        {n: search(models[n], np.tile(periods, repeats[n])) for n in sizes}, 3
    )
    each = {n: 1e6 * seconds[n] / repeats[n] / len(periods) for n in sizes}
    rows = [
        [n, f"{each[n]:.1f}", f"{each[n] / each[n // 10]:.1f}" if n > 500 else ""]
        for n in sizes
    ]
    write_table(
        "growth",
        ["Samples", "Microseconds a period", "Times the row above"],
        rows,
    )


def evidence():
    rows = []
    for n in 30, 100, 200, 300, 1000, 3000, 10_000:
        model, periods = as_search(
            *hd209458b(n=n)[:3], periods_for(n * max(n / 300, 1), 0.03)
        )
        calls = {
            (objective, rule): search(model, periods, duration, objective)
            for objective in ("snr", "evidence")
            for rule, duration in enumerate([None, DURATIONS])
        }
        seconds = interleaved(calls, 4)
        ratios = " / ".join(
            f"{seconds['evidence', k] / seconds['snr', k]:.1f}" for k in (0, 1)
        )
        rows.append([n, f"{1e6 * seconds['evidence', 0] / len(periods):.1f}", ratios])
    write_table(
        "evidence_cost",
        ["Samples", "Microseconds a period", "Time over that of ``snr``"],
        rows,
    )


if __name__ == "__main__":
    simulated()
    growth()
    evidence()
    real()
