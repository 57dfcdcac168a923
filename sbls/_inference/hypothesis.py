"""A whole star: some parts that dim it, the noise fitted with them, and one posterior."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from .._candidates.plan import Plan
from .._models.errors import errors_of
from .._models.fitting import Fit, Fitter
from .._models.wave import Wave, best_wave
from .._noise.data import Data
from .._noise.model import Noise
from .._noise.selection import fit_noise, white_noise
from .._priors import margins
from .._priors.noise import ARTEFACTS_DRIFT, MISFIT
from .._samples.robust import robust_scatter
from .._support.types import Mask
from .decide import Verdict

_ALL_BUT_WHITE = 0.85  # of the scatter, which leaves no room for a dominant wave


def _snr(fit: Fit) -> float:
    return fit.shape.depth / errors_of(fit).depth


@dataclass(frozen=True)
class Hypothesis:
    data: Data  # the whole star
    parts: tuple[Verdict, ...] = ()  # each with the options that it was chosen from
    start: Noise | None = None  # from which its noise is fitted
    fitted: Noise | None = None  # its noise, if that is known already
    origin: "Hypothesis | None" = None

    @property
    def alone(self) -> "Hypothesis":
        """That of no parts, from which this one was reached."""
        return self.origin or self

    def adding(self, part: Verdict) -> "Hypothesis":
        noises = part.chosen.noise, part.chosen.noise_left
        return Hypothesis(self.data, (*self.parts, part), *noises, self.alone)

    def without(self, part: Verdict) -> "Hypothesis":
        return self.with_parts(tuple(one for one in self.parts if one is not part))

    def with_parts(self, parts: tuple[Verdict, ...]) -> "Hypothesis":
        """Return it with parts that differ too little for its noise to be fitted again."""
        return Hypothesis(self.data, parts, None, self.noise, self.alone)

    @property
    def signals(self) -> list[Verdict]:
        return [one for one in self.parts if one.is_signal]

    @property
    def waves(self) -> list[Wave]:
        return [one.chosen.wave for one in self.parts if one.chosen.wave]

    @cached_property
    def left(self) -> Data:
        """The star less all the parts."""
        zero = np.zeros(len(self.data.dimming))
        left = self.data.without(sum((x.chosen.dimming for x in self.parts), zero))
        # A fault at one hour of the night is too irregular to fit, so that hour counts for little.
        for fit in (x.chosen.fit for x in self.parts if x.chosen.name == "night"):
            hour = fit.shape.covers(
                fit.fitter.time, 1 + 2 * ARTEFACTS_DRIFT / fit.shape.duration
            )
            left = replace(
                left, dips=np.maximum(left.dips, hour * 2 * fit.shape.depth / MISFIT)
            )
        return left

    @cached_property
    def noise(self) -> Noise:
        return self.fitted or fit_noise(self.left, self.left.dimming, self.start)

    @cached_property
    def fitter(self) -> Fitter:
        return Fitter(self.left, self.noise)

    @property
    def log_posterior(self) -> float:
        return self.fitter.null.log_likelihood + sum(x.log_prior for x in self.parts)

    @property
    def prior_log_odds(self) -> float:
        """Those of one more eclipse."""
        names = [one.chosen.name for one in self.parts]
        last = next((x for x in reversed(names) if x in ("eclipse", "wave")), "")
        return margins.ECLIPSE_LOG_ODDS[last]

    @cached_property
    def in_events(self) -> Mask:
        """The samples about parts that no model fits well enough to leave no peak."""
        masked = np.zeros(len(self.data.dimming), bool)
        for part in self.parts:
            fit, is_nightly = part.chosen.fit, part.chosen.name == "night"
            if is_nightly or (part.is_signal and _snr(fit) > margins.SNR_WITH_REMAINS):
                blur = self.data.sampling.exposure + 2 * ARTEFACTS_DRIFT * is_nightly
                margin = margins.MASK_MARGIN + blur / fit.shape.duration
                masked |= fit.shape.covers(fit.fitter.time, margin)
        return masked

    @cached_property
    def in_white_noise(self) -> Fitter:
        return Fitter(self.left, white_noise(self.left, self.left.dimming))

    @cached_property
    def strongest_wave(self) -> Wave | None:
        """The best wave if no noise is correlated, where such noise holds much of the star."""
        scatter = robust_scatter(self.fitter.dimming)
        if self.noise.terms and np.exp(self.noise.log_sigma) < _ALL_BUT_WHITE * scatter:
            return best_wave(self.in_white_noise, [])
        return None

    def plan_for_more(self, plan: Plan, most: int) -> Plan:
        """Return that for one more part, if there may be so many signals besides the known."""
        seen = [one.known for one in self.signals]
        return plan._replace(
            known=tuple(box for box in plan.known if box not in seen),
            taken=(*plan.taken, *(one.chosen.fit.shape.period for one in self.signals)),
            is_coarse=self._hides_small_planets(),
            is_blind=seen.count(None) < most,
        )

    def _hides_small_planets(self) -> bool:
        """Tell whether a star that varies by much is too noisy to repay a fine search."""
        if not any(x.chosen.wave or x.kind == "binary" for x in self.parts):
            return False
        error = (margins.USUAL_DUTY_CYCLE * np.sum(1 / self.noise.variance)) ** -0.5
        return self.data.fraction(margins.DETECTABLE_SNR * error) > margins.SMALL_PLANET
