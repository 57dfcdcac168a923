"""Tell which of the caller's ephemerides a fit is."""

from .._models.densities import is_on_time, is_period_of
from .._models.fitting import Fit
from .._priors.margins import HARMONICS_OF_A_KNOWN_PERIOD
from .._spectrum.box import Box


def known_of(fit: Fit, known: tuple[Box, ...]) -> Box | None:
    """Return the one with its period or, failing that, with a harmonic and its times."""
    shape = fit.shape
    if not fit.model.repeats:
        return next((box for box in known if is_on_time(shape, box)), None)
    same = [box for box in known if is_period_of(shape.period, box)]
    same.sort(key=lambda box: not is_on_time(shape, box))
    related = [
        box
        for k in HARMONICS_OF_A_KNOWN_PERIOD
        for box in known
        if is_period_of(shape.period * k, box) and is_on_time(shape, box)
    ]
    return next(iter(same + related), None)
