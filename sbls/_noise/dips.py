"""Find dips so deep that no noise should be fitted to them, whatever their period.

Correlated noise that is fitted through deep eclipses learns to follow them. A star is
never as much brighter than its usual level, and that is how they are told from spots.
"""

import numpy as np

from .._samples.curve import quantile
from .._support.types import Floats
from .sampling import Sampling, starts_of

_WINDOWS = np.inf, 4.0, 1.0, 0.25  # days, in which the usual level is taken
_FEWEST_IN_A_WINDOW, _MOST_IN_A_WINDOW = 8, 64
_DEEP = 6.0  # over the scatter on the bright side
_TENTH = 1.2816  # sigma: where a tenth of a normal distribution is left
_WINGS = 0.2  # on either side of a dip, as a part of its length
_LONGEST_NIGHT = 0.6  # days. A longer run that is faint throughout has its own level.


def _usual_level(sampling: Sampling, values: Floats, window: float) -> Floats:
    """Join the medians of consecutive windows."""
    count = min(window / sampling.spacing, len(values) / 30)
    some = slice(None, None, max(int(count / _MOST_IN_A_WINDOW), 1))
    time, values = sampling.time[some], values[some]
    cells = np.floor(time / window)
    starts = starts_of(cells)
    middles = (starts + np.append(starts[1:], len(time)) - 1) // 2
    # One plain sort orders each window's values, and is far quicker than a sort by two keys.
    offsets = (cells - cells[0]) * (2 * np.ptp(values) + 1)
    medians = (np.sort(values + offsets) - offsets)[middles]
    return np.asarray(np.interp(sampling.time, time[middles], medians))


def _dips(sampling: Sampling, dimming: Floats, depths: Floats) -> None:
    """Raise the depths of the samples in each dip to that of its deepest."""
    time, run = sampling.time, sampling.run
    scatter = -quantile(dimming[:: len(time) // 2000 + 1], 0.1) / _TENTH
    if not 0 < _DEEP * scatter < dimming.max():
        return
    starts = starts_of(2 * run + (dimming > scatter))
    deepest = np.maximum.reduceat(dimming, starts)
    is_deep = deepest > _DEEP * scatter
    deepest = deepest[is_deep]
    first, last = starts[is_deep], np.append(starts[1:], len(time))[is_deep] - 1
    length = time[last] - time[first]
    is_whole_run = sampling.since_start[first] + sampling.until_end[last] == 0
    wing = _WINGS * length + 1.5 * sampling.cadence[first] * (last > first)
    lows = np.searchsorted(time, time[first] - wing)
    highs = np.searchsorted(time, time[last] + wing, "right")
    for k in np.flatnonzero(~is_whole_run | (length < _LONGEST_NIGHT)):
        own = depths[lows[k] : highs[k]]
        np.maximum(own, deepest[k], out=own)


def deep_dips(sampling: Sampling, dimming: Floats, briefest: float = 0.0) -> Floats:
    """Return the depth of the dip that each sample is in, or 0, from windows of some length."""
    depths = np.zeros(len(dimming))
    for window in (one for one in _WINDOWS if one > briefest):
        if window == np.inf:
            _dips(sampling, dimming, depths)
        elif _FEWEST_IN_A_WINDOW * sampling.spacing < window < sampling.span / 2:
            _dips(sampling, dimming - _usual_level(sampling, dimming, window), depths)
    return depths
