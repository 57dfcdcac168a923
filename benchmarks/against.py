"""Time `sbls.search` beside another commit's, star by star in turn, on one thread.

The other runs in a process of its own, from this repository's history. Needs
``SBLS_TEST_DATA``. It prints its table, and saves nothing for the manual.
"""

import argparse
import pickle
import re
import subprocess
import sys
import warnings

import pandas as pd

import sbls

from .common import seconds, write_table
from .scoreboard.__main__ import SAVED
from .scoreboard.cases import cases_of

SERVER = """
import pickle, sys, time, warnings, sbls
warnings.simplefilter("ignore")
while given := pickle.load(sys.stdin.buffer):
    began = time.perf_counter()
    sbls.search(**given, workers=1)
    print(time.perf_counter() - began, flush=True)
"""
# A pattern of each set's populations on the scoreboard, and how many of its stars are timed.
SETS = {
    "Gaia": ("catalogues: Gaia", 24),
    "Gaia-like": ("injections: Gaia-like", 12),
    "ASAS and Catalina": ("catalogues: (ASAS|Catalina)", 30),
    "Field stars": ("ground: SuperWASP, field", 12),
    "Kepler quarters": ("catalogues: Kepler, (host|detached|wide)", 30),
    "TESS sectors": ("catalogues: TESS", 12),
    "Ground hosts": ("ground: .*planets", 6),
    "Years from space": ("long: Years", 4),
}


def checked_out(commit):
    """Return a folder with its package, which is kept for the sake of its compiled code."""
    if not (folder := SAVED / commit).exists():
        archive = subprocess.check_output(["git", "archive", commit, "sbls"])
        folder.mkdir(parents=True)
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
    return folder


def both_times(given, server):
    pickle.dump(given, server.stdin)
    server.stdin.flush()
    return float(server.stdout.readline()), seconds(sbls.search, **given, workers=1)


def row_of(name, cases, server):
    pattern, count = SETS[name]
    own = [x for x in cases if re.match(pattern, f"{x.family}: {x.population}")]
    stars = [case.make().given for case in own[:: max(len(own) // count, 1)][:count]]
    theirs, ours = sum(
        pd.DataFrame(both_times(given, server) for _ in range(2)).min()
        for given in stars
    )
    return [
        name,
        f"{theirs / count:.3f}",
        f"{ours / count:.3f}",
        f"{theirs / ours:.2f}x",
    ]


def main():
    warnings.simplefilter("ignore")
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("commit")
    parser.add_argument("--only", default="", metavar="PATTERN", help="of the sets")
    options, cases = parser.parse_args(), cases_of(0)
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    folder = checked_out(options.commit)
    with subprocess.Popen(
        [sys.executable, "-c", SERVER], cwd=folder, **pipes
    ) as server:
        rows = [row_of(x, cases, server) for x in SETS if re.search(options.only, x)]
        pickle.dump(None, server.stdin)
    write_table(None, ["Stars", "Theirs (s)", "Ours (s)", "Speed-up"], rows)


if __name__ == "__main__":
    main()
