"""Choose the periods and durations at which to search a star."""

import numpy as np

from .._candidates.shortlist import Plan
from .._priors.companions import SHORTEST_ORBIT
from .._samples.curve import Curve
from .._spectrum.durations import BoxRange, KeplerianDuration, durations_from, radius_of
from .._spectrum.grids import even_grid, ordered_limits
from .._spectrum.settings import checked_settings
from .options import MARGIN, SearchOptions

SHORTEST_PERIOD = 0.1


def plan_for(
    curve: Curve, options: SearchOptions, workers: int, progress: bool
) -> Plan:
    duration = options.duration or KeplerianDuration(margin=MARGIN)
    durations = durations_from(duration, curve.clock)
    shortest = SHORTEST_PERIOD
    if isinstance(durations, BoxRange):
        shortest = max(shortest, 2 * durations.limit)
    limits = ordered_limits(
        (options.minimum_period, options.maximum_period),
        (shortest, curve.baseline),
        curve.baseline,
    )
    by_power = options.objective not in (None, "evidence")
    settings = checked_settings(
        curve,
        np.array(limits),
        duration,
        options.objective if by_power else "snr",
        None,
        1,
        options.minimum_n_points,
    )
    grid = even_grid(curve.baseline, durations, *limits)
    is_open = not (
        options.minimum_period or by_power or isinstance(durations, BoxRange)
    )
    return Plan(
        grid,
        settings,
        options.n_candidates,
        by_power,
        options.exhaustive,
        workers,
        progress,
        durations != durations_from(KeplerianDuration(margin=MARGIN), curve.clock),
        radius_of(options.duration),
        min(SHORTEST_ORBIT, grid.shortest) if is_open else grid.shortest,
    )
