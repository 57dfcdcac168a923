"""Time `sbls.io.read` on long text beside `pandas.read_csv`, and measure its memory."""

import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

import sbls.io

from .common import interleaved, write_table

SIZES = 300_000, 2_000_000
PEAK = """
import sys, sbls.io
peak = lambda: int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0])
before = peak()
sbls.io.read(sys.argv[1])
print(peak() - before)
"""


def frames(n):
    rng = np.random.default_rng(0)
    one = pd.DataFrame(
        {
            "mjd": 58000 + np.arange(n) / 720,
            "mag": rng.normal(15, 0.1, n),
            "mag_err": 0.0123,
        }
    )
    ids = 4 * 10**18 + np.arange(n) // 1000
    yield "Time, value and error", one
    yield "With a last comment", one
    yield "With ids and bands", one.assign(id=ids, band=rng.choice(["g", "r"], n))
    yield "With blank cells", one.assign(mag=one["mag"].mask(rng.random(n) < 1e-4))


def measured(name, path):
    calls = {
        "sbls": partial(sbls.io.read, path),
        "pandas": partial(
            pd.read_csv, path, comment="#" if "comment" in name else None
        ),
    }
    seconds = interleaved(calls, 3)
    return [
        name,
        f"{seconds['sbls']:.2f}",
        f"{seconds['sbls'] / seconds['pandas']:.1f}x",
    ]


def memory(path):
    """Return the rise of a new process's peak, over the size of the file."""
    kilobytes = subprocess.check_output([sys.executable, "-c", PEAK, path])
    return f"{1024 * int(kilobytes) / path.stat().st_size:.1f}x"


if __name__ == "__main__":
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for n in SIZES:
            for name, frame in frames(n):
                path = Path(folder, "a.csv")
                frame.to_csv(path, index=False, float_format="%.6f")
                if "comment" in name:
                    with path.open("a") as file:
                        file.write("# End of the export\n")
                rows.append(
                    [f"{n:,}", *measured(name, path), memory(path) if n > 1e6 else ""]
                )
    headings = ["Rows", "Columns", "Seconds", "Over pandas", "Memory over the file"]
    write_table("reading", headings, rows)
