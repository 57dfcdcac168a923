"""What a model is told, so that it can choose whether and where to be fitted."""

from dataclasses import dataclass

import numpy as np

from .. import _effort as effort
from .fitting import Fit, Fitter, Limits

_DEEP = 0.02  # A shallower event is fitted as a binary only if it hints at one.


@dataclass
class Peak:
    """A peak of the periodogram, and the fits that have been made there."""

    fits: list[Fit]  # the first is a steady planet's
    limits: Limits
    is_leading: bool  # among the peaks, and so worth the slower models
    box_factor: float = (
        0.0  # the log Bayes factor of its boxes, where no sample is an outlier
    )

    @property
    def fitter(self) -> Fitter:
        return self.fits[0].fitter

    @property
    def planet(self) -> Fit:
        """The likeliest fit of the first model, which may be at a fraction of the period."""
        own = (fit for fit in self.fits if fit.model is self.fits[0].model)
        return max(own, key=lambda fit: fit.log_likelihood)

    @property
    def best(self) -> Fit:
        return max(self.fits, key=lambda fit: fit.log_likelihood)

    @property
    def is_strong(self) -> bool:
        return self.best.gain > effort.STRONG_GAIN

    @property
    def is_clear(self) -> bool:
        """Whether its events are worth measuring one by one."""
        return max(self.planet.gain, self.box_factor) > 0.5 * effort.STRONG_GAIN

    @property
    def may_vary(self) -> bool:
        """Whether its events are clear and brief enough to be fitted one by one."""
        fit = self.planet
        is_brief = (
            fit.shape.width < effort.WIDEST_TO_VARY
            and fit.fraction < effort.DEEPEST_TO_VARY
        )
        return self.is_leading and is_brief and self.is_clear

    @property
    def is_deep(self) -> bool:
        return self.planet.fraction > _DEEP

    @property
    def repeats(self) -> bool:
        """Whether the first fit has samples in more than one event."""
        shape, time = self.fits[0].shape, self.fitter.time
        events = shape.box.event(time[shape.covers(time)])
        return bool(len(events) and np.ptp(events))
