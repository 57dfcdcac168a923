"""The shortest period at which a lone event's repeats would have been missed."""

from ..jit import kernel
from ..runs import Floats
from ..vector import at


@kernel
def first_allowed(penalty: Floats, event: float, shortest: float, most: float) -> float:
    """Return the first period whose other events sum to less than a penalty.

    Times are in cells of ``penalty``. A step moves no event by more than one.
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
        period += period / reach
    return period
