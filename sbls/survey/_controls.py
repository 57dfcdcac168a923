"""Search a star twice more: with no true signal left, and with a planet put in."""

import hashlib
import math
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa

from .._inference.decide import ECLIPSING
from .._inference.forecast import orbits
from .._models.shape import Shape
from .._models.wave import Wave
from .._noise.sampling import sampling_of
from .._priors.margins import SURELY_REAL_EVENTS, SURELY_REAL_LOG_ODDS
from .._result.findings import Findings
from .._result.records import dimming_by
from .._samples.curve import Curve, median
from .._samples.level import dimming_of, level_of
from .._samples.robust import robust_scatter
from .._search import Job
from .._star.planning import plan_for, prepared
from .._support.types import Floats
from ._completeness import INJECTION_COLUMNS, drawn_planet
from ._scrambling import scrambled_times

# The signals of the scrambled star, or its best candidate; and then the planet.
SCHEMA = pa.schema(
    {
        "id": pa.string(),
        "log_odds": pa.list_(pa.float64()),
        "n_transits": pa.list_(pa.int64()),
        **dict.fromkeys(INJECTION_COLUMNS, pa.float64()),
    }
)
_N_ORBITS = 997  # whose epochs and impact parameters a planet is drawn from
_IN_STEP = 2.0  # durations over the baseline, within which a period is right


def seed_of(name: str) -> int:
    digest = hashlib.sha256(name.encode(errors="backslashreplace")).digest()
    return int.from_bytes(digest[:8])


def is_control(name: str, share: float) -> bool:
    """Choose by the id alone, so that a larger share has all the stars of a smaller one."""
    return seed_of(name) < share * 2.0**64


def _with_curve(job: Job, curve: Curve) -> Job:
    return job._replace(star=replace(job.star, curve=curve))


def _sure_signals(curve: Curve, findings: Findings) -> Any:
    """Return the dimming by those that no glitches could make.

    The others are left to be scrambled, since they may be the very glitches to be counted.
    """
    columns = findings.columns
    return sum(
        dimming_by(record, curve)
        for k, record in enumerate(findings.signals or ())
        if columns["log_odds"][k] > SURELY_REAL_LOG_ODDS
        and columns["n_transits"][k] >= SURELY_REAL_EVENTS
    )


def _scrambled(job: Job, findings: Findings, rng: np.random.Generator) -> Job:
    curve = job.star.curve.dimmed(-_sure_signals(job.star.curve, findings))
    # An uneven cadence would not be binned, so that is done first.
    data, _ = prepared(curve, job.options, 1, False, job.regressors)
    curve, time = data.curve, scrambled_times(data.sampling, rng)
    for wave in (Wave(**one) for one in (findings.model or {}).get("waves", ())):
        curve = curve.dimmed(wave.dimming(time) - wave.dimming(curve.time))
    curve = replace(curve, time=time - time[0], exposure=data.sampling.exposure)
    return _with_curve(job, curve)._replace(known=[], regressors=data.regressors)


def _false_signals(findings: Findings) -> dict[str, Any]:
    count = len(findings.signals or ()) or 1
    return {x: findings.columns[x][:count].tolist() for x in ("log_odds", "n_transits")}


def _recovered(planet: Shape, time: Floats, findings: Findings) -> dict[str, Any]:
    """Tell whether a signal is made of the planet's transits, and whether one has its period."""
    in_transit, is_detected, is_right = planet.covers(time), False, False
    for record, kind in zip(
        findings.signals or (), findings.columns["kind"], strict=False
    ):
        if (
            kind in ECLIPSING
            and (inside := (shape := Shape(**record["shape"])).covers(time)).any()
        ):
            shared = np.count_nonzero(inside & in_transit)
            is_own = 2 * shared >= min(inside.sum(), in_transit.sum()) > 0
            drift = abs(shape.frequency - planet.frequency) * time[-1] / planet.width
            is_detected |= is_own
            is_right |= is_own and kind != "single event" and drift < _IN_STEP
    return {"is_detected": float(is_detected), "is_right": float(is_right)}


def _injection(
    job: Job, findings: Findings, rng: np.random.Generator
) -> dict[str, Any]:
    curve, flat = job.star.curve, findings.flat
    if not any(
        level := level_of(curve)
    ):  # A share of an unknown light cannot be taken.
        return {}
    plan, sampling = plan_for(curve, job.options, 1, False), sampling_of(curve)
    scatter = robust_scatter(flat.value - median(flat.value))
    row = {
        "noise": level.fraction(scatter) / math.sqrt(len(curve.time)),
        "n_visits": float(sampling.visit[-1] + 1),
        "baseline": curve.baseline,
        "duration_at_a_day": float(plan.usual_duration(1.0)),
        "shortest": plan.grid.shortest,
        "longest": plan.grid.longest,
    }
    if not row["noise"] > 0:
        return {}
    period, depth = drawn_planet(row, rng)
    planet = orbits(np.full(_N_ORBITS, period), plan)[rng.integers(_N_ORBITS)]
    dimming = dimming_of(level, depth * planet.dimming(curve.time, sampling.exposure))
    found = _with_curve(job, curve.dimmed(dimming)).findings()
    return (
        row | {"period": period, "depth": depth} | _recovered(planet, curve.time, found)
    )


def controls_of(name: str, job: Job, findings: Findings) -> dict[str, Any]:
    """Return a star's row of `SCHEMA`, given what was found on it."""
    rng = np.random.default_rng(seed_of(name))
    job = job._replace(options=replace(job.options, n_candidates=1, objective=None))
    row = _false_signals(_scrambled(job, findings, rng).findings())
    return {"id": name, **row, **_injection(job, findings, rng)}
