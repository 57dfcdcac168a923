"""What else could make a candidate's dips. Each rival is those dips under another prior."""

import math
from collections.abc import Iterator

import numpy as np

from .._candidates.plan import Plan
from .._models.colours import band_depths
from .._models.densities import Priors, priors_for
from .._models.errors import errors_of
from .._models.events import events_of
from .._models.fitting import Fit, once_for_a_fit, while_in_use
from .._models.laplace import snr_of
from .._noise.glitches import are_resolved, event_gain
from .._noise.harmonics import IN_STEP
from .._noise.nightly import beyond_a_wall, drift_through_the_night, is_by_night
from .._noise.terms import Oscillation
from .._priors import margins
from .._priors.noise import (
    ARTEFACTS_DRIFT,
    DEEPEST_ARTEFACT,
    SPOT_LOG_DEPTH,
    SPOT_LOG_WIDTH,
    SPOT_SHARE,
)
from .options import Option, Tried

_GAIN_OF_NOISE = 16.0  # which the best of a search reaches by chance
_MOST_OF_A_SIGNAL, _N_JUMPS = 0.5, 2
_NO_RIVAL = 0.7  # a brightening over its dip. This only saves time.
_STILL_THERE = 0.3  # of a brightening: a dip beside it takes less than the rest
# A brightening's length and its distances from a dip, in the dip's durations.
_BESIDE = {1.0: (0.9, 1.4, 2.0), 0.3: (0.65, 0.9)}


@once_for_a_fit
def gain_of_events(fit: Fit) -> float:
    """Return a fit's gain, or that of its events against the star's glitches if less."""
    if (gain := fit.gain) < _GAIN_OF_NOISE:
        return gain
    if not are_resolved(fit.fitter.time, fit.shape.duration):
        return gain
    signal = fit.fitter.signal(fit.shape.without_tides()) / fit.sigma
    return min(event_gain(*fit.tamed, signal, fit.shape.duration), gain)


def _as(name: str, one: Option, log_factor: float) -> Option:
    """Return a rival over which some eclipses have a Bayes factor."""
    return one._replace(name=name, evidence=one.evidence - log_factor, noise_left=None)


def glitches(one: Option, priors: Priors) -> Iterator[Option]:
    """Each event may be one of the star's glitches.

    A glitch may have any shape, so only the events' times, length and depths are paid for.
    """
    fit, shape, gain = one.fit, one.fit.shape, gain_of_events(one.fit)
    if gain == fit.gain:
        return
    if fit.model.repeats:
        density = priors.of_any_companion(fit.fraction, shape.period, shape.duration)
        share = density * shape.width
    else:
        share = priors.of_a_single_event(fit.fraction, shape.duration)
        share /= margins.GLITCHES_TO_A_SINGLE_EVENT
    n_depths = 1 + fit.model.is_full
    share *= shape.duration / priors.baseline / snr_of(gain) ** n_depths
    share *= 1 + (shape.duration / margins.LONGEST_GLITCH) ** 2
    log_share = math.log(share + 1e-300) + priors.log_hint(shape, fit.model.repeats)
    log_share += fit.fitter.colours.log_prior
    if (
        varying := fit.fitter.variation.log_prior
    ):  # No event pays for more than a glitch fixes.
        log_share += max(
            varying, -margins.PRICE_OF_A_FREE_EVENT * len(events_of(fit).number)
        )
    yield _as("glitches", one, gain + log_share)


def spot(one: Option, priors: Priors) -> Iterator[Option]:
    """Dips that keep step with the star's rotation may be a spot.

    While a spot is behind the star the light stops rising, which is a sinusoid with a dip
    at its top. That fits as well as an eclipse does, so only the priors tell them apart.
    """
    fit, shape, span = one.fit, one.fit.shape, priors.baseline
    variance = sum(
        math.exp(2 * term.values[0])
        for term in fit.fitter.noise.terms
        for k in (1, 2)
        if isinstance(term, Oscillation)
        and abs(term.frequency - k * shape.frequency) * span < IN_STEP
    )
    if not (fit.model.repeats and variance):
        return
    hidden = math.sqrt(2) * shape.width  # in cycles, since that dip is a parabola
    cut_off = math.sqrt(2 * variance) * (1 - math.cos(math.pi * hidden))
    of_a_spot = (
        math.log(SPOT_SHARE * shape.frequency * span / (2 * IN_STEP))
        + SPOT_LOG_DEPTH.log_density(math.log(shape.depth / cut_off))
        + SPOT_LOG_WIDTH.log_density(math.log(shape.width))
    )
    eclipse = priors.of_any_companion(fit.fraction, shape.period, shape.duration)
    yield _as("spot", one, math.log(eclipse + 1e-300) - of_a_spot)


def brightenings(one: Option, priors: Priors) -> Iterator[Option]:
    """Correlated noise takes part of a brightening, and so leaves a dip on either side of it."""
    fit, fitter, shape = one.fit, one.fit.fitter, one.fit.shape.primary()
    is_brief = shape.width * max(_BESIDE[1.0]) < 0.5
    if not (fitter.noise.terms and is_brief) or fit.gain < _GAIN_OF_NOISE:
        return
    others = [
        shape._replace(epoch=shape.epoch + side * away * shape.duration, width=width)
        for part, offsets in _BESIDE.items()
        for width in [part * shape.width]
        for away in offsets
        for side in (-1, 1)
    ]
    templates = np.array([fitter.signal(x) for x in (shape, *others)])
    sizes, errors = np.array(fitter.null.excesses(templates)).T
    dip, *beside = sizes / errors
    best = int(np.argmin(beside))
    if (bump := -beside[best]) <= _NO_RIVAL * max(dip, 0):
        return
    # Deep dips leave bumps beside them in the same way, but those go once the dips are fitted.
    left = max(-size / error for size, error in fit.excesses(templates[1:]))
    if left > _STILL_THERE * bump:
        one = one._replace(lead=None, instead=sizes[best + 1] * templates[best + 1])
        yield _as("brightenings", one, 0.5 * (dip**2 - bump**2))


def step(one: Option, priors: Priors) -> Iterator[Option]:
    """The level may jump at one edge of the strongest event, and correlated noise do the rest."""
    fit, fitter, shape = one.fit, one.fit.fitter, one.fit.shape
    if not fitter.noise.terms or fit.gain < _GAIN_OF_NOISE:
        return
    events = events_of(fit)
    if events.shares.max(initial=0) < _MOST_OF_A_SIGNAL:
        return
    middle = shape.epoch + shape.period * events.number[events.shares.argmax()]
    # The fit has taken out what it could, so the jump is looked for among the samples.
    near = np.flatnonzero(
        abs(fitter.time - middle) < shape.duration * (0.6 + shape.slope)
    )
    flat = fitter.dimming[near[0] : near[-1] + 1]
    jumps = np.argsort(-abs(np.diff(flat)))[:_N_JUMPS] + near[0]
    edges = (
        *fitter.time[jumps],
        middle - shape.duration / 2,
        middle + shape.duration / 2,
    )
    templates = np.array([fit.signal, *(fitter.time > edge for edge in edges)])
    noise, run = fitter.noise, fitter.noise.filtered(fitter.null.residual, math.inf)
    sizes, information = noise.multiples(run, templates, fit.sigma, rounds=1)
    dip, *steps = 0.5 * sizes**2 * information
    best = int(np.argmax(steps))
    one = one._replace(lead=None, instead=sizes[best + 1] * templates[best + 1])
    yield _as(
        "step", one, (dip - steps[best]) * fit.gain / dip + margins.DIP_TO_STEP_LOG_ODDS
    )


def night(one: Option, priors: Priors) -> Iterator[Option]:
    """Dips at one hour of the night may be the telescope's, for as long as a season.

    Such a dip has its period for free, and pays for how far it moves. A deep one is rare,
    except where the star rises or sets: there a wall can hide any part of it.
    """
    fit, shape, sampling = one.fit, one.fit.shape, one.fit.fitter.data.sampling
    drift = drift_through_the_night(shape.frequency)
    if not (fit.model.repeats and drift < shape.duration and is_by_night(sampling)):
        return
    unexplained = beyond_a_wall(sampling, fit.signal).max() / (np.ptp(fit.signal) or 1)
    rarity = 0.5 * (fit.fraction * unexplained / DEEPEST_ARTEFACT) ** 2
    price = _price_of_moving(fit, drift) + rarity + _log_chance_of_step(fit)
    yield _as("night", one, price)


def _price_of_moving(fit: Fit, drift: float) -> float:
    """Return minus the log of the chance that a fault follows some dips in each season."""
    time, season = fit.fitter.time, fit.fitter.data.sampling.season
    weight = fit.signal**2 / fit.fitter.noise.variance + 1e-100
    shares = np.bincount(season, weight)
    middles = np.bincount(season, weight * time) / shares
    spread = np.average(abs(time - middles[season]), weights=shares[season])
    n_seasons = shares.sum() ** 2 / (shares @ shares)
    play = math.hypot(ARTEFACTS_DRIFT, fit.shape.duration / snr_of(fit.gain))
    return float(0.5 * n_seasons * (2 * drift * spread / play) ** 2)


def one_band(one: Option, priors: Priors) -> Iterator[Option]:
    """Dips in one band or camera, where the others would have shown them, are that one's fault."""
    if one.fit.fitter.colours.responses:
        depths, errors = band_depths(one.fit, one.fit.signal)
        gains = 0.5 * (np.maximum(depths, 0) / errors) ** 2
        yield _as(
            "one band",
            one,
            gains.sum() - gains.max() + margins.COLOUR_TO_FAULT_LOG_ODDS,
        )


def _log_chance_of_step(fit: Fit) -> float:
    """Return the log of the chance that a planet keeps step with one given period."""
    chance = fit.shape.duration / fit.fitter.data.sampling.span
    return math.log(min(chance, margins.MOST_CHANCE_OF_STEP))


RIVALS = glitches, spot, brightenings, step, night, one_band


def _play(fit: Fit) -> float:
    """Return the part of a duration by which dips may drift, and yet keep step."""
    error = errors_of(fit).frequency * fit.fitter.data.sampling.span / fit.shape.width
    return min(max(margins.LEAST_DRIFT, margins.ERRORS_OF_DRIFT * error), 1.0)


def keeps_step(fit: Fit, earlier: Option) -> bool:
    """Tell whether some dips stay in phase with an earlier part, at a simple ratio."""
    shape, span = fit.shape, fit.fitter.data.sampling.span
    if earlier.wave:
        return fit.model.repeats and shape.follows_wave(earlier.wave.frequency, span)
    both_repeat = fit.model.repeats and earlier.fit.model.repeats
    frequency = earlier.fit.shape.frequency
    return both_repeat and shape.follows_orbit(frequency, span, _play(fit))


def _rivals(one: Option, plan: Plan, earlier: list[Option]) -> Iterator[Option]:
    fit, span = one.fit, one.fit.fitter.data.sampling.span
    for rival in RIVALS:
        yield from rival(one, priors_for(plan, span))
    # No model is exact, and what one leaves has its period for free.
    if any(keeps_step(fit, other) for other in earlier):
        yield _as("remains", one, _log_chance_of_step(fit))


@while_in_use
def _weighted(fit: Fit) -> tuple[np.ndarray, np.ndarray]:
    """Return the inverse covariance times its signal, and times what that leaves."""
    noise = fit.fitter.noise
    return noise.solve(noise.filtered(fit.signal, math.inf)), noise.solve(fit.run)


def _rests_on(fit: Fit, other: Fit) -> bool:
    """Tell whether most of what a fit explains is the dips of another."""
    explained, left = (fit.signal @ one for one in _weighted(other))
    return bool(explained > left)


def rivals_of_each(
    tried: Tried, plan: Plan, earlier: list[Option]
) -> list[list[Option]]:
    """Return those of each candidate. One that rests on a better one's dips shares them."""
    families: list[tuple[Fit, list[Option]]] = []
    found: list[list[Option]] = []
    for one in tried.candidates:
        own = next((x for fit, x in families if x and _rests_on(one.fit, fit)), None)
        if own is None:
            is_hopeless = found and one.evidence < tried.to_beat
            is_beaten = any(
                not x and _rests_on(one.fit, fit) for fit, x in families[:1]
            )
            own = [] if is_hopeless or is_beaten else list(_rivals(one, plan, earlier))
            families.append((one.fit, own))
        found.append(own)
    return found
