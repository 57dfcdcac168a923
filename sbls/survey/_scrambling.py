"""Make a star's clock run unevenly, so that nothing keeps a period but all else is kept.

Turning a light curve over would lose the glitches that only dim. Putting its nights in
another order would turn its slow trends into noise, in which no glitch stands out.
"""

import numpy as np

from .._noise.nightly import SIDEREAL_DAY, is_by_night
from .._noise.sampling import Sampling
from .._support.types import Floats

_LONGEST_NIGHT = 1.0  # days: a longer run is a spacecraft's
# Each gap, and each day of a long run, is stretched or shrunk by up to this part. That soon
# moves a transit by more than its length.
_STRETCH = 0.3
_JITTER = 0.8  # days, before rounding: two in five gaps of one night then become two


def _added_to_gaps(
    sampling: Sampling, gaps: Floats, rng: np.random.Generator
) -> Floats:
    added = gaps * rng.uniform(-_STRETCH, _STRETCH, len(gaps))
    if not is_by_night(sampling):
        return added
    # What depends on the hour of the night stays at its hour.
    added = SIDEREAL_DAY * np.rint(added + rng.uniform(-_JITTER, _JITTER, len(gaps)))
    return np.where(gaps + added > 0, added, -added)


def scrambled_times(sampling: Sampling, rng: np.random.Generator) -> Floats:
    """Return them in the same order. A night or a visit moves as a whole."""
    steps = np.diff(sampling.time, prepend=sampling.time[0])
    is_gap = np.diff(sampling.run, prepend=sampling.run[0]) > 0
    is_long = sampling.since_start + sampling.until_end >= _LONGEST_NIGHT
    added = steps * (is_long & ~is_gap)
    day = np.cumsum(added).astype(int)
    added *= rng.uniform(-_STRETCH, _STRETCH, day[-1] + 1)[day]
    added[is_gap] = _added_to_gaps(sampling, steps[is_gap], rng)
    return sampling.time + np.cumsum(added)
