"""Time `sbls.search` with no options on real stars, beside the peers' bare periodograms.

Each star is searched by all in turn, on one thread. Needs ``SBLS_TEST_DATA``, and takes about
five minutes.
"""

import warnings
from functools import partial

import numpy as np
import pandas as pd

import sbls

from .common import interleaved, machine, seconds, write_table
from .labelled import arguments, as_flux, labelled_stars
from .others import astropy_bls, flattened, gerbls, our_grid, tls

# The surveys of each set, and whether they are continuous, as TLS needs.
SETS = {
    "Gaia": (["gaia", "gaia_dr3"], False),
    "ASAS and Catalina": (["asas", "catalina"], False),
    "Kepler quarters": (["kepler"], True),
    "TESS sectors": (["tess"], True),
}
N_STARS, SHORTEST, LONGEST = 12, 0.4, 50
EVERY = 10  # Astropy is timed on one period in so many, and that is scaled up.


def stars_of(name):
    stars = labelled_stars(1)
    stars = stars[stars["survey"].isin(SETS[name][0])]
    places = np.linspace(0, len(stars) - 1, N_STARS).astype(int)
    return [arguments(star) for _, star in stars.iloc[places].iterrows()]


def timed(given, is_continuous):
    t, flux, _ = curve = as_flux(**given)
    limits = SHORTEST, min(LONGEST, np.ptp(t) / 2)
    ours = partial(sbls.search, **given, workers=1)
    calls = {
        "ours": ours,
        "narrow": partial(ours, minimum_period=limits[0], maximum_period=limits[1]),
        "gerbls": partial(gerbls, *curve, *limits),
    }
    row = interleaved(calls, 2)
    row["astropy"] = EVERY * seconds(astropy_bls, *curve, our_grid(t, *limits)[::EVERY])
    if is_continuous:
        row["tls"] = seconds(lambda: tls(t, flattened(t, flux), *limits))
    return row


def row_of(name):
    means = pd.DataFrame(timed(given, SETS[name][1]) for given in stars_of(name)).mean()
    ratios = (
        means.get(peer, 0) / means["narrow"] for peer in ("astropy", "gerbls", "tls")
    )
    shown = (f"{float(f'{ratio:.2g}'):g}x" * bool(ratio) for ratio in ratios)
    return [name, f"{means['ours']:.2f}", f"{means['narrow']:.2f}", *shown]


def main():
    warnings.simplefilter("ignore")
    timed(stars_of("Kepler quarters")[0], True)  # to compile and load
    write_table(
        "default_call",
        [
            "Real stars",
            "No options (s)",
            "0.4 to 50 d (s)",
            "astropy",
            "GERBLS",
            "wotan + TLS",
        ],
        list(map(row_of, SETS)),
        machine("gerbls", "wotan", "transitleastsquares"),
    )


if __name__ == "__main__":
    main()
