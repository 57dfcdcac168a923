"""Search one star of the scoreboard, and judge the answer. It comes back as plain data."""

import time
import warnings

import numpy as np

import sbls
from sbls import _effort

from ..labelled import ECLIPSING

_LIMITS = {name: x for name, x in vars(_effort).items() if name.isupper()}


def _days(value):
    return np.asarray(value, float)


def _misses(found, planet):
    """Return how many stated errors each fitted value is from the injected one."""
    best, period = found.candidates[0], planet.period

    def late(time):
        return (time - planet.epoch + period / 2) % period - period / 2

    later, coming = planet.t[-1] + np.ptp(planet.t), []
    if best["n_transits"] > 1:
        coming = found.signals[0].predict(later, later + 1.1 * period)
        coming = coming[abs(coming["period"] - best["period"]) < 1e-9]
    ratio = best["radius_ratio"]
    return {
        "Period": (best["period"] - period) / best["period_err"],
        "Time": late(best["transit_time"]) / best["transit_time_err"],
        "Next transit": late(coming["time"][0]) / coming["time_err"][0]
        if len(coming)
        else np.nan,
        "Duration": (best["duration"] - planet.half_depth_duration)
        / best["duration_err"],
        "Ratio of radii": (ratio - planet.ratio) / best["radius_ratio_err"],
        "bias": ratio / planet.ratio - 1 if planet.impact < 0.7 else np.nan,
    }


def answer(case, effort=1):
    warnings.simplefilter("ignore")
    for name, limit in _LIMITS.items():
        setattr(_effort, name, type(limit)(limit * effort))
    star = case.make()
    began = time.perf_counter()
    try:
        found = sbls.search(**star.given, workers=1)
    except Exception as error:
        error.add_note(f"{case.family}: {case.population} | {case.id}")
        raise
    table, seconds = found.candidates, time.perf_counter() - began
    periods = _days(table["period"])
    signals = [(str(one.kind), float(_days(one.period))) for one in found.signals]

    def is_near(period, true):
        return abs(period / true - 1) < star.tolerance

    def is_found(kind, true):
        if true is None:  # a single event
            return any(own == kind for own, _ in signals)
        return any(is_near(x, true) and kind in (own, None) for own, x in signals)

    true = [period for _, period in star.wanted if period is not None]
    is_listed = is_near(periods[:, None], np.array(true)).any(axis=1)
    n_false = 0
    if star.others is not None:
        allowed = np.array([*true, *star.others])
        is_lone = any(period is None for _, period in star.wanted)
        n_false = sum(
            not (is_near(x, allowed).any() or (is_lone and kind == "single event"))
            for kind, x in signals
        )
    has_period = bool(np.isfinite(true).any())
    is_called = found.kind in ECLIPSING
    return {
        **{name: getattr(case, name) for name in ("family", "population", "id")},
        "kind": found.kind,
        "signals": signals,
        "wanted": list(star.wanted),
        "found": [is_found(*one) for one in star.wanted],
        "n_false": n_false,
        "called": is_called,
        "first": bool(is_listed[:1].any()) if has_period else None,
        "listed": bool(is_listed.any()) if has_period else None,
        "period": float(periods[0]) if len(table) else np.nan,
        "probability": float(table["probability"][:1].sum()),
        "claimed": float(table["probability"].sum()),
        "log_odds": float(table["log_odds"][0]) if len(table) else -np.inf,
        "misses": _misses(found, star.planet)
        if star.planet and is_called and is_listed[0]
        else {},
        "seconds": seconds,
    }
