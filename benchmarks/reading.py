"""Time `sbls.io.read` on two million rows of text, beside `pandas.read_csv`."""

import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

import sbls.io

from .common import interleaved, write_table

N = 2_000_000


def frames():
    rng = np.random.default_rng(0)
    one = pd.DataFrame(
        {
            "mjd": 58000 + np.arange(N) / 720,
            "mag": rng.normal(15, 0.1, N),
            "mag_err": 0.0123,
        }
    )
    ids = 4 * 10**18 + np.arange(N) // 1000
    yield "Time, value and error", one
    yield "With ids and bands", one.assign(id=ids, band=rng.choice(["g", "r"], N))
    yield "With blank cells", one.assign(mag=one["mag"].mask(rng.random(N) < 1e-4))


if __name__ == "__main__":
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for name, frame in frames():
            frame.to_csv(
                path := Path(folder, "a.csv"), index=False, float_format="%.6f"
            )
            calls = {
                "sbls": partial(sbls.io.read, path),
                "pandas": partial(pd.read_csv, path),
            }
            seconds = interleaved(calls, 2)
            ratio = seconds["sbls"] / seconds["pandas"]
            rows.append([name, f"{seconds['sbls']:.1f}", f"{ratio:.1f}x"])
    write_table("reading", ["Two million rows", "Seconds", "Over pandas"], rows)
