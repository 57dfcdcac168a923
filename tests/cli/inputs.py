"""A file for the command to search."""

import csv

from ..curves import transit_curve

NARROW = ["--min-period", "2.699", "--max-period", "2.701"]
GAIA_ID = "6237015550067390593"


def write(path, ids=(GAIA_ID,), n=120):
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(["id", "mjd", "mag", "mag_err"])
        for object_id in ids:
            for t, y, dy in zip(*transit_curve(seed=1, n=n), strict=True):
                writer.writerow([object_id, t + 59000, 14 - y, dy])
    return str(path)
