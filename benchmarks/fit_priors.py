"""Fit the priors and margins that come from data, and write ``sbls/_priors/fitted.py``.

It reads the tuning half alone, and writes no table. Needs ``SBLS_TEST_DATA``, and takes
about ten minutes on two cores. The margins depend on the priors, so those are written first.
"""

import warnings
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.optimize import minimize
from scipy.special import expit, logsumexp

import sbls
from sbls._inference.contest import contest
from sbls._inference.decide import calibrated, margin_over_wave
from sbls._inference.hypothesis import Hypothesis
from sbls._priors import fitted, margins
from sbls._star.inputs import star_of_arrays
from sbls._star.options import SearchOptions
from sbls._star.planning import prepared
from sbls._support.mixtures import Mixture

from .common import in_parallel
from .labelled import BINARIES, arguments, is_right, labelled_stars
from .populations import draw

FITTED = Path(fitted.__file__)
# No part of a prior is narrower or rarer than this: other surveys select other stars.
NARROWEST, RAREST = 0.07, 0.08
# A confident wrong answer is worse than a miss, by this factor.
COST_OF_A_FALSE_CALL = 3.0
BEYOND_DOUBT = 40.0  # a log Bayes factor
N_SIMULATED = 400  # Gaia-like stars, so that the margin does not hide weak planets


def shape_at_known_period(star):
    warnings.simplefilter("ignore")
    near = {"minimum_period": 0.999, "maximum_period": 1.001}
    near = {name: factor * star.period_d for name, factor in near.items()}
    given = arguments(star)
    found = sbls.search(**given, **near, max_signals=1, workers=1)
    if found.kind != "binary" or (best := found.candidates[0])["significance"] < 10:
        return {}
    depth = best["depth"]
    light = (
        1 - 10 ** (-0.4 * depth)
        if given["magnitudes"]
        else depth / np.median(given["y"])
    )
    return {
        "depth": np.log(min(light, 0.999)),
        "period": np.log(best["period"]),
        "duration": np.log(best["duration"] / 0.075 / best["period"] ** (1 / 3)),
        "slope": best["shape"],
        "secondary": np.clip(best["secondary_depth"] / depth, 0, 1),
        "secondary_err": best["secondary_depth_err"] / depth,
    }


def fit_mixture(values, starts, blur=0.0, **limits):
    """Return the likeliest shares, means and widths. The means keep within the limits."""

    def parts_of(x):
        shares, means, widths = x.reshape(3, -1)
        shares = RAREST + (1 - RAREST * len(shares)) * np.exp(
            shares - logsumexp(shares)
        )
        return np.column_stack((shares, means, NARROWEST + np.exp(widths)))

    def loss(x):
        density = Mixture(*parts_of(x), **limits).density(np.asarray(values), blur)
        return -np.log(density).sum()

    means, widths = np.array(starts, float).T
    free, within = (None, None), (limits.get("low"), limits.get("high"))
    bounds = [one for one in (free, within, free) for _ in means]
    start = np.concatenate((0 * means, means, np.log(widths)))
    return parts_of(minimize(loss, start, bounds=bounds).x)


def priors_of_binaries(stars):
    """Fit each binary at its catalogue's period, unless GCVS disputes that."""
    stars = stars[
        stars["group"].isin(["detached", "close"]) & stars["period_d"].notna()
    ]
    other = stars["gcvs_period_d"]
    stars = stars[other.isna() | is_right(other, stars["period_d"])]
    shapes = in_parallel(shape_at_known_period, [one for _, one in stars.iterrows()])
    shapes, unit = pd.DataFrame(shapes).dropna(), {"low": 0, "high": 1}
    print(f"Fitted {len(shapes)} of {len(stars)} binaries")
    return {
        "STAR_LOG_DEPTH": fit_mixture(shapes["depth"], [(-1, 0.5), (-3, 1.5)], high=0),
        "STAR_LOG_PERIOD": fit_mixture(shapes["period"], [(0.5, 1), (1.5, 2)]),
        "STAR_LOG_DURATION": fit_mixture(shapes["duration"], [(0, 0.4), (0, 1)]),
        "STAR_SLOPE": fit_mixture(shapes["slope"], [(1, 0.2), (0.5, 0.2)], **unit),
        "STAR_SECONDARY": fit_mixture(
            shapes["secondary"],
            [(0, 0.1), (0.4, 0.2), (1, 0.1)],
            shapes["secondary_err"].to_numpy(),
            **unit,
        ),
    }


def measured(star):
    """Return what a star's first search measures, and its truth."""
    warnings.simplefilter("ignore")
    if isinstance(star, int):
        trial = draw("Gaia-like, Gaussian", star)
        given, period, survey = (*trial[:3], False, None), trial.period, "simulated"
        eclipses = np.isfinite(period)
    else:
        given = [
            arguments(star)[name] for name in ("t", "y", "dy", "magnitudes", "bands")
        ]
        period, survey, eclipses = star.period_d, star.survey, star.group in BINARIES
    curve = star_of_arrays(*given, robust=True).curve
    data, plan = prepared(curve, SearchOptions(), 1, False)
    verdict = contest(Hypothesis(data.with_dips()), plan)
    if not (tried := verdict.tried).eclipses:
        return {}
    periods = [one.fit.shape.period for one in verdict.candidates]
    return {
        "eclipses": eclipses,
        "has_period": np.isfinite(period) and eclipses and verdict.kind == "binary",
        "over_noise": tried.evidence - tried.null.log_likelihood,
        "over_wave": min(tried.evidence - tried.wave_evidence, 1e9),
        "likeness": tried.best.wave_likeness,
        "evidences": verdict.factors,
        "is_right": is_right(periods, period, survey),
    }


def wave_margin(stars):
    """Return the margin at which the rates of misses and false calls, weighted, are least."""
    costs = np.where(stars["eclipses"], 1, COST_OF_A_FALSE_CALL)
    costs = costs / stars.groupby("eclipses")["eclipses"].transform("size").to_numpy()
    prior, sign = margins.ECLIPSE_LOG_ODDS[""], np.where(stars["eclipses"], -1, 1)
    lead = stars["over_wave"].to_numpy(float) - margins.WAVE_LOG_ODDS + prior
    costs *= len(stars) * (stars["over_noise"].to_numpy(float) + prior > 0)

    def loss(logs):
        asked = margin_over_wave(stars["likeness"].to_numpy(float), np.exp(logs))
        return costs @ expit(sign * (lead - asked) / 2)

    return np.exp(minimize(loss, np.log([3, 8]), method="Nelder-Mead").x)


def calibration(stars):
    """Return the likeliest map for binaries, allowing for the catalogues' own errors."""
    stars = stars[stars["has_period"].astype(bool)]
    is_sure = [one[0] - one[1:].max() > BEYOND_DOUBT for one in stars["evidences"]]
    wrong = 1 - np.mean([right[0] for right in stars["is_right"][is_sure]])
    print(f"Where the period is beyond doubt, {wrong:.1%} of the catalogues' differ")

    def loss(logs):
        total = 0.0
        for evidences, right in zip(stars["evidences"], stars["is_right"], strict=True):
            weights = -calibrated(evidences[:-1].max() - evidences, np.exp(logs))
            shares = np.exp(weights - logsumexp(weights))
            share = shares[:-1][right].sum() if right.any() else shares[-1]
            total -= np.log((1 - wrong) * share + wrong / 4)
        return total

    return np.exp(minimize(loss, [0.0, -3.0], method="Nelder-Mead").x)


def write(values):
    """Replace some of the fitted values."""

    def text(value):
        return f"({', '.join(map(text, value))})" if np.ndim(value) else f"{value:.3g}"

    kept = {}
    for line in FITTED.read_text().splitlines()[3:]:
        kept |= dict([line.split(" = ")])
    lines = (
        f"{name} = {value}"
        for name, value in (kept | {k: text(v) for k, v in values.items()}).items()
    )
    title = '"""Written by ``python -m benchmarks.fit_priors``. Do not edit."""'
    FITTED.write_text("\n".join([title, "", "# fmt: off", *lines, ""]))


def measurements(stars):
    is_sure = stars["group"].isin([*BINARIES, "not eclipsing", "constant"])
    tasks = [one for _, one in stars[is_sure].iterrows()]
    tasks += range(0, 2 * N_SIMULATED, 2)
    return pd.DataFrame(in_parallel(measured, tasks)).dropna()


def main():
    stars = labelled_stars(half=0)
    write(priors_of_binaries(stars))
    found = measurements(stars)
    write({"WAVE_MARGIN": wave_margin(found), "CALIBRATION": calibration(found)})
    print(FITTED.read_text())


if __name__ == "__main__":
    main()
