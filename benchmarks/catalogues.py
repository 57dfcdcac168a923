"""Count right answers on catalogued stars, with no options, beside GERBLS.

Priors and margins were chosen on the first half of each survey's stars of each group,
by alternate ids. The second half is reported. The Gaia planets are too few to halve.

Needs ``SBLS_TEST_DATA``, and takes about a quarter of an hour on two cores.
"""

import argparse
import sys
import warnings
from functools import cache

import numpy as np
import pandas as pd

import sbls
import sbls.io

from . import common
from .common import in_parallel, real_data
from .whole_star import gerbls_periodogram

SURVEYS = {
    "asas": "ASAS",
    "catalina": "Catalina",
    "hipparcos": "Hipparcos",
    "stripe82": "Stripe 82",
    "gaia": "Gaia",
}
DENSE = {
    "k2-3.csv": [10.054, 24.647, 44.55],
    "pi-men.dat": [6.27],
    "gj-357.fits": [3.931],
    "wasp-75.csv": [2.484],
}
ECLIPSING = ["binary", "transit"]


def write_table(name, *table):
    """Never save the tuning half's results over those that are reported."""
    common.write_table(None if "--tuning-half" in sys.argv else name, *table)


def truth(half):
    table = pd.read_csv(real_data() / "catalogues" / "truth.csv", dtype={"id": str})
    table = table.sort_values(["survey", "group", "id"])
    is_own = table.groupby(["survey", "group"]).cumcount() % 2 == half
    return table[is_own | (table["group"] == "planet")]


@cache
def curves_of(survey):
    table = pd.read_parquet(real_data() / "catalogues" / f"{survey}.parquet")
    return dict(list(table.groupby(table["id"].astype(str))))


def arguments(star):
    rows = curves_of(star.survey)[star.id]
    name = "flux" if "flux" in rows else "mag"
    t, y, dy = (rows[key].to_numpy(float) for key in ("time", name, f"{name}_err"))
    bands = rows["band"].to_numpy(str) if "band" in rows else None
    if star.group == "shuffled":
        rng, order = np.random.default_rng(star.name), np.arange(len(t))
        for band in [None] if bands is None else np.unique(bands):
            own = slice(None) if band is None else bands == band
            order[own] = rng.permutation(order[own])
        y, dy = y[order], dy[order]
    return {"t": t, "y": y, "dy": dy, "bands": bands, "magnitudes": name == "mag"}


def is_right(period, known):
    return abs(np.asarray(period) / known - 1) < 1e-3


def peer_period(t, y, dy, magnitudes, **_):
    order = np.argsort(t)
    flux = 10 ** (-0.4 * (y - np.median(y))) if magnitudes else y / np.median(y)
    error = 0.921 * dy * flux if magnitudes else dy / np.median(y)
    found = gerbls_periodogram(t[order], flux[order], error[order], 0.4, 50)
    return found["P"][np.argmax(found["dchi2"])]


def answer(star):
    warnings.simplefilter("ignore")
    given = arguments(star)
    found = sbls.search(**given, workers=1)
    table = found.candidates
    right = is_right(table["period"], star.period_d)
    return {
        "kind": found.kind,
        "first": right[0],
        "listed": right.any(),
        "probability": table["probability"][0],
        "claimed": table["probability"].sum(),
        "peer": is_right(peer_period(**given), star.period_d)
        if star.has_peer
        else np.nan,
    }


def share(values):
    values = values.dropna()
    return f"{values.astype(float).mean():.1%}" if len(values) else ""


def report_kinds(stars):
    rows = []
    for (group, survey), own in stars.groupby(["group", "survey"], sort=False):
        has_period = group not in ("shuffled", "not eclipsing")
        rows.append(
            [
                f"{SURVEYS.get(survey, survey)}, {group}",
                len(own),
                share(own["kind"].isin(ECLIPSING)),
                share(own["kind"] == "variable"),
                share(own["kind"] == "none"),
                *(share(own[key]) * has_period for key in ("first", "listed", "peer")),
            ]
        )
    agreed = stars[
        (stars["group"] == "detached")
        & is_right(stars["gcvs_period_d"], stars["period_d"])
    ]
    others = stars[stars["group"] == "not eclipsing"]
    write_table(
        "catalogues",
        [
            "Stars",
            "Number",
            "Eclipsing",
            "Variable",
            "None",
            "Period first",
            "Listed",
            "GERBLS first",
        ],
        rows,
        f"Of the {len(agreed)} detached binaries whose period GCVS confirms, "
        f"{share(agreed['first'])} have it first.\n"
        f"Of all stars that do not eclipse, {share(others['kind'].isin(ECLIPSING))} are called "
        "eclipsing.",
    )


def report_planets(gaia):
    write_table(
        "gaia",
        ["Known period", "Planets", "Sum of probabilities"],
        [
            ["First", gaia["first"].sum(), f"{gaia['probability'].sum():.0f}"],
            ["Among the five", gaia["listed"].sum(), f"{gaia['claimed'].sum():.0f}"],
            ["First in GERBLS", gaia["peer"].sum(), ""],
        ],
        f"Of these {len(gaia)} stars, {gaia['kind'].isin(ECLIPSING).sum()} are called eclipsing.",
    )


def report_calibration(stars):
    bins = pd.cut(
        stars["probability"], [0, 0.5, 0.7, 0.9, 0.99, 1], include_lowest=True
    )
    rows = [
        [
            f"{max(limits.left, 0):g} to {limits.right:g}",
            len(own),
            f"{own['probability'].mean():.3f}",
            share(own["first"]),
        ]
        for limits, own in stars.groupby(bins, observed=True)
    ]
    sure = stars[stars["probability"] > 0.9]
    write_table(
        "catalogues_calibration",
        ["Probability", "Detached binaries", "Mean", "Catalogue agrees"],
        rows,
        f"Over 0.9, the catalogue agrees with {share(sure['first'])} of {len(sure)}.",
    )


def report_dense():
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
    write_table("dense", ["Star", "Known periods (d)", "Found", "Upside down"], rows)


def answered(stars):
    answers = in_parallel(answer, [star for _, star in stars.iterrows()])
    return pd.concat([stars.reset_index(), pd.DataFrame(answers)], axis=1)


def main():
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("--tuning-half", action="store_true")
    parser.add_argument("--planets-only", action="store_true")
    options = parser.parse_args()
    stars = truth(half=0 if options.tuning_half else 1)
    report_dense()
    report_planets(answered(stars[stars["group"] == "planet"].assign(has_peer=True)))
    if options.planets_only:
        return
    shuffled = stars.iloc[::3].assign(group="shuffled")
    stars = pd.concat([stars.sort_values("group", kind="stable"), shuffled])
    # The peer is the slower, so it gets a quarter of the binaries.
    is_binary = stars["group"].isin(["detached", "close", "compact"])
    stars["has_peer"] = is_binary & (np.arange(len(stars)) % 4 == 0)
    stars = answered(stars[stars["group"] != "planet"])
    stars.loc[stars["group"] == "shuffled", "survey"] = "All"
    report_kinds(stars)
    report_calibration(stars[stars["group"] == "detached"])


if __name__ == "__main__":
    main()
