"""Count right answers on catalogued stars, with no options, beside GERBLS.

Needs ``SBLS_TEST_DATA``, and takes about a quarter of an hour on two cores.
"""

import warnings

import numpy as np
import pandas as pd

import sbls
import sbls.io

from .common import half_from_arguments, in_parallel, real_data, write_table
from .labelled import (
    BINARIES,
    ECLIPSING,
    SURVEYS,
    arguments,
    is_right,
    known_signals,
    labelled_stars,
)
from .whole_star import gerbls_periodogram

DENSE = {
    "k2-3.csv": [10.054, 24.647, 44.55],
    "pi-men.dat": [6.27],
    "gj-357.fits": [3.931],
    "wasp-75.csv": [2.484],
}


def peer_period(t, y, dy, magnitudes, **_):
    flux = 10 ** (-0.4 * (y - np.median(y))) if magnitudes else y / np.median(y)
    error = 0.921 * dy * flux if magnitudes else dy / np.median(y)
    found = gerbls_periodogram(t, flux, error, 0.4, 50)
    return found["P"][np.argmax(found["dchi2"])]


def answer(star):
    warnings.simplefilter("ignore")
    given = arguments(star)
    found = sbls.search(**given, workers=1)
    table = found.candidates.to_pandas()
    right = is_right(table["period"], star.period_d, star.survey)
    is_signal = (table["signal"] == table["rank"]) & table["kind"].isin(ECLIPSING)
    return {
        "kind": found.kind,
        "first": right[:1].any(),
        "listed": right.any(),
        "probability": table["probability"][:1].sum(),
        "claimed": table["probability"].sum(),
        "signals": table[is_signal],
        "peer": is_right(peer_period(**given), star.period_d)
        if star.has_peer
        else np.nan,
    }


def answered(stars):
    answers = in_parallel(answer, [star for _, star in stars.iterrows()])
    return pd.concat([stars.reset_index(), pd.DataFrame(answers)], axis=1)


def share(values):
    values = pd.Series(values).dropna()
    return f"{values.astype(float).mean():.1%}" if len(values) else ""


def kinds(stars):
    rows = []
    for (group, survey), own in stars.groupby(["group", "survey"]):
        has_period = group in BINARIES and bool(own["period_d"].notna().any())
        is_known = own["period_d"].notna()
        own = own.assign(right=own["first"][is_known], listed=own["listed"][is_known])
        if len(own) >= 5 and group not in ("planet", "host", "wide"):
            rows.append(
                [
                    f"{SURVEYS.get(survey, survey)}, {group}",
                    len(own),
                    share(own["kind"].isin(ECLIPSING)),
                    share(own["kind"] == "variable"),
                    *(
                        share(own[key]) * has_period
                        for key in ("right", "listed", "peer")
                    ),
                ]
            )
    detached = stars[stars["group"] == "detached"]
    agreed = detached[is_right(detached["gcvs_period_d"], detached["period_d"])]
    others = stars[stars["group"] == "not eclipsing"]
    return (
        [
            "Stars",
            "Number",
            "Eclipsing",
            "Variable",
            "Period first",
            "Listed",
            "GERBLS",
        ],
        rows,
        f"Of the {len(agreed)} detached binaries whose period GCVS confirms, "
        f"{share(agreed['first'])} have it first.\nOf all {len(others)} stars that do not "
        f"eclipse, {share(others['kind'].isin(ECLIPSING))} are called eclipsing.",
    )


def gaia_planets(stars):
    gaia = stars[stars["group"] == "planet"]
    return (
        ["Known period", "Planets", "Sum of probabilities"],
        [
            ["First", gaia["first"].sum(), f"{gaia['probability'].sum():.0f}"],
            ["Among the five", gaia["listed"].sum(), f"{gaia['claimed'].sum():.0f}"],
            ["First in GERBLS", gaia["peer"].astype(int).sum(), ""],
        ],
        f"Of these {len(gaia)} stars, {gaia['kind'].isin(ECLIPSING).sum()} are called eclipsing.",
    )


def known_planets(stars):
    """Return each planet with two transits or more, and whether it was called a transit."""
    hosts = stars[stars["group"] == "host"]
    planets = (
        known_signals()
        .query("n_transits >= 2")
        .merge(hosts, on="id", suffixes=("", "_"))
    )

    def is_found(planet):
        own = planet.signals[planet.signals["kind"] == "transit"]
        return is_right(own["period"], planet.period_d, planet.survey).any()

    return planets.assign(found=[is_found(one) for one in planets.itertuples()])


def space_planets(stars):
    planets, rows = known_planets(stars), []
    for name, own in planets.groupby(planets["survey"].replace("k2", "tess")):
        for label, limits in ("over 10", (10, np.inf)), ("7 to 10", (7, 10)):
            found = own["found"][own["snr"].between(*limits, "right")]
            mission = "Kepler" if name == "kepler" else "K2 and TESS"
            rows += [[mission, label, len(found), share(found)]] * (len(found) > 0)
    hosts = stars[stars["group"] == "host"]
    has_binary = [(own["kind"] == "binary").any() for own in hosts["signals"]]
    return (
        ["Planets of", "SNR", "Number", "Called a transit at their period"],
        rows,
        f"Of their {len(hosts)} hosts, {share(has_binary)} are given a binary.",
    )


def calibration(stars):
    stars = stars[(stars["group"] == "detached") & stars["period_d"].notna()]
    bins = pd.cut(stars["probability"], [-1, 0.5, 0.7, 0.9, 0.99, 1])
    rows = [
        [
            f"{max(limits.left, 0):g} to {limits.right:g}",
            len(own),
            f"{own['probability'].mean():.3f}",
            share(own["first"]),
        ]
        for limits, own in stars.groupby(bins, observed=True)
    ]
    surveys = [
        f"{share(own['first'])} of {len(own)} in {SURVEYS[survey]}"
        for survey, own in stars[stars["probability"] > 0.9].groupby("survey")
        if len(own) >= 20
    ]
    return (
        ["Probability", "Detached binaries", "Mean", "Catalogue agrees"],
        rows,
        f"Over 0.9, the catalogue agrees with {', '.join(surveys)}.",
    )


def dense_planets(_):
    rows = []
    for file, periods in DENSE.items():
        curve = sbls.io.read(real_data() / "dense" / file, magnitudes=False)[0]
        table = sbls.search(curve).candidates
        leaders = table[(table["signal"] == table["rank"]) & (table["kind"] != "none")]
        flux = np.asarray(curve.y)
        errors = None if curve.dy is None else np.asarray(curve.dy)
        flipped = sbls.search(curve.t, 2 * np.median(flux) - flux, errors)
        found = (f"{row['period'].value:.3f} ({row['kind']})" for row in leaders)
        rows.append(
            [file, ", ".join(map(str, periods)), ", ".join(found), flipped.kind]
        )
    return ["Star", "Known periods (d)", "Found", "Upside down"], rows


REPORTS = {
    "catalogues": kinds,
    "gaia": gaia_planets,
    "space": space_planets,
    "catalogues_calibration": calibration,
    "dense": dense_planets,
}


def stars_to_search(half):
    stars = labelled_stars(half)
    shuffled = stars[stars["folder"] == "catalogues"].iloc[::3]
    stars = pd.concat([stars, shuffled.assign(group="shuffled")])
    # The peer is the slower, so it gets a quarter of the binaries.
    is_binary = stars["group"].isin(BINARIES) & (stars["folder"] == "catalogues")
    is_chosen = is_binary & (np.arange(len(stars)) % 4 == 0)
    return stars.assign(has_peer=is_chosen | (stars["group"] == "planet"))


def report(stars, half):
    stars.loc[stars["group"] == "shuffled", "survey"] = "All"
    for name, table in REPORTS.items():
        write_table(name if half else None, *table(stars))


def main():
    half = half_from_arguments(__doc__)
    report(answered(stars_to_search(half)), half)


if __name__ == "__main__":
    main()
