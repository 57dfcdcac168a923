"""Time `sbls.survey.catalogue`, and measure its memory, on millions of stars.

One real part of a survey is copied with other ids and ephemerides. A fiftieth of the stars
have a signal, and a fifth have controls. It needs 12 GB of disk, and a quarter of an hour.
"""

import json
import subprocess
import sys
import tempfile
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

import sbls.survey

from .common import machine, write_table

SIZES, STARS_IN_A_PART = (1_000_000, 10_000_000), 256
MEASURE = """
import re, sys, time, warnings, sbls.survey
warnings.simplefilter("ignore")
began = time.perf_counter()
listed = sbls.survey.catalogue(sys.argv[1])
count, _ = len(listed.signals), listed.completeness()
peak = re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]
print(count, time.perf_counter() - began, int(peak) / 1024)
"""


def real_part(folder):
    """Return the manifest, the stars and the controls of a small survey."""
    rng, curves = np.random.default_rng(0), []
    for k in range(STARS_IN_A_PART):
        t = rng.uniform(0, 100, 120)
        flux = rng.normal(1, 0.002, 120) - 0.02 * (k % 50 == 1) * (t % 3.1 < 0.15)
        curves.append(
            pd.DataFrame({"id": k, "time": t, "flux": flux, "flux_err": 0.002})
        )
    pd.concat(curves).to_parquet(folder / "curves.parquet", index=False)
    sbls.survey.run(folder / "curves.parquet", found := folder / "found", controls=0.2)
    parts = (sorted(one.glob("part-*")) for one in (found, found / "_controls"))
    tables = (
        pa.concat_tables(map(pq.read_table, own)).combine_chunks() for own in parts
    )
    return json.loads((found / "_sbls.json").read_text()), *tables


def with_columns(table, **columns):
    for name, values in columns.items():
        place = table.schema.get_field_index(name)
        table = table.set_column(place, table.field(name), pa.array(values))
    return table


def main():
    warnings.simplefilter("ignore")
    rng, rows, n_written = np.random.default_rng(1), [], 0
    with tempfile.TemporaryDirectory() as name:
        manifest, stars, controls = real_part(Path(name))
        numbers = stars["id"].cast(pa.int64()).to_numpy()
        (folder := Path(name, "large", "_controls")).mkdir(parents=True)
        for size in SIZES:
            for k in range(n_written, n_written := size // STARS_IN_A_PART):
                own = with_columns(
                    stars,
                    id=(10**18 + k * STARS_IN_A_PART + numbers).astype(str),
                    period=stars["period"].to_numpy() * rng.uniform(0.5, 2, len(stars)),
                    transit_time=rng.uniform(0, 100, len(stars)),
                )
                pq.write_table(own, folder.parent / f"part-{k:08d}.parquet")
                pq.write_table(controls, folder / f"part-{k:08d}.parquet")
            text = json.dumps(manifest | {"n_parts": n_written})
            (folder.parent / "_sbls.json").write_text(text)
            said = subprocess.check_output(
                [sys.executable, "-c", MEASURE, folder.parent]
            )
            rows.append([f"{x:,.0f}" for x in (size, *map(float, said.split()))])
    headings = ["Stars", "Signals", "Seconds", "Peak memory (MB)"]
    write_table("catalogue", headings, rows, machine("pyarrow"))


if __name__ == "__main__":
    main()
