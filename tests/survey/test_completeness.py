import numpy as np
import pandas as pd

from sbls.survey._completeness import drawn_planet, fractions

PERIODS, DEPTHS = np.array([0.8, 2.5, 7]), np.array([0.004, 0.01, 0.03])


def chance(stars, period, depth):
    """A rule of another form than the fitted one: enough SNR, and three visits in transit."""
    duty = 0.075 * period ** (-2 / 3)
    visits = stars["n_visits"] * duty
    is_sampled = 1 - np.exp(-visits) * (1 + visits + visits**2 / 2)
    return is_sampled * np.clip((depth * duty**0.5 / stars["noise"] - 6) / 5, 0, 1)


def test_the_share_over_unlike_stars_is_within_its_errors():
    misses = []
    for rng in map(np.random.default_rng, range(6)):
        stars = pd.DataFrame(
            {"n_visits": rng.uniform(40, 250, 300), "baseline": 1000.0}
        )
        stars["noise"] = np.exp(rng.normal(-6, 0.7, 300)) / stars["n_visits"] ** 0.5
        stars = stars.assign(duration_at_a_day=0.075, shortest=0.1, longest=1000.0)
        stars[["period", "depth"]] = [drawn_planet(x, rng) for _, x in stars.iterrows()]
        stars["found"] = 1.0 * (
            rng.random(300) < chance(stars, stars["period"], stars["depth"])
        )
        columns = {name: column.to_numpy() for name, column in stars.items()}
        said, errors = fractions(columns, "found", PERIODS, DEPTHS)
        true = [
            chance(stars, period, depth).mean()
            for period in PERIODS
            for depth in DEPTHS
        ]
        misses += list((said - true) / errors)
        assert errors.max() < 0.12
    assert 0.5 < np.sqrt(np.mean(np.square(misses))) < 1.3
    assert not fractions(columns, "found", np.array([0.05, 2000]), DEPTHS).any()
