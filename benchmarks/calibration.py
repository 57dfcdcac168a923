"""Check by injection that probabilities, period errors and false alarms mean what they say."""

from itertools import pairwise

import numpy as np

from sbls import SparseBoxLeastSquares
from sbls._cli.simulate import simulate

from .common import in_parallel, write_table

N_INJECTIONS = 1000
N_NOISE = 400
OBJECTIVES = "evidence", "snr"


def injection(number):
    """Return for each objective the probability and error, in sigmas, of its candidates.

    The transits are those of Sun-like stars, not drawn from the evidence's priors. They
    are drawn again until three samples fall in transit, as the probability supposes.
    """
    rng = np.random.default_rng([7, number])
    while True:
        period = np.exp(rng.uniform(np.log(0.5), np.log(10)))
        star, impact = rng.uniform(0.8, 1.4), rng.uniform(0, 0.9)
        duration = 0.075 * np.cbrt(period) * star * np.sqrt(1 - impact**2)
        t, y, dy, box = simulate(rng, 100, period, duration, rng.uniform(2, 10), 1.0)
        if box.covers(t).sum() >= 3:
            break
    model = SparseBoxLeastSquares(t, y, dy, magnitudes=True)
    found = []
    for objective in OBJECTIVES:
        table = model.candidates(
            model.autopower(objective=objective, maximum_period=10, workers=1)
        )
        miss = abs(table["period"] - period)
        # Right if it keeps the transits within two durations over the baseline.
        tolerance = 2 * duration * period / np.ptp(t[box.covers(t)])
        is_right = (miss < tolerance) & (miss == miss.min())
        sigmas = miss / table["period_err"]
        found.append(np.column_stack((table["probability"], is_right, sigmas)))
    return found


def false_alarm(number):
    rng = np.random.default_rng([8, number])
    t, dy = rng.uniform(0, 100, 60), rng.uniform(0.5, 2, 60)
    model = SparseBoxLeastSquares(t, dy * rng.standard_t(4, 60), dy)
    periods = 1 / np.linspace(0.1, 2, 1000)
    searches = (
        model.power(periods, objective=objective, workers=1) for objective in OBJECTIVES
    )
    return [
        model.false_alarm_probability(results, 39, number, workers=1)
        for results in searches
    ]


def main():
    injected = [
        np.concatenate(part)
        for part in zip(*in_parallel(injection, range(N_INJECTIONS)), strict=True)
    ]
    edges, rows = [0, 0.02, 0.1, 0.3, 0.6, 0.9, 1], []
    for k, (low, high) in enumerate(pairwise(edges)):
        rows.append([f"{low} to {high}"])
        for probability, is_right, _ in map(np.transpose, injected):
            own = np.digitize(probability, edges[1:-1]) == k
            right = f"{is_right[own].mean():.1%} of {own.sum()}"
            rows[-1] += [f"{probability[own].mean():.1%}", right]
    headings = [f"{what} ({name})" for name in OBJECTIVES for what in ("Mean", "Right")]
    write_table("calibration_probability", ["Probability", *headings], rows)

    errors = [
        sigmas[is_right == 1] for _, is_right, sigmas in map(np.transpose, injected)
    ]
    rows = [
        [k, normal, *(f"{np.mean(own < k):.1%}" for own in errors)]
        for k, normal in ((1, "68.3%"), (2, "95.4%"), (3, "99.7%"))
    ]
    write_table(
        "calibration_period",
        ["Within so many ``period_err``", "Normal", *OBJECTIVES],
        rows,
    )

    alarms = np.array(in_parallel(false_alarm, range(N_NOISE)))
    rows = [
        [level, *(f"{share:.3f}" for share in np.mean(alarms <= level + 1e-9, axis=0))]
        for level in (0.05, 0.1, 0.25, 0.5, 0.75)
    ]
    write_table(
        "calibration_false_alarm",
        ["False alarm probability at most", *OBJECTIVES],
        rows,
    )


if __name__ == "__main__":
    main()
