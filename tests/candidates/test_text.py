import numpy as np
from astropy.table import Table

from sbls._candidates.table import COLUMNS
from sbls._candidates.text import candidate_lines


def test_aliases_and_flags_are_put_in_words():
    table = Table({name: np.zeros(4, kind) for name, kind in COLUMNS.items()})
    table["alias"] = ["", "same samples", "harmonic", "one-day"]
    table["alias_of"], table["odd_even"] = [0, 1, 1, 2], [True, False, True, False]
    heading, _, *lines = candidate_lines(table)
    assert [line.split("0.000 ")[-1] for line in lines] == [
        "odd/even",
        "same samples as 1",
        "harmonic of 1, odd/even",
        "one-day alias of 2",
    ]
    assert heading.split()[:2] == ["rank", "period"]
