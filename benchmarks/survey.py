"""Measure a survey's throughput against bare searches, and its memory as it grows."""

import argparse
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import psutil
import pyarrow as pa
import pyarrow.parquet as pq
from distributed import Client

import sbls.io
import sbls.survey

from .common import write_table

VISITS = 65


def write_curves(path, n_curves, n_bands=1, baseline=1000):
    """Write Gaia-like curves in long form: pairs of visits 107 minutes apart."""
    rng = np.random.default_rng(0)
    t = np.repeat(rng.uniform(0, baseline, (n_curves, VISITS)), 2, axis=1)[:, :VISITS]
    t = (t + np.arange(VISITS) % 2 * 0.074)[:, :, None] + np.array([0, 3e-4, 4e-4])[
        :n_bands
    ]
    columns = {
        "id": np.repeat(4 * 10**18 + np.arange(n_curves), VISITS * n_bands),
        "time": t.ravel(),
        "flux": rng.normal(1, 0.002, t.size),
        "flux_err": np.full(t.size, 0.002),
        "band": pa.DictionaryArray.from_arrays(
            np.arange(t.size) % n_bands, ["G", "BP", "RP"]
        ),
    }
    pq.write_table(pa.table(columns), path, row_group_size=100_000)


def bare_search(curve):
    began = time.perf_counter()
    sbls.search(curve, workers=1)
    return time.perf_counter() - began


def throughput(folder, client, n_bands, n_curves):
    """Compare in turns. The bare searches are timed inside the workers, at full load."""
    path = folder / f"{n_bands}.parquet"
    write_curves(path, n_curves, n_bands)
    curves = sbls.io.read(path)[:64]
    cores = sum(client.nthreads().values())
    client.run(bare_search, curves[0])
    bare = whole = np.inf
    for turn in range(2):
        bare = min(
            bare, np.mean(client.gather(client.map(bare_search, curves, pure=False)))
        )
        began = time.perf_counter()
        sbls.survey.run(path, folder / f"{n_bands}-{turn}", client=client)
        whole = min(whole, (time.perf_counter() - began) * cores / n_curves)
    hours = whole / 3600
    return [
        VISITS * n_bands,
        f"{bare:.3f}",
        f"{whole:.3f}",
        f"{bare / whole:.0%}",
        f"{hours * 1e6:,.0f}",
        f"{round(hours * 1e9, -3):,.0f}",
    ]


def peak_memory(folder, n_curves):
    """Return the peaks of the command and its largest worker, on a narrow search."""
    path = folder / f"{n_curves}.parquet"
    write_curves(path, n_curves)
    command = [
        sys.executable,
        "-m",
        "sbls",
        "survey",
        path,
        "--output",
        folder / str(n_curves),
    ]
    command += ["--min-period", "1", "--max-period", "1.0001", "--candidates", "1"]
    own = worker = 0
    with psutil.Popen(command, stdout=subprocess.DEVNULL) as process:
        while process.poll() is None:
            try:
                own = max(own, process.memory_info().rss)
                worker = max(
                    [worker, *(child.memory_info().rss for child in process.children())]
                )
            except psutil.NoSuchProcess:
                pass
            time.sleep(0.1)
    if process.returncode:
        raise SystemExit("The survey failed")
    return [f"{n_curves:,}", f"{own / 1e6:.0f} MB", f"{worker / 1e6:.0f} MB"]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=["throughput", "memory"])
    only = parser.parse_args().only
    with tempfile.TemporaryDirectory() as name:
        if only != "memory":
            with Client(
                threads_per_worker=1, dashboard_address="127.0.0.1:0"
            ) as client:
                rows = [
                    throughput(Path(name), client, 1, 256),
                    throughput(Path(name), client, 3, 256),
                ]
            headings = [
                "Samples",
                "Bare (s)",
                "Survey (s)",
                "Throughput",
                "Core-hours, 1e6",
                "Core-hours, 1e9",
            ]
            write_table("survey_throughput", headings, rows)
        if only != "throughput":
            rows = [peak_memory(Path(name), n_curves) for n_curves in (10**3, 10**4)]
            write_table(
                "survey_memory",
                ["Curves", "Command and scheduler", "Largest worker"],
                rows,
            )
