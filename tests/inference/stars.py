"""Stars as the inference sees them."""

import numpy as np

from sbls._inference.hypothesis import Hypothesis
from sbls._star.inputs import star_of_arrays
from sbls._star.options import SearchOptions
from sbls._star.planning import prepared


def hypothesis_of(t, dimming, noise=1e-3, seed=0, **options):
    """Return that of no parts, and its plan."""
    flux = np.random.default_rng(seed).normal(1 - dimming + 0 * t, noise)
    curve = star_of_arrays(t, flux, noise, False, None, True).curve
    data, plan = prepared(curve, SearchOptions(**options), 1, False)
    return Hypothesis(data.with_dips()), plan
