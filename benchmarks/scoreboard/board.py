"""The one table, and the stars whose answer differs from a saved run."""

import numpy as np
import pandas as pd

from ..common import write_table

KEYS = ["family", "population", "id"]
_SAME_PERIOD = 2e-3


def _counts(own):
    dated = own[own["first"].notna()]
    return {
        "Wanted": own["found"].map(len).sum(),
        "Found": own["found"].map(sum).sum(),
        "Called": own["called"].sum(),
        "False": np.count_nonzero(own["n_false"]),
        "First": np.count_nonzero(dated["first"]),
        "Expected": round(dated["probability"].sum()),
        "Listed": np.count_nonzero(dated["listed"]),
    }


def _row(name, own, before):
    counts, cells = _counts(own), []
    for key, count in counts.items():
        change = count - _counts(before)[key] if len(before) else 0
        cells.append(f"{count}" + f" ({change:+})" * bool(change))
    seconds = f"{own['seconds'].mean():.2f}"
    if len(before):
        seconds += f" ({own['seconds'].mean() / before['seconds'].mean():.1f}x)"
    return [name, len(own), *cells, seconds]


def print_board(answers, saved):
    """``saved`` has a row for each of the answers, or none."""
    rows = [
        _row(f"{family}: {name}", own, saved[saved.index.isin(own.index)])
        for (family, name), own in answers.groupby(level=KEYS[:2])
    ]
    rows.append(_row("All", answers, saved))
    note = (
        "Found: the wanted signals that are reported. Called: stars with any signal. False: "
        "stars with one that is not true.\nFirst, Listed: where the true period is. Expected: "
        "the sum of the first candidates' probabilities, which should be near First."
    )
    headings = ["Population", "Stars", *_counts(answers), "Seconds"]
    write_table(None, headings, rows, note)


def _in_words(row):
    signals = ", ".join(f"{kind} {period:.6g}" for kind, period in row["signals"])
    said = signals or f"{row['kind']} ({row['period']:.6g})"
    return f"{said} [{row['log_odds']:.1f}]"


def _score(row):
    return sum(row["found"]) + bool(row["first"]) - row["n_false"]


def _is_same(one, other):
    signals, others = (sorted(map(tuple, x["signals"])) for x in (one, other))
    return (
        (one["kind"], one["first"]) == (other["kind"], other["first"])
        and len(signals) == len(others)
        and all(
            a[0] == b[0] and abs(a[1] / b[1] - 1) < _SAME_PERIOD
            for a, b in zip(signals, others, strict=True)
        )
    )


def print_changes(answers, saved):
    for key, before in saved.iterrows():
        if not _is_same(now := answers.loc[key], before):
            mark = ("worse", "other", "better")[
                np.sign(_score(now) - _score(before)) + 1
            ]
            true = ", ".join(f"{x:.6g}" for _, x in now["wanted"] if pd.notna(x))
            print(
                f"{mark:6} {key[1]} | {key[2]} | true: {true or '-'} | "
                f"{_in_words(before)} -> {_in_words(now)}"
            )
