"""Choose the periods and durations at which to search a star."""

import math
from typing import Any

import numpy as np

from .._candidates.plan import Host, Plan
from .._noise.data import Data, data_of
from .._priors.companions import JUPITER, SHORTEST_ORBIT
from .._priors.margins import PLAY_OF_A_KNOWN_PERIOD
from .._samples.curve import Curve
from .._spectrum.box import Box
from .._spectrum.durations import (
    BoxRange,
    KeplerianDuration,
    durations_from,
    parameters_of,
)
from .._spectrum.grids import even_grid, ordered_limits
from .._spectrum.settings import checked_settings
from .options import MARGIN, SearchOptions

SHORTEST_PERIOD = 0.1
_BINS_IN_A_TRANSIT = 5  # at the shortest period
_LONGEST_BIN = 0.007  # days: ten minutes, which is half of a hot Jupiter's ingress
_USUAL_CHORD = math.sqrt(3) / 2  # at an impact parameter of a half


def _star_of(options: SearchOptions) -> tuple[Host, Any]:
    """Return the star as far as it was given, and the durations to try."""
    given = {"margin": MARGIN}
    if isinstance(options.duration, KeplerianDuration):
        given = parameters_of(options.duration)
    host = Host(
        *(options.radius or (given.get("radius", math.nan), 0.0)),
        *(options.mass or (given.get("mass", math.nan), 0.0)),
    )
    if isinstance(options.duration, list):
        return host, options.duration
    radius, mass = np.nan_to_num([host.radius, host.mass], nan=1.0)
    # A giant planet must cross its own width too, which is most of a white dwarf's transit.
    radius = max(radius, JUPITER)
    return host, KeplerianDuration(radius, mass, margin=given["margin"])


def plan_for(
    curve: Curve, options: SearchOptions, workers: int, progress: bool
) -> Plan:
    host, duration = _star_of(options)
    durations, shortest = durations_from(duration, curve.clock), SHORTEST_PERIOD
    if isinstance(durations, BoxRange):
        shortest = max(shortest, 2 * durations.limit)
    limits = ordered_limits(
        (options.minimum_period, options.maximum_period),
        (shortest, curve.baseline),
        curve.baseline,
    )
    # A grid for a white dwarf would take minutes. Its eclipses are deep, and need none.
    searched = (
        KeplerianDuration(margin=MARGIN)
        if host.radius < JUPITER and not isinstance(durations, BoxRange)
        else duration
    )
    settings = checked_settings(
        curve, np.array(limits), searched, "snr", None, 1, options.minimum_n_points
    )
    grid = even_grid(curve.baseline, settings.durations, *limits)
    if not (options.minimum_period or isinstance(durations, BoxRange)):
        limits = min(SHORTEST_ORBIT, grid.shortest), grid.longest
    return Plan(
        grid, settings, durations, limits, options.exhaustive, workers, progress, host
    )


def with_known(plan: Plan, known: list[tuple[float, float]], data: Data) -> Plan:
    """Give each known planet a usual duration, and an epoch in the middle of the data."""
    middle, (shortest, longest) = (
        data.sampling.time[len(data.dimming) // 2],
        plan.periods,
    )
    for period, time in known:
        duration = min(_USUAL_CHORD * float(plan.usual_duration(period)), 0.3 * period)
        box = Box(period, duration, time + period * round((middle - time) / period))
        shortest = min(shortest, period * (1 - 2 * PLAY_OF_A_KNOWN_PERIOD))
        longest = max(longest, period * (1 + 2 * PLAY_OF_A_KNOWN_PERIOD))
        plan = plan._replace(known=(*plan.known, box), periods=(shortest, longest))
    return plan


def _longest_bin(plan: Plan) -> float:
    if plan.exhaustive or plan.settings.minimum_points > SearchOptions.minimum_n_points:
        return 0.0
    briefest = plan.settings.durations.resolved(np.array([plan.grid.shortest]))[0]
    return float(min(briefest / _BINS_IN_A_TRANSIT, _LONGEST_BIN))


def prepared(
    curve: Curve,
    options: SearchOptions,
    workers: int,
    progress: bool,
    regressors: Any = None,
) -> tuple[Data, Plan]:
    plan = plan_for(curve, options, workers, progress)
    return data_of(curve, options.detrend, _longest_bin(plan), regressors), plan
