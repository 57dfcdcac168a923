"""Count what other searches find on the scoreboard's held-out stars.

Needs ``SBLS_TEST_DATA``. Name the tables to write, or none for all, which takes about an
hour on two cores, most of it in TLS.
"""

import sys
import warnings
from importlib.metadata import version

import numpy as np
import pandas as pd

import sbls

from .common import in_parallel, real_data, write_table
from .labelled import SURVEYS, arguments, as_flux, ground_host, is_right, labelled_stars
from .others import astropy_bls, flattened, gerbls, our_grid, tls
from .populations import POPULATIONS, draw, is_artefact, rates_of

CONTINUOUS = "Spotted stars", "Kepler quarters"  # as TLS needs
CLIPPED = 4.0  # sigma
GROUND_PERIODS = 0.6, 12.0  # days, which hold all of those planets


def versions(*packages):
    return ", ".join(f"{name} {version(name)}" for name in packages) + "."


def signal_residue(t, flux, error):
    """The paper's statistic over its error, so that stars can be compared."""
    found = sbls.SparseBoxLeastSquares(t, flux, error).autopower(
        objective="snr", minimum_period=0.5, maximum_period=15, workers=1
    )
    return found.power.max(), found.period[found.power.argmax()]


def on_an_injection(task):
    warnings.simplefilter("ignore")
    name, method, number = task
    star = draw(name, number)
    if method == "SR":
        score, period = signal_residue(star.t, star.flux, star.error)
    else:
        score, period = tls(star.t, flattened(star.t, star.flux), 0.5, 13)
    is_in_step = abs(period / star.period - 1) * np.ptp(star.t) < 2 * star.duration
    return np.isfinite(star.period), score, is_in_step, is_artefact(name, period)


def injections():
    rows, names = [], ["has_planet", "score", "is_right", "is_artefact"]
    for name, (_, count, false_alarms) in POPULATIONS.items():
        for method in ["SR"] + ["wotan + TLS"] * (name in CONTINUOUS):
            tasks = [(name, method, number) for number in range(1, 2 * count, 2)]
            found = pd.DataFrame(in_parallel(on_an_injection, tasks), columns=names)
            planets = found.query("has_planet")
            others = found.query("not has_planet and not is_artefact")["score"]
            rates = planets["score"], planets["is_right"], others, false_alarms
            rows.append([name, method, *rates_of(*rates)])
    headings = "ROC area", "Found", "At the right period", "Period first"
    return (
        ["Stars", "Method", *headings],
        rows,
        versions("wotan", "transitleastsquares"),
    )


def cleaned(file):
    """Apply the filter, and clip outliers: the faint ones less, to spare the transits."""
    t, flux, error = ground_host(file)
    flat = flattened(t, flux)
    scatter = 1.4826 * np.nanmedian(abs(flat - 1))
    keep = (flat - 1 < CLIPPED * scatter) & (1 - flat < 2 * CLIPPED * scatter)
    return t[keep], flat[keep], error[keep]


def on_a_host(planet):
    warnings.simplefilter("ignore")
    t, flux, error = cleaned(planet.file)
    binned = astropy_bls(t, flux, error, our_grid(t, *GROUND_PERIODS))
    found = binned, tls(t, flux, *GROUND_PERIODS)[1]
    return [abs(period / planet.period_d - 1) < 2e-3 for period in found]


def ground():
    planets, rows = pd.read_csv(real_data() / "ground/planets.csv"), []
    for survey, own in planets.sort_values("file").groupby("survey"):
        found = in_parallel(on_a_host, [one for _, one in own[1::2].iterrows()])
        rows.append([survey, len(found), *np.sum(found, axis=0)])
    headings = ["Planets of", "Number", "First in astropy's BLS", "First in TLS"]
    return headings, rows, versions("astropy", "wotan", "transitleastsquares")


def on_a_catalogued_star(star):
    return is_right(gerbls(*as_flux(**arguments(star)), 0.4, 50), star.period_d)


def catalogues():
    stars, rows = labelled_stars(1).query("folder == 'catalogues'"), []
    stars = stars[stars["group"].isin(["detached", "close", "planet"])]
    for (group, survey), own in stars.groupby(["group", "survey"]):
        some = own if group == "planet" else own[::4]
        found = in_parallel(on_a_catalogued_star, [one for _, one in some.iterrows()])
        rows.append([f"{SURVEYS[survey]}, {group}", len(some), f"{np.mean(found):.1%}"])
    return ["Stars", "Number", "Period first in GERBLS"], rows, versions("gerbls")


TABLES = {table.__name__: table for table in (injections, ground, catalogues)}

if __name__ == "__main__":
    for name in sys.argv[1:] or TABLES:
        write_table(f"peers_{name}", *TABLES[name]())
