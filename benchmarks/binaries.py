"""Count the periods of real eclipsing binaries that each search finds.

Needs ``SBLS_TEST_DATA``, and takes about twelve minutes on two cores.
"""

import warnings

import numpy as np
from astropy.table import Table
from astropy.timeseries import BoxLeastSquares

import sbls.io
from sbls._interface.periodogram import curve_of

from .common import DURATIONS, in_parallel, real_data, write_table

LONGEST = 60
METHODS = "astropy", "Exact SR", "``search``", "Its exact period"
JOINED = (
    ("Gaia G", "ZTF g", "zg1.csv"),
    ("Gaia G", "Catalina", "crts.csv"),
    ("ZTF r", "ZTF g", "zg1.csv"),
)


def distinct_peaks(periods, power):
    """Return the five highest periods that are over 0.2% apart."""
    power, found = np.where(np.isfinite(power), power, -np.inf), []
    for _ in range(5):
        found.append(periods[power.argmax()])
        power[abs(periods / found[-1] - 1) < 2e-3] = -np.inf
    return found


def ranks(entry):
    """Return where each method puts the period: 1 to 5, or 6 for nowhere."""
    file, survey, period = entry
    warnings.simplefilter("ignore")
    options = {"magnitudes": True} if survey == "Gaia" else {}
    curve = sbls.io.read(real_data() / "binaries" / file, **options)[0]
    model = curve.model()
    grid = model.autoperiod(maximum_period=LONGEST).value

    levelled = curve_of(model)  # Astropy has no bands, and looks for low values.
    binned = BoxLeastSquares(levelled.time, -levelled.dimming, levelled.error)
    found = [
        distinct_peaks(grid, binned.power(grid, DURATIONS, "snr").power),
        model.candidates(model.power(grid, objective="sr", workers=1))["period"],
    ]
    found.append(
        sbls.search(curve, maximum_period=LONGEST, workers=1).candidates["period"]
    )
    multiples = [period / 2, period, 2 * period]
    return [*(rank_of(p, multiples) for p in found), rank_of(found[-1], [period])]


def rank_of(periods, known):
    is_right = (abs(np.divide.outer(np.asarray(periods), known) - 1) < 1e-3).any(axis=1)
    return is_right.argmax() + 1 if is_right.any() else 6


def alone_and_joined(entry):
    """Tell whether the period, its half or its double is first: in each file, and in both."""
    *files, period = entry
    warnings.simplefilter("ignore")
    paths = [real_data() / "binaries" / file for file in files]
    tables = (
        sbls.search(source, magnitudes=True, max_signals=1, workers=1).candidates
        for source in (*paths, paths)
    )
    return [
        rank_of(table["period"], [period / 2, period, 2 * period]) == 1
        for table in tables
    ]


def joins(table):
    """Join each curve with another of its star, however few eclipses they show."""
    rows = []
    for first, second, suffix in JOINED:
        pairs = [
            (row["file"], other, row["period_d"])
            for row in table[table["survey"] == first]
            if (other := f"{row['object']}-{suffix}") in table["file"]
        ]
        one, other, both = np.array(in_parallel(alone_and_joined, pairs)).T
        counts = map(np.sum, (one, other, one | other, both, both & ~one & ~other))
        rows.append([f"{first} and {second}", len(pairs), *counts])
    headings = "The first alone", "The second alone", "Either", "Joined", "Only joined"
    write_table("joins", ["Light curves", "Stars", *headings], rows)


def main():
    table = Table.read(real_data() / "binaries" / "periods.csv")
    joins(table)
    table = table[table["eclipse_sampled"] == "True"]
    surveys = np.array([name.split()[0] for name in table["survey"]])
    found = np.array(
        in_parallel(
            ranks, list(zip(table["file"], surveys, table["period_d"], strict=True))
        )
    )
    for file, row in zip(table["file"], found, strict=True):
        if row.max() > 1:
            print(file, *row)
    rows = [
        [
            survey,
            len(own),
            *(f"{np.sum(column == 1)} ({np.sum(column <= 5)})" for column in own.T),
        ]
        for survey in ("ZTF", "Gaia", "Catalina", "ASAS-SN", "ATLAS")
        for own in [found[surveys == survey]]
    ]
    write_table("binaries", ["Survey", "Curves", *METHODS], rows)


if __name__ == "__main__":
    main()
