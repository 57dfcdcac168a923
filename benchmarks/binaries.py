"""Count the periods of real eclipsing binaries that each search finds.

Needs ``SBLS_TEST_DATA``, and takes about a quarter of an hour on two cores.
"""

import warnings

import numpy as np
from astropy.table import Table
from astropy.timeseries import BoxLeastSquares

import sbls.io
from sbls._interface.periodogram import curve_of

from .common import DURATIONS, in_parallel, real_data, write_table

LONGEST = 60
METHODS = "astropy", "SR", "evidence", "evidence, robust"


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
    for robust in False, True:
        result = sbls.search(curve, maximum_period=LONGEST, robust=robust, workers=1)
        found.append(result.candidates["period"])
    is_right = [
        (
            abs(np.divide.outer(np.asarray(p), [period / 2, period, 2 * period]) - 1)
            < 1e-3
        ).any(axis=1)
        for p in found
    ]
    return [right.argmax() + 1 if right.any() else 6 for right in is_right]


def main():
    table = Table.read(real_data() / "binaries" / "periods.csv")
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
