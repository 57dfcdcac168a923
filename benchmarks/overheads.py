"""Measure what a search costs beyond its periods: compiling, starting, and memory."""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from astropy.timeseries import BoxLeastSquares

from sbls import SparseBoxLeastSquares
from sbls._cli.simulate import hd209458b

from .common import DURATIONS, interleaved, write_table

FRESH_PROCESS = """
import json, resource, sys, time
import numpy as np
from astropy.timeseries import BoxLeastSquares
from sbls import SparseBoxLeastSquares
from sbls._cli.simulate import hd209458b

name, n, n_periods = sys.argv[1], int(sys.argv[2]), int(sys.argv[3])
model = globals()[name](*hd209458b(n=n)[:3])
periods = np.linspace(0.5, 1, n_periods)
began = time.perf_counter()
model.power(periods[:10], 0.1)
first = time.perf_counter() - began
before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
model.power(periods, 0.1, oversample=1)
print(json.dumps([first, (resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before) * 1024]))
"""


def fresh(cache, n, n_periods=10, name="SparseBoxLeastSquares"):
    """Return the seconds of a new process's first call, and the bytes its next adds."""
    command = [sys.executable, "-c", FRESH_PROCESS, name, str(n), str(n_periods)]
    return json.loads(
        subprocess.check_output(command, env={**os.environ, "NUMBA_CACHE_DIR": cache})
    )


def command_seconds(cache, n):
    path, seconds = cache.with_suffix(".dat"), []
    np.savetxt(path, np.column_stack(hd209458b(n=n)[:3]))
    command = [sys.executable, "-m", "sbls", "search", path, "--magnitudes"]
    for _ in range(4):
        began = time.perf_counter()
        subprocess.check_output(
            command, env={**os.environ, "NUMBA_CACHE_DIR": str(cache)}
        )
        seconds.append(time.perf_counter() - began)
    return seconds


def main():
    rows = []
    with tempfile.TemporaryDirectory() as cache:
        for n in 100, 1000:
            rows.append(
                [f"First call ever, {n} samples", f"{fresh(cache, n)[0]:.1f} s", ""]
            )
            again = min(fresh(cache, n)[0] for _ in range(3))
            rows.append([f"First call of a process, {n} samples", f"{again:.2f} s", ""])
        peaks = [
            fresh(cache, 100, 10**7, name)[1]
            for name in ("SparseBoxLeastSquares", "BoxLeastSquares")
        ]
    with tempfile.TemporaryDirectory() as cache:
        for n in 100, 1000:
            seconds = command_seconds(Path(cache, str(n)), n)
            rows.append(
                [f"``sbls search``, {n} samples, first ever", f"{seconds[0]:.1f} s", ""]
            )
            rows.append(
                ["The same later, imports included", f"{min(seconds[1:]):.1f} s", ""]
            )
    rows.append(
        [
            "Peak memory added by 1e7 periods",
            *(f"{peak / 1e6:.0f} MB" for peak in peaks),
        ]
    )

    curve, periods = hd209458b(n=100)[:3], np.linspace(1, 10, 10)
    ours, theirs = SparseBoxLeastSquares(*curve), BoxLeastSquares(*curve)
    calls = {
        "all": lambda: ours.power(periods, DURATIONS),
        "one": lambda: ours.power(periods, DURATIONS, workers=1),
        "astropy": lambda: theirs.power(periods, DURATIONS),
    }
    micro = {
        name: f"{1e6 * seconds:.0f} us"
        for name, seconds in interleaved(calls, 200).items()
    }
    rows.append(["10 periods, 100 samples, all cores", micro["all"], micro["astropy"]])
    rows.append(["The same with one worker", micro["one"], micro["astropy"]])
    write_table("overheads", ["Cost", "sbls", "astropy"], rows)


if __name__ == "__main__":
    main()
