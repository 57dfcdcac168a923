"""The list of models."""

from . import binary, changing, compact, planet, single, wandering
from .fitting import Fit
from .peak import Peak

# In the order that they are tried. Each may start from the fits of those before it.
MODELS = planet, single, binary, compact, changing, wandering


def fits_at(peak: Peak) -> list[Fit]:
    """Return the fits of every model that is worth trying at a peak."""
    # The period of a lone event is only one of many that miss the data.
    if not peak.repeats and (lone := list(single.fits(peak))):
        return lone
    for model in MODELS:
        peak.fits += list(model.fits(peak))
    return peak.fits
