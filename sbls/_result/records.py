"""What a result keeps of each signal. It is plain data, whose keys pickles hold."""

import math
from typing import Any

import numpy as np

from .._candidates.ordered import distinct
from .._candidates.shortlist import Shortlist
from .._inference.checks import Check, mean_over_central
from .._inference.decide import Verdict
from .._models.colours import depths_by_title
from .._models.errors import Estimate, estimate_of
from .._models.events import events_of
from .._models.fitting import Fit
from .._models.shape import Shape
from .._noise.sampling import sampling_of
from .._samples.curve import Curve
from .._support.types import Floats
from .listing import Entry

Record = dict[str, Any]

_POINTS_DRAWN, _PEAKS_PLACED = 4000, 40
_STILL_LIKELY = 0.01  # a probability, over that of the best period


def outline(found: Shortlist) -> tuple[Floats, Floats]:
    """Keep the highest of each stretch of the first pass. Each end stands alone."""
    grid, snr = found.grid, found.snr
    edges = grid.places_of(grid.ladder(_POINTS_DRAWN - 1))
    starts = distinct(edges, min(1, grid.size - 1))
    stops, heights = np.append(starts[1:], grid.size), np.maximum.reduceat(snr, starts)
    places = (starts + stops) // 2
    for k in np.argsort(heights)[-_PEAKS_PLACED:]:
        places[k] = starts[k] + snr[starts[k] : stops[k]].argmax()
    return grid.periods(places), heights.astype(float)


def _events(fit: Fit) -> dict[str, Any]:
    events, shape = events_of(fit), fit.shape
    depth = shape.depth * mean_over_central(fit) * fit.fitter.data.unit
    # With no sample on an edge, an event says no more of its time than the ephemeris does.
    is_timed = events.delay_error < 0.5 * shape.duration
    first = math.floor(shape.epoch / shape.period) if fit.model.repeats else 0
    return {
        "number": events.number + first,
        "time": shape.epoch + events.number * shape.period + events.delay * is_timed,
        "time_err": np.where(is_timed, events.delay_error, np.nan),
        "depth": events.depth * depth,
        "depth_err": events.depth_error * depth,
        "n_points": events.n_points.astype(int),
    }


def _depths(fit: Fit) -> dict[str, tuple[float, float]]:
    """Return each band's own, with its error, in the unit of the values."""
    depth = fit.shape.depth * mean_over_central(fit) * fit.fitter.data.unit
    return {
        name: (depth * x, depth * error)
        for name, (x, error) in depths_by_title(fit).items()
    }


def _ephemeris(estimate: Estimate, probability: float) -> dict[str, float]:
    """Return it from where the errors of the epoch and of the period are independent."""
    shape, cycles = estimate.shape, estimate.best_timed
    return {
        "period": shape.period,
        "period_err": estimate.period_error,
        "epoch": shape.epoch,
        "best_timed": cycles,
        "time_err": estimate.time_error(cycles),
        "probability": probability,
    }


def _ephemerides(signal: Verdict, best: Estimate) -> list[dict[str, float]]:
    (first, *shares), (_, *others) = signal.probabilities.tolist(), signal.candidates
    return [_ephemeris(best, first)] + [
        _ephemeris(estimate_of(one.fit), share)
        for one, share in zip(others, shares, strict=True)
        if one.fit.model.repeats and share >= _STILL_LIKELY * first
    ]


def record_of(entry: Entry, estimate: Estimate) -> Record:
    """Return all that can be asked of a signal later."""
    contest = entry.verdict or entry.last
    assert contest is not None
    assert contest.tried.found is not None
    record: Record = {
        "periodogram": outline(contest.tried.found),
        "shape": estimate.shape.scaled(0)._asdict(),
        "responses": {},
        "depths": {},
        "variation": None,
        "checks": {},
        "events": None,
        "ephemerides": [_ephemeris(estimate, 0.0) | {"time_err": math.nan}],
    }
    if not (signal := entry.verdict):  # A known planet that is not seen.
        return record
    fit, checks = signal.chosen.fit, signal.checks
    data, variation = fit.fitter.data, fit.fitter.variation
    if variation.name != "steady":
        time = data.sampling.time
        record["variation"] = (
            time,
            variation.delay + 0 * time,
            variation.depth + 0 * time,
        )
    names = data.curve.band_names or ()
    responses = fit.fitter.colours.responses or [1.0] * len(names)
    return record | {
        "shape": fit.shape.scaled(data.unit)._asdict(),
        "responses": dict(zip(names, responses, strict=True)) if names[1:] else {},
        "checks": {
            name: tuple(x)
            for name, x in checks._asdict().items()
            if isinstance(x, Check)
        },
        "depths": _depths(fit),
        "events": _events(fit),
        "ephemerides": _ephemerides(signal, estimate),
    }


def strict_time(record: Record, time: Floats) -> Floats:
    """Take the delay of each event off some times."""
    if record["variation"] is None:
        return time
    return time - np.interp(time, *record["variation"][:2])


def dimming_by(record: Record, curve: Curve) -> Floats:
    """Return a signal's dimming of each sample."""
    time, exposure = strict_time(record, curve.time), sampling_of(curve).exposure
    dimming = Shape(**record["shape"]).dimming(time, exposure)
    if record["variation"] is not None:
        dimming *= np.interp(curve.time, *record["variation"][::2])
    responses = [
        record["responses"].get(name, 1.0) for name in curve.band_names or [""]
    ]
    return dimming * np.array(responses)[curve.band]


def band_depths_of(
    record: Record, columns: dict[str, Any], place: int
) -> dict[str, tuple[float, float]]:
    """Return those of a signal. Version 0.3 kept no errors of them."""
    depth, error = (float(columns[name][place]) for name in ("depth", "depth_err"))
    shares = {
        str(name): (depth * x, math.nan) for name, x in record["responses"].items()
    }
    return record.get("depths") or shares or {"": (depth, error)}
