"""Average a fast cadence in bins that are much shorter than any transit searched for.

Models are averaged over the exposure, so the bins bias nothing.
"""

import numpy as np
from numpy.typing import NDArray

from .._samples.curve import median
from .._support.types import Floats
from .sampling import Sampling, starts_of

_FEWEST_SAMPLES = 6000  # Fewer cost little as they are.
# So many deep dips of under so many bins may be a compact star's eclipses.
_FEWEST_DIPS, _BRIEF = 8, 5


def bin_starts(sampling: Sampling, dips: Floats, longest: float) -> NDArray[np.intp]:
    """Return the first sample of each bin. If bins would not pay, each is its own."""
    every = np.arange(len(dips))
    cadence = median(sampling.cadence) if len(dips) > _FEWEST_SAMPLES else 0.0
    if not cadence or (count := int(longest / cadence)) < 2:
        return every
    stretches = starts_of(dips > 0)
    lengths = np.diff(stretches, append=len(dips))[dips[stretches] > 0]
    if np.count_nonzero((lengths > 1) & (lengths < _BRIEF * count)) >= _FEWEST_DIPS:
        return every
    cells = np.floor(sampling.since_start / (count * cadence) + 0.5 / count)
    labels = cells, sampling.run, sampling.band
    starts = np.unique(np.concatenate([starts_of(one) for one in labels]))
    return starts if len(starts) < 0.7 * len(dips) else every
