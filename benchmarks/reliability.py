"""Test a catalogue's ``q_value`` and completeness on surveys whose truth is known.

Each has real noise or real times, planets in a fifth of its stars, and dips at random times
in a quarter. Needs ``SBLS_TEST_DATA``, and takes about ten minutes on two cores.
"""

import warnings
import zlib
from functools import cache, partial

import numpy as np
import pandas as pd

import sbls
import sbls.survey
from sbls.survey._reliability import q_values, reliabilities

from .common import half_from_arguments, in_parallel, write_table
from .completeness import dimming_by
from .populations import CADENCE, Trial, curves_in, gaia_like, kepler
from .scoreboard.__main__ import SAVED

N_STARS, WITH_PLANETS, WITH_DIPS, CUT = 600, 0.2, 0.25, 0.1
QUIETER = 0.1  # The field's stars scatter by a fifth, and would need planets the size of stars.
N_INJECTED = 200  # for each cell of the completeness


@cache
def bright_field_stars(half):
    """Return the 300 with the most flux, so that each is drawn twice."""
    stars = list(curves_in("ground/field", "hjd").values())[half::2]
    return sorted(stars, key=lambda rows: -rows["flux"].median())[: N_STARS // 2]


def field_star(rng, number):
    stars = bright_field_stars(number % 2)
    rows = stars[number // 2 % len(stars)]
    level = rows.groupby("camera")["flux"].transform("median")
    flux = 1 + QUIETER * (rows["flux"] / level - 1)
    error = QUIETER * rows["flux_err"] / level
    return Trial(*(x[level > 0].to_numpy(float) for x in (rows["hjd"], flux, error)))


# Each with its stars, their exposure, the SNRs of its planets, and two cells to inject into.
SURVEYS = {
    "SuperWASP's field": (field_star, 0, (20, 70), [(0.9, 0.03), (1.7, 0.08)]),
    "Gaia's cadences": (
        partial(gaia_like, has_planet=False, heavy=True),
        0,
        (8, 25),
        [(1.3, 0.012), (2.7, 0.03)],
    ),
    "Kepler quarters": (
        partial(kepler, has_planet=False),
        CADENCE,
        (6, 16),
        [(2.3, 2e-4), (9.1, 6e-4)],
    ),
}


def star_of(name, number):
    """Return a star with any dips, what its planet would dim, and a generator."""
    rng = np.random.default_rng([zlib.crc32(name.encode()), number])
    make, exposure, snrs, _ = SURVEYS[name]
    star = make(rng, number)
    t, flux, planet = star.t, star.flux / np.median(star.flux), 0 * star.t
    noise = 1.4826 * np.median(abs(np.diff(flux))) / np.sqrt(2)
    if rng.random() < WITH_DIPS:
        depth, length = rng.uniform(3, 7) * noise, rng.uniform(0.05, 0.2)
        for middle in rng.choice(t, rng.integers(3, 9)):
            flux = flux * (1 - min(depth, 0.7) * (abs(t - middle) < length / 2))
    if rng.random() < WITH_PLANETS:
        period = np.exp(rng.uniform(np.log(0.7), np.log(8 if exposure else 4)))
        planet = dimming_by(rng, t, period, 0.01, exposure)[0]
        if planet.any():
            planet *= min(rng.uniform(*snrs) * noise / np.linalg.norm(planet), 50)
    return Trial(t, flux * (1 - planet), star.error / np.median(star.flux)), planet, rng


def is_true(signal, t, planet):
    """Tell whether a signal is made of a planet's transits, at whatever period."""
    period, epoch, duration = (
        signal[x] for x in ("period", "transit_time", "duration")
    )
    if not np.isfinite(signal["period_err"]):
        period = 1e6
    inside = abs((t - epoch + period / 2) % period - period / 2) < 0.6 * duration
    both = np.count_nonzero(inside & (planet > 0))
    return both > 0 and 2 * both >= min(inside.sum(), np.count_nonzero(planet))


def surveyed(name, half):
    """Return the folder, which is kept so that the run can resume, and each star's truth."""
    folder = SAVED / "reliability" / f"{zlib.crc32(name.encode())}-{half}"
    stars = {str(k): star_of(name, k)[:2] for k in range(half, 2 * N_STARS, 2)}
    folder.mkdir(parents=True, exist_ok=True)
    columns = ["time", "flux", "flux_err"]
    pd.concat(
        pd.DataFrame(dict(zip(columns, star[:3], strict=True))).assign(id=k)
        for k, (star, _) in stars.items()
    ).to_parquet(folder / "curves.parquet", index=False)
    sbls.survey.run(folder / "curves.parquet", folder / "found", controls=1.0)
    return folder / "found", stars


def best_cut(signals):
    """Return the most true signals that any cut on the odds keeps, at the same false share."""
    true = (
        signals.sort_values("log_odds", ascending=False)["is_true"].cumsum().to_numpy()
    )
    return true[true >= (1 - CUT) * np.arange(1, len(true) + 1)].max(initial=0)


def kept_with(signals, controls):
    """Return which signals of a cut list are true, if there were only these controls."""
    own = signals[~signals["shared"]].sort_values("log_odds", ascending=False)
    false = controls.explode(["log_odds", "n_transits"]).query("log_odds > 0")
    pairs = (x[["log_odds", "n_transits"]].to_numpy(float).T for x in (own, false))
    reliability = reliabilities(*map(tuple, pairs), N_STARS / len(controls))
    order = np.argsort(-reliability, kind="stable")
    return own["is_true"].to_numpy()[order][q_values(reliability[order]) <= CUT]


def rows_of_reliability(name, folder, stars):
    signals = sbls.survey.catalogue(folder).signals.to_pandas()
    signals["is_true"] = [
        is_true(one, stars[one["id"]][0].t, stars[one["id"]][1])
        for _, one in signals.iterrows()
    ]
    controls = pd.concat(map(pd.read_parquet, sorted((folder / "_controls").iterdir())))
    lists = {
        "1.0": [signals["is_true"][signals["q_value"] <= CUT].to_numpy()],
        "0.5": [kept_with(signals, controls[k::2]) for k in range(2)],
        "0.2": [kept_with(signals, controls[k::5]) for k in range(5)],
    }
    whole = [name, len(signals), f"{1 - signals['is_true'].mean():.0%}"]
    for share, own in lists.items():
        kept = np.concatenate(own)
        false = f"{1 - kept.mean():.1%}" if len(kept) else ""
        part = kept.sum() / len(own) / best_cut(signals)
        yield [*whole, share, f"{len(kept) / len(own):.0f}", false, f"{part:.0%}"]
        whole = ["\\", "", ""]


def injected(task):
    warnings.simplefilter("ignore")
    name, number, period, depth = task
    star, _, rng = star_of(name, number)
    planet, length = dimming_by(rng, star.t, period, depth, SURVEYS[name][1])
    found = sbls.search(star.t, star.flux * (1 - planet), star.error, workers=1)
    own = [
        x for x in found.candidates[: len(found.signals)] if is_true(x, star.t, planet)
    ]
    drifts = [abs(x["period"] / period - 1) * np.ptp(star.t) / length for x in own]
    return min(drifts, default=np.inf) < 2, bool(own)


def rows_of_completeness(name, folder, stars):
    listed = sbls.survey.catalogue(folder)
    numbers = list(map(int, stars))[:: N_STARS // N_INJECTED]
    for period, depth in SURVEYS[name][3]:
        (said,) = listed.completeness([period], [depth])
        found = in_parallel(injected, [(name, k, period, depth) for k in numbers])
        cells = [name, period, f"{depth:.2%}"]
        for key, share in zip(
            ("fraction", "detected"), np.mean(found, axis=0), strict=True
        ):
            error = np.sqrt(share * (1 - share) / N_INJECTED)
            for pair in (said[key], said[f"{key}_err"]), (share, error):
                cells.append("{:.0f} ± {:.0f}".format(*(100 * x for x in pair)))
        yield cells


def main():
    warnings.simplefilter("ignore")
    half = half_from_arguments(__doc__)
    surveys = [(name, *surveyed(name, half)) for name in SURVEYS]
    write_table(
        "reliability" if half else None,
        [
            "Survey",
            "Signals",
            "False",
            "``controls``",
            "Kept",
            "False",
            "Of the best cut",
        ],
        [row for survey in surveys for row in rows_of_reliability(*survey)],
        "Under 1.0, a row is the mean over the distinct sets of controls of that share.",
    )
    write_table(
        "survey_completeness" if half else None,
        ["Survey", "Period (d)", "Depth", "``fraction``", "Was", "``detected``", "Was"],
        [row for survey in surveys for row in rows_of_completeness(*survey)],
        f"Shares are in per cent. *Was* is of {N_INJECTED} whole searches for batman's transits.",
    )


if __name__ == "__main__":
    main()
