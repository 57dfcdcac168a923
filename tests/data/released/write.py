"""Write this folder. Run it here, with the release (commit 52a74c0) installed.

The dependencies must be the oldest supported, whose pickles the later ones read.
"""

import pickle
from pathlib import Path

import numpy as np
from astropy import units as u
from astropy.time import Time
from distributed import Client

import sbls.io
import sbls.survey
from sbls import KeplerianDuration, SparseBoxLeastSquares
from sbls._cli import main

Path("curves").mkdir()
for seed, name in enumerate("abc"):
    rng = np.random.default_rng(seed)
    t = np.sort(rng.uniform(0, 20, 60))
    y = rng.normal(13 + 0.03 * (t % 2.7 < 0.3), 0.002)
    rows = np.column_stack((t + 59000, y, np.full(60, 0.002)))
    np.savetxt(f"curves/{name}.csv", rows, "%.4f", ",", header="mjd,mag,mag_err")

periods = np.linspace(2.6, 2.8, 20)
plain = SparseBoxLeastSquares(t, -y, 0.002)
banded = SparseBoxLeastSquares(
    Time(t + 59000, format="mjd"),
    y * u.mag,
    magnitudes=True,
    bands=np.resize(["g", "r"], 60),
    robust=True,
)
duration = KeplerianDuration(1.5, margin=3)
stored = {
    "plain": (plain, plain.power(periods, [0.1, 0.4])),
    "banded": (banded, banded.power(periods, duration, "evidence")),
    "duration": duration,
    "curve": sbls.io.read("curves/c.csv")[0],
    "summary": sbls.survey.Summary(3, 0),
}
Path("objects.pickle").write_bytes(pickle.dumps(stored))

for suffix in "csv", "ecsv", "fits", "parquet":
    main(["search", "curves/a.csv", "--candidates=2", f"--output=found.{suffix}"])

# A manifest holds a digest of absolute paths, which would differ in every clone.
sbls.survey._run.list_files = lambda *_: [f"curves/{name}.csv" for name in "abc"]
loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "protocol": "tcp"}
with Client(processes=False, **loopback) as client:
    sbls.survey.run("curves", "survey", client=client, n_candidates=2)
for number in 1, 2:
    Path(f"survey/part-{number:08d}.parquet").unlink()
