"""Stars with and without a planet, each drawn from its name and number alone.

Transits are batman's, so they share nothing with the model that `sbls` fits. Even
numbers are the tuning half, and odd ones are reported; the halves share no real star.
"""

import zlib
from functools import cache, partial
from typing import NamedTuple

import batman
import numpy as np
import pandas as pd

from .common import real_data

CADENCE, KEPLER_CADENCE = 30 / 1440, 29.4 / 1440
# A pointing artefact that many stars of Kepler's first quarter share.
_ARTEFACT = 1.692
_LONG_HOSTS = (
    "Kepler-11",
    "Kepler-20",
    "Kepler-107",
    "KIC2571238",
    "Kepler-48",
    "KIC6922244",
)
_QUIETER = 0.03


class Trial(NamedTuple):
    t: np.ndarray
    flux: np.ndarray
    error: np.ndarray
    period: float = np.nan  # of the planet, if there is one
    epoch: float = np.nan
    duration: float = np.nan  # between the outer contacts
    ratio: float = np.nan  # of the radii
    impact: float = np.nan

    @property
    def half_depth_duration(self):
        """From mid-ingress to mid-egress, which is what `sbls` reports."""
        outer = (1 + self.ratio) ** 2 - self.impact**2
        return self.duration * np.sqrt((1 - self.impact**2) / outer)


@cache
def curves_in(name, time="time"):
    """Return the light curves of a long-form table, by id."""
    table = pd.read_parquet(real_data() / f"{name}.parquet").sort_values(time)
    return dict(list(table.groupby(table["id"].astype(str))))


def transit(t, period, epoch, ratio, impact, exposure=0.0):
    """Return the dimming of a Sun-like star by a planet, and how long it lasts."""
    orbit = batman.TransitParams()
    orbit.t0, orbit.per, orbit.rp, orbit.ecc, orbit.w = epoch, period, ratio, 0, 90
    orbit.a = 4.21 * period ** (2 / 3)
    orbit.inc = np.degrees(np.arccos(impact / orbit.a))
    orbit.u, orbit.limb_dark = [0.4, 0.26], "quadratic"
    # Batman samples both ends of the time that it is given, so that must be the shorter.
    model = batman.TransitModel(
        orbit, t, supersample_factor=9 if exposure else 1, exp_time=exposure * 8 / 9
    )
    chord = np.sqrt((1 + ratio) ** 2 - impact**2)
    return 1 - model.light_curve(orbit), period / np.pi * chord / orbit.a


def _with_planet(rng, star, periods, snr, noise, exposure=0.0):
    """Put in a planet of some signal-to-noise ratio against white noise."""
    period, impact = np.exp(rng.uniform(*np.log(periods))), rng.uniform(0, 0.8)
    for _ in range(100):
        epoch, ratio = star.t[0] + rng.uniform(0, period), 0.05
        dimming, _ = transit(star.t, period, epoch, ratio, impact, exposure)
        if np.count_nonzero(dimming) >= 3:
            break
    ratio *= np.sqrt(rng.uniform(*snr) / np.linalg.norm(dimming / noise))
    dimming, duration = transit(star.t, period, epoch, ratio, impact, exposure)
    planet = period, epoch, duration, ratio, impact
    return Trial(star.t, star.flux * (1 - dimming), star.error, *planet)


def gaia_like(rng, number, has_planet, heavy=False):
    """Two of Gaia's cadences end to end, and a hot Jupiter seen three times or more."""
    cadences = list(curves_in("more_surveys/gaia_dr3").values())[number % 2 :: 2]
    first, second = (cadences[k]["time"] for k in rng.choice(len(cadences), 2))
    t = np.concatenate([first - first.min(), second - second.min() + 1020])
    error = np.full(len(t), rng.uniform(1.5e-3, 4e-3))
    noise = rng.normal(size=len(t))
    if heavy:
        noise = rng.standard_t(5, len(t)) * rng.uniform(0.8, 1.2)
    while has_planet:
        period = np.exp(rng.normal(np.log(3.3), 0.35))
        epoch, ratio = rng.uniform(0, period), rng.uniform(0.09, 0.14)
        impact = rng.uniform(0, 0.8)
        dimming, duration = transit(t, period, epoch, ratio, impact)
        if np.count_nonzero(dimming) >= 3:
            planet = period, epoch, duration, ratio, impact
            return Trial(t, 1 - dimming + error * noise, error, *planet)
    return Trial(t, 1 + error * noise, error)


def spotted(rng, number, has_planet, snr=(10, 16)):
    """A TESS sector of a star with 1% spots that grow, fade and turn in 0.5 to 4 d."""
    t = np.arange(0, 27, CADENCE)
    t = t[abs(t - 13.5) > 0.6]
    turn, spots = np.exp(rng.uniform(np.log(0.5), np.log(4))), np.zeros(len(t))
    if number // 4 % 2:  # Spots that pass behind the limb, and so have many harmonics.
        for _ in range(6):
            angle = 2 * np.pi * t / (turn * rng.normal(1, 0.01)) + rng.uniform(0, 7)
            facing = np.maximum(np.cos(angle) + rng.uniform(0, 0.6), 0)
            size = np.exp(-0.5 * ((t - rng.uniform(-5, 32)) / rng.uniform(5, 15)) ** 2)
            spots += size * facing * (0.4 + 0.6 * facing)
    else:
        for harmonic, size in enumerate([1, 0.4, 0.1], 1):
            slow = np.sin(t[:, None] / rng.uniform(3, 9, 2) + rng.uniform(0, 7, 2)).T
            angle = 2 * np.pi * harmonic * t / turn + rng.uniform(0, 7) + 0.5 * slow[0]
            spots += size * (1 + 0.3 * slow[1]) * np.sin(angle)
    noise = rng.uniform(3e-4, 1e-3)
    flux = 1 + 0.007 * (spots.mean() - spots) / spots.std()
    star = Trial(t, rng.normal(flux, noise), np.full(len(t), noise))
    if not has_planet:
        return star
    return _with_planet(rng, star, (1, 9), snr, noise, CADENCE)


@cache
def _kepler_hosts():
    """Return the hosts with a whole quarter, most of which is clear of known transits."""
    stars = pd.read_csv(real_data() / "space/stars.csv")
    signals = pd.read_csv(real_data() / "space/signals.csv").groupby("id")
    hosts = stars.query(
        "mission == 'Kepler' and `class` == 'planet' and 1500 < n < 5000"
    )
    known = [(name, signals.get_group(name)) for name in hosts["id"]]
    return [
        (name, own)
        for name, own in known
        if (own["duration_h"] / 24 / own["period_d"]).sum(skipna=False) < 0.04
        and own["t0"].notna().all()
    ]


def _without_transits(rows, known):
    """Return a host with its known transits cut out, and its white noise."""
    for one in known.itertuples():
        since = (rows["time"] - one.t0 + one.period_d / 2) % one.period_d
        rows = rows[abs(since - one.period_d / 2) > one.duration_h / 24]
    star = Trial(*rows[["time", "flux", "flux_err"]].to_numpy(float).T.copy())
    noise = 1.4826 * np.median(abs(np.diff(star.flux))) / np.sqrt(2)
    return star, noise / np.median(star.flux)


def kepler(rng, number, has_planet, snr=(7, 12)):
    """A real quarter of a planet's host, with its known transits cut out."""
    hosts = _kepler_hosts()[number % 2 :: 2]
    name, known = hosts[number // 4 % len(hosts)]
    star, noise = _without_transits(curves_in("space/kepler")[name], known)
    if not has_planet:
        return star
    return _with_planet(rng, star, (1, 10), snr, noise, KEPLER_CADENCE)


def four_years(number, periods=(150, 400), snr=(10, 15)):
    """A planet of long period, in all of Kepler's quarters of a host."""
    rng = np.random.default_rng([4, number])
    name = _LONG_HOSTS[number % 2 :: 2][number // 2 % (len(_LONG_HOSTS) // 2)]
    known = pd.read_csv(real_data() / "long/signals.csv").query("id == @name")
    star, noise = _without_transits(curves_in("long/curves")[name], known)
    star = star._replace(error=np.full(len(star.t), noise))
    # The SNR is against the real scatter of half a day's mean, about a running median.
    flux = pd.Series(star.flux / np.median(star.flux))
    means = (flux - flux.rolling(145, center=True).median()).rolling(24).mean().dropna()
    noise = max(noise, 1.4826 * np.median(abs(means)) * np.sqrt(24))
    return _with_planet(rng, star, periods, snr, noise, KEPLER_CADENCE)


def _sparse_survey(rng, rows, has_planet, snr):
    t, magnitude, error = rows[["time", "mag", "mag_err"]].to_numpy(float).T.copy()
    if snr[0] == snr[1]:  # So strong a planet needs less noise, or it would be a star.
        magnitude, error = _QUIETER * magnitude, _QUIETER * error
    flux = 10 ** (-0.4 * (magnitude - np.median(magnitude)))
    star = Trial(t, flux, 0.921 * error * flux)
    if not has_planet:
        return star
    noise = 1.4826 * np.median(abs(np.diff(flux))) / np.sqrt(2)
    return _with_planet(rng, star, (1, 10), snr, noise)


def shuffled(rng, number, has_planet, snr=(7, 12)):
    """A low-amplitude star of ASAS or Catalina, its values dealt out over its times."""
    truth = pd.read_csv(real_data() / "catalogues/truth.csv", dtype={"id": str})
    truth = truth.query("survey in ['asas', 'catalina'] and group == 'not eclipsing'")
    truth = truth.sort_values(["survey", "id"])[number % 2 :: 2]
    while True:
        star = truth.iloc[rng.integers(len(truth))]
        rows = curves_in(f"catalogues/{star.survey}")[star.id]
        if rows["mag"].std() < 0.12:
            break
    rows = rows.iloc[rng.permutation(len(rows))].assign(time=rows["time"].to_numpy())
    return _sparse_survey(rng, rows, has_planet, snr)


def quasar(rng, number, has_planet, snr=(8, 14)):
    """The best-sampled band of one of MACHO's quasars: real red noise."""
    quasars = list(curves_in("more_surveys/macho").values())[number % 2 :: 2]
    rows = quasars[number // 4 % len(quasars)]
    rows = rows[rows["band"] == rows["band"].mode()[0]]
    return _sparse_survey(rng, rows, has_planet, snr)


# Each with the number of stars in a half, and the rate of false alarms to compare at.
POPULATIONS = {
    "Gaia-like, Gaussian": (gaia_like, 400, 0.05),
    "Gaia-like, heavy tails": (partial(gaia_like, heavy=True), 400, 0.05),
    "Spotted stars": (spotted, 240, 0.02),
    "Kepler quarters": (kepler, 400, 0.02),
    "Shuffled ASAS and Catalina": (shuffled, 120, 0.05),
    "MACHO quasars": (quasar, 108, 0.05),
}


def draw(name, number, snr=None):
    """Return a star. In each half, every other one has a planet.

    ``snr`` is a range for it, even in the log, in place of the population's own.
    """
    rng = np.random.default_rng([zlib.crc32(name.encode()), number])
    own = {"snr": [np.exp(rng.uniform(*np.log(snr)))] * 2} if snr else {}
    return POPULATIONS[name][0](rng, number, number // 2 % 2 == 1, **own)


def is_artefact(name, period):
    return ("Kepler" in name) & (abs(period / _ARTEFACT - 1) < 0.01)


def rates_of(scores, is_right, others, false_alarms):
    """Describe some planets' scores, at a threshold that is set on stars with none."""
    scores, is_right, others = map(np.asarray, (scores, is_right, others))
    is_found = scores > np.quantile(others, 1 - false_alarms, method="higher")
    shares = is_found, is_found & is_right.astype(bool), is_right.astype(bool)
    area = np.mean(scores[:, None] > others)
    return [f"{area:.3f}", *(f"{share.mean():.1%}" for share in shares)]
