"""The stars of the scoreboard. Half 0 is for tuning, and half 1 is held out."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd

import sbls.io
from tests.star import hard

from ..common import real_data
from ..labelled import BINARIES, SURVEYS, arguments, known_signals, labelled_stars
from ..populations import POPULATIONS, curves_in, draw, four_years

N_DRAWS = 10  # of each hard star
N_LONG_PERIODS = 16
N_FOR_ERRORS = 160
# Each with the range of white-noise SNR; Gaia's hot Jupiters have their own.
NOISES_FOR_ERRORS = {
    "Kepler quarters": (9, 100),
    "Spotted stars": (10, 100),
    "Shuffled ASAS and Catalina": (10, 40),
    "MACHO quasars": (12, 40),
    "Gaia-like, heavy tails": None,
}
DENSE = {
    "k2-3.csv": [10.054, 24.647, 44.55],
    "pi-men.dat": [6.27],
    "gj-357.fits": [3.931],
    "wasp-75.csv": [2.484],
}


class Star(NamedTuple):
    """The keywords that search it, and what is true of it."""

    given: dict
    wanted: tuple = ()  # the kind and period of each signal that should be found
    others: tuple | None = ()  # periods that are no fault to find; None if any may be
    tolerance: float = 2e-3  # of a period, as a part of it
    planet: object = None  # the `Trial`, if its errors are to be judged


class Case(NamedTuple):
    family: str
    population: str
    id: str
    make: Callable[[], Star]


def _labelled(row):
    tolerance = 1e-2 if row.folder == "space" else 1e-3
    given = arguments(row)
    if row.group == "host":
        own = known_signals()[known_signals()["id"] == row.id]
        is_clear = (own["n_transits"] >= 2) & (own["snr"] > 7)
        wanted = [("transit", period) for period in own["period_d"][is_clear]]
        return Star(given, tuple(wanted), tuple(own["period_d"]), tolerance)
    if row.group in (*BINARIES, "planet", "wide"):
        # Only the period is judged: a binary's kind may not show in one band.
        wanted = [(None, row.period_d)] if np.isfinite(row.period_d) else []
        return Star(given, tuple(wanted), None, tolerance)
    return Star(given)


def _catalogues(half):
    stars = labelled_stars(half)
    shuffled = stars[stars["folder"] == "catalogues"].iloc[::3]
    for _, row in pd.concat([stars, shuffled.assign(group="shuffled")]).iterrows():
        survey = "All" if row.group == "shuffled" else SURVEYS[row.survey]
        name = f"{row.survey}/{row.id}"
        yield Case(
            "catalogues", f"{survey}, {row.group}", name, partial(_labelled, row)
        )


def _of_trial(trial, **options):
    given = {"t": trial.t, "y": trial.flux, "dy": trial.error, **options}
    if np.isnan(trial.period):
        return Star(given)
    # A period is right if it keeps in step with the transits, to two durations.
    tolerance = 2 * trial.duration / np.ptp(trial.t)
    return Star(given, ((None, trial.period),), (), tolerance, trial)


def _injected(name, number):
    return _of_trial(draw(name, number))._replace(planet=None)


def _long_period(number):
    return _of_trial(four_years(number))._replace(planet=None, others=None)


def _near_its_period(name, number):
    trial = draw(name, number, NOISES_FOR_ERRORS[name])
    low, high = 0.98 * trial.period, 1.02 * trial.period
    return _of_trial(trial, minimum_period=low, maximum_period=high, max_signals=1)


def _injections(half):
    for name, (_, count, _) in POPULATIONS.items():
        for k in range(half, 2 * count, 2):
            population = f"{name}, {'planet' if k // 2 % 2 else 'nothing'}"
            yield Case("injections", population, str(k), partial(_injected, name, k))
    for k in range(half, 2 * N_LONG_PERIODS, 2):
        yield Case("long", "Planets of 150 to 400 d", str(k), partial(_long_period, k))
    for name in NOISES_FOR_ERRORS:
        for k in range(2 + half, 4 * N_FOR_ERRORS, 4):
            yield Case("errors", name, str(k), partial(_near_its_period, name, k))


def _hard(star, seed):
    given, wanted = star(np.random.default_rng(seed))
    return Star(given, tuple(wanted), (), hard.TOLERANCE)


def _hard_stars(half):
    for star in hard.STARS:
        name = star.__name__.replace("_", " ").capitalize()
        for seed in range(10 + half, 10 + 2 * N_DRAWS, 2):
            yield Case("hard", name, str(seed), partial(_hard, star, seed))


def _long_star(name, planets):
    rows = curves_in("long/curves")[name]
    errors = (
        rows["flux_err"].to_numpy(float) if rows["flux_err"].notna().any() else None
    )
    given = {"t": rows["time"].to_numpy(), "y": rows["flux"].to_numpy(float)}
    is_planet = planets["status"] != "false positive"
    wanted = tuple(("transit", period) for period in planets["period_d"][is_planet])
    return Star(given | {"dy": errors}, wanted, tuple(planets["period_d"]))


def _dense(file, is_upside_down):
    curve = sbls.io.read(real_data() / "dense" / file, magnitudes=False)[0]
    flux = np.asarray(curve.y)
    given = {
        "t": curve.t,
        "y": flux,
        "dy": None if curve.dy is None else np.asarray(curve.dy),
    }
    if is_upside_down:
        return Star(given | {"y": 2 * np.median(flux) - flux})
    return Star(given, tuple(("transit", period) for period in DENSE[file]))


def _named_stars():
    """These are too few to halve, and are in both halves."""
    signals = pd.read_csv(real_data() / "long/signals.csv")
    for name in curves_in("long/curves"):
        make = partial(_long_star, name, signals[signals["id"] == name])
        yield Case("long", "Years from space", name, make)
    for file in DENSE:
        yield Case("long", "Under trends", file, partial(_dense, file, False))
        yield Case("long", "Upside down", file, partial(_dense, file, True))


def _ground_host(file, period):
    return Star({"t": real_data() / "ground" / file}, (("transit", period),))


def _field_star(name):
    return Star({"t": curves_in("ground/field", "hjd")[name]})


def _ground(half):
    planets = pd.read_csv(real_data() / "ground/planets.csv").sort_values("file")
    for survey, own in planets.groupby("survey"):
        for row in own[half::2].itertuples():
            make = partial(_ground_host, row.file, row.period_d)
            yield Case("ground", f"{survey}, planets", row.planet, make)
    for name in list(curves_in("ground/field", "hjd"))[half::2]:
        yield Case("ground", "SuperWASP, field", name, partial(_field_star, name))


def cases_of(half):
    return [
        *_named_stars(),
        *_ground(half),
        *_hard_stars(half),
        *_injections(half),
        *_catalogues(half),
    ]
