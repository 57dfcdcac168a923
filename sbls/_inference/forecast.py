"""Forecast the log odds that a planet would get on a star, without searching for it.

The terms are those of the verdict: the gain under the star's own tails, the share of the
prior that fits, and the rival of dips that line up by chance.
"""

import math
from typing import NamedTuple

import numpy as np

from .._candidates.plan import Plan
from .._models.densities import priors_for
from .._models.fitting import Fitter
from .._models.planet import USUAL_ROUNDNESS
from .._models.shape import Shape
from .._noise.glitches import are_resolved, box_snrs, log_evidence_of_snrs
from .._noise.model import standardised
from .._noise.sampling import starts_of
from .._priors.companions import HIGHEST_IMPACT, PLANET, USUAL_RATIO
from .._priors.margins import FORECAST_OF_A_FIT, FORECAST_OF_ALIASES
from .._support.types import Floats

SNRS = np.geomspace(3, 96, 11)  # at which each trial is forecast
_COUNTS = 3.0 ** np.arange(
    1, 7
)  # of samples in transit, at which the gain is tabulated
_MOST_TABULATED = 3000  # samples
_MEAN_OVER_CENTRAL = 1 - USUAL_ROUNDNESS * (1 - math.pi / 4)
_MOST_EVENTS = 12  # More are no less like glitches, at one SNR, than these.
_BATCH = 16
_GOLDEN = (math.sqrt(5) - 1) / 2


class Trial(NamedTuple):
    """A planet's orbit, and what would be measured of it at each of `SNRS`."""

    shape: Shape  # for a mean depth of 1
    depths: Floats  # in the unit of `Data`
    log_odds: Floats  # but for a constant

    def at(self, depth: Floats) -> Floats:
        return np.interp(np.log(depth), np.log(self.depths), self.log_odds, left=-50)


def orbits(periods: Floats, plan: Plan) -> list[Shape]:
    """Return a transit at each period. Their epochs and impact parameters are spread evenly."""
    numbers = np.arange(len(periods)) + 0.5
    chords = np.sqrt(1 - (HIGHEST_IMPACT * (numbers * _GOLDEN % 1)) ** 2)
    widths = np.minimum(plan.usual_duration(periods) * chords / periods, 0.3)
    return [
        Shape(
            depth=1 / _MEAN_OVER_CENTRAL,
            epoch=period * number / len(periods),
            frequency=1 / period,
            width=width,
            slope=USUAL_RATIO / chord**2,
            roundness=USUAL_ROUNDNESS,
        )
        for period, number, width, chord in zip(
            periods, numbers, widths, chords, strict=True
        )
    ]


def _deviates(count: int) -> Floats:
    """Return so many values about 0, with the scatter that normal ones would have."""
    return np.linspace(-1, 1, count) * math.sqrt(
        3 / (count + 1) * (count - 1) ** 2 / count
    )


class Forecaster:
    """A star's noise, and the gain that transits of each size would have in it."""

    def __init__(self, fitter: Fitter, plan: Plan) -> None:
        self.fitter, self.plan, self.null = fitter, plan, fitter.null
        self.priors = priors_for(plan, fitter.data.sampling.span)
        self.z = standardised(self.null.run) / self.null.sigma
        self._gains: dict[int, Floats] = {}
        self._of_events: dict[tuple[int, int], Floats | None] = {}

    def _tabulated(self, row: int) -> Floats:
        """Return the gain at each SNR of a dip in so many samples, none of them an outlier."""
        if row not in self._gains:
            noise, sigma = self.fitter.noise, self.null.sigma
            z = self.z[:: len(self.z) // _MOST_TABULATED + 1].copy()
            count = int(min(_COUNTS[row], max(len(z) // 4, 1)))
            z[:count] = _deviates(count)
            evidences = []
            for snr in 0, *SNRS:
                dimmed = z + snr / math.sqrt(count) * (np.arange(len(z)) < count)
                scale = noise.student.sigma(dimmed * sigma, sigma) * noise.student.scale
                evidences.append(
                    noise.tails.log_evidence(dimmed * sigma, scale, noise.stated_scale)
                )
            self._gains[row] = evidences[0] - np.array(evidences[1:])
        return self._gains[row]

    def _gain(self, count: float, snr: Floats) -> Floats:
        place = float(np.interp(math.log(count), np.log(_COUNTS), range(len(_COUNTS))))
        row = min(int(place), len(_COUNTS) - 2)
        low, high = (np.sqrt(np.maximum(self._tabulated(k), 0)) for k in (row, row + 1))
        return np.asarray(np.interp(snr, SNRS, low + (place - row) * (high - low)) ** 2)

    def _event_gains(self, duration: float, count: int) -> Floats | None:
        """Return the gain at each SNR of some events among the glitches, if those count."""
        key = round(2 * math.log(duration)), min(count, _MOST_EVENTS)
        if key not in self._of_events:
            duration, count, gains = math.exp(key[0] / 2), key[1], None
            time, (noise, run) = self.fitter.time, self.null.tamed
            others = box_snrs(noise, run, duration, time < time[0])
            if others is not None and are_resolved(time, duration):
                evidences = [
                    log_evidence_of_snrs(
                        noise, np.append(others, _deviates(count) + each)
                    )
                    for each in np.append(0, SNRS) / math.sqrt(count)
                ]
                gains = evidences[0] - np.array(evidences[1:])
            self._of_events[key] = gains
        return self._of_events[key]

    def _trial(self, shape: Shape, whitened: Floats) -> Trial:
        sampling, inside = self.fitter.data.sampling, shape.covers(self.fitter.time)
        n_visits = len(set(sampling.visit[inside].tolist()))
        n_events = len(set(shape.box.event(sampling.time[inside]).tolist()))
        if n_visits < self.plan.settings.minimum_points or n_events < 2:
            return Trial(shape, SNRS, np.full(len(SNRS), -np.inf))
        squares = whitened**2
        size = math.sqrt(squares.sum())
        luck = whitened @ np.clip(self.z, -3, 3) / size
        gain = self._gain(squares.sum() ** 2 / (squares @ squares), SNRS + luck)
        fractions = np.array([self.fitter.data.fraction(one) for one in SNRS / size])
        density = self.priors.depth_density(PLANET, fractions) / SNRS
        density *= self.priors.density(PLANET, shape.period, shape.duration)
        play = np.maximum(1 / (n_visits + 1), 2 / SNRS) * math.sqrt(math.tau)
        share = density * play**3 * shape.width * shape.duration / sampling.span
        log_odds = gain + np.log(share + 1e-300) + FORECAST_OF_A_FIT
        if (of_events := self._event_gains(shape.duration, n_events)) is not None:
            # Nothing is paid there for the shape of the events.
            of_events = np.interp(SNRS + luck, SNRS, of_events)
            log_odds = np.minimum(
                log_odds, of_events + np.log(share / play**3 + 1e-300)
            )
        else:
            n_places = len(starts_of(np.floor(sampling.time / shape.duration)))
            chance = n_events * math.log(shape.width) - n_places * shape.width
            log_odds -= np.logaddexp(0, gain + chance + FORECAST_OF_ALIASES)
        return Trial(shape, SNRS / size, np.maximum.accumulate(log_odds))

    def trials(self, periods: Floats) -> list[Trial]:
        """Forecast a planet at each period."""
        shapes, found = orbits(periods, self.plan), list[Trial]()
        for start in range(0, len(shapes), _BATCH):
            some = shapes[start : start + _BATCH]
            templates = np.array([self.fitter.signal(one) for one in some])
            rows = self.fitter.noise.whiten(self.null.run, templates) / self.null.sigma
            found += map(self._trial, some, rows)
        return found
