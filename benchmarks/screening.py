"""Measure what the first pass loses, against the exact search at every period.

Needs ``SBLS_TEST_DATA``, and takes about ten minutes on two cores.
"""

import warnings

import numpy as np
from celerite2 import GaussianProcess
from celerite2.terms import SHOTerm

import sbls
from sbls._cli.simulate import detection_trial

from .common import in_parallel, write_table
from .labelled import arguments, is_right, labelled_stars
from .paper import roc_area

BARE = {"detrend": False, "max_signals": 1, "workers": 1}
N_PAPER = 500  # curves with a transit, and as many without


def at_random(rng):
    return rng.uniform(0, 300, 300)


def in_clumps(rng):
    nights = rng.choice(300, 75, replace=False) + rng.uniform(0, 0.3, 75)
    return (nights[:, None] + 0.007 * np.arange(4)).ravel()


# The sampling, the duration over the expected one, the share of outliers, and the trials.
INJECTIONS = {
    "300 samples at random": (at_random, 1, 0, 200),
    "Nightly clumps": (in_clumps, 1, 0, 200),
    "A third as long": (at_random, 1 / 3, 0, 200),
    "2% outliers": (at_random, 1, 0.02, 200),
    "6000 samples, a third to fully as long": (
        lambda _: np.arange(6000) / 100,
        None,
        0,
        80,
    ),
}


def both(period, **given):
    """Return for the default and the exhaustive search: is it right, and two statistics."""
    warnings.simplefilter("ignore")
    tables = (
        sbls.search(**given, exhaustive=flag).candidates for flag in (False, True)
    )
    return [
        (
            is_right(table["period"][0], period),
            table["log_odds"][0],
            table["log_bayes_factor"].max(),
        )
        for table in tables
    ]


def injected(task):
    name, number = task
    sampling, length, outliers, _ = INJECTIONS[name]
    rng = np.random.default_rng([11, number])
    t, period = np.sort(sampling(rng)), np.exp(rng.uniform(np.log(0.6), np.log(8)))
    duration = 0.075 * np.cbrt(period) * (length or rng.uniform(1 / 3, 1))
    inside = (t - rng.uniform(0, period)) % period < duration
    y = (
        rng.normal(0, 1, len(t))
        + inside * rng.uniform(5.5, 8) / max(inside.sum(), 1) ** 0.5
    )
    y += rng.normal(0, 8, len(t)) * (rng.random(len(t)) < outliers)
    return both(period, t=t, y=1 - 1e-3 * y, dy=1e-3, minimum_period=0.5, **BARE)


def two_sectors(rng):
    sector = np.arange(0, 26, 1 / 48)
    return np.append(sector, sector + rng.uniform(700, 1100))


def whole_nights(rng):
    nights = np.sort(rng.choice(900, 150, replace=False)) + rng.uniform(0, 0.1, 150)
    return (nights[:, None] + 0.01 * np.arange(20)).ravel()


IN_RED_NOISE = {
    "Two sectors years apart, in red noise": two_sectors,
    "Whole nights, in red noise": whole_nights,
}


def in_red_noise(task):
    """Inject four transits or more, with an SNR under the noise of 7 to 9."""
    name, number = task
    rng = np.random.default_rng([12, number])
    t, cycles = IN_RED_NOISE[name](rng), []
    while len(cycles) < 4:
        period = np.exp(rng.uniform(np.log(5), np.log(25)))
        cycle, since = np.divmod(t - rng.uniform(0, period), period)
        inside = since < 0.075 * np.cbrt(period) * rng.uniform(0.6, 1.1)
        cycles = np.unique(cycle[inside])
    noise = GaussianProcess(SHOTerm(sigma=3, rho=2, Q=0.5), t, yerr=np.ones(len(t)))
    depth = rng.uniform(7, 9) / (inside @ noise.apply_inverse(1.0 * inside)) ** 0.5
    y = noise.dot_tril(rng.normal(size=len(t))) + depth * inside
    options = {"minimum_period": 4, "max_signals": 1, "workers": 1}
    return both(period, t=t, y=1 - 1e-3 * y, dy=1e-3, **options)


def catalogued(star):
    return both(star.period_d, **arguments(star), **BARE)


def of_the_paper(number):
    t, y, dy, box = detection_trial(np.random.default_rng([2021, number]), number % 2)
    limits = {"minimum_period": 0.5, "maximum_period": 10}
    return both(box.period, t=t, y=y, dy=dy, magnitudes=True, **limits, **BARE)


def counts(name, results):
    default, exhaustive = np.array(results)[:, :, 0].T == 1
    kept, gained = np.sum(default & exhaustive), np.sum(default & ~exhaustive)
    return [name, len(default), exhaustive.sum(), kept, gained]


if __name__ == "__main__":
    rows = [
        counts(name, in_parallel(injected, [(name, k) for k in range(case[-1])]))
        for name, case in INJECTIONS.items()
    ]
    rows += [
        counts(name, in_parallel(in_red_noise, [(name, k) for k in range(100)]))
        for name in IN_RED_NOISE
    ]
    paper = np.array(in_parallel(of_the_paper, range(2 * N_PAPER)))
    rows.append(counts("The paper's simulation", paper[1::2]))
    stars = labelled_stars(half=1).query("folder == 'catalogues'")
    for name, group, step in (
        ("Detached binaries", "detached", 12),
        ("Gaia planets", "planet", 1),
    ):
        own = stars[stars["group"] == group].iloc[::step]
        rows.append(
            counts(name, in_parallel(catalogued, [star for _, star in own.iterrows()]))
        )
    total = np.sum([row[1:] for row in rows], axis=0)
    areas = [
        " and ".join(
            f"{roc_area(paper[1::2, k, j], paper[::2, k, j]):.4f}" for k in (0, 1)
        )
        for j in (1, 2)
    ]
    write_table(
        "screening",
        [
            "Light curves",
            "Number",
            "Exhaustive is right",
            "Default too",
            "Only the default",
        ],
        [*rows, ["All", *total]],
        f"The default keeps {total[2] / total[1]:.1%} of the exhaustive search's right answers.\n"
        "On the paper's simulation, their areas under the ROC curve are\n"
        f"{areas[0]} for ``log_odds``, and {areas[1]} for the highest ``log_bayes_factor``.",
    )
