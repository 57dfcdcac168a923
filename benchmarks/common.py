"""Timing, and writing tables and figures where the manual includes them."""

import argparse
import os
import platform
import re
import time
from concurrent.futures import ProcessPoolExecutor
from importlib.metadata import version
from multiprocessing import get_context
from pathlib import Path

import numpy as np
from tqdm import tqdm

MEASURED = Path(__file__).parent.parent / "docs" / "measured"
# Set NUMBA_CPU_NAME and NUMBA_CPU_FEATURES to time another instruction set.
TARGET = os.environ.get("NUMBA_CPU_NAME", "")
# The durations that the binned searches are timed with, in days.
DURATIONS = np.array([0.04, 0.06, 0.09, 0.135, 0.2])


def seconds(call, *given, **options):
    began = time.perf_counter()
    call(*given, **options)
    return time.perf_counter() - began


def interleaved(calls, rounds=5):
    """Time some calls in turn, after one warm-up each; return the best time of each.

    Taking turns gives every call the same share of a noisy machine's good moments.
    """
    best = dict.fromkeys(calls, np.inf)
    for turn in range(rounds + 1):
        for name, call in calls.items():
            taken = seconds(call)
            if turn:
                best[name] = min(best[name], taken)
    return best


def in_parallel(function, items):
    # New processes, so that they import whatever has been written since this one began.
    with ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:
        results = pool.map(function, items, chunksize=len(items) // 2000 + 1)
        return list(tqdm(results, total=len(items), disable=None))


def real_data():
    if "SBLS_TEST_DATA" not in os.environ:
        raise SystemExit("Set SBLS_TEST_DATA to the folder of real light curves")
    return Path(os.environ["SBLS_TEST_DATA"])


def half_from_arguments(description):
    """Return 0 for the tuning half, whose results are printed and never saved, or 1."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--tuning-half", action="store_true", help="print, not save")
    return int(not parser.parse_args().tuning_half)


def machine(*packages):
    from llvmlite.binding import get_host_cpu_name

    info = Path("/proc/cpuinfo")
    name = (
        re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    )
    versions = ", ".join(f"{p} {version(p)}" for p in ("numba", "astropy", *packages))
    return (
        f"{name[1] if name else platform.processor()} ({get_host_cpu_name()}), "
        f"{os.cpu_count()} cores; Python {platform.python_version()}, {versions}."
    )


def write_table(name, headings, rows, note=""):
    """Print a table and, if it has a name, save it as reStructuredText."""
    cells = [[str(cell) for cell in row] for row in (headings, *rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    rule = "  ".join("=" * width for width in widths)
    lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in cells]
    text = "\n".join([rule, lines[0], rule, *lines[1:], rule, "", note]).strip() + "\n"
    print(text)
    if name:
        (MEASURED / f"{name}.inc").write_text(text)


def new_figure(*shape, size, **options):
    from matplotlib.figure import Figure

    figure = Figure(size, layout="constrained")
    return figure, figure.subplots(*shape, **options)


def save_figure(figure, name):
    figure.savefig(MEASURED / f"{name}.png", dpi=100)
