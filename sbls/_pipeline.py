"""The search that the command line and surveys run on each light curve."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from astropy import units as u
from astropy.table import QTable

from ._arguments import choice, positive_integer, positive_number
from ._candidates.table import COLUMNS, with_units
from ._durations import KeplerianDuration
from ._periodogram import SparseBoxLeastSquares
from ._results import SparseBoxLeastSquaresResults
from ._settings import OBJECTIVES
from .io import LightCurve

ROW_COLUMNS = {"id": str, **COLUMNS, "time_system": str, "depth_unit": str}
DAY_COLUMNS = "period", "period_err", "transit_time", "duration"
# Above this the evidence, which is quadratic, only ranks the peaks of the SNR.
MOST_SAMPLES_FOR_EVIDENCE = 400
# Wider than the default, for eclipsing binaries and the gaps of sparse data.
DURATION = KeplerianDuration(margin=3)


@dataclass(frozen=True)
class SearchOptions:
    """Periods are in days. With no objective, the best for each curve is used."""

    minimum_period: float | None = None
    maximum_period: float | None = None
    objective: str | None = None
    n_candidates: int = 5
    minimum_n_points: int = 3
    robust: bool = True

    def __post_init__(self) -> None:
        for name in "minimum_period", "maximum_period":
            if (period := getattr(self, name)) is not None:
                object.__setattr__(self, name, positive_number(name, period, u.day))
        for name in "n_candidates", "minimum_n_points":
            object.__setattr__(self, name, positive_integer(name, getattr(self, name)))
        choice("objective", self.objective, OBJECTIVES)


class Outcome(NamedTuple):
    curve: LightCurve
    model: SparseBoxLeastSquares
    results: SparseBoxLeastSquaresResults
    columns: dict[str, Any]

    def candidates(self) -> QTable:
        return with_units(self.model._curve, self.columns)

    def rows(self) -> dict[str, Any]:
        """Return `ROW_COLUMNS` as plain arrays."""
        curve, size = self.model._curve, len(self.columns["rank"])
        labels = {
            "id": self.curve.id,
            "time_system": self.curve.time_system,
            "depth_unit": str(curve.depth_unit or "")
            or _unstated_depth_unit(self.model),
        }
        columns = {
            **self.columns,
            "transit_time": self.columns["transit_time"] + curve.clock.origin,
            **{name: np.full(size, label) for name, label in labels.items()},
        }
        return {name: columns[name] for name in ROW_COLUMNS}


def _unstated_depth_unit(model: SparseBoxLeastSquares) -> str:
    if model._curve.is_magnitude:
        return "mag"
    return "fraction" if model._curve.is_relative else "flux"


def search_light_curve(
    curve: LightCurve,
    options: SearchOptions,
    workers: int | None,
    progress: bool = False,
) -> Outcome:
    if len(curve) <= options.minimum_n_points:
        raise ValueError(f"too few usable samples: {curve.report}")
    # Plain Julian dates: arithmetic on a Time for every period would rival the search.
    model = curve._model(
        (curve._days + (curve._time_system.offset or 0)) * u.day, options.robust
    )
    automatic = "evidence" if len(curve) <= MOST_SAMPLES_FOR_EVIDENCE else "snr"
    results = model.autopower(
        DURATION,
        options.objective or automatic,
        minimum_period=options.minimum_period,
        maximum_period=options.maximum_period,
        minimum_n_points=options.minimum_n_points,
        workers=workers,
        progress=progress,
    )
    columns = model._candidate_columns(
        results, options.n_candidates, options.objective is None
    )
    return Outcome(curve, model, results, columns)


def one_line(error: BaseException) -> str:
    text = " ".join(str(error).split())
    is_ours = isinstance(error, ValueError | OSError | ImportError)
    return text if is_ours and text else f"{type(error).__name__}: {text}"
