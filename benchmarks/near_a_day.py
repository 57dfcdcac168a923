"""Measure how near a day, or half of one, the period of a planet may be and yet be found.

A transit 1.5% deep is put into HATNet's and SuperWASP's hosts.
Needs ``SBLS_TEST_DATA``, and takes about three minutes on two cores.
"""

import warnings

import numpy as np
import pandas as pd

import sbls
from sbls._noise.nightly import SIDEREAL_DAY

from .common import in_parallel, real_data, write_table
from .labelled import ground_host
from .populations import transit

OFFSETS = 0.0, 0.001, 0.003, 0.01, 0.03  # of the period, from the sidereal day's
N_HOSTS, RATIO = 6, 0.115


def is_found(task):
    warnings.simplefilter("ignore")
    file, period = task
    t, flux, error = ground_host(file)
    # The host's own planet stays, so two signals are sought.
    dimming, _ = transit(t, period, np.sort(t)[len(t) // 2], RATIO, 0.3)
    found = sbls.search(t, flux * (1 - dimming), error, max_signals=2, workers=1)
    return any(abs(one.period / period - 1) < 2e-4 for one in found.signals)


def main():
    planets = pd.read_csv(real_data() / "ground/planets.csv").sort_values("file")
    hosts = planets[1::2][:: len(planets) // 2 // N_HOSTS][:N_HOSTS]
    rows = []
    for name, day in ("A day", SIDEREAL_DAY), ("Half a day", SIDEREAL_DAY / 2):
        tasks = [(file, day * (1 - x)) for x in OFFSETS for file in hosts["file"]]
        found = np.reshape(in_parallel(is_found, tasks), (len(OFFSETS), -1))
        rows.append([name, *found.sum(axis=1)])
    headings = [f"Found of {N_HOSTS}, at", *(f"{x:.2%} less" for x in OFFSETS)]
    write_table("near_a_day", headings, rows)


if __name__ == "__main__":
    main()
