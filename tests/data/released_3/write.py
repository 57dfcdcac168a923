"""Write this folder. Run it here, with the release (commit a6f08d6) installed.

The dependencies must be the oldest supported, whose pickles the later ones read.
"""

import gzip
import pickle
from pathlib import Path

import numpy as np
from astropy import units as u
from astropy.table import Table
from astropy.time import Time
from distributed import Client

import sbls.survey
from sbls._cli import main

rng = np.random.default_rng(0)
dense, sparse = np.arange(0, 12, 0.03), np.sort(rng.uniform(0, 40, 200))


def dips(t, period, epoch, duration):
    away = abs((t - epoch + period / 2) % period - period / 2)
    return np.clip(3 - 5 * away / duration, 0, 1)


def noisy(dimming):
    return rng.normal(1 - dimming, 1e-3)


planet = 0.01 * dips(dense, 2.7, 1, 0.12)
eclipses = 0.4 * dips(sparse, 1.7, 1, 0.12) + 0.2 * dips(sparse, 1.7, 1.85, 0.12)
wandering = 0.01 * dips(dense + 0.04 * np.sin(dense), 1.3, 1, 0.12)
found = {
    "transit": sbls.search(dense * 24 * u.hour, noisy(planet) * u.Jy),
    "binary": sbls.search(
        Time(sparse + 59000, format="mjd"),
        (15 - noisy(eclipses)) * u.mag,
        bands=np.resize(["g", "r"], 200),
    ),
    "single event": sbls.search(dense, noisy(0.02 * dips(dense, 99, 5, 0.3))),
    "variable": sbls.search(sparse, noisy(0.1 * np.sin(11 * sparse)), 1e-3),
    "none": sbls.search(sparse, noisy(0 * sparse), 1e-3),
    "trend": sbls.search(dense, noisy(planet + 0.01 * np.sin(dense))),
    "wave": sbls.search(
        sparse, noisy(0.03 * np.sin(11 * sparse) + 0.02 * dips(sparse, 2.7, 1, 0.15))
    ),
    "joined": sbls.search(
        [
            Table({"btjd": dense + start, "flux": level * noisy(planet)})
            for start, level in ((0, 1), (27, 1.02))
        ]
    ),
    "known": sbls.search(
        dense,
        noisy(planet + 0.006 * dips(dense, 1.9, 0.3, 0.1)),
        known=[(2.7, 1), (4.3, 2)],
        duration=sbls.KeplerianDuration(0.8, 0.8),
    ),
    "wandering": sbls.search(
        dense, noisy(wandering), mask=[(3, 3.2)], regressors=np.cos(7 * dense)
    ),
    "skipped": sbls.search(sparse[::3], noisy(0 * sparse[::3]), 1e-3, skip_quiet=True),
}
stored = {name: (one, str(one), one.candidates) for name, one in found.items()}
Path("results.pickle.gz").write_bytes(gzip.compress(pickle.dumps(stored)))

curves = [f"../released/curves/{name}.csv" for name in "abc"]
for suffix in "csv", "ecsv", "fits", "parquet":
    main(["search", curves[0], "--candidates=2", f"--output=found.{suffix}"])

# A manifest holds a digest of absolute paths and of times, which differ in every clone.
entries = [sbls.survey._store.Entry(path, 1, "") for path in curves]
sbls.survey._run.list_files = lambda *_: entries
loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "protocol": "tcp"}
with Client(processes=False, **loopback) as client:
    sbls.survey.run("curves", "survey", client=client, n_candidates=2)
Path("survey/part-00000002.parquet").unlink()
