"""Write the tables of ``docs/validation.rst`` from the held-out half."""

import numpy as np
import pandas as pd

from ..common import write_table
from ..labelled import BINARIES, is_right, known_signals, labelled_stars
from ..populations import POPULATIONS, is_artefact, rates_of


def share(values):
    values = pd.Series(values).dropna()
    return f"{values.astype(float).mean():.1%}" if len(values) else ""


def _catalogued(answers):
    own = answers[answers["family"] == "catalogues"]
    survey, group = own["population"].str.split(", ", expand=True).T.to_numpy()
    return own.assign(survey=survey, group=group, id=own["id"].str.split("/").str[1])


def catalogues(answers):
    stars = _catalogued(answers)
    rows = [
        [
            f"{survey}, {group}",
            len(own),
            share(own["called"]),
            share(own["kind"] == "variable"),
            *(share(own[key]) * (group in BINARIES) for key in ("first", "listed")),
        ]
        for (group, survey), own in stars.groupby(["group", "survey"])
        if len(own) >= 5 and group not in ("planet", "host", "wide")
    ]
    truth = labelled_stars(1).query("group == 'detached'")
    confirmed = truth["id"][is_right(truth["gcvs_period_d"], truth["period_d"])]
    agreed = stars[(stars["group"] == "detached") & stars["id"].isin(confirmed)]
    others = stars[stars["group"] == "not eclipsing"]
    return (
        ["Stars", "Number", "Eclipsing", "Variable", "Period first", "Listed"],
        rows,
        f"Of the {len(agreed)} detached binaries whose period GCVS confirms, "
        f"{share(agreed['first'])} have it first.\nOf all {len(others)} stars that do not "
        f"eclipse, {share(others['called'])} are called eclipsing.",
    )


def gaia(answers):
    own = _catalogued(answers).query("group == 'planet'")
    return (
        ["Known period", "Planets", "Sum of probabilities"],
        [
            ["First", own["first"].sum(), f"{own['probability'].sum():.0f}"],
            ["Among the five", own["listed"].sum(), f"{own['claimed'].sum():.0f}"],
        ],
        f"Of these {len(own)} stars, {own['called'].sum()} are called eclipsing.",
    )


def space(answers):
    hosts = _catalogued(answers).query("group == 'host'")
    planets = hosts.explode(["wanted", "found"]).dropna(subset="wanted")
    planets["period_d"] = planets["wanted"].str[1]
    planets = planets.merge(known_signals(), on=["id", "period_d"])
    missions = np.where(planets["survey"] == "Kepler", "Kepler", "K2 and TESS")
    snrs = np.where(planets["snr"] > 10, "over 10", "7 to 10")
    groups = list(planets.groupby([missions, snrs]))[::-1]
    has_binary = [any(kind == "binary" for kind, _ in own) for own in hosts["signals"]]
    return (
        ["Planets of", "SNR", "Number", "Called a transit at their period"],
        [[*names, len(own), share(own["found"])] for names, own in groups],
        f"Of their {len(hosts)} hosts, {share(has_binary)} are given a binary.",
    )


def catalogues_calibration(answers):
    stars = _catalogued(answers).query("group == 'detached'").dropna(subset="first")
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
        f"{share(own['first'])} of {len(own)} in {survey}"
        for survey, own in stars[stars["probability"] > 0.9].groupby("survey")
        if len(own) >= 20
    ]
    return (
        ["Probability", "Detached binaries", "Mean", "Catalogue agrees"],
        rows,
        f"Over 0.9, the catalogue agrees with {', '.join(surveys)}.",
    )


def real_planets(answers):
    own = answers[answers["family"].isin(["ground", "long"])]
    return (
        ["Stars", "Number", "Planets", "Found", "Stars with another signal"],
        [
            [
                name,
                len(stars),
                stars["found"].map(len).sum(),
                stars["found"].map(sum).sum(),
                np.count_nonzero(stars["n_false"]),
            ]
            for (_, name), stars in own.groupby(["family", "population"])
        ],
    )


def sensitivity(answers):
    rows = []
    for name, (_, count, false_alarms) in POPULATIONS.items():
        planets, others = (
            answers[answers["population"] == f"{name}, {kind}"]
            for kind in ("planet", "nothing")
        )
        others = others[~is_artefact(name, others["period"])]
        scores = planets["log_odds"], planets["first"], others["log_odds"]
        called = share(planets["called"]), share(others["called"])
        label = f"{name} ({count}; {false_alarms:.0%})"
        rows.append([label, *rates_of(*scores, false_alarms), *called])
    headings = "ROC area", "Found", "At the right period", "Period first", "Called"
    return ["Stars (number; false alarms)", *headings, "Falsely called"], rows


def hard_stars(answers):
    own = answers[answers["family"] == "hard"]
    right = own["found"].map(all) & (own["n_false"] == 0)
    counts = right.groupby(own["population"], sort=False).agg(["sum", "size"])
    return (
        ["Star", f"Right, of {counts['size'].max()}"],
        list(counts["sum"].items()),
        f"In all, {right.mean():.0%} are right.",
    )


def injections(answers):
    own = answers[(answers["family"] == "errors") & answers["misses"].map(bool)]
    misses = pd.DataFrame(own["misses"].tolist(), own["population"])
    names = list(misses.columns.drop("bias"))

    def row(name, some):
        sizes = (abs(some[key].dropna()) for key in names)
        shares = [f"{np.mean(z < 1):.0%}, {np.mean(z < 2):.0%}" for z in sizes]
        return [name, len(some), *shares, f"{some['bias'].mean():+.1%}"]

    groups = [*misses.groupby(level=0, sort=False), ("All", misses)]
    return (
        ["Noise", "Found", *names, "Bias of the ratio"],
        [row(*group) for group in groups],
        "Each pair is the share of true values within one stated error, and within two. "
        "Normal errors give 68% and 95%.\nThe bias is for impact parameters under 0.7.",
    )


TABLES = (
    *(sensitivity, real_planets, space, catalogues),
    *(catalogues_calibration, gaia, hard_stars, injections),
)


def write_tables(answers):
    for table in TABLES:
        write_table(table.__name__, *table(answers))
