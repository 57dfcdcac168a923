"""Draw the hard stars of the tests with fresh numbers, and count the right answers.

Right means their own signals and no others. It takes about three minutes on two cores.
"""

import numpy as np

import sbls
from tests.star import test_explaining, test_hard_stars

from .common import half_from_arguments, in_parallel, write_table

N_DRAWS = 10


def is_right(task):
    star, seed = task
    if star in test_explaining.STARS:
        return test_explaining.is_right(star, seed)
    t, dimming, period = star(np.random.default_rng(seed))
    signals = sbls.search(t, 1 - dimming, workers=1).signals
    return [(x.kind, abs(x.period / period - 1) < 2e-3) for x in signals] == [
        ("transit", True)
    ]


def main():
    half = half_from_arguments(__doc__)
    stars, seeds = (
        test_hard_stars.STARS + test_explaining.STARS,
        10 + half + 2 * np.arange(N_DRAWS),
    )
    right = in_parallel(is_right, [(star, seed) for star in stars for seed in seeds])
    right = np.reshape(right, (len(stars), N_DRAWS))
    rows = [
        [star.__name__.replace("_", " ").capitalize(), own.sum()]
        for star, own in zip(stars, right, strict=True)
    ]
    note = f"In all, {right.mean():.0%} are right."
    write_table(
        "hard_stars" if half else None, ["Star", f"Right, of {N_DRAWS}"], rows, note
    )
    if not half:
        print([f"{stars[k].__name__}:{seeds[j]}" for k, j in np.argwhere(~right)])


if __name__ == "__main__":
    main()
