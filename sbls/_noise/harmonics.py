"""Tell when a noise model has learnt a train of brief dips, as its harmonics."""

import math
from itertools import product

from .model import Noise
from .terms import Oscillation, Term

IN_STEP = 0.5  # cycles over the baseline, which is as well as a rotation is measured
# A box of a fifth of the cycle, which is the longest transit, has a third harmonic of 0.54.
_FEWEST_HARMONICS, _AS_STRONG = 3, 0.4


def harmonics_of_dips(noise: Noise) -> list[Term]:
    """Return the oscillations that may be strong, brief transits which the noise has learnt.

    The harmonics of a brief dip are about equally strong. Those of a smooth wave fall off.
    """
    span = noise.sampling.span
    coherent = [x for x in noise.terms if isinstance(x, Oscillation) and x.is_coherent]
    for first, order in product(coherent, (1, 2)):  # The first harmonic may be lacking.
        series: list[Term] = [
            one
            for one in coherent
            if abs(math.remainder(one.frequency, first.frequency / order)) * span
            < IN_STEP
            and one.values[0] > first.values[0] + math.log(_AS_STRONG)
        ]
        if len(series) >= _FEWEST_HARMONICS:
            return series
    return []
