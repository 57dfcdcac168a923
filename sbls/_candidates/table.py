"""Describe ranked peaks in a table."""

from typing import Any

import numpy as np
from astropy.table import QTable

from .._samples.curve import Curve
from .._spectrum.box import box_dimming, depth_of, weighted_for
from .._support.arguments import with_unit
from .._support.tables import ResultTable
from .aliases import aliases_of
from .flags import flags_of
from .ranking import RankedPeak

COLUMNS = {
    "rank": int,
    "period": float,
    "period_err": float,
    "transit_time": float,
    "duration": float,
    "depth": float,
    "depth_err": float,
    "depth_snr": float,
    "sde": float,
    "n_points": int,
    "n_transits": int,
    "probability": float,
    "log_bayes_factor": float,
    "alias_of": int,
    "alias": str,
    "single_event": bool,
    "odd_even": bool,
    "secondary": bool,
}
TIME_COLUMNS = {"period", "period_err", "transit_time", "duration"}


def _describe(curve: Curve, peak: RankedPeak) -> dict[str, Any]:
    curve, inside = weighted_for(curve, peak.box), peak.box.covers(curve.time)
    depth, depth_err = depth_of(curve, inside, ~inside)
    if not curve.has_errors:
        residuals = curve.dimming - box_dimming(curve, peak.box, curve.time)
        depth_err *= np.sqrt(np.sum(residuals**2) / max(len(residuals) - 2, 1))
    return {
        **peak._asdict(),
        **flags_of(curve, peak.box)._asdict(),
        "period": peak.box.period,
        "transit_time": peak.box.epoch,
        "duration": peak.box.duration,
        "depth": depth,
        "depth_err": depth_err,
        "depth_snr": depth / depth_err if depth_err else np.inf,
        "n_points": inside.sum(),
    }


def candidate_columns(curve: Curve, peaks: list[RankedPeak]) -> dict[str, Any]:
    """Return `COLUMNS` as plain arrays, with times from the earliest sample."""
    aliases = aliases_of(curve, [peak.box for peak in peaks])
    rows = [
        {"rank": k + 1, **_describe(curve, peak), **aliases[k]._asdict()}
        for k, peak in enumerate(peaks)
    ]
    return {
        name: np.array([row[name] for row in rows], kind)
        for name, kind in COLUMNS.items()
    }


def with_units(curve: Curve, columns: dict[str, Any]) -> QTable:
    columns = dict(columns)
    columns["transit_time"] = curve.clock.times(columns["transit_time"].copy())
    for name in TIME_COLUMNS - {"transit_time"}:
        columns[name] = with_unit(columns[name], curve.clock.unit)
    for name in "depth", "depth_err":
        columns[name] = with_unit(columns[name], curve.depth_unit)
    return ResultTable(columns, copy=False)
