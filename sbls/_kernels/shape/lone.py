"""Try the periods at which one event could repeat."""

from ..jit import kernel
from ..runs import Floats
from ..vector import at

_FINEST_STEP = 2e-4


@kernel
def first_allowed(penalty: Floats, event: float, shortest: float, most: float) -> float:
    """Return the first period whose other events sum to less than a penalty.

    Times are in cells of ``penalty``. A step moves no event by more than one, unless
    that is finer than any user reads the result.
    """
    period, size = shortest, len(penalty)
    reach = max(event, size - event)
    while period < reach:
        total, away = 0.0, period
        while away < reach and total < most:
            if event + away < size:
                total += penalty[at(event + away)]
            if away <= event:
                total += penalty[at(event - away)]
            away += period
        if total < most:
            break
        period += period * max(1 / reach, _FINEST_STEP)
    return period


@kernel
def repeat_gains(
    gains: Floats, event: float, periods: Floats, least: float, totals: Floats
) -> None:
    """Sum the gains at each period's other events, outwards until that is under a least value.

    Times are in cells of ``gains``.
    """
    size = len(gains)
    reach = max(event, size - event)
    for k in range(len(periods)):
        total, away = 0.0, periods[at(k)]
        while away < reach and total > least:
            if 0 <= event + away < size:
                total += gains[at(event + away)]
            if 0 <= event - away < size:
                total += gains[at(event - away)]
            away += periods[at(k)]
        totals[at(k)] = total
