"""The real stars whose class is published, in two halves.

Priors and margins are fitted on half 0, and half 1 is reported. Each survey's stars of each
group are dealt out by alternate ids. Gaia's planets are too few to halve, and are in both.
"""

from functools import cache

import numpy as np
import pandas as pd
from astropy.time import Time

import sbls.io

from .common import real_data
from .populations import curves_in

SURVEYS = {
    "asas": "ASAS",
    "catalina": "Catalina",
    "hipparcos": "Hipparcos",
    "stripe82": "Stripe 82",
    "gaia": "Gaia",
    "gaia_dr3": "Gaia DR3",
    "ogle2": "OGLE-II",
    "vvv": "VVV",
    "superwasp": "SuperWASP",
    "macho": "MACHO",
    "kepler": "Kepler",
    "k2": "K2",
    "tess": "TESS",
}
BINARIES = ["detached", "close", "compact"]
ECLIPSING = ["transit", "binary", "single event"]
_DETACHED = 0.7  # the highest morphology of Kirk et al. (2016) that is not in contact


def _read(name):
    return pd.read_csv(real_data() / name, dtype={"id": str})


@cache
def known_signals():
    """Return the catalogued planets and eclipses of the stars seen from space."""
    return _read("space/signals.csv")


def _from_space():
    stars = _read("space/stars.csv")
    orbits = known_signals().dropna(subset="morph").drop_duplicates("id")
    stars = stars.merge(orbits[["id", "period_d", "morph"]], "left", "id")
    group = stars["class"].replace({"planet": "host", "none": "no known signal"})
    is_close = stars["morph"] >= _DETACHED
    group = group.mask(group == "binary", np.where(is_close, "close", "detached"))
    # Two eclipses are needed to measure a period.
    group = group.mask(stars["period_d"] > stars["baseline_d"] / 2, "wide")
    return stars.assign(survey=stars["mission"].str.lower(), group=group)


def labelled_stars(half):
    tables = {
        "catalogues": _read("catalogues/truth.csv"),
        "more_surveys": _read("more_surveys/truth.csv").rename(
            columns={"class": "group"}
        ),
        "space": _from_space(),
    }
    table = pd.concat(
        [own.assign(folder=name) for name, own in tables.items()], ignore_index=True
    )
    names = ["folder", "survey", "group", "id", "period_d", "gcvs_period_d"]
    table = table[names].sort_values(["survey", "group", "id"])
    is_own = table.groupby(["survey", "group"]).cumcount() % 2 == half
    return table[is_own | (table["group"] == "planet")]


def arguments(star):
    """Return the keywords that search a star. One of the group ``shuffled`` has no signal."""
    rows = curves_in(f"{star.folder}/{star.survey}")[star.id]
    name = "flux" if "flux" in rows else "mag"
    t, y, dy = (rows[key].to_numpy(float) for key in ("time", name, f"{name}_err"))
    bands = rows["band"].to_numpy(str) if "band" in rows else None
    if star.group == "shuffled":
        rng, order = np.random.default_rng(star.name), np.arange(len(t))
        for band in [None] if bands is None else np.unique(bands):
            own = slice(None) if band is None else bands == band
            order[own] = rng.permutation(order[own])
        y, dy = y[order], dy[order]
    dy = dy if np.isfinite(dy).any() else None
    return {"t": t, "y": y, "dy": dy, "bands": bands, "magnitudes": name == "mag"}


def as_flux(t, y, dy, magnitudes, **_):
    """Return a star as the peers need it."""
    flux = 10 ** (-0.4 * (y - np.median(y))) if magnitudes else y / np.median(y)
    dy = np.full(len(t), np.std(y)) if dy is None else dy
    return t, flux, 0.921 * dy * flux if magnitudes else dy / np.median(y)


def ground_host(file):
    """Return a planet's host likewise, in order of time."""
    curve = sbls.io.read(real_data() / "ground" / file)[0]
    t = curve.t.jd if isinstance(curve.t, Time) else np.asarray(curve.t)
    return as_flux(t, np.asarray(curve.y), np.asarray(curve.dy), curve.magnitudes)


def is_right(period, known, survey=""):
    """Tell whether a period is the catalogue's: to 0.1%, or to 1% in a month from space."""
    tolerance = 1e-2 if survey in ("kepler", "k2", "tess") else 1e-3
    return abs(np.asarray(period) / known - 1) < tolerance
