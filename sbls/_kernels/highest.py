"""Find the highest of some ceilings, so that a search can take it first."""

from .jit import int64, step
from .runs import Singles
from .vector import LANES, any_lane, lane_bits, largest, load, lowest_bit, maximum


@step
def highest_of(values: Singles, size: int) -> float:
    """Look at as many whole vectors as hold ``size`` values."""
    most = load(values, 0)
    for start in range(LANES, size, LANES):
        most = maximum(load(values, start), most)
    return largest(most)


@step
def place_of(values: Singles, highest: float) -> int:
    """Return the first place that reaches a value. There must be one."""
    place = int64(0)
    while not any_lane(load(values, place) >= highest):
        place += LANES
    return place + lowest_bit(lane_bits(load(values, place) >= highest))
