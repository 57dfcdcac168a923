"""Measure what ``skip_quiet`` saves on constant stars, and which detections it loses.

Needs ``SBLS_TEST_DATA``, and takes about five minutes on two cores.
"""

import io
import time
import warnings

import numpy as np
import pandas as pd

import sbls
from sbls.survey import search_partition

from .common import half_from_arguments, in_parallel, write_table
from .labelled import ECLIPSING, arguments, labelled_stars
from .populations import draw

SIMULATED = "Gaia-like, Gaussian", "Gaia-like, heavy tails"
N_PLANETS, N_CONSTANT = 150, 60  # of each


def detections(star):
    """Tell whether a star is called eclipsing, and whether it would be skipped."""
    warnings.simplefilter("ignore")
    if isinstance(star, tuple):
        given = dict(zip(("t", "y", "dy"), draw(*star), strict=False))
    else:
        given = arguments(star)
    found = sbls.search(**given, skip_quiet=True, workers=1)
    if is_skipped := found.candidates["skipped"].any():
        found = sbls.search(**given, workers=1)
    return found.kind in ECLIPSING, is_skipped


def seconds_for_each(stars, skip_quiet):
    """Read them from Parquet, search them, and write their table."""
    columns = ["time", "flux", "flux_err"]
    frames = (pd.DataFrame(dict(zip(columns, one, strict=False))) for one in stars)
    content = pd.concat(one.assign(id=k) for k, one in enumerate(frames)).to_parquet()
    began = time.perf_counter()
    found = search_partition(
        pd.read_parquet(io.BytesIO(content)), skip_quiet=skip_quiet
    )
    found.to_parquet()
    return (time.perf_counter() - began) / len(stars), found["skipped"].sum() / len(
        stars
    )


def main():
    half = half_from_arguments(__doc__)
    real = labelled_stars(half).query("survey in ['gaia', 'gaia_dr3']")
    sets = {
        name: [(name, 4 * k + 2 + half) for k in range(N_PLANETS)] for name in SIMULATED
    }
    sets["Gaia's real stars"] = [star for _, star in real.iterrows()]
    rows = []
    for name, stars in sets.items():
        is_called, is_skipped = np.array(in_parallel(detections, stars)).T
        rows.append([name, is_called.sum(), f"{1 - is_skipped[is_called].mean():.1%}"])
    constant = [
        draw(name, 4 * k + half) for name in SIMULATED for k in range(N_CONSTANT)
    ]
    seconds_for_each(constant[:4], False)
    (whole, _), (quick, skipped) = (
        seconds_for_each(constant, x) for x in (False, True)
    )
    write_table(
        "quiet" if half else None,
        ["Stars", "Detections", "Kept"],
        rows,
        f"Of {len(constant)} constant Gaia-like stars, half of them with heavy tails, "
        f"{skipped:.0%} are skipped. With reading and writing they\ntake {1e3 * quick:.0f} ms "
        f"each in place of {1e3 * whole:.0f} ms, which is {whole / quick:.1f} times less. For "
        f"1e9 such stars that is\n{round(quick * 1e9 / 3600, -2):,.0f} core-hours in place of "
        f"{round(whole * 1e9 / 3600, -3):,.0f}.",
    )


if __name__ == "__main__":
    main()
