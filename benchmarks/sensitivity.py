"""Count the planets found at an equal rate of false alarms, beside SR and TLS.

Each method's threshold is set on the stars of a population that have no planet. Needs
``SBLS_TEST_DATA``, and takes about half an hour on two cores, most of it in TLS.
"""

import warnings

import numpy as np
import pandas as pd

import sbls

from .common import half_from_arguments, in_parallel, write_table
from .labelled import ECLIPSING
from .populations import POPULATIONS, draw

# A pointing artefact that many stars of Kepler's first quarter share.
ARTEFACT = 1.692


def ours(star):
    found = sbls.search(star.t, star.flux, star.error, workers=1)
    best = found.candidates[0]
    return best["log_odds"], best["period"], found.kind in ECLIPSING


def signal_residue(star):
    """The paper's statistic over its error, so that stars can be compared."""
    model = sbls.SparseBoxLeastSquares(star.t, star.flux, star.error)
    found = model.autopower(
        objective="snr", minimum_period=0.5, maximum_period=15, workers=1
    )
    return found.power.max(), found.period[found.power.argmax()], np.nan


def wotan_and_tls(star):
    from transitleastsquares import transitleastsquares
    from wotan import flatten

    flat = flatten(star.t, star.flux, window_length=0.5, method="biweight")
    found = transitleastsquares(star.t, flat, verbose=False).power(
        period_min=0.5,
        period_max=13,
        use_threads=1,
        show_progress_bar=False,
        verbose=False,
    )
    return np.nan_to_num(found.SDE), found.period, np.nan


METHODS = {"sbls": ours, "SR": signal_residue, "wotan + TLS": wotan_and_tls}
# TLS needs continuous data.
CONTINUOUS = "Spotted stars", "Kepler quarters"


def is_right(period, star):
    """Tell whether a period keeps in step with the transits, to two durations."""
    return abs(period / star.period - 1) * np.ptp(star.t) < 2 * star.duration


def outcome(task):
    warnings.simplefilter("ignore")
    name, method, number = task
    star = draw(name, number)
    score, period, is_called = METHODS[method](star)
    return {
        "has_planet": np.isfinite(star.period),
        "score": score,
        "is_right": is_right(period, star),
        "is_called": is_called,
        "is_artefact": "Kepler" in name and abs(period / ARTEFACT - 1) < 0.01,
    }


def summary(outcomes, false_alarms):
    planets = outcomes[outcomes["has_planet"]]
    others = outcomes[~outcomes["has_planet"] & ~outcomes["is_artefact"]]
    threshold = np.quantile(others["score"], 1 - false_alarms, method="higher")
    is_found = planets["score"] > threshold
    area = np.mean(planets["score"].to_numpy()[:, None] > others["score"].to_numpy())
    shares = (
        is_found,
        is_found & planets["is_right"],
        planets["is_right"],
        planets["is_called"],
        others["is_called"],
    )
    means = [share.astype(float).mean() for share in shares]
    return [f"{area:.3f}", *("" if np.isnan(x) else f"{x:.1%}" for x in means)]


def main():
    half = half_from_arguments(__doc__)
    rows = []
    for name, (_, count, false_alarms) in POPULATIONS.items():
        numbers = range(half, 2 * count, 2)
        for method in list(METHODS)[: 3 if name in CONTINUOUS else 2]:
            tasks = [(name, method, number) for number in numbers]
            outcomes = pd.DataFrame(in_parallel(outcome, tasks))
            label = (
                f"{name} ({count}; {false_alarms:.0%})" if method == "sbls" else "\\"
            )
            rows.append([label, method, *summary(outcomes, false_alarms)])
    write_table(
        "sensitivity" if half else None,
        [
            "Stars (number; false alarms)",
            "Method",
            "ROC area",
            "Found",
            "At the right period",
            "Period first",
            "Called",
            "Falsely called",
        ],
        rows,
    )


if __name__ == "__main__":
    main()
