"""Count right and false answers on the tuning half of every population.

Needs ``SBLS_TEST_DATA``, and takes about ten minutes on two cores.
"""

import argparse
import json
import re
import zlib
from functools import partial
from pathlib import Path

import pandas as pd

from ..common import in_parallel
from .answers import answer
from .board import KEYS, print_board, print_changes
from .cases import cases_of
from .manual import write_tables

SAVED = Path(__file__).parents[2] / ".scoreboard"


def parsed_arguments():
    parser = argparse.ArgumentParser("benchmarks.scoreboard", description=__doc__)
    add = parser.add_argument
    add("--quick", action="store_true", help="run a fixed tenth of the stars")
    add("--held-out", action="store_true", help="run the other half, for the manual")
    add("--only", default="", metavar="PATTERN", help="of 'family: population | id'")
    add("--effort", type=float, default=1, help="a factor on the limits that save time")
    add("--save", action="store_true", help="make this the run to compare with")
    add("--saved", type=Path, default=SAVED, metavar="FOLDER", help="of saved runs")
    return parser.parse_args()


def is_chosen(case, options):
    label = f"{case.family}: {case.population} | {case.id}"
    is_in_tenth = zlib.crc32(label.encode()) % 10 == 0
    return re.search(options.only, label) and (is_in_tenth or not options.quick)


def as_frame(records):
    return pd.DataFrame(records, columns=None if records else KEYS).set_index(KEYS)


def main():
    options = parsed_arguments()
    cases = [one for one in cases_of(int(options.held_out)) if is_chosen(one, options)]
    records = in_parallel(partial(answer, effort=options.effort), cases)
    path = options.saved / ("held_out.json" if options.held_out else "tuning.json")
    earlier = json.loads(path.read_text()) if path.exists() else []
    answers, saved = as_frame(records), as_frame(earlier)
    is_rerun = saved.index.isin(answers.index)
    print_changes(answers, saved[is_rerun])
    print_board(answers, saved[is_rerun])
    if options.save:
        path.parent.mkdir(exist_ok=True)
        kept = [one for one, again in zip(earlier, is_rerun, strict=True) if not again]
        path.write_text(json.dumps(kept + records))
    if options.held_out and not (options.quick or options.only or options.effort != 1):
        write_tables(answers.reset_index())


if __name__ == "__main__":
    main()
